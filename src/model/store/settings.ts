import { requireValidRow } from '../tables/check-row.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { declareField } from '../tables/table.js';
import { quoted } from '../text/wording.js';
import { builtInAs, builtInRows, startingIfNeeded } from './built-in-tables.js';
import type { ChangeSet } from './change-set.js';
import type { Store } from './store.js';
import { isReadable } from './store.js';

/** What a library remembers for all its users. */
export const SETTINGS: Table = {
  name: 'settings',
  fields: [declareField('name', { key: true, width: 16 }), declareField('value', { width: 56 })],
};

const LIBRARY_NAME = 'library';

async function settingRow(store: Store, name: string): Promise<Row | undefined> {
  const rows = await builtInRows(store, builtInAs(await store.overview(), SETTINGS));
  return rows.find((row) => valueIn(row, 'name').toLowerCase() === name);
}

/** Empty until it is recorded. */
export async function setting(store: Store, name: string): Promise<string> {
  return valueIn(await settingRow(store, name), 'value');
}

/** Changes nothing where the library has this value already. */
export async function recordingSetting(store: Store, name: string, value: string, summary: string): Promise<ChangeSet> {
  const overview = await store.overview();
  const table = builtInAs(overview, SETTINGS);
  const before = await settingRow(store, name);
  const after = { ...before, ...requireValidRow(table, { name: before?.name ?? name, value }) };
  return {
    action: 'settings',
    summary,
    changes: before?.value === after.value ? [] : [{ table: table.name, before, after }],
    reshapes: startingIfNeeded(overview, table),
  };
}

/** What heads a printout. Settings that cannot be read stop no printing. */
export async function libraryName(store: Store, unnamed = 'Music library'): Promise<string> {
  const overview = await store.overview();
  return (isReadable(overview, builtInAs(overview, SETTINGS).name) && (await setting(store, LIBRARY_NAME))) || unnamed;
}

export function namingLibrary(store: Store, name: string): Promise<ChangeSet> {
  return recordingSetting(
    store,
    LIBRARY_NAME,
    name,
    name ? `Named the library ${quoted(name)}` : "Took away the library's name",
  );
}
