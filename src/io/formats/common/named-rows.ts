import type { SourceRow } from '../../../model/import/source/source.js';
import { Refusal } from '../../../model/refusal.js';
import { MOST_FIELDS } from '../../../model/tables/table.js';
import { SizeLimit } from './memory.js';

/** Gathers rows whose values come with their names, as in JSON and XML. A name that repeats in a row gets all its values. */
export class NamedRows {
  readonly rows: SourceRow[] = [];
  private readonly positions = new Map<string, number>();
  private readonly limit: SizeLimit;

  constructor(fileName: string) {
    this.limit = new SizeLimit(fileName);
  }

  get headers(): string[] {
    return [...this.positions.keys()];
  }

  add(number: number, values: Iterable<readonly [string, string]>): void {
    const cells: string[] = [];
    for (const [name, value] of values) {
      const position = this.positions.get(name) ?? this.positions.size;
      if (position > MOST_FIELDS)
        throw new Refusal(`The records have more than ${MOST_FIELDS} different fields. Remove some.`);
      // A name is later split into words, to find its field.
      if (position === this.positions.size) this.limit.add('cells', name.length * 2);
      this.positions.set(name, position);
      cells[position] = cells[position] && value ? `${cells[position]}; ${value}` : cells[position] || value;
    }
    this.limit.addRow(cells.length);
    this.rows.push({ number, cells: Array.from(cells, (cell) => cell ?? '') });
  }
}
