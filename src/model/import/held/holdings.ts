import { LIFE_DATES } from '../../composers/life-dates.js';
import type { Progress } from '../../pace.js';
import { pagesOf, type Store } from '../../store/store.js';
import { type Row, rowIdentity, titleOf, valueIn } from '../../tables/row.js';
import { COMPOSER, type Field, type Table } from '../../tables/table.js';
import { claimables, claimKey } from '../../tables/unique-keys.js';
import { typedKey, typeOf } from '../../tables/values.js';

export function claimName(table: Table, field: string | undefined, row: Row): string {
  const key = claimKey(table, field, row);
  return key && `${field} ${key}`;
}

/** What a table already holds. Each of its rows stands for at most one row of a file. */
export class Holdings {
  /** Keys and unique values, with the rows that hold them. */
  readonly claimed = new Map<string, Row>();
  readonly titles = new Set<string>();
  /** The life dates of each composer who has any. */
  readonly dates = new Map<string, string>();
  /** How many copies of each row are not yet spoken for, by `rowIdentity`. */
  private readonly copies = new Map<string, number>();
  /** The fields in which 17 and 17:00 are the same. */
  private readonly byValue: readonly Field[];

  private constructor(
    private readonly store: Store,
    private readonly table: Table,
    private readonly progress: Progress,
  ) {
    this.byValue = table.fields.filter((field) => typeOf(field).comparison === 'value');
  }

  static async of(store: Store, table: Table, progress: Progress): Promise<Holdings> {
    const holdings = new Holdings(store, table, progress);
    const fields = claimables(table);
    await holdings.forEachRow((row) => {
      const identity = rowIdentity(holdings.comparable(row));
      holdings.copies.set(identity, (holdings.copies.get(identity) ?? 0) + 1);
      holdings.titles.add(titleOf(table, row));
      if (valueIn(row, LIFE_DATES.name)) holdings.dates.set(valueIn(row, COMPOSER), valueIn(row, LIFE_DATES.name));
      for (const field of fields) holdings.claimed.set(claimName(table, field, row), row);
    });
    holdings.claimed.delete('');
    return holdings;
  }

  private comparable(row: Row): Row {
    if (this.byValue.length === 0) return row;
    const keys = this.byValue.map((field) => [
      field.name,
      typedKey(field, valueIn(row, field.name)) ?? valueIn(row, field.name),
    ]);
    return { ...row, ...Object.fromEntries(keys) };
  }

  private async forEachRow(visit: (row: Row) => void): Promise<void> {
    const { signal, report } = this.progress;
    if (!(await this.store.overview()).tables.some(({ name }) => name === this.table.name)) return;
    const selection = this.store.select({ table: this.table.name }, signal);
    let read = 0;
    for await (const rows of pagesOf(selection)) {
      rows.forEach(visit);
      read += rows.length;
      if (read > rows.length) report?.(`Reading the library… ${Math.floor((read * 100) / (await selection.count()))}%`);
      await new Promise((resolve) => setImmediate(resolve));
    }
  }

  /** Speaks for one copy of the row, if one is left. */
  take(row: Row): boolean {
    if (this.copies.size === 0) return false;
    const identity = rowIdentity(this.comparable(row));
    const left = this.copies.get(identity);
    if (left) this.copies.set(identity, left - 1);
    return !!left;
  }

  /** Speaks for the record that has the row's barcode, if the row adds nothing to it. */
  takeHolder(row: Row): boolean {
    if (this.claimed.size === 0) return false;
    const holder = claimables(this.table)
      .map((field) => this.claimed.get(claimName(this.table, field, row)))
      .find(Boolean);
    if (!holder) return false;
    const held = this.comparable(holder);
    const addsNothing = Object.entries(this.comparable(row)).every(([name, value]) => !value || value === held[name]);
    return addsNothing && this.take(holder);
  }

  /** The rows with one of these titles that nothing speaks for. */
  async untaken(titles: ReadonlySet<string>): Promise<Row[]> {
    const rows: Row[] = [];
    await this.forEachRow((row) => {
      if (titles.has(titleOf(this.table, row)) && this.copies.get(rowIdentity(this.comparable(row)))) rows.push(row);
    });
    return rows;
  }
}
