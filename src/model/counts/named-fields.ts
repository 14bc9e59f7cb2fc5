import { Refusal } from '../refusal.js';
import { type Row, valueIn } from '../tables/row.js';
import { declareField, type Field, fieldsCovering, requireField, type Table } from '../tables/table.js';
import { spellingKey } from '../text/fold.js';

// The one place where a name given for counting, browsing or a column becomes fields and their values.

export interface NamedField {
  /** Its name, label and order. */
  readonly field: Field;
  /** The field itself, or the numbered ones that it covers. */
  readonly columns: readonly Field[];
}

const PERFORMER = 'performer';

/** A field by its name or label, or numbered fields by their common name: `performer` is `performer1` and `performer2`. */
export function resolveField(table: Table, name: string): NamedField {
  const stem = spellingKey(name);
  const own = table.fields.find((field) => spellingKey(field.name) === stem);
  const covered = own && stem !== PERFORMER ? [] : fieldsCovering(table, name);
  const numbered = covered.find((field) => spellingKey(field.name).replace(/\d+$/, '') === stem);
  if (numbered) {
    const { type, choices } = numbered;
    return { field: declareField(numbered.name.replace(/_?\d+$/, ''), { type, choices }), columns: covered };
  }
  const field = requireField(table, name);
  return { field, columns: [field] };
}

/** Every field that can be counted, and all the performers together where there are several such fields. */
export function namedFieldsOf(table: Table): NamedField[] {
  const each = table.fields.map((field) => ({ field, columns: [field] }));
  return fieldsCovering(table, PERFORMER).length > 1 ? [...each, resolveField(table, PERFORMER)] : each;
}

/** The columns that the names stand for, in that order. */
export function resolveColumns(table: Table, names: readonly string[]): Field[] {
  if (names.some((name) => !name.trim())) throw new Refusal('A column has no name. Give fields, as in composer,title.');
  const columns = names.flatMap((name) => resolveField(table, name.trim()).columns);
  const repeated = columns.find((column, index) => columns.indexOf(column) !== index);
  if (repeated) throw new Refusal(`The field ${repeated.name} is given twice. Give it once.`);
  return columns;
}

export function cellsIn(row: Row, columns: readonly Field[]): string[] {
  return columns.map(({ name }) => valueIn(row, name));
}
