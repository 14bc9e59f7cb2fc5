import type { SourceRow } from '../../../model/import/source/source.js';
import { Refusal } from '../../../model/refusal.js';
import { MOST_FIELDS } from '../../../model/tables/table.js';
import { MemoryBudget } from './memory.js';

/** Bytes for each character of a column's name, which is folded and split into words to find its field. */
const NAME_CHARACTER = 20;

/** Gathers rows whose values come with their names, as in JSON and XML. A name that repeats in a row gets all its values. */
export class NamedRows {
  readonly rows: SourceRow[] = [];
  private readonly positions = new Map<string, number>();
  private readonly budget: MemoryBudget;

  constructor(fileName: string) {
    this.budget = new MemoryBudget(fileName);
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
      if (position === this.positions.size) this.budget.spend(name.length * NAME_CHARACTER);
      this.positions.set(name, position);
      cells[position] = cells[position] && value ? `${cells[position]}; ${value}` : cells[position] || value;
    }
    this.budget.spendOnRow(cells.length);
    this.rows.push({ number, cells: Array.from(cells, (cell) => cell ?? '') });
  }
}
