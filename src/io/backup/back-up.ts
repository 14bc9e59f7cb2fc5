import { resolve } from 'node:path';
import { Refusal } from '../../model/refusal.js';
import { counted } from '../../model/text/wording.js';
import type { LoggedEntry } from '../file/history-log.js';
import { catalogOf } from '../file/library-state.js';
import type { TableText } from '../file/table-text.js';
import type { TextStore } from '../file/text-store.js';
import { formatSchema } from '../schema-toml.js';
import { writeOutput } from '../write-output.js';
import { BACKUP_FORMAT, BACKUP_VERSION, type Backup, type BackupEntry, plainFile } from './backup-document.js';
import { backupXml } from './backup-xml.js';

const PIECE = 1 << 18;

function tableOf(name: string, text: TableText): Backup['tables'][number] {
  const rows = Array.from({ length: text.count }, (_, record) => text.row(record));
  const file = Buffer.concat(text.toFile());
  return { name, rows, bytes: file.equals(plainFile(text.columns, rows)) ? undefined : file.toString('base64') };
}

async function entryOf({
  id,
  time,
  user,
  action,
  summary,
  reverses,
  reshapes,
  ...entry
}: LoggedEntry): Promise<BackupEntry> {
  const layouts = await entry.layouts();
  const places = new Map([...layouts].map(([table, layout]) => [table, layout.places.values()]));
  const changes = (await entry.changes()).map((change) => {
    const { from, to } = places.get(change.table)?.next().value ?? {};
    return { ...change, place: { from, to } };
  });
  const rest = Object.fromEntries([...layouts].map(([table, { places: _, ...layout }]) => [table, layout]));
  return { id, time, user, action, summary, reverses, reshapes: reshapes && [...reshapes], layouts: rest, changes };
}

/** One row or entry to a line. */
function* backupJson({ tables, history, ...head }: Backup): Generator<string> {
  const listed = function* (items: readonly unknown[]): Generator<string> {
    for (const [index, item] of items.entries()) yield `${index ? ',' : ''}\n${JSON.stringify(item)}`;
  };
  yield `${JSON.stringify(head).slice(0, -1)},\n"tables":[`;
  for (const [index, { rows, ...table }] of tables.entries()) {
    yield `${index ? ',' : ''}\n${JSON.stringify(table).slice(0, -1)},"rows":[`;
    yield* listed(rows);
    yield ']}';
  }
  yield '],\n"history":[';
  yield* listed(history);
  yield ']}\n';
}

async function* inPieces(texts: Iterable<string>): AsyncGenerator<string> {
  let piece = '';
  for (const text of texts) {
    piece += text;
    if (piece.length < PIECE) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

/** Takes no lock: the tables are one reading, and the history stops at the change that they show. */
export async function backUp(store: TextStore, path: string): Promise<string> {
  const ending = /\.(xml|json)$/i.exec(path)?.[1]?.toLowerCase();
  if (!ending) throw new Refusal(`A backup is XML or JSON. End the name ${path} in .xml or .json.`);
  const { state } = store;
  const history: BackupEntry[] = [];
  for await (const entry of store.history()) if (entry.id <= state.lastChange) history.push(await entryOf(entry));
  const backup = {
    format: BACKUP_FORMAT,
    version: BACKUP_VERSION,
    time: new Date().toISOString(),
    schema: state.isUnused ? formatSchema([catalogOf(state).columns.table]) : state.schema,
    tables: [...state.texts].map(([name, text]) => tableOf(name, text)),
    history: history.reverse(),
  };
  await writeOutput(path, inPieces((ending === 'xml' ? backupXml : backupJson)(backup)), store.catalogPath);
  const held = [
    counted(catalogOf(state).count, 'record'),
    counted(state.texts.size - 1, 'other table'),
    counted(history.length, 'change'),
  ];
  return `Backed up ${held.join(', ')} to ${resolve(path)}.`;
}
