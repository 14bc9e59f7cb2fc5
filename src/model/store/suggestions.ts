import { startTerm } from '../query/text-terms.js';
import { valueIn } from '../tables/row.js';
import { COMPOSER, type Field, RECORDS, type Table } from '../tables/table.js';
import { typeOf } from '../tables/values.js';
import { fold } from '../text/fold.js';
import { FORGOTTEN } from './erasure.js';
import { indexOfStart } from './grouping.js';
import type { Store } from './store.js';

/** Enough rows to tell a usual value from a rare one. */
const SAMPLE = 300;
const LONGEST_START = 200;

async function commonestValue(
  store: Store,
  table: Table,
  field: Field,
  typed: string,
  signal?: AbortSignal,
): Promise<string | undefined> {
  const rows = await store.select({ table: table.name, query: startTerm(typed, field) }, signal).rows(0, SAMPLE);
  const counts = new Map<string, number>();
  for (const row of rows) {
    const value = valueIn(row, field.name);
    if (value !== FORGOTTEN) counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** An existing value that begins as the typed text does. */
export async function suggestValue(
  store: Store,
  table: Table,
  field: Field,
  typed: string,
  signal?: AbortSignal,
): Promise<string | undefined> {
  if (!fold(typed).trim() || typed.length > LONGEST_START) return undefined;
  let suggestion: string | undefined;
  if (table.name === RECORDS && field.name === COMPOSER) {
    const composers = await store.groups('composer');
    suggestion = composers[indexOfStart(composers, 'composer', typed)]?.name;
  } else if (!field.unique && !field.key && typeOf(field).suggestsValues) {
    suggestion = await commonestValue(store, table, field, typed, signal);
  }
  return suggestion === typed ? undefined : suggestion;
}
