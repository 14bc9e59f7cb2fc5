import { type Row, valueIn } from '../tables/row.js';
import type { Field } from '../tables/table.js';
import type { Total } from '../tables/types/field-type.js';
import { typeOf } from '../tables/values.js';

/** Adds up, as the rows go by, the columns whose type has a total. */
export class Totals {
  private readonly totals: readonly { readonly field: Field; readonly total: Total }[];

  constructor(columns: readonly Field[]) {
    this.totals = columns.flatMap((field) => {
      const total = typeOf(field).total?.();
      return total ? { field, total } : [];
    });
  }

  add(rows: readonly Row[]): void {
    for (const { field, total } of this.totals) for (const row of rows) total.add(valueIn(row, field.name));
  }

  lines(): string[] {
    const nameOf = ({ label }: Field): string => (this.totals.length > 1 ? `Total of ${label}` : 'Total');
    return this.totals.map(({ field, total }) => `${nameOf(field)}: ${total.text()}`);
  }
}
