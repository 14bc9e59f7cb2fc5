import { Refusal } from '../refusal.js';
import type { Row } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import type { ChangeSet, Reshape } from './change-set.js';
import { allRows, type Overview, type Store } from './store.js';

// A built-in table is declared by the feature that uses it, and started by the first change that needs it.

/** Whether the library has the table, perhaps with further fields of its own. */
export function hasBuiltInTable({ tables }: Pick<Overview, 'tables'>, builtIn: Table): boolean {
  const there = tables.find(({ name }) => name === builtIn.name);
  return !!there && builtIn.fields.every(({ name }) => there.fields.some((field) => field.name === name));
}

export async function builtInRows(store: Store, builtIn: Table): Promise<Row[]> {
  return hasBuiltInTable(await store.overview(), builtIn) ? allRows(store.select({ table: builtIn.name })) : [];
}

/** The reshape that starts the table, if it is not there yet. */
export function startingIfNeeded(overview: Overview, builtIn: Table): Reshape[] | undefined {
  if (hasBuiltInTable(overview, builtIn)) return undefined;
  if (overview.tables.some(({ name }) => name.toLowerCase() === builtIn.name)) {
    const names = builtIn.fields.map(({ name }) => name).join(', ');
    throw new Refusal(`The table ${builtIn.name} needs the fields ${names}.`, { remedy: { setting: 'missingFields' } });
  }
  return [{ table: builtIn.name, after: builtIn }];
}

/** A built-in table under the name that it has in this library: another, where the library's own table has taken it. */
export function builtInAs({ tables }: Pick<Overview, 'tables'>, builtIn: Table): Table {
  const renamed = { ...builtIn, name: `library_${builtIn.name}` };
  const isTaken =
    tables.some(({ name }) => name.toLowerCase() === builtIn.name) && !hasBuiltInTable({ tables }, builtIn);
  return isTaken || hasBuiltInTable({ tables }, renamed) ? renamed : builtIn;
}

/** The same as the library has it, with any further fields. Undefined until it has been started. */
export function presentBuiltIn({ tables }: Pick<Overview, 'tables'>, builtIn: Table): Table | undefined {
  const table = builtInAs({ tables }, builtIn);
  return hasBuiltInTable({ tables }, table) ? tables.find(({ name }) => name === table.name) : undefined;
}

/** The library's tables, and those that the change set starts. */
export function withStartedTables({ tables }: Overview, { reshapes = [] }: ChangeSet): Pick<Overview, 'tables'> {
  return { tables: [...tables, ...reshapes.flatMap(({ before, after }) => (!before && after) || [])] };
}
