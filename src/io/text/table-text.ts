import { type Row, valueIn } from '../../model/tables/row.js';
import { COMPOSER } from '../../model/tables/table.js';
import { firstNotBefore } from '../../model/text/filing-order.js';
import { spellingKey } from '../../model/text/fold.js';
import type { Columns } from './cells.js';
import { CR, type Envelope, LF, wrapUp } from './envelope.js';
import { type Composer, Filing } from './filing.js';
import type { Section } from './section.js';
import { piecesOf } from './split-sections.js';

const MOST_PIECES = 64;

/**
 * One version of a table's file. Records are numbered through the file from 0. A table other than the catalog is one
 * section, whose heading gives the format's version.
 */
export class TableText {
  readonly count: number;
  /** The number of each section's first record. */
  readonly firstRecords: Uint32Array;
  /** In filing order. */
  readonly composers: readonly Composer[];
  /** Records are mostly read one section at a time. */
  private lastPosition = 0;

  constructor(
    readonly sections: readonly Section[],
    readonly envelope: Envelope,
    readonly columns: Columns,
    readonly filing = Filing.of(sections, columns.hasComposer),
  ) {
    this.firstRecords = new Uint32Array(sections.length);
    let count = 0;
    for (let position = 0; position < sections.length; position++) {
      this.firstRecords[position] = count;
      count += this.sectionAt(position).count;
    }
    this.count = count;
    this.composers = filing.composersOf(sections);
  }

  /** The line end that new lines get: the first line's. */
  get lineEnd(): string {
    for (const { bytes, start, end } of this.sections) {
      const at = bytes.subarray(start, end).indexOf(LF);
      if (at >= 0) return bytes[start + at - 1] === CR ? '\r\n' : '\n';
    }
    return '\n';
  }

  /** Equal for rows that belong under the same heading. */
  composerKey(row: Row): string {
    return this.columns.hasComposer ? spellingKey(valueIn(row, COMPOSER)) : '';
  }

  composer(name: string): Composer | undefined {
    return this.columns.hasComposer ? this.filing.find(this.composers, name) : this.composers[0];
  }

  sectionAt(position: number): Section {
    return this.sections[position] as Section;
  }

  /** The name that the records of this section go under. */
  nameAt(position: number): string {
    return (this.composers[this.filing.ranks[position] as number] ?? this.sectionAt(position)).name;
  }

  firstRecordOf(position: number): number {
    return this.firstRecords[position] as number;
  }

  /** The position of the section that holds a record. */
  positionOf(record: number): number {
    const { firstRecords, lastPosition } = this;
    if (record < (firstRecords[lastPosition] as number) || record >= (firstRecords[lastPosition + 1] ?? this.count))
      this.lastPosition = firstNotBefore(firstRecords, (first) => first <= record) - 1;
    return this.lastPosition;
  }

  row(record: number): Row {
    const position = this.positionOf(record);
    const section = this.sectionAt(position);
    return this.columns.rowOf(this.nameAt(position), section.cells(record - this.firstRecordOf(position)));
  }

  value(record: number, column: number): string {
    const position = this.positionOf(record);
    const section = this.sectionAt(position);
    return column < 0 ? this.nameAt(position) : section.cell(record - this.firstRecordOf(position), column);
  }

  pieces(): Buffer[] {
    return piecesOf(this.sections);
  }

  toFile(): Buffer[] {
    const pieces = this.pieces();
    return wrapUp(this.envelope, pieces.length > MOST_PIECES ? [Buffer.concat(pieces)] : pieces);
  }
}
