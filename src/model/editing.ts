import type { Change, ChangeSet, Claim } from './change-set.js';
import { checkValue } from './field-type.js';
import { Refusal } from './refusal.js';
import { changedFields, type Row, titleOf, valueIn } from './row.js';
import { COMPOSER, RECORDS, storedFields, type Table } from './table.js';
import { fold } from './text/fold.js';
import { counted, quoted } from './text/wording.js';

/** Field name to what is wrong with its value. */
export type Problems = Readonly<Record<string, string>>;

export function cleanText(text: string): string {
  return text.replace(/\r\n?/g, '\n').toWellFormed();
}

/** Checks what a person typed. A value that they left as it was stays, even if it breaks its type. */
export function checkRow(table: Table, typed: Row, before?: Row): { row: Row; problems: Problems } {
  const row: Record<string, string> = { ...before };
  const problems: Record<string, string> = {};
  for (const field of table.fields) {
    const text = valueIn(typed, field.name);
    row[field.name] = text;
    if (before && text === valueIn(before, field.name)) continue;
    const checked = checkValue(field, cleanText(field.name === COMPOSER ? text.trim() : text));
    if ('problem' in checked) problems[field.name] = checked.problem;
    else row[field.name] = checked.value;
  }
  const stored = storedFields(table);
  if (stored[0] && Object.keys(problems).length === 0 && stored.every(({ name }) => !valueIn(row, name).trim())) {
    problems[stored[0].name] = 'Must be filled in';
  }
  return { row, problems };
}

/** The checked row, or a refusal that names the first wrong field. */
export function requireSoundRow(table: Table, typed: Row, before?: Row): Row {
  const { row, problems } = checkRow(table, typed, before);
  const [name, problem] = Object.entries(problems)[0] ?? [];
  if (name === undefined) return row;
  const value = valueIn(typed, name);
  throw new Refusal(`${name}${value ? ` ${quoted(value)}` : ''}: ${problem}. Give it as ${name}=VALUE.`);
}

export function describeRow(table: Table, row: Row | undefined): string {
  const title = quoted(titleOf(table, row));
  return table.name === RECORDS ? `${title} (${valueIn(row, COMPOSER)})` : title;
}

/** Equal for values that a unique field takes to be the same. */
export function uniqueKey(value: string): string {
  return fold(value).trim();
}

/** The unique values that the changes bring in. Repeats that were there before are left alone. */
export function claimsOf(table: Table, changes: readonly Change[]): Claim[] {
  return table.fields
    .filter((field) => field.unique)
    .flatMap(({ name }) =>
      changes.flatMap(({ table: changed, before, after }) => {
        const value = valueIn(after, name);
        const isNew = changed === table.name && uniqueKey(value) !== uniqueKey(valueIn(before, name));
        return isNew && uniqueKey(value) ? [{ table: table.name, field: name, value }] : [];
      }),
    );
}

const VERBS = { add: 'Added', modify: 'Modified', delete: 'Deleted' } as const;

/** The change set that adds, modifies or deletes rows of one table. */
export function editOf(table: Table, action: keyof typeof VERBS, edits: readonly Omit<Change, 'table'>[]): ChangeSet {
  const changes = edits
    .filter(({ before, after }) => !before || !after || changedFields(before, after).length > 0)
    .map((edit) => ({ table: table.name, ...edit }));
  const claims = claimsOf(table, changes);
  const taken = new Set<string>();
  for (const { field, value } of claims) {
    if (taken.has(`${field} ${uniqueKey(value)}`)) {
      throw new Refusal(`Several records would get the ${field} ${value}, which must be unique. Change one at a time.`);
    }
    taken.add(`${field} ${uniqueKey(value)}`);
  }
  const [only] = changes;
  const what =
    changes.length === 1 ? describeRow(table, only?.after ?? only?.before) : counted(changes.length, 'record');
  return { action, summary: `${VERBS[action]} ${what}`, changes, claims };
}
