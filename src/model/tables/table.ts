import { Refusal } from '../refusal.js';
import { spellingKey } from '../text/fold.js';
import { quoted } from '../text/wording.js';
import type { TypeName } from './types/index.js';

export interface Field {
  readonly name: string;
  readonly label: string;
  /** Guides layout; never cuts stored text. */
  readonly width: number;
  readonly type: TypeName;
  readonly required?: boolean;
  readonly unique?: boolean;
  readonly key?: boolean;
  readonly choices?: readonly string[];
  /** Its values file past an initial article. */
  readonly skipArticles?: boolean;
}

export interface Table {
  readonly name: string;
  /** In the catalog, `composer` comes first. */
  readonly fields: readonly Field[];
}

export const RECORDS = 'records';
export const COMPOSER = 'composer';
export const MOST_FIELDS = 256;

export function declareField(name: string, details: Partial<Field> = {}): Field {
  const label = name.replace(/_/g, ' ').replace(/(?<=[a-z])(?=\d)/, ' ');
  return { name, label: label.charAt(0).toUpperCase() + label.slice(1), width: 20, type: 'text', ...details };
}

const COMPOSER_FIELD = declareField(COMPOSER, { width: 30, required: true });

export function catalogTable(stored: readonly Field[]): Table {
  return { name: RECORDS, fields: [COMPOSER_FIELD, ...stored] };
}

/** What the screen calls a table. */
export function tableLabel({ name }: Pick<Table, 'name'>): string {
  return declareField(name).label;
}

/** The fields that make up a line of the file. The composer is the section's heading instead. */
export function storedFields(table: Table): readonly Field[] {
  return table.name === RECORDS ? table.fields.slice(1) : table.fields;
}

const TITLE_FIELD = declareField('title', { width: 40, required: true });
const PERFORMER_FIELDS = [declareField('performer1', { width: 24 }), declareField('performer2', { width: 24 })];

export const NEW_CATALOG = catalogTable([
  TITLE_FIELD,
  ...PERFORMER_FIELDS,
  declareField('arranger', { width: 24 }),
  declareField('publisher'),
  declareField('number', { width: 14 }),
  declareField('year', { width: 4 }),
  declareField('medium', { width: 12 }),
  declareField('copies', { width: 6, type: 'int' }),
  declareField('location', { label: 'Shelf mark', width: 12, type: 'shelfmark' }),
  declareField('barcode', { width: 10, unique: true }),
  declareField('notes', { width: 40 }),
]);

/** The name of a column that no schema declares, counting from 0. */
export function undeclaredName(column: number): string {
  return `field${column + 1}`;
}

/** The catalog of a file with no schema. Meanings are never guessed. */
export function undeclaredCatalog(columns: number): Table {
  const known = [TITLE_FIELD, ...PERFORMER_FIELDS];
  const fieldAt = (_: unknown, column: number): Field =>
    known[column] ?? declareField(undeclaredName(column), { width: 12 });
  return catalogTable(Array.from({ length: columns || known.length }, fieldAt));
}

/** The field that names a row in lists and messages. */
export function titleField(table: Table): Field {
  return table.fields.find((field) => field.name === 'title') ?? storedFields(table)[0] ?? COMPOSER_FIELD;
}

export function shelfField(table: Table): Field | undefined {
  return (
    table.fields.find((field) => field.type === 'shelfmark') ?? table.fields.find((field) => field.name === 'location')
  );
}

export function fieldNamed(table: Table, nameOrLabel: string): Field | undefined {
  const key = spellingKey(nameOrLabel);
  return (
    table.fields.find((field) => field.name === nameOrLabel) ??
    table.fields.find((field) => spellingKey(field.name) === key) ??
    table.fields.find((field) => spellingKey(field.label) === key)
  );
}

/** The field of that name or label, and with it the numbered ones: `performer` covers `performer1` and `performer2`. */
export function fieldsCovering(table: Table, nameOrLabel: string): Field[] {
  const named = fieldNamed(table, nameOrLabel);
  const stem = spellingKey(nameOrLabel);
  return table.fields.filter((field) => field === named || spellingKey(field.name).replace(/\d+$/, '') === stem);
}

export function requireField(table: Table, nameOrLabel: string): Field {
  const field = fieldNamed(table, nameOrLabel);
  if (field) return field;
  const names = table.fields
    .map(({ name, label }) => (spellingKey(label) === spellingKey(name) ? name : `${name} (${label})`))
    .join(', ');
  throw new Refusal(`There is no field ${quoted(nameOrLabel)}. Use one of: ${names}.`);
}

/** What rows are listed by, within a composer: the primary key, or else the title. */
export function orderFields(table: Table): Field[] {
  const keys = table.fields.filter((field) => field.key);
  return keys.length > 0 ? keys : [titleField(table)];
}

/** The field of that type, or else of that name. */
export function fieldOfKind(catalog: Table, kind: 'duration' | 'voicing' | 'scoring'): Field | undefined {
  const typed = catalog.fields.filter(({ type }) => type === kind);
  return typed.find(({ name }) => name === kind) ?? typed[0] ?? fieldNamed(catalog, kind);
}
