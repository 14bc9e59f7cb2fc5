import { freeBarcodes } from '../../circulation/free-barcodes.js';
import { BARCODE, barcodeOf } from '../../circulation/items/barcodes.js';
import { groupBy } from '../../multimap.js';
import type { Change, ChangeSet } from '../../store/change-set.js';
import type { Store } from '../../store/store.js';
import { describeRow, type Row, rowIdentity } from '../../tables/row.js';
import { RECORDS } from '../../tables/table.js';
import { counted } from '../../text/wording.js';

/** Each is an item of its own, since only a barcode joins works. */
export function withoutBarcodes(records: readonly Row[]): Row[] {
  return records.filter((record) => !barcodeOf(record));
}

/** Gives the next free barcodes, in order, to those of the records that have none. Undefined if all have one. */
export async function givingBarcodes(store: Store, records: readonly Row[]): Promise<ChangeSet | undefined> {
  const lacking = withoutBarcodes(records);
  if (lacking.length === 0) return undefined;
  const barcodes = await freeBarcodes(store, lacking.length);
  const { catalog } = await store.overview();
  return {
    action: 'modify',
    summary:
      lacking.length === 1
        ? `Gave the barcode ${barcodes[0]} to ${describeRow(catalog, lacking[0])}`
        : `Gave barcodes to ${counted(lacking.length, 'item')}, from ${barcodes[0]} to ${barcodes.at(-1)}`,
    changes: lacking.map((before, index) => ({
      table: RECORDS,
      before,
      after: { ...before, [BARCODE]: barcodes[index] as string },
    })),
  };
}

/** The records as the changes left them. Searching again would lose those that were found by having no barcode. */
export function afterChanges(records: readonly Row[], changes: readonly Change[] = []): Row[] {
  const waiting = groupBy(changes, ({ before = {} }) => rowIdentity(before));
  return records.map((record) => waiting.get(rowIdentity(record))?.shift()?.after ?? record);
}
