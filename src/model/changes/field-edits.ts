import { Refusal } from '../refusal.js';
import type { ChangeSet } from '../store/change-set.js';
import { reshapeTo, sameFields } from '../store/reshape.js';
import { allRows, type Store } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import {
  COMPOSER,
  catalogTable,
  declareField,
  type Field,
  NEW_CATALOG,
  RECORDS,
  requireField,
  storedFields,
  type Table,
} from '../tables/table.js';
import { claimKey } from '../tables/unique-keys.js';
import { checkValue, flawIn, typeOf } from '../tables/values.js';
import { spellingKey } from '../text/fold.js';
import { counted, quoted } from '../text/wording.js';

/** What to set. Anything left undefined stays as it is. */
export type FieldSettings = Partial<Field> & {
  /** Among the stored fields, from 1. */
  readonly position?: number;
};

function withFields(table: Table, fields: readonly Field[]): Table {
  return table.name === RECORDS ? catalogTable(fields) : { name: table.name, fields };
}

/** In the catalog, a usual name brings its usual label, width and type. */
function usualField(table: Table, name: string): Field {
  return (
    (table.name === RECORDS && storedFields(NEW_CATALOG).find((field) => field.name === name)) || declareField(name)
  );
}

function settled(field: Field, { position: _, ...settings }: FieldSettings): Field {
  const given = Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
  const merged: Field = { ...field, ...(settings.choices && !settings.type ? { type: 'choice' } : {}), ...given };
  // A new type ends the settings that belong to the old one.
  const fitting = typeOf(merged).canSkipArticles ? merged : { ...merged, skipArticles: settings.skipArticles };
  return fitting.type === 'choice' || settings.choices ? fitting : { ...fitting, choices: undefined };
}

function placed(others: readonly Field[], field: Field, position = others.length + 1): Field[] {
  if (position < 1 || position > others.length + 1)
    throw new Refusal(`A position is from 1 to ${others.length + 1}. Give another.`);
  return others.toSpliced(position - 1, 0, field);
}

/** Forms, searches and imports go by the label. Labels that a schema already repeats are let be. */
function requireOwnLabel(table: Table, { label }: FieldSettings, old?: Field): void {
  if (!label || label === old?.label) return;
  const other = table.fields.find((field) => field !== old && spellingKey(field.label) === spellingKey(label));
  if (other) throw new Refusal(`The field ${other.name} already has the label ${quoted(other.label)}. Give another.`);
}

function storedField(table: Table, name: string): Field {
  const field = requireField(table, name);
  if (table.name === RECORDS && field.name === COMPOSER)
    throw new Refusal('The composer is the heading of a section, and cannot be changed. Pick another field.');
  return field;
}

/** A key must still tell every row apart. `fields` has the names as they are now. */
async function requireValidKey(store: Store, table: Table, fields: readonly Field[]): Promise<void> {
  const namesOf = (among: readonly Field[]): string =>
    among
      .flatMap(({ key, name }) => (key ? name : []))
      .sort()
      .join(' with ');
  if (!namesOf(fields) || namesOf(fields) === namesOf(table.fields)) return;
  const rows = await allRows(store.select({ table: table.name }));
  const keys = new Set(rows.map((row) => claimKey({ ...table, fields }, undefined, row)));
  const hasGaps = rows.some((row) => fields.some(({ key, name }) => key && !valueIn(row, name).trim()));
  if (keys.size < rows.length || hasGaps)
    throw new Refusal(
      `The key would be ${namesOf(fields)}, which is empty or repeated in some rows. Correct those first.`,
    );
}

async function reshaping(
  store: Store,
  table: Table,
  fields: readonly Field[],
  summary: string,
  renames?: [string, string][],
): Promise<ChangeSet> {
  const overview = await store.overview();
  const after = withFields(table, fields);
  if (sameFields(table, after) && (overview.declared || table.name !== RECORDS))
    throw new Refusal('The field is already so, and nothing was changed.');
  // The table as it was shown, so that the save fails if someone has changed it since.
  const reshape = { ...reshapeTo(overview, after, renames?.length ? renames : undefined), before: table };
  return {
    action: 'fields',
    summary: table.name === RECORDS ? summary : `${summary} (${table.name})`,
    changes: [],
    reshapes: [reshape],
  };
}

export async function addField(
  store: Store,
  table: Table,
  name: string,
  settings: FieldSettings = {},
): Promise<ChangeSet> {
  requireOwnLabel(table, settings);
  const fields = placed(
    storedFields(table),
    settled(usualField(table, name), { ...settings, name }),
    settings.position,
  );
  await requireValidKey(store, table, fields);
  return reshaping(store, table, fields, `Added the field ${name}`);
}

async function misfitNote(store: Store, table: Table, old: Field, field: Field): Promise<string> {
  const pages =
    table.name === RECORDS
      ? store.valuesOf(old)
      : [(await allRows(store.select({ table: table.name }))).map((row) => valueIn(row, old.name))];
  let misfits = 0;
  for await (const values of pages)
    misfits += values.filter(
      (value) => value.trim() && ('problem' in checkValue(field, value) || flawIn(field, value)),
    ).length;
  return misfits > 0 ? `; kept as they are, though they break it: ${counted(misfits, 'value')}` : '';
}

export async function changeField(
  store: Store,
  table: Table,
  oldName: string,
  settings: FieldSettings,
): Promise<ChangeSet> {
  const old = storedField(table, oldName);
  requireOwnLabel(table, settings, old);
  const name = settings.name ?? old.name;
  const isRenamed = name !== old.name;
  const isPlaceholder = /^field\d+$/.test(old.name) && old.type === 'text';
  const label = old.label === declareField(old.name).label ? declareField(name).label : old.label;
  const field = settled(isRenamed && isPlaceholder ? usualField(table, name) : { ...old, name, label }, {
    ...settings,
    name,
  });
  const stored = storedFields(table);
  const fields = placed(
    stored.filter((other) => other !== old),
    field,
    settings.position ?? stored.indexOf(old) + 1,
  );
  await requireValidKey(
    store,
    table,
    fields.map((other) => (other === field ? { ...field, name: old.name } : other)),
  );
  const done = isRenamed ? `Renamed the field ${old.name} to ${name}` : `Changed the field ${name}`;
  const filing = field.skipArticles ? ', which now files past articles' : ', which now files by articles too';
  const summary =
    field.type === old.type
      ? `${done}${!field.skipArticles === !old.skipArticles ? '' : filing}`
      : `${done}, now of the type ${field.type}${await misfitNote(store, table, old, field)}`;
  return reshaping(store, table, fields, summary, isRenamed ? [[old.name, name]] : undefined);
}

/** Its changes empty the fields in each row that has one filled, so that the history keeps those values. */
export async function removeField(store: Store, table: Table, ...names: readonly string[]): Promise<ChangeSet> {
  const removed = names.map((name) => storedField(table, name).name);
  const fields = storedFields(table).filter(({ name }) => !removed.includes(name));
  await requireValidKey(store, table, fields);
  const valuesIn = (row: Row): number => removed.filter((name) => valueIn(row, name)).length;
  const holding = (await allRows(store.select({ table: table.name }))).filter(valuesIn);
  const values = counted(
    holding.reduce((sum, row) => sum + valuesIn(row), 0),
    'value',
  );
  const [what, whose] = removed.length > 1 ? ['fields', 'their'] : ['field', 'its'];
  const summary = `Removed the ${what} ${removed.join(', ')}${holding.length > 0 ? `, with ${whose} ${values}` : ''}`;
  const emptied = Object.fromEntries(removed.map((name) => [name, '']));
  const changes = holding.map((before) => ({ table: table.name, before, after: { ...before, ...emptied } }));
  return { ...(await reshaping(store, table, fields, summary)), changes };
}

/** Names the columns from the first on. No row changes, unless there are more names than columns. */
export function nameColumns(store: Store, table: Table, names: readonly string[]): Promise<ChangeSet> {
  const stored = storedFields(table);
  const named = names.map((name, position) =>
    stored[position]?.name === name ? stored[position] : usualField(table, name),
  );
  const renames = stored.flatMap(({ name }, position): [string, string][] =>
    names[position] && names[position] !== name ? [[name, names[position]]] : [],
  );
  return reshaping(
    store,
    table,
    [...named, ...stored.slice(names.length)],
    `Named the columns ${names.join(', ')}`,
    renames,
  );
}

export async function startTable(store: Store, table: Table): Promise<ChangeSet> {
  const reshape = reshapeTo(await store.overview(), table);
  if (reshape.before) throw new Refusal(`There is already a table named ${table.name}. Choose another name.`);
  return { action: 'fields', summary: `Started the table ${table.name}`, changes: [], reshapes: [reshape] };
}

export const FIELDS_TABLE: Table = {
  name: 'the fields',
  fields: [
    declareField('position', { label: 'No.', width: 3, type: 'int', key: true }),
    declareField('name', { width: 12, key: true }),
    declareField('label', { width: 12, key: true }),
    declareField('type', { width: 9, key: true }),
    declareField('width', { width: 5, type: 'int' }),
    declareField('rules', { width: 16 }),
  ],
};

/** A stored field as a row of `FIELDS_TABLE`. */
export function fieldRow(field: Field, index: number): Row {
  const { name, label, type, width, required, unique, key, choices, skipArticles } = field;
  const rules = [
    key && 'key',
    required && 'required',
    unique && 'unique',
    skipArticles && 'skips articles',
    choices?.join('/'),
  ]
    .filter(Boolean)
    .join(', ');
  return { position: String(index + 1), name, label, type, width: String(width), rules };
}
