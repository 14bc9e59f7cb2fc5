import { groupBy } from '../../multimap.js';
import type { Store } from '../../store/store.js';
import type { Row } from '../../tables/row.js';
import { describeRow, titleOf, valueIn } from '../../tables/row.js';
import type { Field, Table } from '../../tables/table.js';
import { shelfField } from '../../tables/table.js';
import { uniqueKey } from '../../tables/unique-keys.js';
import { spellingKey } from '../../text/fold.js';
import { counted } from '../../text/wording.js';
import { BARCODE, barcodeField, barcodeOf, rowsWithAnyOf } from './barcodes.js';

// Records with the same barcode and the same shelf mark are the works on one item.

const ITEM_FIELDS = [BARCODE, 'location', 'medium', 'publisher', 'number', 'copies'];

/** The fields that describe the item, and so are the same in all its works. */
export function itemFields(catalog: Table): Field[] {
  const shelf = shelfField(catalog);
  return catalog.fields.filter((field) => field === shelf || ITEM_FIELDS.includes(field.name));
}

export function shelfOf(catalog: Table, record: Row | undefined): string {
  return uniqueKey(valueIn(record, shelfField(catalog)?.name ?? ''));
}

/** Equal for the works on one item; empty for a record without a barcode. */
export function itemKey(catalog: Table, record: Row | undefined): string {
  return barcodeOf(record) && `${barcodeOf(record)}|${shelfOf(catalog, record)}`;
}

/** Equal for two lines that say the same of their work, and so are copies of it. */
export function workKey(catalog: Table, record: Row): string {
  const ofItem = itemFields(catalog);
  return catalog.fields
    .flatMap((field) => (ofItem.includes(field) ? [] : spellingKey(valueIn(record, field.name))))
    .join('|');
}

export function areSeveralWorks(catalog: Table, records: readonly Row[]): boolean {
  return records.length > 1 && new Set(records.map((record) => workKey(catalog, record))).size > 1;
}

/** How many a record has, or a loan is for. Empty, or anything but a number, means one. */
export function copiesOf(row: Row): number {
  const copies = valueIn(row, 'copies').trim();
  return /^\d+$/.test(copies) ? Number(copies) : 1;
}

export function totalCopies(rows: readonly Row[]): number {
  return rows.reduce((sum, row) => sum + copiesOf(row), 0);
}

/** Of the records that share a barcode. The works on an item share its copies, where repeated lines each add theirs. */
export function copiesHeld(catalog: Table, records: readonly Row[]): number {
  if (records.length < 2) return totalCopies(records);
  const onItem = (works: readonly Row[]): number =>
    Math.max(...Array.from(groupBy(works, (work) => workKey(catalog, work)).values(), totalCopies));
  return [...groupBy(records, (record) => shelfOf(catalog, record)).values()].reduce(
    (sum, works) => sum + onItem(works),
    0,
  );
}

/** Without the repeated lines. */
export function distinctWorks(catalog: Table, records: readonly Row[]): Row[] {
  if (records.length < 2) return [...records];
  return Array.from(groupBy(records, (record) => workKey(catalog, record)).values(), ([first]) => first as Row);
}

/** `"Piano Concerto" (Grieg) and 1 other work`. */
export function describeItem(catalog: Table, records: readonly Row[]): string {
  const [first, ...others] = distinctWorks(catalog, records);
  return describeRow(catalog, first) + (others.length > 0 ? ` and ${counted(others.length, 'other work')}` : '');
}

/** For a column: "Piano Concerto (+1)". */
export function itemTitle(catalog: Table, records: readonly Row[]): string {
  const [first, ...others] = distinctWorks(catalog, records);
  return titleOf(catalog, first) + (others.length > 0 ? ` (+${others.length})` : '');
}

/** The records, with the works on each item together where its first one stood. */
export function byItem(catalog: Table, records: readonly Row[]): Row[][] {
  const items = groupBy<unknown, Row>(records, (record) => itemKey(catalog, record) || record);
  return [...items.values()].flatMap((works) =>
    areSeveralWorks(catalog, works) ? [works] : works.map((work) => [work]),
  );
}

/** The other works on a record's item. */
export async function otherWorks(store: Store, record: Row, signal?: AbortSignal): Promise<Row[]> {
  const { catalog } = await store.overview();
  if (!barcodeField(catalog) || !barcodeOf(record)) return [];
  return (await rowsWithAnyOf(store, catalog, [barcodeOf(record)], signal)).filter(
    (other) =>
      shelfOf(catalog, other) === shelfOf(catalog, record) && workKey(catalog, other) !== workKey(catalog, record),
  );
}

/** Whether a record belongs on the same item as the earlier ones with its barcode, and repeats none of them. */
export function isFurtherWork(catalog: Table, earlier: readonly Row[], record: Row): boolean {
  const key = workKey(catalog, record);
  return (
    shelfOf(catalog, earlier[0]) === shelfOf(catalog, record) && earlier.every((work) => workKey(catalog, work) !== key)
  );
}
