import { valueTerm } from '../query/text-terms.js';
import { presentBuiltIn } from '../store/built-in-tables.js';
import type { Change } from '../store/change-set.js';
import { rowsDigest } from '../store/rows-digest.js';
import type { Store } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { blankRow, shownRow, valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { declareField, requireField } from '../tables/table.js';
import { wordsOf } from '../text/fold.js';
import { BARCODE, rowsWithAnyOf } from './items/barcodes.js';

/**
 * A named part always has a row, with its position. A numbered copy has one only while it is out or missing. `missing`
 * is the date since when, and `loan` the id of the open loan that the part is on.
 */
export const PARTS: Table = {
  name: 'parts',
  fields: [
    declareField('barcode', { key: true, width: 10 }),
    declareField('part', { key: true, width: 24 }),
    declareField('position', { type: 'int', width: 8 }),
    declareField('missing', { type: 'date', width: 10 }),
    declareField('loan', { type: 'int', width: 5 }),
  ],
};

/** Equal for names that differ only in case, accents, spacing, punctuation, or zeros before a number. */
export function partKey(name: string): string {
  const words = wordsOf(name).map((word) => word.replace(/^0+(?=\d)/, ''));
  return words.join(' ').replace(/(?<!\d) | (?!\d)/g, '') || name.trim();
}

export function isNumberedCopy(row: Row): boolean {
  return !valueIn(row, 'position').trim() && /^\d+$/.test(valueIn(row, 'part').trim());
}

export function isAway(row: Row): boolean {
  return !!(valueIn(row, 'missing') + valueIn(row, 'loan')).trim();
}

/** Changes a part's row, which is started or dropped as need be. */
export function changeOfPart(table: Table, before: Row | undefined, values: Row): Change {
  const after = { ...blankRow(table), ...before, ...values };
  const isNeeded =
    !isNumberedCopy(after) ||
    Object.keys(shownRow(after)).some((name) => after[name] && name !== BARCODE && name !== 'part');
  return { table: table.name, before, after: isNeeded ? after : undefined };
}

/** `barcodes` are as `barcodeOf` gives them. */
export async function partRowsOf(store: Store, barcodes: Iterable<string>): Promise<Row[]> {
  const table = presentBuiltIn(await store.overview(), PARTS);
  return table ? rowsWithAnyOf(store, table, barcodes) : [];
}

const PARTS_AWAY = rowsDigest((table) => ({
  kind: 'not',
  part: valueTerm('', [requireField(table, 'missing'), requireField(table, 'loan')]),
}));

/** The rows of the parts that are out or missing. */
export async function partRowsAway(store: Store): Promise<Row[]> {
  const table = presentBuiltIn(await store.overview(), PARTS);
  return table ? [...(await store.digestOf(table.name, PARTS_AWAY))] : [];
}
