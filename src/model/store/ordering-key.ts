import { type Row, valueIn } from '../tables/row.js';
import { orderFields, type Table } from '../tables/table.js';
import { sortKey } from '../tables/values.js';

/** What orders the rows of one composer, or of a table that has none. */
export function orderingKey(table: Table, row: Row): string {
  return orderFields(table)
    .map((field) => sortKey(field, valueIn(row, field.name)))
    .join('\0');
}
