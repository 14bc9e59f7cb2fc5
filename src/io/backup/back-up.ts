import { stat } from 'node:fs/promises';
import type { WrittenBackup } from '../../model/ports/exchange.js';
import { Refusal } from '../../model/refusal.js';
import type { Row } from '../../model/tables/row.js';
import type { Backend, WholeLibrary } from '../store/backend.js';
import { describeLibrary } from '../store/backend.js';
import { partsOf } from '../store/entry-parts.js';
import type { LoggedEntry } from '../store/logged-entry.js';
import { writeOutput } from '../system/write-output.js';
import { plainFile } from '../text/plain-file.js';
import type { TableText } from '../text/table-text.js';
import { BACKUP_FORMAT, BACKUP_VERSION, type BackupEntry, type NewBackup } from './backup-document.js';
import { backupXml } from './backup-xml.js';

const PIECE = 1 << 18;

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
  const { count: _, reshapes, ...others } = facts;
  return {
    ...others,
    reshapes: reshapes && [...reshapes],
    layouts,
    changes: lines.map(({ from, to, ...change }) => ({ ...change, place: { from, to } })),
  };
}

/** One row or entry to a line. */
function* backupJson({ tables, history, ...head }: NewBackup): Generator<string> {
  const listed = function* (items: Iterable<unknown>): Generator<string> {
    let index = 0;
    for (const item of items) yield `${index++ ? ',' : ''}\n${JSON.stringify(item)}`;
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
  const { contents: state, history: entries, losses = [], flaws = [] } = tables ? onlyTables(library, tables) : library;
  // After a loss, the earlier backup may be the only good copy.
  const isSpared = losses.length > 0 && !!(await stat(path).catch(() => undefined))?.isFile();
  const history: BackupEntry[] = [];
  for (const entry of entries) history.push(await entryOf(entry));
  const backup = {
    format: BACKUP_FORMAT,
    version: BACKUP_VERSION,
    time: new Date().toISOString(),
    schema: state.schema,
    only: tables?.join(),
    tables: [...state.texts].map(([name, text]) => tableOf(name, text)),
    history,
  };
  const place = await writeOutput(
    isSpared ? path.replace(/\.\w+$/, '.after-loss$&') : path,
    inPieces((ending === 'xml' ? backupXml : backupJson)(backup)),
    store.catalogPath,
  );
  const spared = isSpared ? ` The earlier ${path} is left as it is, since rows may have been lost.` : '';
  return {
    summary: `Backed up ${tables?.join(', ') ?? describeLibrary(library)} to ${place}.${spared}`,
    warnings: [...losses, ...flaws],
  };
}
