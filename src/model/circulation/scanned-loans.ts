import { Refusal } from '../refusal.js';
import type { Change, ChangeSet } from '../store/change-set.js';
import type { Store } from '../store/store.js';
import { valueIn } from '../tables/row.js';
import { RECORDS } from '../tables/table.js';
import { BARCODE, barcodeField, barcodeOf } from './barcodes.js';
import { isOpen, LOANS } from './loans.js';
import { describeAmbiguity, isLoose, itemsFitting, looseNote } from './scans.js';

function takesBarcode({ table, before, after }: Change): boolean {
  return table === LOANS.name && !!after && isOpen(after) && barcodeOf(after) !== barcodeOf(before);
}

/** Gives each loan that is written as a row, by the API, SQL or a form, its record's own barcode in place of a loose scan. */
export async function withOwnBarcodes(store: Store, changeSet: ChangeSet): Promise<ChangeSet> {
  const { action, changes, reverses } = changeSet;
  const { catalog } = await store.overview();
  // `lending` has resolved its scan, an undo puts back what was there, and a loan may mean a record in the same change.
  const isSettled = action === 'lend' || reverses !== undefined || changes.some(({ table }) => table === RECORDS);
  const scans = isSettled ? [] : changes.filter(takesBarcode).map(({ after }) => barcodeOf(after));
  if (scans.length === 0 || !barcodeField(catalog)) return changeSet;
  const fitting = await itemsFitting(store, scans);
  const notes: string[] = [];
  const resolved = changes.map((change): Change => {
    const scan = valueIn(change.after, BARCODE);
    const items = (takesBarcode(change) && fitting.get(barcodeOf(change.after))) || [];
    if (items.length > 1) throw new Refusal(`${describeAmbiguity(catalog, scan, items)} Give the barcode in full.`);
    const [item] = items;
    if (!item || !isLoose(scan, item.barcode)) return change;
    notes.push(looseNote(scan, item.barcode));
    return { ...change, after: { ...change.after, [BARCODE]: item.barcode } };
  });
  if (notes.length === 0) return changeSet;
  const others = notes.length > 1 ? ` and ${notes.length - 1} more like it` : '';
  return { ...changeSet, changes: resolved, summary: changeSet.summary + notes[0] + others };
}
