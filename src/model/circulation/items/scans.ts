import { groupBy } from '../../multimap.js';
import { Refusal } from '../../refusal.js';
import { allRows, type Store } from '../../store/store.js';
import { describeRow, type Row, valueIn } from '../../tables/row.js';
import type { Table } from '../../tables/table.js';
import { uniqueKey } from '../../tables/unique-keys.js';
import { compareKeys } from '../../text/filing-order.js';
import { counted, grouped, quoted } from '../../text/wording.js';
import { BarcodeIndex } from './barcode-index.js';
import { BARCODE, barcodeOf, recordsWithAnyOf, requireBarcodeField } from './barcodes.js';
import { fitsLoosely, fittingTerm } from './loose-barcodes.js';

// The one place where a scan becomes an item.

/** The records that share one barcode. */
export interface Item {
  /** As its first record has it. */
  readonly barcode: string;
  readonly records: readonly Row[];
}

/** By `barcodeOf`. */
export type RecordsByBarcode = ReadonlyMap<string, readonly Row[]>;

const MOST_NAMED = 3;
const indexes = new WeakMap<Store, BarcodeIndex>();

function itemOf(records: readonly Row[]): Item {
  return { barcode: valueIn(records[0], BARCODE), records };
}

/** For each scan, the barcodes that may fit it. A first, lone scan is searched for, since a command needs no more. */
async function candidatesFor(store: Store, scans: readonly string[]): Promise<string[][]> {
  const field = requireBarcodeField((await store.overview()).catalog);
  const isFirst = !indexes.has(store);
  const index = indexes.get(store) ?? new BarcodeIndex(store);
  indexes.set(store, index);
  const [only] = scans;
  if (isFirst && only !== undefined && scans.length === 1) {
    const query = fittingTerm(only, field);
    const rows = query ? await allRows(store.select({ query })) : [];
    return [[...new Set(rows.map(barcodeOf))].filter((barcode) => fitsLoosely(only, barcode))];
  }
  await index.update(field);
  return scans.map((scan) => index.barcodesFitting(scan));
}

/**
 * By each scan's `uniqueKey`, the item with exactly that barcode, or else every item that it fits loosely. `atHand` are
 * records that need no looking up.
 */
export async function itemsFitting(
  store: Store,
  scans: readonly string[],
  atHand: RecordsByBarcode = new Map(),
): Promise<Map<string, Item[]>> {
  const fetched = new Map<string, readonly Row[]>();
  const recordsOf = (barcode: string): readonly Row[] | undefined => atHand.get(barcode) ?? fetched.get(barcode);
  const fetch = async (barcodes: readonly string[]): Promise<void> => {
    const records = await recordsWithAnyOf(store, new Set(barcodes.filter((barcode) => !recordsOf(barcode))));
    for (const [barcode, sharing] of groupBy(records, barcodeOf)) fetched.set(barcode, sharing);
  };
  const keys = [...new Set(scans.map(uniqueKey))].filter(Boolean);
  await fetch(keys);
  const inexact = keys.filter((key) => !recordsOf(key));
  const candidates = inexact.length > 0 ? await candidatesFor(store, inexact) : [];
  await fetch(candidates.flat());
  const loose = new Map(inexact.map((key, index) => [key, candidates[index]?.sort(compareKeys)]));
  const itemsOf = (barcodes: readonly string[]): Item[] =>
    barcodes.map(recordsOf).flatMap((records) => (records ? itemOf(records) : []));
  return new Map(keys.map((key) => [key, itemsOf(loose.get(key) ?? [key])]));
}

/** `The scan "42" fits 2 items: 042, "Mass" (Bach); 0042, "Te Deum" (Bruckner).` */
export function describeAmbiguity(catalog: Table, scan: string, items: readonly Item[]): string {
  const named = items.slice(0, MOST_NAMED).map((item) => `${item.barcode}, ${describeRow(catalog, item.records[0])}`);
  const more = items.length > MOST_NAMED ? `; and ${grouped(items.length - MOST_NAMED)} more` : '';
  return `The scan ${quoted(scan)} fits ${counted(items.length, 'item')}: ${named.join('; ')}${more}.`;
}

/** The item that a scan means, if any. Refuses a scan that fits several. */
export async function scannedItem(store: Store, scan: string): Promise<Item | undefined> {
  const { catalog } = await store.overview();
  requireBarcodeField(catalog);
  const items = (await itemsFitting(store, [scan])).get(uniqueKey(scan)) ?? [];
  if (items.length > 1) throw new Refusal(`${describeAmbiguity(catalog, scan, items)} Type the barcode in full.`);
  return items[0];
}

export function isLoose(scan: string, barcode: string): boolean {
  return uniqueKey(scan) !== uniqueKey(barcode);
}

/** For the end of a summary: ", taking 4211 for 004211", or nothing for an exact scan. */
export function looseNote(scan: string | undefined, barcode: string): string {
  return scan !== undefined && isLoose(scan, barcode) ? `, taking ${scan.trim()} for ${barcode}` : '';
}
