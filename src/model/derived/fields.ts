import { MISSING, STATUS } from '../circulation/status.js';
import { tokenize } from '../query/tokens.js';
import { PERFORMANCES, PERFORMED } from '../repertoire/performances.js';
import type { DerivedField } from '../store/derived-field.js';
import { lazily } from '../store/rows-selection.js';
import type { Overview, Selection, Store } from '../store/store.js';
import type { Row } from '../tables/row.js';
import type { Field, Table } from '../tables/table.js';
import { fieldsCovering, RECORDS } from '../tables/table.js';

const DERIVED_FIELDS: readonly DerivedField[] = [STATUS, MISSING, PERFORMED, PERFORMANCES];

/** Those of a table. A field of its own keeps its name, and so hides a derived one. */
export function derivedFieldsOf(table: Table): DerivedField[] {
  return table.name === RECORDS
    ? DERIVED_FIELDS.filter(({ field }) => fieldsCovering(table, field.name).length === 0)
    : [];
}

/** For looking up a name that a person has given. */
export function withDerivedFields(table: Table): Table {
  const derived = derivedFieldsOf(table).map(({ field }) => field);
  return derived.length > 0 ? { ...table, fields: [...table.fields, ...derived] } : table;
}

/** The derived fields among these. */
export function derivedAmong(fields: readonly Field[]): DerivedField[] {
  return DERIVED_FIELDS.filter(({ field }) => fields.some((other) => other === field));
}

/** Gives a record the values of those fields that are derived. */
export async function deriving(store: Store, fields: readonly Field[]): Promise<(record: Row) => Row> {
  const wanted = derivedAmong(fields);
  const derivations = await Promise.all(wanted.map((each) => each.derive(store)));
  if (wanted.length === 0) return (record) => record;
  return (record) => ({
    ...record,
    ...Object.fromEntries(wanted.map(({ field }, index) => [field.name, derivations[index]?.valueFor(record) ?? ''])),
  });
}

/** The selection, for showing or counting with these fields. Its rows cannot be saved or looked for. */
export function showing(store: Store, selection: Selection, fields: readonly Field[]): Selection {
  if (derivedAmong(fields).length === 0) return selection;
  return lazily(async () => {
    const derive = await deriving(store, fields);
    return {
      rows: async (offset, limit) => (await selection.rows(offset, limit)).map(derive),
      count: () => selection.count(),
      indexOf: async () => -1,
    };
  });
}

/** With those that the library has something for, to offer on the screen. */
export function withDerivedInUse(overview: Overview, table: Table): Table {
  const inUse = derivedFieldsOf(table).flatMap(({ field, isInUse }) => (isInUse(overview) ? [field] : []));
  return inUse.length > 0 ? { ...table, fields: [...table.fields, ...inUse] } : table;
}

/** Those that a typed search names. */
export function derivedFieldsIn(table: Table, search: string): DerivedField[] {
  const scopes = tokenize(search, withDerivedFields(table)).flatMap(({ scope }) => scope?.fields ?? []);
  return derivedAmong(scopes);
}
