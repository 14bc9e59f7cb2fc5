import { Refusal } from '../../refusal.js';
import { builtInAs, startingIfNeeded } from '../../store/built-in-tables.js';
import type { Change, ChangeSet } from '../../store/change-set.js';
import type { Store } from '../../store/store.js';
import { valueIn } from '../../tables/row.js';
import { RECORDS } from '../../tables/table.js';
import { BARCODE, barcodeField, barcodeOf } from '../items/barcodes.js';
import { describeAmbiguity, isLoose, itemsFitting, looseNote } from '../items/scans.js';
import { requirePartIn } from '../lending.js';
import { isOpen, LOANS } from '../loans.js';
import { changeOfPart, PARTS } from '../parts.js';
import type { Scanned } from '../scanned-parts.js';
import { whatWasScanned } from '../scanned-parts.js';

function takesBarcode({ table, before, after }: Change): boolean {
  return table === LOANS.name && !!after && isOpen(after) && barcodeOf(after) !== barcodeOf(before);
}

/** Gives each loan that is written as a row, by the API, SQL or a form, its record's own barcode in place of a loose scan or a part's. */
export async function withOwnBarcodes(store: Store, changeSet: ChangeSet): Promise<ChangeSet> {
  const { action, changes, reverses } = changeSet;
  const overview = await store.overview();
  const { catalog } = overview;
  // `lending` has resolved its scan, an undo puts back what was there, and a loan may mean a record in the same change.
  const isSettled = action === 'lend' || reverses !== undefined || changes.some(({ table }) => table === RECORDS);
  const scans = isSettled ? [] : changes.filter(takesBarcode).map(({ after }) => barcodeOf(after));
  if (scans.length === 0 || !barcodeField(catalog)) return changeSet;
  const fitting = await itemsFitting(store, scans);
  const onParts: Change[] = [];
  const parts = builtInAs(overview, PARTS);
  const partScans = new Map<string, Scanned | undefined>();
  for (const scan of scans) if (scan.includes('/')) partScans.set(scan, await whatWasScanned(store, scan));
  const notes: string[] = [];
  const resolved = changes.map((change): Change => {
    const scan = valueIn(change.after, BARCODE);
    const { item: set, part } = (takesBarcode(change) && partScans.get(barcodeOf(change.after))) || {};
    if (set && part) {
      requirePartIn(set, part);
      onParts.push(
        changeOfPart(parts, part.row, {
          barcode: set.barcode,
          ...part.row,
          part: part.name,
          loan: valueIn(change.after, 'id'),
        }),
      );
      return { ...change, after: { ...change.after, [BARCODE]: set.barcode } };
    }
    const items = (takesBarcode(change) && fitting.get(barcodeOf(change.after))) || [];
    if (items.length > 1) throw new Refusal(`${describeAmbiguity(catalog, scan, items)} Give the barcode in full.`);
    const [item] = items;
    if (!item || !isLoose(scan, item.barcode)) return change;
    notes.push(looseNote(scan, item.barcode));
    return { ...change, after: { ...change.after, [BARCODE]: item.barcode } };
  });
  const others = notes.length > 1 ? ` and ${notes.length - 1} more like it` : '';
  const started = onParts.length > 0 ? startingIfNeeded(overview, parts) : undefined;
  return {
    ...changeSet,
    changes: [...resolved, ...onParts],
    reshapes: started ? [...(changeSet.reshapes ?? []), ...started] : changeSet.reshapes,
    summary: changeSet.summary + (notes[0] ?? '') + others,
  };
}
