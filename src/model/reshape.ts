import type { Change, Reshape } from './change-set.js';
import { Refusal } from './refusal.js';
import type { Row } from './row.js';
import { problemWithTable } from './schema.js';
import type { Overview } from './store.js';
import { type Field, RECORDS, type Table } from './table.js';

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

export function renamedChange(change: Change, reshape: Reshape): Change {
  if (change.table !== reshape.table || !reshape.renames) return change;
  const renamed = (row: Row | undefined): Row | undefined =>
    row && Object.fromEntries(Object.entries(row).map(([name, value]) => [newName(reshape, name), value]));
  return { table: change.table, before: renamed(change.before), after: renamed(change.after) };
}

export function sameFields(a: Table | undefined, b: Table | undefined): boolean {
  const settings = ({ name, label, width, type, required, unique, key, choices }: Field): unknown[] => [
    name,
    label,
    width,
    type,
    !!required,
    !!unique,
    !!key,
    choices,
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
