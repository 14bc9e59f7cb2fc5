import { Refusal } from '../refusal.js';
import { quoted } from '../text/wording.js';
import { type Row, valueIn } from './row.js';
import { COMPOSER, storedFields, type Table } from './table.js';
import { checkValue } from './values.js';

/** Field name to what is wrong with its value. */
export type Problems = Readonly<Record<string, string>>;

export function cleanText(text: string): string {
  return (text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text).toWellFormed();
}

/** Checks what a person typed. A value that they left as it was stays, even if it breaks its type. */
export function checkFields(table: Table, typed: Row, before?: Row): { row: Row; problems: Problems } {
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
  return { row, problems };
}

/** Checks a row that is to be stored, which also must not be empty. */
export function checkRow(table: Table, typed: Row, before?: Row): { row: Row; problems: Problems } {
  const { row, problems } = checkFields(table, typed, before);
  const stored = storedFields(table);
  if (stored[0] && Object.keys(problems).length === 0 && stored.every(({ name }) => !valueIn(row, name).trim())) {
    return { row, problems: { [stored[0].name]: 'Must be filled in' } };
  }
  return { row, problems };
}

/** A row breaks its table's rules. The message names the first wrong field. */
export class InvalidRow extends Refusal {
  constructor(
    typed: Row,
    readonly problems: Problems,
  ) {
    const [field = '', problem] = Object.entries(problems)[0] ?? [];
    const value = valueIn(typed, field);
    super(value ? `${field} ${quoted(value)}: ${problem}. Correct it.` : `${field}: ${problem}.`, {
      remedy: value ? undefined : { setting: 'value', field },
    });
  }
}

export function requireValidRow(table: Table, typed: Row, before?: Row): Row {
  const { row, problems } = checkRow(table, typed, before);
  if (Object.keys(problems).length > 0) throw new InvalidRow(typed, problems);
  return row;
}
