import { readFile, stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, newerFormat, Refusal } from '../../model/refusal.js';
import type { Notice } from '../../model/remedy.js';
import { readOnlyBecause } from '../../model/store/store.js';
import { NEW_CATALOG, RECORDS, type Table, undeclaredCatalog } from '../../model/tables/table.js';
import { parseSchema } from '../schema/schema-toml.js';
import type { Contents } from '../store/contents.js';
import { codeOf, explained, ifThere, unless } from '../system/system-error.js';
import { Columns } from '../text/cells.js';
import type { ReadText } from '../text/parse-text.js';
import { widestRecord } from '../text/split-sections.js';
import { emptyTable, TABLE_HEADING, TABLE_VERSION } from '../text/table-heading.js';
import { TableText } from '../text/table-text.js';
import { type Folder, HISTORY_FILE, SCHEMA_FILE } from './disk/folder.js';
import { fileOf, isCurrent, type Stamps, stampsOf } from './disk/stamps.js';
import { CATALOG_FILE, type Pending, readPending, temporaryName } from './disk/transaction.js';
import { folderIsClosed, whyNotWritable } from './disk/write-access.js';
import { lastEntry, readHistory } from './history/history-log.js';
import { refuseOtherText } from './not-a-catalog.js';
import type { OutlineCache } from './outline-cache.js';
import { readText } from './read-text.js';
import { copiesOf, LAST_SEEN_FILE, type LastSeen, parseLastSeen, seenTable } from './tracking/last-seen.js';
import { survey, type Tracking } from './tracking/survey.js';

export interface LibraryState extends Contents, Tracking {
  readonly readOnly?: Notice;
  readonly stamps: Stamps;
  /** Tells the last change from one with the same id in a history that has been replaced. */
  readonly lastChangeTime?: string;
}

interface FolderFacts {
  readonly pending?: Pending;
  readonly schema?: string;
  readonly seen?: LastSeen;
  readonly lastChange: number;
  readonly lastChangeTime?: string;
  readonly trouble?: string;
}

/** File times move in ticks. A file written within the last one could change again and keep its stamp. */
const TICK_MS = 10;
const MOST_READINGS = 8;

/** Reads a file of the folder. After a save's first rename, the rest of it counts even before it is renamed. */
async function readCommitted<T>(
  folder: Folder,
  name: string,
  pending: Pending | undefined,
  read: (path: string) => Promise<T>,
): Promise<T | undefined> {
  const index = pending?.isCommitted ? pending.files.indexOf(name) : -1;
  const waiting = index > 0 ? await ifThere(read(folder.pathOf(temporaryName(index)))) : undefined;
  return waiting ?? ifThere(read(folder.pathOf(name)));
}

/** Undefined where the file is missing, or has no bytes. */
async function readTableFile(folder: Folder, table: Table, pending?: Pending): Promise<ReadText | undefined> {
  const path = folder.pathOf(fileOf(table.name));
  const text = await readCommitted(folder, fileOf(table.name), pending, readText);
  if (!text?.sections.at(-1)?.end) return undefined;
  const heading = text.sections[1]?.name ?? '';
  const version = heading.startsWith(TABLE_HEADING) ? Number(heading.slice(TABLE_HEADING.length)) : Number.NaN;
  if (version > TABLE_VERSION) throw newerFormat(path, version);
  if (version !== TABLE_VERSION)
    throw new Refusal(`${path} must begin with the line *${TABLE_HEADING}${TABLE_VERSION}. Add it in a text editor.`);
  return text;
}

export async function readTable(folder: Folder, table: Table): Promise<ReadText> {
  return (await readTableFile(folder, table)) ?? emptyTable();
}

/** What the folder holds. Reading never needs it, so trouble there only makes the library read-only. */
async function readFolder(folder: Folder): Promise<FolderFacts> {
  let [pending, schema]: [Pending?, string?] = [];
  try {
    pending = await readPending(folder);
    const read = (name: string): Promise<string | undefined> =>
      readCommitted(folder, name, pending, (path) => readFile(path, 'utf8'));
    schema = await read(SCHEMA_FILE);
    const [seen, last] = await Promise.all([read(LAST_SEEN_FILE), lastEntry(folder)]);
    return {
      pending,
      schema,
      lastChange: last?.id ?? 0,
      lastChangeTime: last?.time,
      seen: seen ? parseLastSeen(seen, folder.pathOf(LAST_SEEN_FILE)) : undefined,
    };
  } catch (error) {
    if (!(error instanceof Refusal) && codeOf(error) !== 'EACCES') throw error;
    schema ??= await unless(['ENOENT', 'EACCES'], readFile(folder.pathOf(SCHEMA_FILE), 'utf8'));
    return {
      pending,
      schema,
      lastChange: 0,
      trouble: error instanceof Refusal ? error.message : folderIsClosed(folder),
    };
  }
}

/** A table that was declared by hand has no file until its first row. One that a save started always has. */
async function wasStarted(folder: Folder, table: string): Promise<boolean> {
  for await (const { reshapes } of readHistory(folder))
    if (reshapes?.some((reshape) => reshape.table === table && !reshape.before)) return true;
  return false;
}

async function readOnce(folder: Folder, earlier?: LibraryState, cache?: OutlineCache): Promise<LibraryState> {
  const stamps = new Map(await stampsOf(folder, [CATALOG_FILE, SCHEMA_FILE, HISTORY_FILE, LAST_SEEN_FILE]));
  const unchanged = (table: string): ReadText | undefined => {
    const stamp = stamps.get(fileOf(table));
    const text = stamp && earlier?.stamps.get(fileOf(table)) === stamp ? earlier.texts.get(table) : undefined;
    return table === RECORDS || text?.count ? text : undefined;
  };

  const catalog = unchanged(RECORDS) ?? (await readText(folder.catalogPath, cache));
  const { pending, schema, seen, lastChange, lastChangeTime, trouble } = await readFolder(folder);
  const tables = schema === undefined ? [] : parseSchema(schema, folder.pathOf(SCHEMA_FILE));
  const isNew = schema === undefined && lastChange === 0 && !trouble && !seenTable(seen, RECORDS)?.count;
  if (isNew) refuseOtherText(folder.catalogName, catalog.sections);
  const isUnused = isNew && catalog.sections.at(-1)?.end === 0;
  const declared = tables.find((table) => table.name === RECORDS) ?? (isUnused ? NEW_CATALOG : undefined);
  const records = declared ?? undeclaredCatalog(widestRecord(catalog.sections));

  const texts = new Map([
    [RECORDS, new TableText(catalog.sections, catalog.envelope, new Columns(records, !!declared), catalog.filing)],
  ]);
  const others = tables.filter(({ name }) => name !== RECORDS);
  for (const [name, stamp] of await stampsOf(folder, [...others.map(({ name }) => fileOf(name)), ...copiesOf(seen)]))
    stamps.set(name, stamp);
  const unreadable = new Map<string, string>();
  const missing: string[] = [];
  for (const table of others) {
    const file = folder.shortPathOf(fileOf(table.name));
    const text =
      (!pending && unchanged(table.name)) ||
      (await readTableFile(folder, table, pending).catch((error: unknown) => {
        const refusal = explained(error, `read ${file}`);
        if (!(refusal instanceof Refusal)) throw error;
        unreadable.set(table.name, messageOf(refusal));
      }));
    const isUntracked = !text && !trouble && !unreadable.has(table.name) && !seenTable(seen, table.name);
    if (isUntracked && (await wasStarted(folder, table.name))) missing.push(`${file} is missing or empty.`);
    const { sections, envelope } = text || (await emptyTable());
    texts.set(table.name, new TableText(sections, envelope, new Columns(table, true)));
  }
  const reason = (await whyNotWritable(folder)) ?? trouble;
  const readOnly = reason === undefined ? undefined : readOnlyBecause(reason);
  const reading = { texts, schema, isUnused, lastChange, lastChangeTime, readOnly, stamps, unreadable };
  const tracking = await survey(folder, reading, seen);
  return { ...reading, ...tracking, doubts: [...tracking.doubts, ...missing] };
}

/** Reads the library without the lock, and again if it changed meanwhile. Files that are as in `earlier` are reused. */
export async function readState(folder: Folder, earlier?: LibraryState, cache?: OutlineCache): Promise<LibraryState> {
  for (let reading = 1; ; reading++) {
    try {
      const age = Date.now() - (await stat(folder.catalogPath)).ctimeMs;
      if (age > -TICK_MS && age < TICK_MS) await sleep(TICK_MS);
      const state = await readOnce(folder, earlier, cache);
      // Among busy writers it may never stay current for long, but a state that one save left is whole all the same.
      const isWhole = !state.seen || (state.seen.change === state.lastChange && state.differing.length === 0);
      if (reading >= MOST_READINGS * (isWhole ? 1 : 3) || (await isCurrent(folder, state.stamps))) return state;
      earlier = state;
    } catch (error) {
      // Some editors move the file aside for a moment as they save.
      if (codeOf(error) !== 'ENOENT' || reading >= MOST_READINGS) throw error;
      await sleep(TICK_MS * 3);
    }
  }
}
