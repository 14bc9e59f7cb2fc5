import { paced } from '../../pace.js';
import type { Digest, Store } from '../../store/store.js';
import { type Field, RECORDS } from '../../tables/table.js';
import { uniqueKey } from '../../tables/unique-keys.js';
import { barcodeOf } from './barcodes.js';
import { fitsLoosely, looseKeysOf } from './loose-barcodes.js';

/** Several barcodes under one key stand one to a line, which takes far less memory than a list for each key. */
type BarcodesByKey = Map<string, string>;

function add(byKey: BarcodesByKey, barcode: string): void {
  for (const key of looseKeysOf(barcode)) {
    const others = byKey.get(key);
    if (others === undefined) byKey.set(key, barcode);
    else if (!others.split('\n').includes(barcode)) byKey.set(key, `${others}\n${barcode}`);
  }
}

function* adding(byKey: BarcodesByKey, values: readonly string[]): Generator<void> {
  for (const [index, value] of values.entries()) {
    add(byKey, uniqueKey(value));
    if (index % 1000 === 0) yield;
  }
}

function looseKeysDigest(field: Field): Digest<BarcodesByKey> {
  return {
    async read(store) {
      const byKey: BarcodesByKey = new Map();
      for await (const values of store.valuesOf(field)) await paced(adding(byKey, values));
      return byKey;
    },
    follow(byKey, changes) {
      for (const { after } of changes) add(byKey, barcodeOf(after));
      return byKey;
    },
  };
}

/** The catalog's barcodes by their loose keys. It keeps barcodes that have since gone, so look each one up. */
export class BarcodeIndex {
  private byKey: BarcodesByKey = new Map();
  private digest?: Digest<BarcodesByKey>;

  constructor(private readonly store: Store) {}

  /** As `barcodeOf` gives them. */
  barcodesFitting(scan: string): string[] {
    const barcodes = looseKeysOf(scan).flatMap((key) => this.byKey.get(key)?.split('\n') ?? []);
    return [...new Set(barcodes)].filter((barcode) => fitsLoosely(scan, barcode));
  }

  async update(field: Field): Promise<void> {
    this.digest ??= looseKeysDigest(field);
    this.byKey = await this.store.digestOf(RECORDS, this.digest);
  }
}
