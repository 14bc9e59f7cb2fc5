import type { Row } from '../tables/row.js';
import type { HistoryEntry } from './change-set.js';
import { OUTSIDE } from './change-set.js';
import type { Store } from './store.js';

/** These take no barcode or id away, and are most of a history. */
const KEEPING_ACTIONS = new Set('add import lend return renew concert settings'.split(' '));

export function keepsValues({ action, summary }: HistoryEntry): boolean {
  return KEEPING_ACTIONS.has(action) || (action === OUTSIDE && !/modified|deleted/.test(summary));
}

/** The values that rows have had and lost, by the history. The program never gives out one of them again. */
export class FormerValues {
  private readonly known = new WeakMap<Store, { lastChange: number; readonly values: Set<string> }>();

  /** `lastGiven` is an action that gives out a value above all the earlier ones, so that the reading ends there. */
  constructor(
    private readonly valueFor: (table: string, row: Row) => string | false | undefined,
    private readonly lastGiven?: string,
  ) {}

  async in(store: Store): Promise<ReadonlySet<string>> {
    const { lastChange } = await store.overview();
    const cached = this.known.get(store);
    const known = cached && cached.lastChange <= lastChange ? cached : { lastChange: 0, values: new Set<string>() };
    for await (const entry of lastChange > known.lastChange ? store.history() : []) {
      if (entry.id <= known.lastChange) break;
      const isLast = entry.action === this.lastGiven;
      for (const { table, before, after } of isLast || !keepsValues(entry) ? await entry.changes() : []) {
        const row = before ?? (isLast ? after : undefined);
        const value = row && this.valueFor(table, row);
        if (value) known.values.add(value);
      }
      if (isLast) break;
    }
    this.known.set(store, { ...known, lastChange });
    return known.values;
  }

  /** The highest number among those that begin so, or 0. */
  async highestIn(store: Store, start = ''): Promise<number> {
    let highest = 0;
    for (const value of await this.in(store))
      if (value.startsWith(start)) highest = Math.max(highest, Number(value.slice(start.length)) || 0);
    return highest;
  }
}
