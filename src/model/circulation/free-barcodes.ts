import type { Store } from '../store/store.js';
import { listedBorrowers } from './borrowers.js';
import { barcodeOf, nextBarcode } from './items/barcodes.js';
import { looseKeysOf } from './items/loose-barcodes.js';

/** Passes over a number that a scan could take for a borrower's card. */
export async function freeBarcodes(store: Store, count: number): Promise<string[]> {
  const first = await nextBarcode(store);
  const cards = new Set((await listedBorrowers(store)).flatMap((borrower) => looseKeysOf(barcodeOf(borrower))));
  const free: string[] = [];
  for (let number = Number(first); free.length < count; number++)
    if (!cards.has(String(number))) free.push(String(number).padStart(first.length, '0'));
  return free;
}

export async function nextFreeBarcode(store: Store): Promise<string> {
  return (await freeBarcodes(store, 1))[0] as string;
}
