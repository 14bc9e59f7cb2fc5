import { groupBy } from '../multimap.js';
import { Refusal } from '../refusal.js';
import type { Store } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import { uniqueKey } from '../tables/unique-keys.js';
import { quoted } from '../text/wording.js';
import type { ItemState, Part } from './item-state.js';
import { itemState } from './item-state.js';
import { BARCODE, barcodeOf, noSuchBarcode, recordsWithAnyOf } from './items/barcodes.js';
import { scannedItem } from './items/scans.js';

/** What a scan means: an item, or with BARCODE/PART one part of it. */
export interface Scanned {
  readonly item: ItemState;
  readonly part?: Part;
  /** The part of the scan that stands for the barcode. */
  readonly barcodeScan: string;
}

/** Each way to cut a scan into a barcode and a part, the longest barcode first. Either may hold a slash. */
export function waysToSplit(scan: string): { readonly barcode: string; readonly name: string }[] {
  return Array.from(scan.matchAll(/\//g), ({ index }) => ({
    barcode: scan.slice(0, index),
    name: scan.slice(index + 1),
  }))
    .filter(({ barcode, name }) => barcode.trim() && name.trim())
    .reverse();
}

/** Undefined where no item fits. Refuses a scan that fits several, and a part that its item has not. */
export async function whatWasScanned(store: Store, scan: string): Promise<Scanned | undefined> {
  const ways = waysToSplit(scan);
  const stateOf = (records: readonly Row[]): Promise<ItemState> =>
    itemState(store, valueIn(records[0], BARCODE), records);
  const whole = async (records: readonly Row[] = []): Promise<Scanned | undefined> =>
    records.length > 0 ? { item: await stateOf(records), barcodeScan: scan } : undefined;
  if (ways.length === 0) return whole((await scannedItem(store, scan))?.records);

  const exact = groupBy(
    await recordsWithAnyOf(store, [scan, ...ways.map(({ barcode }) => barcode)].map(uniqueKey)),
    barcodeOf,
  );
  if (exact.has(uniqueKey(scan))) return whole(exact.get(uniqueKey(scan)));
  const loosely = exact.size === 0 && (await whole((await scannedItem(store, scan))?.records));
  if (loosely) return loosely;
  const candidates: (Scanned & { readonly name: string })[] = [];
  for (const { barcode, name } of ways) {
    const records = exact.size > 0 ? exact.get(uniqueKey(barcode)) : (await scannedItem(store, barcode))?.records;
    if (records) candidates.push({ item: await stateOf(records), barcodeScan: barcode, name });
  }
  const found = candidates.find(({ item, name }) => item.partNamed(name)) ?? candidates[0];
  return found && { ...found, part: found.item.requirePart(found.name) };
}

export async function requireScanned(store: Store, scan: string): Promise<Scanned> {
  const scanned = await whatWasScanned(store, scan);
  if (!scanned) throw noSuchBarcode(scan);
  return scanned;
}

/** For a command that takes a whole set. */
export async function requireSet(store: Store, scan: string): Promise<Scanned> {
  const scanned = await requireScanned(store, scan);
  if (scanned.part)
    throw new Refusal(`${quoted(scan)} is one part. Give the barcode of the whole set: ${scanned.item.barcode}`);
  return scanned;
}

export async function requireScannedPart(store: Store, scan: string): Promise<Required<Scanned>> {
  const { part, ...scanned } = await requireScanned(store, scan);
  if (part) return { ...scanned, part };
  const example = scanned.item.codeOf(scanned.item.recorded[0] ?? { name: '1' });
  throw new Refusal(`${quoted(scan)} is the whole item. Name one of its parts, as in ${quoted(example)}.`);
}
