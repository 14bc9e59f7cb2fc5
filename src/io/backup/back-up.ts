import { stat } from 'node:fs/promises';
import type { WrittenBackup } from '../../model/ports/exchange.js';
import { Refusal } from '../../model/refusal.js';
import type { Row } from '../../model/tables/row.js';
import type { Backend, WholeLibrary } from '../store/backend.js';
import { describeLibrary } from '../store/backend.js';
import { partsOf } from '../store/entry-parts.js';
import type { LoggedEntry } from '../store/logged-entry.js';
import { plainFile } from '../store/plain-file.js';
import { writeOutput } from '../system/write-output.js';
import type { TableText } from '../text/table-text.js';
import {
  BACKUP_FORMAT,
  BACKUP_VERSION,
  type BackupEntry,
  type BackupWriter,
  type NewBackup,
} from './backup-document.js';
import { XML_WRITER } from './backup-xml.js';

const PIECE = 1 << 16;

function tableOf(name: string, text: TableText): NewBackup['tables'][number] {
  function* rows(): Generator<Row> {
    for (let record = 0; record < text.count; record++) yield text.row(record);
  }
  const file = Buffer.concat(text.toFile());
  return {
    name,
    rows: rows(),
    bytes: file.equals(plainFile(text.columns, rows())) ? undefined : file.toString('base64'),
  };
}

async function entryOf(entry: LoggedEntry): Promise<BackupEntry> {
  const { facts, lines, layouts } = await partsOf(entry);
  const changes = lines.map(({ table, before, after, from, to }) => ({ table, before, after, place: { from, to } }));
  const { id, time, user, action, summary, reverses, respells, reshapes } = facts;
  return { id, time, user, action, summary, reverses, respells, reshapes: reshapes && [...reshapes], layouts, changes };
}

const jsonItem = (item: unknown, isFirst: boolean): string => `${isFirst ? '' : ','}\n${JSON.stringify(item)}`;

/** One row or entry to a line. */
const JSON_WRITER: BackupWriter = {
  *start({ tables, ...head }) {
    yield `${JSON.stringify(head).slice(0, -1)},\n"tables":[`;
    for (const [index, { rows, ...table }] of tables.entries()) {
      yield `${jsonItem(table, index === 0).slice(0, -1)},"rows":[`;
      let count = 0;
      for (const row of rows) yield jsonItem(row, count++ === 0);
      yield ']}';
    }
    yield '],\n"history":[';
  },
  entry: (entry, isFirst) => [jsonItem(entry, isFirst)],
  end: ']}\n',
};

async function* piecesOf(
  writer: BackupWriter,
  backup: NewBackup,
  history: readonly LoggedEntry[],
): AsyncGenerator<string> {
  let piece = '';
  function* filled(texts: Iterable<string>): Generator<string> {
    for (const text of texts) {
      piece += text;
      if (piece.length < PIECE) continue;
      yield piece;
      piece = '';
    }
  }
  yield* filled(writer.start(backup));
  for (const [index, entry] of history.entries())
    for (const full of filled(writer.entry(await entryOf(entry), index === 0))) yield full;
  yield piece + writer.end;
}

function onlyTables(library: WholeLibrary, tables: readonly string[]): WholeLibrary {
  const texts = new Map([...library.contents.texts].filter(([name]) => tables.includes(name)));
  return { ...library, contents: { ...library.contents, texts }, history: [] };
}

/** With `tables`, it holds only those, and no history. */
export async function backUp(
  store: Pick<Backend, 'whole' | 'catalogPath'>,
  path: string,
  tables?: readonly string[],
): Promise<WrittenBackup> {
  const ending = /\.(xml|json)$/i.exec(path)?.[1]?.toLowerCase();
  if (!ending) throw new Refusal(`A backup is XML or JSON. End the name ${path} in .xml or .json.`);
  const library = await store.whole();
  const { contents: state, history, losses = [], flaws = [] } = tables ? onlyTables(library, tables) : library;
  // After a loss, the earlier backup may be the only good copy.
  const isSpared = losses.length > 0 && !!(await stat(path).catch(() => undefined))?.isFile();
  const backup = {
    format: BACKUP_FORMAT,
    version: BACKUP_VERSION,
    time: new Date().toISOString(),
    schema: state.schema,
    only: tables?.join(),
    tables: [...state.texts].map(([name, text]) => tableOf(name, text)),
  };
  const place = await writeOutput(
    isSpared ? path.replace(/\.\w+$/, '.after-loss$&') : path,
    piecesOf(ending === 'xml' ? XML_WRITER : JSON_WRITER, backup, history),
    store.catalogPath,
  );
  const spared = isSpared ? ` The earlier ${path} is left as it is, since rows may have been lost.` : '';
  return {
    summary: `Backed up ${tables?.join(', ') ?? describeLibrary(library)} to ${place}.${spared}`,
    warnings: [...losses, ...flaws],
  };
}
