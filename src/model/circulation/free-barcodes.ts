import { presentBuiltIn } from '../store/built-in-tables.js';
import { FormerValues } from '../store/former-values.js';
import type { Store } from '../store/store.js';
import { allRows, isReadable } from '../store/store.js';
import { valueIn } from '../tables/row.js';
import { listedBorrowers } from './borrowers.js';
import { amongBarcodes, BARCODE, barcodeOf, nextBarcode, requireBarcodeField, withoutLink } from './items/barcodes.js';
import { looseKeysOf } from './items/loose-barcodes.js';
import { LOANS } from './loans.js';
import { PARTS } from './parts.js';

const FORMER_BARCODES = new FormerValues((_, row) => looseKeysOf(valueIn(row, BARCODE))[0]);

/** Passes over a number that anything has had, or that a scan could take for a borrower's card. */
export async function freeBarcodes(store: Store, count: number): Promise<string[]> {
  const first = await nextBarcode(store);
  const overview = await store.overview();
  const cards = new Set((await listedBorrowers(store)).flatMap((borrower) => looseKeysOf(barcodeOf(borrower))));
  const former = await FORMER_BARCODES.in(store);
  const free = new Set<string>();
  for (let number = Number(first); free.size < count; ) {
    for (; free.size < count; number++)
      if (!cards.has(String(number)) && !former.has(String(number)))
        free.add(String(number).padStart(first.length, '0'));
    // The history may begin after their record went.
    for (const table of [LOANS, PARTS].flatMap((builtIn) => presentBuiltIn(overview, builtIn) ?? [])) {
      const query = amongBarcodes(requireBarcodeField(table), free);
      for (const row of isReadable(overview, table.name)
        ? await allRows(store.select({ table: table.name, query }))
        : [])
        free.delete(withoutLink(barcodeOf(row)));
    }
  }
  return [...free];
}

export async function nextFreeBarcode(store: Store): Promise<string> {
  return (await freeBarcodes(store, 1))[0] as string;
}
