import { itemStates, NoSuchPart } from '../circulation/item-state.js';
import { BARCODE, barcodeOf, requireBarcodeField } from '../circulation/items/barcodes.js';
import {
  describeAmbiguity,
  type Item,
  isLoose,
  itemsFitting,
  type RecordsByBarcode,
} from '../circulation/items/scans.js';
import { byItem, itemTitle } from '../circulation/items/works.js';
import type { Scanned } from '../circulation/scanned-parts.js';
import { whatWasScanned } from '../circulation/scanned-parts.js';
import { Absences } from '../circulation/status.js';
import { queryFor } from '../derived/select.js';
import { groupBy } from '../multimap.js';
import { allRows, type Store } from '../store/store.js';
import { type Row, valueIn } from '../tables/row.js';
import { COMPOSER, shelfField, type Table } from '../tables/table.js';
import { uniqueKey } from '../tables/unique-keys.js';
import { grouped } from '../text/wording.js';
import type { Finding, StockStatus } from './findings.js';
import { partFindings, STATUSES } from './findings.js';
import { ALL_SHELVES } from './shelves.js';

/** The barcodes in a file: the first column, one to a line. */
export function scansIn(text: string): string[] {
  const scans = text.split(/[\r\n]+/).flatMap(
    (line) =>
      line
        .split(/[,;\t]/)[0]
        ?.trim()
        .replace(/^"(.*)"$/, '$1') || [],
  );
  return /^bar ?codes?$/i.test(scans[0] ?? '') ? scans.slice(1) : scans;
}

/** What should be on some shelves, read once, so that each scan is answered at once. */
export class Stock {
  /** By each scan's `uniqueKey`. */
  private readonly fitting = new Map<string, readonly Item[]>();
  /** The scans that name a part, likewise. */
  private readonly parts = new Map<string, Required<Scanned>>();

  private constructor(
    private readonly store: Store,
    private readonly catalog: Table,
    private readonly expected: readonly Row[],
    private readonly inRange: RecordsByBarcode,
    private readonly absences: Absences,
  ) {}

  static async of(store: Store, shelves: string): Promise<Stock> {
    const { catalog } = await store.overview();
    requireBarcodeField(catalog);
    const shelf = shelfField(catalog);
    const query = await queryFor(store, catalog, shelves === ALL_SHELVES ? '' : shelves);
    const expected = await allRows(store.select({ query, sort: shelf && { field: shelf.name } }));
    const inRange = groupBy(expected, barcodeOf);
    return new Stock(store, catalog, expected, inRange, await Absences.of(store));
  }

  /** Finds the items that these scans fit. Call it before judging them. */
  async lookUp(scans: readonly string[]): Promise<void> {
    const fresh = scans.filter((scan) => !this.fitting.has(uniqueKey(scan)));
    for (const scan of fresh) if (scan.includes('/')) await this.lookUpPart(scan);
    const whole = fresh.filter((scan) => !this.parts.has(uniqueKey(scan)));
    for (const [scan, items] of await itemsFitting(this.store, whole, this.inRange)) {
      this.fitting.set(scan, items);
      // A scan is kept as its item's own barcode, and judged again by that.
      for (const item of items) this.fitting.set(uniqueKey(item.barcode), [item]);
    }
  }

  /** How many items are expected. */
  get size(): number {
    return byItem(this.catalog, this.expected).length;
  }

  /** The barcode of the one item that the scan fits, or else the scan. */
  barcodeFor(scan: string): string {
    const [item, other] = this.itemsFor(scan);
    const ofPart = this.parts.get(uniqueKey(scan));
    return ofPart?.item.codeOf(ofPart.part) ?? (item && !other ? item.barcode : scan);
  }

  judge(scan: string): Finding {
    const items = this.itemsFor(scan);
    const [item] = items;
    if (!item) return { status: 'unknown', barcode: scan, records: [] };
    if (items.length > 1) return { status: 'ambiguous', barcode: scan, records: [] };
    const status = this.inRange.has(uniqueKey(item.barcode)) ? 'found' : 'out of place';
    const barcode = this.barcodeFor(scan);
    const records = byItem(this.catalog, item.records).at(-1) ?? [];
    return {
      status,
      barcode: isLoose(scan, barcode) ? barcode : scan,
      records,
      part: this.parts.get(uniqueKey(scan))?.part,
    };
  }

  /** Names the items of a scan that fits several. */
  ambiguityOf(scan: string): string | undefined {
    const items = this.itemsFor(scan);
    return items.length > 1 ? describeAmbiguity(this.catalog, scan, items) : undefined;
  }

  /** Says how many of the scans were taken loosely, if any were. */
  describeLoose(scans: readonly string[]): string | undefined {
    const loose = [...new Set(scans)].filter((scan) => isLoose(scan, this.barcodeFor(scan)));
    const [first] = loose;
    if (first === undefined) return undefined;
    const example = `${first} for ${this.barcodeFor(first)}`;
    return loose.length > 1 ? `Took ${grouped(loose.length)} scans loosely, such as ${example}.` : `Took ${example}.`;
  }

  /** Every item of the shelves and every stray scan, the missing first. A set is counted by part once one is scanned. */
  async findings(scans: readonly string[]): Promise<Finding[]> {
    await this.lookUp(scans);
    const scanned = new Map(scans.map((scan) => [uniqueKey(this.barcodeFor(scan)), scan]));
    const fitted = new Set(scans.flatMap((scan) => this.itemsFor(scan).map(({ barcode }) => uniqueKey(barcode))));
    const sets = await itemStates(
      this.store,
      scans.flatMap((scan) => this.parts.get(uniqueKey(scan))?.item.records.slice(0, 1).map(barcodeOf) ?? []),
    );
    const statusOf = (record: Row): StockStatus => {
      if (!barcodeOf(record)) return 'no barcode';
      if (scanned.has(barcodeOf(record))) return 'found';
      const absent = this.absences.stateOf(record);
      if (absent && absent.loans.length > 0 && absent.partsIn === 0) return 'on loan';
      return fitted.has(barcodeOf(record)) ? 'maybe found' : 'missing';
    };
    const findingsOf = (records: readonly Row[]): Finding[] => {
      const [record = {}] = records;
      const set = sets.get(barcodeOf(record));
      if (set) return partFindings(set, records, (part) => scanned.has(uniqueKey(set.codeOf(part))));
      return [{ status: statusOf(record), barcode: valueIn(record, BARCODE), records }];
    };
    const strays = Array.from(scanned.values(), (scan) => this.judge(scan)).filter(({ status }) => status !== 'found');
    return byItem(this.catalog, this.expected)
      .flatMap(findingsOf)
      .concat(strays)
      .sort((a, b) => STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status));
  }

  rowOf({ status, barcode, records }: Finding): Row {
    const location = valueIn(records[0], shelfField(this.catalog)?.name ?? '');
    const fits = status === 'ambiguous' ? this.itemsFor(barcode).map((item) => item.barcode) : undefined;
    const title = fits ? `(fits ${fits.join(', ')})` : itemTitle(this.catalog, records);
    return { status, barcode, location, composer: valueIn(records[0], COMPOSER), title };
  }

  /** A scan that names no part of its item is left to be unknown. */
  private async lookUpPart(scan: string): Promise<void> {
    const scanned = await whatWasScanned(this.store, scan).catch((error: unknown) =>
      error instanceof NoSuchPart ? undefined : Promise.reject(error),
    );
    if (!scanned?.part) return;
    for (const key of [scan, scanned.item.codeOf(scanned.part)].map(uniqueKey)) {
      this.parts.set(key, { ...scanned, part: scanned.part });
      this.fitting.set(key, [scanned.item]);
    }
  }

  private itemsFor(scan: string): readonly Item[] {
    return this.fitting.get(uniqueKey(scan)) ?? [];
  }
}
