import { basename } from 'node:path';
import { runToEnd } from '../../model/pace.js';
import { messageOf, Refusal } from '../../model/refusal.js';
import type { Reshape } from '../../model/store/change-set.js';
import { type Row, sameRow } from '../../model/tables/row.js';
import { RECORDS, type Table, undeclaredCatalog } from '../../model/tables/table.js';
import { decodeText } from '../formats/common/decode-text.js';
import { DEEPEST_INPUT, tooDeep } from '../formats/common/limits.js';
import { requireMemory } from '../formats/common/memory.js';
import { readInput } from '../formats/read-source.js';
import { parseSchema } from '../schema/schema-toml.js';
import type { WholeLibrary } from '../store/backend.js';
import { joinedEntry } from '../store/entry-parts.js';
import type { LoggedEntry } from '../store/logged-entry.js';
import { plainFile } from '../store/plain-file.js';
import { Columns } from '../text/cells.js';
import { Codec } from '../text/encoding.js';
import { parseText, withCodec } from '../text/parse-text.js';
import { widestRecord } from '../text/split-sections.js';
import { TableText } from '../text/table-text.js';
import { type Backup, type BackupEntry, checkBackup, notABackup } from './backup-document.js';
import { readBackupXml } from './backup-xml.js';

export interface ReadBackup extends WholeLibrary {
  /** What was not recognized, and is not restored. */
  readonly unknown: string[];
  /** When it was made, if it says. */
  readonly time?: string;
}

const MEMORY_FOR_EACH_BYTE = 8;

function parseJson(text: string, name: string): unknown {
  let depth = 0;
  for (const [token] of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]/g)) {
    if (token.length === 1) depth += '[{'.includes(token) ? 1 : -1;
    if (depth > DEEPEST_INPUT) throw tooDeep(name);
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Refusal(`${name} is damaged or cut short (${messageOf(error)}). Use another backup.`);
  }
}

async function textFor(
  table: Table | undefined,
  stored: Backup['tables'][number] | undefined,
  unknown: string[],
): Promise<TableText> {
  const { name = RECORDS, rows = [], bytes } = stored ?? {};
  const read = async (file: Buffer): Promise<TableText> => {
    const { sections, envelope } = await parseText(file, name);
    return new TableText(sections, envelope, new Columns(table ?? undeclaredCatalog(widestRecord(sections)), !!table));
  };
  const widest = rows.reduce((most, row) => Math.max(most, Object.keys(row).length - 1), 0);
  const columns = new Columns(table ?? undeclaredCatalog(widest), !!table);
  const strays = new Set(rows.flatMap((row) => columns.strayFields(row)));
  for (const field of strays) unknown.push(`the field ${field}, in the table ${name}`);
  const known =
    strays.size > 0
      ? rows.map((row): Row => Object.fromEntries(Object.entries(row).filter(([field]) => !strays.has(field))))
      : rows;

  const exact = bytes === undefined ? undefined : await read(Buffer.from(bytes, 'base64'));
  const hasRows = (text: TableText): boolean =>
    text.count === rows.length && known.every((row, record) => sameRow(row, text.row(record)));
  if (exact && hasRows(exact)) return exact;
  // An older backup's rows may be another reading of the same mixed bytes, and not an edit.
  if (exact?.envelope.codec.hasLegacyBytes) {
    for (const encoding of ['windows-1252', 'utf-8'] as const)
      if (hasRows(withCodec(exact, await Codec.for(encoding, true)))) return exact;
  }
  if (exact) unknown.push(`the bytes of the table ${name}, which no longer agree with its rows; the rows are restored`);
  return read(plainFile(columns, known));
}

function loggedEntry(entry: BackupEntry): LoggedEntry {
  const { id, time, user, action, summary, reverses, reshapes, respells, layouts, changes } = entry;
  const facts = {
    id,
    time,
    user,
    action,
    summary,
    count: changes.length,
    reverses,
    reshapes: reshapes as Reshape[] | undefined,
    respells,
  };
  const lines = changes.map(({ table, before, after, place }) => ({ table, before, after, ...place }));
  return joinedEntry(
    facts,
    async () => layouts,
    async () => lines,
  );
}

/** `wanted` are the tables that it must hold, where that is not the whole library. */
export async function readBackup(path: string, wanted?: readonly string[]): Promise<ReadBackup> {
  const file = await readInput(path);
  const name = basename(path);
  requireMemory(name, file.length, MEMORY_FOR_EACH_BYTE);
  const { text } = await decodeText(file, name);
  const first = text.trimStart().charAt(0);
  if (!first || !'<{['.includes(first)) throw notABackup(name, 'it is some other kind of file');
  const document = first === '<' ? await runToEnd(readBackupXml(text, name), 'Reading') : parseJson(text, name);
  const { backup, unknown } = checkBackup(document, name);
  const held = backup.tables.map((table) => table.name);
  const lacking = wanted?.find((table) => !held.includes(table));
  if (lacking !== undefined) throw new Refusal(`${name} has no table ${lacking}. Choose from: ${held.join(', ')}.`);
  if (!wanted && backup.only !== undefined)
    throw new Refusal(
      `${name} holds only ${held.join(', ')}, and not a whole library. Restore those as chosen tables.`,
    );
  if (!wanted && !held.includes(RECORDS))
    throw new Refusal(`${name} is damaged: it has no catalog. Use another backup.`);

  const declared = backup.schema === undefined ? [] : parseSchema(backup.schema, `The schema in ${name}`);
  const texts = new Map<string, TableText>();
  for (const table of new Set([RECORDS, ...declared.map((other) => other.name)])) {
    const named = ({ name: other }: { name: string }): boolean => other === table;
    texts.set(table, await textFor(declared.find(named), backup.tables.find(named), unknown));
  }
  for (const [index, table] of backup.tables.entries()) {
    const isRepeated = backup.tables.findIndex((other) => other.name === table.name) < index;
    if (!texts.has(table.name) || isRepeated)
      unknown.push(`the table ${table.name}, which ${isRepeated ? 'is there twice' : 'the schema does not declare'}`);
  }
  const time = Number.isNaN(Date.parse(backup.time ?? '')) ? undefined : backup.time;
  const contents = { texts, schema: backup.schema, isUnused: false, lastChange: backup.history.at(-1)?.id ?? 0 };
  return { contents, history: backup.history.map(loggedEntry), unknown, time };
}
