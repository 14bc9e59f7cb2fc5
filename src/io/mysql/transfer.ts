import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { addTo, groupBy } from '../../model/multimap.js';
import type { Progress } from '../../model/pace.js';
import { isCancellation, messageOf, Refusal } from '../../model/refusal.js';
import { composerName } from '../../model/tables/row.js';
import { RECORDS } from '../../model/tables/table.js';
import { spellingKey } from '../../model/text/fold.js';
import type { WholeLibrary } from '../store/backend.js';
import { catalogOf } from '../store/contents.js';
import { joinedEntry, partsOf } from '../store/entry-parts.js';
import { plainFile } from '../store/plain-file.js';
import { stateFolder } from '../system/state-folder.js';
import { explained } from '../system/system-error.js';
import { type Columns, escapeCell } from '../text/cells.js';
import { splice } from '../text/edit/splice.js';
import { parseText } from '../text/parse-text.js';
import { TableText } from '../text/table-text.js';
import { loadRows } from './load-rows.js';
import type { RunSql, Server } from './server.js';
import { type ChangeLine, insertEntries, type NewEntry } from './server-history.js';
import { readServerState, tablesOf } from './server-state.js';
import { createServerTables, inBatches, SERVER_TABLES, SERVER_VERSION } from './server-tables.js';
import { refreshViews, withdrawViews } from './server-views.js';
import { nameDigest, STORED_ROWS, type StoredRow, type StoredValues, storedRowOf } from './stored-row.js';

/** A section of the file that the library came from: its heading's name, and whether it had no records. */
type SectionNote = [name: string, wasEmpty: boolean];

const ROWS_AT_A_TIME = 5000;

/** Backs up the server's library among the user's own files, and gives the path. */
async function keepCopy(server: Server, progress: Progress): Promise<string> {
  const folder = stateFolder();
  const database = server.settings.options.database?.replace(/[^\w-]/g, '_');
  const path = join(folder, `${database}.before-replace-${Date.now()}.json`);
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    // The backup takes over the file's permissions.
    await writeFile(path, '', { mode: 0o600 });
  } catch (error) {
    throw explained(error, `keep a copy of the old library in ${folder}, so it is not replaced`);
  }
  const { backUp } = await import('../backup/back-up.js');
  await backUp({ whole: () => download(server, progress), catalogPath: undefined }, path).catch(
    async (error: unknown) => {
      await rm(path, { force: true });
      if (error instanceof Refusal || isCancellation(error)) throw error;
      throw new Refusal(
        `No copy of the old library could be made (${messageOf(error)}), so it is not replaced. Use an empty database instead.`,
      );
    },
  );
  return path;
}

/** Puts a whole library on the server, in one transaction. Returns anything that the person should know. */
export async function upload(
  server: Server,
  library: WholeLibrary,
  replace: boolean | undefined,
  { signal, report }: Progress = {},
): Promise<string | undefined> {
  const { name } = server.settings;
  let kept: string | undefined;
  const { texts, schema, lastChange } = library.contents;
  const catalog = catalogOf(library.contents);
  const total = [...texts.values()].reduce((sum, text) => sum + text.count, 0);
  const tables = Array.from(texts.values(), (text) => text.columns.table);
  let mayLackViews = false;
  await createServerTables((sql, values) => server.read(sql, values));
  const entries: NewEntry[] = [];
  for (const entry of library.history) entries.push(await partsOf(entry));
  const put = async (runSql: RunSql): Promise<void> => {
    const old = await readServerState(runSql, name, true);
    if (old && !replace)
      throw new Refusal(`${name} already holds a library, which was left as it is.`, {
        remedy: { setting: 'replace', target: 'database' },
      });
    // Under the lock, so that the copy has the last save. A second try may find its own work, which is not worth keeping.
    if (old && old.lastRow + old.lastChange > 0) kept ??= await keepCopy(server, { signal, report });
    for (const table of Object.keys(SERVER_TABLES).slice(1)) await runSql(`DELETE FROM ${table}`);
    let id = 0;
    for (const text of texts.values()) {
      await loadRows(runSql, text, id + 1, (done) => {
        signal?.throwIfAborted();
        report?.(`Copying to the server… ${Math.floor(((id + done) * 100) / total)}%`);
      });
      id += text.count;
    }
    await inBatches(
      runSql,
      'INSERT INTO musiclib_composers (composer, name, records) VALUES ?',
      catalog.composers.map((each) => [nameDigest(each.name), each.name, each.count]),
    );
    await insertEntries(runSql, entries);
    const sections = catalog.sections.map(
      (section): SectionNote => [section.name, section.hasHeading && section.count === 0],
    );
    const state = {
      version: SERVER_VERSION,
      revision: (old?.revision ?? 0) + 1,
      last_change: lastChange,
      last_row: id,
      schema_toml: schema ?? null,
      columns_found: catalog.columns.width,
      sections: JSON.stringify(sections),
    };
    await runSql(old ? 'UPDATE musiclib_library SET ?' : "INSERT INTO musiclib_library SET id = 1, views = '[]', ?", [
      state,
    ]);
    mayLackViews = true;
    await withdrawViews(server, tablesOf(old), tables);
  };
  let warning: string | undefined;
  await server.write(put, { signal }).finally(async () => {
    if (mayLackViews) warning = await refreshViews(server, [...texts.keys()]);
  });
  return [kept && `The old library is kept as the backup ${kept}.`, warning].filter(Boolean).join(' ') || undefined;
}

async function textOf(file: Buffer, columns: Columns): Promise<TableText> {
  const { sections, envelope } = await parseText(file, columns.table.name);
  return new TableText(sections, envelope, columns);
}

/** The file's sections in their old order, and then the rows that were added here, each where an add would put it. */
async function catalogText(
  columns: Columns,
  rows: readonly StoredRow[],
  notes: readonly SectionNote[],
): Promise<TableText> {
  const bySection = groupBy(rows, ({ section }) => section);
  const present = new Set(rows.map(({ row }) => composerName(row)));
  const spellings = new Map(Array.from(present, (name) => [spellingKey(name), name]));
  const firstNames = new Map(notes.toReversed().map(([noted]) => [spellingKey(noted), noted]));
  const seen = new Set<string>();
  const pieces = notes.flatMap(([noted, wasEmpty], position) => {
    const members = bySection.get(position)?.map(({ row }) => row) ?? [];
    if (members.length === 0 && !wasEmpty) return [];
    const key = spellingKey(noted);
    const spelling = spellings.get(key) ?? noted;
    // A repeated section keeps its own spelling unless the composer has been respelled, and the first has the present one.
    const name = seen.has(key) && firstNames.get(key) === spelling ? noted : spelling;
    seen.add(key);
    if (members.length === 0) return Buffer.from(`*${escapeCell(name, false)}\n`);
    const file = plainFile(
      columns,
      members.map((row) => ({ ...row, composer: name })),
    );
    return position === 0 && columns.width > 1 ? file.subarray(file.indexOf('\n') + 1) : file;
  });
  const added = (bySection.get(null) ?? []).map(({ row }) => ({ table: RECORDS, after: row }));
  return splice(await textOf(Buffer.concat(pieces), columns), added).text;
}

/** The whole library, as it is at one moment. */
export function download(server: Server, { signal, report }: Progress = {}): Promise<WholeLibrary> {
  return server.readAtOnce(async (runSql) => {
    const state = await readServerState(runSql, server.settings.name);
    if (!state) throw new Refusal(`${server.settings.name} no longer holds a library. Restore it from a backup.`);
    const rows = new Map(Array.from(state.columns.keys(), (table): [string, StoredRow[]] => [table, []]));
    for (let from = 0; from < state.lastRow; from += ROWS_AT_A_TIME) {
      signal?.throwIfAborted();
      report?.(`Copying from the server… ${Math.floor((from * 100) / state.lastRow)}%`);
      const sql = `${STORED_ROWS.replace(' FROM', ', r.table_name FROM')} WHERE r.id > ? AND r.id <= ? ORDER BY r.id`;
      for (const values of await runSql<[...StoredValues, string]>(sql, [from, from + ROWS_AT_A_TIME])) {
        const columns = state.columns.get(values[5]);
        if (columns) rows.get(values[5])?.push(storedRowOf(columns, values.slice(0, 5) as StoredValues));
      }
    }
    const [[notes = '[]'] = []] = await runSql<[string]>('SELECT sections FROM musiclib_library');
    const texts = new Map<string, TableText>();
    for (const [table, columns] of state.columns) {
      const stored = rows.get(table) ?? [];
      texts.set(
        table,
        await (table === RECORDS
          ? catalogText(columns, stored, JSON.parse(notes))
          : textOf(
              plainFile(
                columns,
                stored.map(({ row }) => row),
              ),
              columns,
            )),
      );
    }
    const lines = new Map<number, ChangeLine[]>();
    for (const [entry, line] of await runSql<[number, string]>(
      'SELECT entry, line FROM musiclib_changes ORDER BY entry, number',
    )) {
      addTo(lines, entry, JSON.parse(line));
    }
    const heads = await runSql<[number, string, string]>('SELECT id, facts, layouts FROM musiclib_history ORDER BY id');
    const history = heads.map(([id, facts, layouts]) =>
      joinedEntry(
        JSON.parse(facts),
        async () => JSON.parse(layouts),
        async () => lines.get(id) ?? [],
      ),
    );
    return { contents: { texts, schema: state.schema, isUnused: false, lastChange: state.lastChange }, history };
  });
}
