import { paced } from '../../pace.js';
import type { HistoryEntry } from '../../store/change-set.js';
import type { Store } from '../../store/store.js';
import { type Field, RECORDS } from '../../tables/table.js';
import { uniqueKey } from '../../tables/unique-keys.js';
import { TaskQueue } from '../../task-queue.js';
import { barcodeOf } from './barcodes.js';
import { fitsLoosely, looseKeysOf } from './loose-barcodes.js';

/** Beyond this many changed rows, reading the barcodes afresh is quicker than reading the history. */
const MOST_FOLLOWED = 5000;

function identityOf({ id, time, user, summary }: HistoryEntry): string {
  return JSON.stringify([id, time, user, summary]);
}

async function latestEntry(store: Store): Promise<HistoryEntry | undefined> {
  for await (const entry of store.history()) return entry;
  return undefined;
}

/**
 * The catalog's barcodes by their loose keys. It follows the history, so that a loan or an edit costs no new reading.
 * It keeps barcodes that have since gone, so look each one up.
 */
export class BarcodeIndex {
  /** Several barcodes under one key stand one to a line, which takes far less memory than a list for each key. */
  private byKey = new Map<string, string>();
  private seen?: { readonly revision: unknown; readonly entry?: string };
  private readonly queue = new TaskQueue();

  constructor(private readonly store: Store) {}

  /** As `barcodeOf` gives them. */
  barcodesFitting(scan: string): string[] {
    const barcodes = looseKeysOf(scan).flatMap((key) => this.byKey.get(key)?.split('\n') ?? []);
    return [...new Set(barcodes)].filter((barcode) => fitsLoosely(scan, barcode));
  }

  update(field: Field): Promise<void> {
    return this.queue.run(async () => {
      const { revision } = this.store;
      if (this.seen?.revision === revision) return;
      const { lastChange } = await this.store.overview();
      const latest = await latestEntry(this.store);
      if (!(await this.follow())) await this.read(field);
      // A history that is ahead of what the store shows gives no place to follow from.
      this.seen = { revision, entry: latest?.id === lastChange ? identityOf(latest) : undefined };
    });
  }

  /** False where the history does not explain the change, as after a restore. */
  private async follow(): Promise<boolean> {
    const seenEntry = this.seen?.entry;
    if (seenEntry === undefined) return false;
    let entries = 0;
    let rows = 0;
    for await (const entry of this.store.history()) {
      if (identityOf(entry) === seenEntry) return entries > 0;
      entries++;
      rows += entry.count + 1;
      if (rows > MOST_FOLLOWED || entry.reshapes?.some(({ table }) => table === RECORDS)) return false;
      for (const { table, after } of await entry.changes()) if (table === RECORDS) this.add(barcodeOf(after));
    }
    return false;
  }

  private async read(field: Field): Promise<void> {
    this.seen = undefined;
    this.byKey = new Map();
    for await (const values of this.store.valuesOf(field)) await paced(this.adding(values));
  }

  private *adding(values: readonly string[]): Generator<void> {
    for (const [index, value] of values.entries()) {
      this.add(uniqueKey(value));
      if (index % 1000 === 0) yield;
    }
  }

  private add(barcode: string): void {
    for (const key of looseKeysOf(barcode)) {
      const others = this.byKey.get(key);
      if (others === undefined) this.byKey.set(key, barcode);
      else if (!others.split('\n').includes(barcode)) this.byKey.set(key, `${others}\n${barcode}`);
    }
  }
}
