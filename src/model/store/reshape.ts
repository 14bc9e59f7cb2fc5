import { Refusal } from '../refusal.js';
import { problemWithTable } from '../tables/schema.js';
import { type Field, RECORDS, storedFields, type Table } from '../tables/table.js';
import { type Reshape, StaleFields } from './change-set.js';
import type { Overview } from './store.js';

export function inverseReshape({ table, before, after, renames, undeclared }: Reshape): Reshape {
  const flipped = undeclared === 'before' ? 'after' : 'before';
  return {
    table,
    before: after,
    after: before,
    renames: renames?.map(([from, to]) => [to, from]),
    undeclared: undeclared && flipped,
  };
}

export function newName({ renames }: Reshape, name: string): string {
  return renames?.find(([from]) => from === name)?.[1] ?? name;
}

/** The names, as they were, of the fields that the reshape removes. */
export function removedFields(reshape: Reshape): string[] {
  const names = reshape.before?.fields.map((field) => field.name) ?? [];
  return names.filter((name) => !reshape.after?.fields.some((field) => field.name === newName(reshape, name)));
}

export function sameFields(a: Table | undefined, b: Table | undefined): boolean {
  const settings = ({ name, label, width, type, required, unique, key, choices, skipArticles }: Field): unknown[] => [
    name,
    label,
    width,
    type,
    !!required,
    !!unique,
    !!key,
    choices,
    !!skipArticles,
  ];
  return JSON.stringify(a?.fields.map(settings)) === JSON.stringify(b?.fields.map(settings));
}

/** The reshape that gives a table of the library these fields, or starts it with them. */
export function reshapeTo(overview: Overview, after: Table, renames?: Reshape['renames']): Reshape {
  const wrong = problemWithTable(after);
  if (wrong) throw new Refusal(`Nothing was changed: ${wrong.problem}.`);
  const before = overview.tables.find(({ name }) => name.toLowerCase() === after.name.toLowerCase());
  if (before && before.name !== after.name)
    throw new Refusal(`There is already a table named ${before.name}. Choose another name.`);
  return {
    table: after.name,
    before,
    after,
    renames,
    undeclared: after.name === RECORDS && !overview.declared ? 'before' : undefined,
  };
}

/** Whether the field is removed or renamed. */
export function losesField(reshape: Reshape, name: string): boolean {
  const has = (table: Table | undefined): boolean => !!table?.fields.some((field) => field.name === name);
  return has(reshape.before) && !!reshape.after && (newName(reshape, name) !== name || !has(reshape.after));
}

/** Such a reshape is applied after its change set's changes, and any other before them. */
export function removesFields(reshape: Reshape): boolean {
  return removedFields(reshape).length > 0;
}

/** For each stored field of the new table, its position in the old one, or -1. */
export function sourceColumns(reshape: Reshape): number[] {
  const [old, now] = [reshape.before, reshape.after].map((table) => (table ? storedFields(table) : []));
  return now?.map(({ name }) => old?.findIndex((field) => newName(reshape, field.name) === name) ?? -1) ?? [];
}

/** False where there is nothing to do. Throws if the table is not as the reshape expects. */
export function reshapeIsDue({ table, before, after }: Reshape, present: Table | undefined, hasRows: boolean): boolean {
  // Undoing the row that started a built-in table keeps the table while it has others, and a redo then finds it there.
  if (present && (before ? !after && hasRows : sameFields(present, after))) return false;
  if (sameFields(present, before)) return true;
  throw new StaleFields(
    table,
    `The fields of ${table} have just changed, so nothing was saved. Look at them, then try again.`,
  );
}
