import { memoizeRecent } from '../../model/memoize.js';
import { wordStarts } from '../../model/query/word-pattern.js';
import { GROUPINGS } from '../../model/store/grouping.js';
import { orderingKey } from '../../model/store/ordering-key.js';
import { composerName, type Row, UNKNOWN_COMPOSER, valueIn } from '../../model/tables/row.js';
import { type Field, storedFields } from '../../model/tables/table.js';
import { claimables, claimKey } from '../../model/tables/unique-keys.js';
import { sortKey } from '../../model/tables/values.js';
import { nameKey } from '../../model/text/filing-order.js';
import { fold, spellingKey } from '../../model/text/fold.js';
import type { Columns } from '../text/cells.js';
import type { RunSql } from './server.js';
import { digest, inBatches, keyBytes, LONGEST_INDEX_KEY } from './server-tables.js';

export interface StoredRow {
  /** Rises with the place in the file, and with age. */
  readonly id: number;
  /** Which of the file's sections it came from. */
  readonly section?: number | null;
  readonly row: Row;
}

/** What a row can be looked up by: the start of a word, a unique value, a performer, or a run of shelves. */
export const INDEX_KINDS = { word: 'w', claim: 'c', performer: 'p', shelf: 's' } as const;
const MOST_REMEMBERED = 20_000;
const NO_COMPOSER = Buffer.alloc(16);
const KEY_END = Buffer.from([0xff]);

// Values repeat from row to row, and their digests and keys are most of the cost of a copy.
export const nameDigest = memoizeRecent((name) => digest(spellingKey(name)), MOST_REMEMBERED);
const filingKey = memoizeRecent((name) => keyBytes(nameKey(name)), MOST_REMEMBERED);
const spellingOf = memoizeRecent(spellingKey, MOST_REMEMBERED);
const foldCell = memoizeRecent(fold, MOST_REMEMBERED);
const keyMakers = new WeakMap<Field, (value: string) => Buffer>();

function sortKeyBytes(field: Field, value: string): Buffer {
  const make = keyMakers.get(field) ?? memoizeRecent((each) => keyBytes(sortKey(field, each)), MOST_REMEMBERED);
  keyMakers.set(field, make);
  return make(value);
}

export function wordIndexKey(word: string): Buffer {
  return Buffer.from(word).subarray(0, LONGEST_INDEX_KEY);
}

export function claimIndexKey({ table }: Columns, field: string | undefined, row: Row): Buffer | undefined {
  const key = claimKey(table, field, row);
  return key ? digest(JSON.stringify([table.name, field, key])) : undefined;
}

export function identityOf(columns: Columns, row: Row): Buffer {
  const cells = columns.cellsOf(row);
  while (cells.at(-1) === '') cells.pop();
  return digest(JSON.stringify([columns.table.name, columns.hasComposer ? spellingOf(composerName(row)) : '', cells]));
}

/** A row's `sort_keys` and `ordering`. */
export function sortKeysOf(columns: Columns, row: Row): { byField: Buffer; ordering: Buffer } {
  const { table } = columns;
  const cells = columns.cellsOf(row);
  const keys: Buffer[] = [];
  for (const [position, field] of storedFields(table).entries())
    keys.push(sortKeyBytes(field, cells[position] ?? ''), KEY_END);
  return { byField: Buffer.concat(keys), ordering: keyBytes(orderingKey(table, row)) };
}

export function valuesOf(columns: Columns, { id, section, row }: StoredRow): (string | number | Buffer | null)[] {
  const { table, hasComposer } = columns;
  const cells = columns.cellsOf(row);
  const { byField, ordering } = sortKeysOf(columns, row);
  return [
    id,
    table.name,
    hasComposer ? nameDigest(composerName(row)) : NO_COMPOSER,
    section ?? null,
    JSON.stringify(cells),
    identityOf(columns, row),
    cells.map(foldCell).join('|'),
    byField,
    filingKey(hasComposer ? composerName(row) : ''),
    ordering,
  ];
}

/** A row's entry in `musiclib_marks`, without the row's id. */
export type Mark = readonly [kind: string, mark: Buffer, name: string | null];

export function wordMarks(cell: string): Mark[] {
  return wordStarts(fold(cell), LONGEST_INDEX_KEY).map((word) => [INDEX_KINDS.word, wordIndexKey(word), null]);
}

export function claimMarks(columns: Columns, row: Row): Mark[] {
  return claimables(columns.table).flatMap((field): Mark[] => {
    const key = claimIndexKey(columns, field, row);
    return key ? [[INDEX_KINDS.claim, key, null]] : [];
  });
}

/** The fields that put a record in groups, each with the marks that a value of it gives. */
export function groupedFields({ table, hasComposer }: Columns): { name: string; marksOf(value: string): Mark[] }[] {
  return (hasComposer ? (['performer', 'shelf'] as const) : []).flatMap((by) => {
    const marksOf = (value: string): Mark[] =>
      GROUPINGS[by].namesIn(value).map((name) => [INDEX_KINDS[by], nameDigest(name), name]);
    return GROUPINGS[by].fields(table).map(({ name }) => ({ name, marksOf }));
  });
}

/** The kind, and then the bytes as Latin-1. These keys order as the table's primary key does. */
export function markKey([kind, mark]: Mark): string {
  return kind + mark.toString('latin1');
}

function indexKeysOf(columns: Columns, { id, row }: StoredRow): [string, Buffer, number, string | null][] {
  const all = [
    ...columns.cellsOf(row).flatMap(wordMarks),
    ...claimMarks(columns, row),
    ...groupedFields(columns).flatMap(({ name, marksOf }) => marksOf(valueIn(row, name))),
  ];
  const first = new Map<string, Mark>();
  for (const mark of all) {
    const key = markKey(mark);
    if (!first.has(key)) first.set(key, mark);
  }
  return Array.from(first.values(), ([kind, mark, name]) => [kind, mark, id, name]);
}

export const INSERT_ROWS =
  'INSERT INTO musiclib_rows (id, table_name, composer, section, cells, identity, folded, sort_keys, filing, ordering) VALUES';

/** Renews the sort keys of rows that are there, many to a statement. */
export async function updateSortKeys(runSql: RunSql, columns: Columns, rows: readonly StoredRow[]): Promise<void> {
  await inBatches(
    runSql,
    `${INSERT_ROWS} ? ON DUPLICATE KEY UPDATE sort_keys = VALUES(sort_keys), ordering = VALUES(ordering)`,
    rows.map((row) => valuesOf(columns, row)),
  );
}

export async function insertRows(runSql: RunSql, columns: Columns, rows: readonly StoredRow[]): Promise<void> {
  await inBatches(
    runSql,
    `${INSERT_ROWS} ?`,
    rows.map((row) => valuesOf(columns, row)),
  );
  await inBatches(
    runSql,
    'REPLACE INTO musiclib_marks (kind, mark, row_id, name) VALUES ?',
    rows.flatMap((row) => indexKeysOf(columns, row)),
  );
}

export async function deleteRows(runSql: RunSql, columns: Columns, rows: readonly StoredRow[]): Promise<void> {
  await inBatches(
    runSql,
    'DELETE FROM musiclib_rows WHERE id IN (?)',
    rows.map(({ id }) => id),
  );
  const marks = rows.flatMap((row) => indexKeysOf(columns, row));
  // Spelled out, because a list of tuples after IN does not use the key on every server.
  for (let start = 0; start < marks.length; start += 500) {
    const batch = marks.slice(start, start + 500);
    await runSql(
      `DELETE FROM musiclib_marks WHERE ${batch.map(() => '(kind = ? AND mark = ? AND row_id = ?)').join(' OR ')}`,
      batch.flatMap((mark) => mark.slice(0, 3)),
    );
  }
}

export const STORED_ROWS =
  'SELECT r.id, r.section, c.name, r.cells, r.identity FROM musiclib_rows r LEFT JOIN musiclib_composers c ON c.composer = r.composer';
export type StoredValues = [
  id: number,
  section: number | null,
  composer: string | null,
  cells: string,
  identity: Buffer,
];

export function storedRowOf(columns: Columns, [id, section, composer, cells]: StoredValues): StoredRow {
  return { id, section, row: columns.rowOf(composer ?? UNKNOWN_COMPOSER, JSON.parse(cells)) };
}
