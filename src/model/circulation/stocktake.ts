import { addTo, groupBy } from '../multimap.js';
import { parseQuery } from '../query/parse.js';
import { builtInRows, startingIfNeeded } from '../store/built-in-tables.js';
import type { ChangeSet } from '../store/change-set.js';
import { allRows, type Store } from '../store/store.js';
import { type Row, titleOf, valueIn } from '../tables/row.js';
import { COMPOSER, declareField, shelfField, type Table } from '../tables/table.js';
import { uniqueKey } from '../tables/unique-keys.js';
import { grouped } from '../text/wording.js';
import { BARCODE, barcodeOf, requireBarcodeField } from './barcodes.js';
import { copiesOf, openLoans, totalCopies } from './loans.js';
import { describeAmbiguity, type Item, isLoose, itemsFitting, type RecordsByBarcode } from './scans.js';

/** The scans of paused stocktakes. */
export const STOCKTAKE: Table = {
  name: 'stocktake',
  fields: [declareField('shelves', { key: true, width: 30 }), declareField('barcode', { key: true, width: 14 })],
};

const STATUSES = [
  'missing',
  'maybe found',
  'ambiguous',
  'out of place',
  'unknown',
  'on loan',
  'no barcode',
  'found',
] as const;
export type StockStatus = (typeof STATUSES)[number];
/** In the table of paused stocktakes, the range that is the whole library. */
export const ALL_SHELVES = 'all';

export interface Finding {
  readonly status: StockStatus;
  readonly barcode: string;
  readonly record?: Row;
}

export const STOCK_LIST: Table = {
  name: 'stock report',
  fields: [
    declareField('status', { width: 12, key: true }),
    declareField(BARCODE, { width: 10, key: true }),
    declareField('location', { label: 'Shelf mark', width: 12, type: 'shelfmark', key: true }),
    declareField(COMPOSER, { width: 24 }),
    declareField('title', { width: 40 }),
  ],
};

/** The search for the shelves from one mark to another. Either may be empty. */
export function shelvesBetween(catalog: Table, from: string, to: string): string {
  const limit = (mark: string): string => mark && `"${mark.replaceAll('"', ' ')}"`;
  return from || to ? `${shelfField(catalog)?.name}:${limit(from)}..${limit(to)}` : ALL_SHELVES;
}

export function describeShelves(shelves: string): string {
  const [range, from = 'the first shelf', to = 'the last shelf'] =
    /^\w+:(?:"(.*?)")?\.\.(?:"(.*)")?$/.exec(shelves) ?? [];
  if (range) return `${from} to ${to}`;
  return shelves === ALL_SHELVES ? 'the whole library' : shelves;
}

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

  private constructor(
    private readonly store: Store,
    private readonly catalog: Table,
    private readonly expected: readonly Row[],
    private readonly inRange: RecordsByBarcode,
    private readonly loans: ReadonlyMap<string, Row[]>,
  ) {}

  static async of(store: Store, shelves: string): Promise<Stock> {
    const { catalog } = await store.overview();
    requireBarcodeField(catalog);
    const shelf = shelfField(catalog);
    const query = await parseQuery(shelves === ALL_SHELVES ? '' : shelves, catalog);
    const expected = await allRows(store.select({ query, sort: shelf && { field: shelf.name } }));
    const inRange = groupBy(expected, barcodeOf);
    return new Stock(store, catalog, expected, inRange, await openLoans(store));
  }

  /** Finds the items that these scans fit. Call it before judging them. */
  async lookUp(scans: readonly string[]): Promise<void> {
    const fresh = scans.filter((scan) => !this.fitting.has(uniqueKey(scan)));
    for (const [scan, items] of await itemsFitting(this.store, fresh, this.inRange)) {
      this.fitting.set(scan, items);
      // A scan is kept as its item's own barcode, and judged again by that.
      for (const item of items) this.fitting.set(uniqueKey(item.barcode), [item]);
    }
  }

  get size(): number {
    return this.expected.length;
  }

  /** The barcode of the one item that the scan fits, or else the scan. */
  barcodeFor(scan: string): string {
    const [item, other] = this.itemsFor(scan);
    return item && !other ? item.barcode : scan;
  }

  judge(scan: string): Finding {
    const items = this.itemsFor(scan);
    const [item] = items;
    if (!item) return { status: 'unknown', barcode: scan };
    if (items.length > 1) return { status: 'ambiguous', barcode: scan };
    const status = this.inRange.has(uniqueKey(item.barcode)) ? 'found' : 'out of place';
    return { status, barcode: isLoose(scan, item.barcode) ? item.barcode : scan, record: item.records.at(-1) };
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

  /** Every record of the shelves and every stray scan, the missing first. */
  async findings(scans: readonly string[]): Promise<Finding[]> {
    await this.lookUp(scans);
    const scanned = new Map(scans.map((scan) => [uniqueKey(this.barcodeFor(scan)), scan]));
    const fitted = new Set(scans.flatMap((scan) => this.itemsFor(scan).map(({ barcode }) => uniqueKey(barcode))));
    const statusOf = (record: Row): StockStatus => {
      if (!barcodeOf(record)) return 'no barcode';
      if (scanned.has(barcodeOf(record))) return 'found';
      const out = totalCopies(this.loans.get(barcodeOf(record)) ?? []);
      if (out > 0 && out >= copiesOf(record)) return 'on loan';
      return fitted.has(barcodeOf(record)) ? 'maybe found' : 'missing';
    };
    const strays = Array.from(scanned.values(), (scan) => this.judge(scan)).filter(({ status }) => status !== 'found');
    return this.expected
      .map((record): Finding => ({ status: statusOf(record), barcode: valueIn(record, BARCODE), record }))
      .concat(strays)
      .sort((a, b) => STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status));
  }

  rowOf({ status, barcode, record }: Finding): Row {
    const location = valueIn(record, shelfField(this.catalog)?.name ?? '');
    const fits = status === 'ambiguous' ? this.itemsFor(barcode).map((item) => item.barcode) : undefined;
    const title = fits ? `(fits ${fits.join(', ')})` : titleOf(this.catalog, record);
    return { status, barcode, location, composer: valueIn(record, COMPOSER), title };
  }

  private itemsFor(scan: string): readonly Item[] {
    return this.fitting.get(uniqueKey(scan)) ?? [];
  }
}

export function missingIn(findings: readonly Finding[]): Row[] {
  return findings.flatMap(({ status, record }) => (status === 'missing' && record ? [record] : []));
}

export function tally(findings: readonly Finding[]): string {
  const counts = STATUSES.map(
    (status) => [findings.filter((finding) => finding.status === status).length, status] as const,
  );
  return counts
    .flatMap(([count, status]) => (count > 0 || status === 'missing' ? `${grouped(count)} ${status}` : []))
    .join(', ');
}

/** The scans of each paused stocktake, by its shelves. */
export async function pausedStocktakes(store: Store): Promise<Map<string, string[]>> {
  const paused = new Map<string, string[]>();
  for (const { shelves = '', barcode = '' } of await builtInRows(store, STOCKTAKE)) addTo(paused, shelves, barcode);
  return paused;
}

/** Stores the scans that are not stored yet. Its changes are empty if there are none. */
export async function pausing(store: Store, shelves: string, scans: readonly string[]): Promise<ChangeSet> {
  const stored = new Set((await pausedStocktakes(store)).get(shelves));
  const changes = [...new Set(scans)].flatMap((barcode) =>
    stored.has(barcode) ? [] : { table: STOCKTAKE.name, after: { shelves, barcode } },
  );
  const reshapes = startingIfNeeded(await store.overview(), STOCKTAKE);
  return {
    action: 'stocktake',
    summary: `Paused the stocktake of ${describeShelves(shelves)}`,
    changes,
    reshapes,
  };
}

/** Forgets a stocktake's stored scans, together with any further changes. */
export async function finishing(store: Store, shelves: string, also?: ChangeSet): Promise<ChangeSet> {
  const changes = (await builtInRows(store, STOCKTAKE)).flatMap((before) =>
    before.shelves === shelves ? { table: STOCKTAKE.name, before } : [],
  );
  const summary = `Finished the stocktake of ${describeShelves(shelves)}${also ? `: ${also.summary}` : ''}`;
  return { action: 'stocktake', summary, changes: [...(also?.changes ?? []), ...changes] };
}
