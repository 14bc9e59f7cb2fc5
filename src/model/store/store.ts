import type { Query } from '../query/query.js';
import { Refusal } from '../refusal.js';
import type { Notice } from '../remedy.js';
import type { Row } from '../tables/row.js';
import { type Field, requireField, type Table } from '../tables/table.js';
import { quoted } from '../text/wording.js';
import type { Change, CheckedChangeSet, HistoryEntry } from './change-set.js';
import type { Erased, PlanErasure } from './erasure.js';
import type { Group, GroupBy } from './grouping.js';
import type { Vocabulary } from './vocabulary.js';

/** Something that is wrong with the library, and stays so until a person acts. */
export interface Trouble extends Notice {
  /** The table that it leaves in doubt, if only one. */
  readonly table?: string;
  /** That table refuses every read and write, until its file is mended. */
  readonly isUnreadable?: boolean;
}

export interface Overview {
  /** What to call the library on the screen. */
  readonly name: string;
  readonly catalog: Table;
  /** Every table, the catalog first. */
  readonly tables: readonly Table[];
  readonly records: number;
  /** False when the catalog has no schema, and its columns only have numbers. */
  readonly declared: boolean;
  /** Why nothing can be changed, if that is so. */
  readonly readOnly?: Notice;
  /** The id of the latest change, or 0. */
  readonly lastChange: number;
  /** Newest first. */
  readonly troubles?: readonly Trouble[];
}

export interface Sort {
  readonly field: string;
  readonly descending?: boolean;
}

export interface Wanted {
  /** The catalog, unless given. */
  readonly table?: string;
  readonly query?: Query;
  readonly group?: { readonly by: GroupBy; readonly name: string };
  /** Ties, and everything when this is absent, go by composer and then title. */
  readonly sort?: Sort;
  /** Every match has one of these values, as `uniqueKey` gives them, in that field. See `Store.prepareLookups`. */
  readonly lookup?: { readonly field: string; readonly keys: ReadonlySet<string> };
  /** Any order will do. */
  readonly isUnordered?: boolean;
  /** No other search will follow, so nothing need be kept to speed one up. */
  readonly isLast?: boolean;
}

/** The rows that matched at one moment, in order. It finds no more of them than it is asked for. */
export interface Selection {
  rows(offset: number, limit: number): Promise<Row[]>;
  /** The values of those rows, a list for each field, where that is quicker than reading the rows. */
  columns?(fields: readonly Field[], offset: number, limit: number): Promise<string[][]>;
  count(): Promise<number>;
  /** Where that is quicker to tell than by reading a row. */
  hasMoreThan?(count: number): Promise<boolean>;
  /** So many of the first rows cost hardly more than one, and far less than another search. */
  readonly atHand?: number;
  /** The position of the row, or -1. Among copies, the one nearest to `near`. */
  indexOf(row: Row, near?: number): Promise<number>;
}

export interface SaveOptions {
  /** Stops the save, if it has not yet been made. */
  readonly signal?: AbortSignal;
  /** Called now and then while another writer is in the way, or whatever else is named. */
  readonly onWait?: (milliseconds: number, waitingFor?: string) => void;
  /** Called when the change is made, but something went wrong afterwards. */
  readonly onWarning?: (warning: string) => void;
}

export interface EraseOptions extends SaveOptions {
  /** Only counts what would be erased, and takes no lock. */
  readonly isTrial?: boolean;
}

/** Returns the change set to write, or undefined for none. It may be called more than once. */
export type Prepare = () => Promise<CheckedChangeSet | undefined>;

export type TableReader = Pick<Store, 'select' | 'valuesOf'>;

/** A value that is worked out from one table's rows, and that `Store.digestOf` keeps up to date. Cached by identity. */
export interface Digest<T> {
  read(store: TableReader, table: Table): Promise<T>;
  /** The value after these changes of the table, oldest first. Undefined has it read afresh. */
  follow(value: T, changes: readonly Change[], table: Table): T | undefined;
}

export interface Store {
  overview(): Promise<Overview>;
  /** Composers, performers or runs of shelves, in order, with their counts. */
  groups(by: GroupBy): Promise<readonly Group[]>;
  select(wanted: Wanted, signal?: AbortSignal): Selection;
  /** What a stored field of the catalog holds, in pages and in no order, which is much quicker than reading its rows. */
  valuesOf(field: Field): AsyncIterable<readonly string[]>;
  /** Every word of a table, and perhaps some that it no longer has. Uncounted, a server finds them far sooner. */
  words(table: string, signal?: AbortSignal, uncounted?: boolean): Promise<Vocabulary>;
  /** Uses idle time to make the next searches of a table quicker. Only a store that searches by itself offers this. */
  prepareSearches?(table: string, signal?: AbortSignal): Promise<void>;
  /** From now on, answers each `lookup` of the field from an index. Only a store that has none otherwise offers this. */
  prepareLookups?(table: string, field: string, signal?: AbortSignal): Promise<void>;
  /** The digest's value for the table as the store shows it. Callers share it, so do not change it. */
  digestOf<T>(table: string, digest: Digest<T>): Promise<T>;
  /** Stands for what the store shows now. Compare it by identity: it is replaced by every change, anyone's. */
  readonly revision: unknown;
  /** Reads other people's changes now, without waiting for the next poll. */
  catchUp(): Promise<void>;
  /**
   * Only `save` calls this. With other writers shut out, it catches up, calls `prepare`, and writes what that returns.
   * Throws `StaleChange`, `StaleFields` or `TakenValue` if the change set does not fit the library.
   */
  apply(prepare: Prepare, options?: SaveOptions): Promise<HistoryEntry | undefined>;
  /** With other writers shut out, rewrites the tables, the history and its own copies of them, all or nothing. */
  erase(plan: PlanErasure, options?: EraseOptions): Promise<Erased>;
  /** Newest first. */
  history(): AsyncIterable<HistoryEntry>;
  /** Calls the listener after each change, anyone's, and with the error when the library can no longer be read. */
  subscribe(listener: (trouble?: Error) => void): () => void;
  /** Settles the troubles by taking the library as it is. Only a store that can have troubles offers this. */
  accept?(options?: SaveOptions): Promise<void>;
  close(): Promise<void>;
}

export const PAGE = 2000;

export async function* pagesOf(selection: Selection, limit = Number.POSITIVE_INFINITY): AsyncGenerator<Row[]> {
  for (let offset = 0; offset < limit; offset += PAGE) {
    const rows = await selection.rows(offset, Math.min(PAGE, limit - offset));
    if (rows.length === 0) return;
    yield rows;
  }
}

export async function hasMoreThan(selection: Selection, count: number): Promise<boolean> {
  return selection.hasMoreThan?.(count) ?? (await selection.rows(count, 1)).length > 0;
}

export function allRows(selection: Selection): Promise<Row[]> {
  return selection.rows(0, Number.POSITIVE_INFINITY);
}

export function requireTable({ tables }: Pick<Overview, 'tables'>, name: string): Table {
  const table = tables.find((candidate) => candidate.name.toLowerCase() === name.toLowerCase());
  if (!table)
    throw noSuchTable(
      name,
      tables.map((other) => other.name),
    );
  return table;
}

export function isReadable({ troubles }: Overview, table: string): boolean {
  return !troubles?.some((trouble) => trouble.isUnreadable && trouble.table === table);
}

export function noSuchTable(name: string, names: readonly string[]): Refusal {
  return new Refusal(`There is no table ${quoted(name)}. Use one of: ${names.join(', ')}.`);
}

export const READ_ONLY = 'The catalog is read-only.';

export function readOnlyBecause(reason: string): Notice {
  return { message: `${READ_ONLY} ${reason}` };
}

export function requireWritable({ readOnly }: Pick<Overview, 'readOnly'>): void {
  if (readOnly) throw new Refusal(readOnly.message, { remedy: readOnly.remedy });
}

/** A field, or with a minus before it the reverse of its order. */
export function sortOf(table: Table, text: string | undefined): Sort | undefined {
  return text === undefined
    ? undefined
    : { field: requireField(table, text.replace(/^-/, '')).name, descending: text.startsWith('-') };
}
