import { quoted } from '../text/wording.js';
import { COMPOSER, RECORDS, type Table, titleField } from './table.js';

/** Field name to text. A field that is absent is empty. */
export type Row = Readonly<Record<string, string>>;

export const UNKNOWN_COMPOSER = '[Unknown]';

export function valueIn(row: Row | undefined, name: string): string {
  const value = row?.[name];
  // A field may be called "constructor", which every object inherits.
  return typeof value === 'string' ? value : '';
}

/** The heading that a row goes under. */
export function composerName(row: Row): string {
  return valueIn(row, COMPOSER).trim() || UNKNOWN_COMPOSER;
}

export function blankRow(table: Table): Row {
  return Object.fromEntries(table.fields.map((field) => [field.name, '']));
}

export function titleOf(table: Table, row: Row | undefined): string {
  return valueIn(row, titleField(table).name);
}

export function changedFields(before: Row | undefined, after: Row | undefined): string[] {
  return Object.keys({ ...before, ...after }).filter((name) => valueIn(before, name) !== valueIn(after, name));
}

export function sameRow(a: Row | undefined, b: Row | undefined): boolean {
  return a !== undefined && b !== undefined && changedFields(a, b).length === 0;
}

/** Equal exactly for rows that are `sameRow`. */
export function rowIdentity(row: Row): string {
  const parts: (string | number)[] = [];
  for (const name of Object.keys(row).sort()) {
    const value = row[name];
    if (value) parts.push(name, value.length, value);
  }
  return parts.join('\n');
}

export function describeRow(table: Table, row: Row | undefined): string {
  const title = quoted(titleOf(table, row));
  return `${title} (${table.name === RECORDS ? valueIn(row, COMPOSER) : table.name})`;
}

export const LINK = '_link';
/** A row of a built-in table may have these beside its fields. No listing, export, search or SQL shows them. */
export const HIDDEN_VALUES = [LINK, '_part', '_outcome'];

export function mayHideValues({ name }: Table): boolean {
  return /^(library_)?(loans|parts|programmes)$/.test(name);
}

/** The same row, where it has no hidden value. */
export function shownRow(row: Row): Row {
  if (!HIDDEN_VALUES.some((name) => name in row)) return row;
  return Object.fromEntries(Object.entries(row).filter(([name]) => !HIDDEN_VALUES.includes(name)));
}
