import { addTo } from '../multimap.js';
import { builtInRows, startingIfNeeded } from '../store/built-in-tables.js';
import type { ChangeSet } from '../store/change-set.js';
import type { Store } from '../store/store.js';
import type { Table } from '../tables/table.js';
import { declareField } from '../tables/table.js';
import { describeShelves } from './shelves.js';

/** The scans of paused stocktakes. */
export const STOCKTAKE: Table = {
  name: 'stocktake',
  fields: [declareField('shelves', { key: true, width: 30 }), declareField('barcode', { key: true, width: 14 })],
};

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
  return { action: 'stocktake', summary, changes: [...(also?.changes ?? []), ...changes], reshapes: also?.reshapes };
}
