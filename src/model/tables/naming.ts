import { fold, spellingKey } from '../text/fold.js';
import { NEW_CATALOG, RECORDS, storedFields, type Table } from './table.js';

const LONGEST_NAME = 40;

/** The name that a schema and a search can use for a label: last_sung for "Last sung". `stem` stands in for other scripts. */
export function nameFor(label: string, taken: readonly string[], stem: string): string {
  if (/^[a-z][a-z0-9_]*$/.test(label)) return label;
  const words = fold(label).match(/[a-z0-9]+/g) ?? [];
  const slug = words.join('_').slice(0, LONGEST_NAME);
  const base = /^[a-z]/.test(slug) ? slug : [stem, slug].filter(Boolean).join('_');
  let name = base;
  for (let repeat = 2; taken.some((other) => other.toLowerCase() === name); repeat++) name = `${base}_${repeat}`;
  return name;
}

/** A new field's name and label, from what a person calls it. A plain word keeps the label that goes with it. */
export function fieldNaming(table: Table, typed: string): { name: string; label?: string } {
  const taken = table.fields.map(({ name }) => name);
  const usual = storedFields(NEW_CATALOG).find(({ label }) => spellingKey(label) === spellingKey(typed));
  const name =
    table.name === RECORDS && usual && !taken.includes(usual.name) ? usual.name : nameFor(typed, taken, 'field');
  return { name, label: name === typed ? undefined : typed.charAt(0).toUpperCase() + typed.slice(1) };
}
