import { GROUPINGS, type GroupBy } from '../../../model/store/grouping.js';
import { spellingKey } from '../../../model/text/fold.js';
import type { Columns } from '../cells.js';
import { RUN, type Section } from '../section.js';
import type { TableText } from '../table-text.js';
import { DistinctCells } from './distinct-cells.js';

/**
 * The performers' or shelves' names in a catalog's cells. A name is one spelling, and its group is the number of the
 * first spelling that was read. Versions of a file share most sections, so after a save few are read again.
 */
export class NameReader {
  /** By the name's number. */
  readonly texts: string[] = [];
  readonly groupOf: number[] = [];
  /** By spelling key. */
  readonly groups = new Map<string, number>();
  /** The names in one value after another, and where each value's begin. */
  readonly namesInValues: number[] = [];
  readonly valueStarts = [0];
  /** The columns that hold the names. */
  readonly positions: readonly number[];
  private readonly keys: (string | undefined)[] = [];
  /** The numbers of the names that are not their group's first. */
  private readonly otherSpellings = new Map<string, number>();
  private readonly cells = new DistinctCells();
  private readonly read = new WeakMap<Section, Uint32Array>();

  constructor(
    columns: Columns,
    private readonly by: GroupBy,
  ) {
    this.positions = GROUPINGS[by].fields(columns.table).map((field) => columns.positionOf(field.name));
  }

  /** Record by record, the number of the value in each of those columns. */
  *valuesIn(text: TableText): Generator<void, Uint32Array> {
    const width = this.positions.length;
    const all = new Uint32Array(text.count * width);
    for (const [position, section] of text.sections.entries()) {
      const first = text.firstRecordOf(position);
      const values = all.subarray(first * width, (first + section.count) * width);
      const earlier = this.read.get(section);
      if (earlier) values.set(earlier);
      for (let record = 0; !earlier && record < section.count; record += RUN)
        yield this.readRun(section, record, values);
      this.read.set(section, values);
    }
    return all;
  }

  keyOf(name: number): string {
    this.keys[name] ??= GROUPINGS[this.by].key(this.texts[name] as string);
    return this.keys[name];
  }

  private readRun(section: Section, first: number, values: Uint32Array): void {
    const { positions, namesInValues, valueStarts } = this;
    for (let record = first, at = first * positions.length; record < Math.min(first + RUN, section.count); record++) {
      for (const position of positions) {
        const value = this.cells.numberOf(section, record, position);
        values[at++] = value;
        if (value + 1 < valueStarts.length) continue;
        for (const text of GROUPINGS[this.by].namesIn(section.cell(record, position)))
          namesInValues.push(this.numberOf(text));
        valueStarts.push(namesInValues.length);
      }
    }
  }

  private numberOf(text: string): number {
    const spelling = spellingKey(text);
    const group = this.groups.get(spelling);
    const known = group === undefined || this.texts[group] === text ? group : this.otherSpellings.get(text);
    if (known !== undefined) return known;
    const name = this.texts.push(text) - 1;
    if (group === undefined) this.groups.set(spelling, name);
    else this.otherSpellings.set(text, name);
    this.groupOf.push(group ?? name);
    this.keys.push(undefined);
    return name;
  }
}
