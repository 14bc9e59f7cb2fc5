import { Refusal } from '../refusal.js';
import { builtInAs, builtInRows, startingIfNeeded } from '../store/built-in-tables.js';
import type { ChangeSet } from '../store/change-set.js';
import type { Store } from '../store/store.js';
import { requireValidRow } from '../tables/check-row.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { declareField } from '../tables/table.js';
import { scoring } from '../tables/types/scoring.js';
import { quoted } from '../text/wording.js';

/** What a library remembers for all its users. */
export const SETTINGS: Table = {
  name: 'settings',
  fields: [declareField('name', { key: true, width: 16 }), declareField('value', { width: 56 })],
};

const FORCES = 'forces';

async function forcesRow(store: Store): Promise<Row | undefined> {
  const rows = await builtInRows(store, builtInAs(await store.overview(), SETTINGS));
  return rows.find((row) => valueIn(row, 'name').toLowerCase() === FORCES);
}

/** The players that the library can field. Empty until they are recorded. */
export async function ownForces(store: Store): Promise<string> {
  return valueIn(await forcesRow(store), 'value');
}

/** Changes nothing where the library has these forces already. */
export async function recordingForces(store: Store, typed: string): Promise<ChangeSet> {
  const value = typed.trim();
  if (!scoring.compare?.('<=', value))
    throw new Refusal(
      `${quoted(value)} does not say who plays. Write the forces as in 2 2 2 2 - 4 2 3 1 - timp - str.`,
    );
  const overview = await store.overview();
  const table = builtInAs(overview, SETTINGS);
  const before = await forcesRow(store);
  const after = { ...before, ...requireValidRow(table, { name: before?.name ?? FORCES, value }) };
  return {
    action: 'settings',
    summary: `Remembered ${quoted(value)} as the library's forces`,
    changes: before?.value === after.value ? [] : [{ table: table.name, before, after }],
    reshapes: startingIfNeeded(overview, table),
  };
}
