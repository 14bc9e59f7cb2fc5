import type { Group } from '../../model/grouping.js';
import { type Row, valueIn } from '../../model/row.js';
import { COMPOSER } from '../../model/table.js';
import { compareKeys, firstNotBefore } from '../../model/text/filing-order.js';
import { spellingKey } from '../../model/text/fold.js';
import type { Columns } from './cells.js';
import { CR, type Envelope, LF, wrapUp } from './envelope.js';
import type { Section } from './section.js';

export interface Composer extends Group {
  readonly filing: string;
  /** Positions in `sections`. Several, when the composer's heading is repeated. */
  readonly sections: readonly number[];
}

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
  private readonly bySpelling = new Map<string, Composer & { count: number; sections: number[] }>();

  constructor(
    readonly sections: readonly Section[],
    readonly envelope: Envelope,
    readonly columns: Columns,
  ) {
    this.firstRecords = new Uint32Array(sections.length);
    let count = 0;
    for (const [position, section] of sections.entries()) {
      this.firstRecords[position] = count;
      count += section.count;
      if (!section.hasHeading && section.count === 0) continue;
      const { spelling, filing } = section.nameKeys;
      const key = columns.hasComposer ? spelling : '';
      const composer = this.bySpelling.get(key) ?? { name: section.name, filing, count: 0, sections: [] };
      composer.count += section.count;
      composer.sections.push(position);
      this.bySpelling.set(key, composer);
    }
    this.count = count;
    this.composers = [...this.bySpelling.values()].sort((a, b) => compareKeys(a.filing, b.filing));
  }

  /** The line end that new lines get: the first line's. */
  get lineEnd(): string {
    for (const { bytes, extent } of this.sections) {
      const at = bytes.subarray(extent.start, extent.end).indexOf(LF);
      if (at >= 0) return bytes[extent.start + at - 1] === CR ? '\r\n' : '\n';
    }
    return '\n';
  }

  /** Equal for rows that belong under the same heading. */
  composerKey(row: Row): string {
    return this.columns.hasComposer ? spellingKey(valueIn(row, COMPOSER)) : '';
  }

  composer(key: string): Composer | undefined {
    return this.bySpelling.get(key);
  }

  sectionAt(position: number): Section {
    return this.sections[position] as Section;
  }

  /** The composer's first section, whose spelling stands for them all. */
  namingSection(section: Section): Section {
    return this.sections[this.composer(section.nameKeys.spelling)?.sections[0] ?? -1] ?? section;
  }

  firstRecordOf(position: number): number {
    return this.firstRecords[position] as number;
  }

  /** The position of the section that holds a record. */
  positionOf(record: number): number {
    return firstNotBefore(this.firstRecords, (first) => first <= record) - 1;
  }

  row(record: number): Row {
    const position = this.positionOf(record);
    const section = this.sectionAt(position);
    return this.columns.rowOf(this.namingSection(section).name, section.cells(record - this.firstRecordOf(position)));
  }

  value(record: number, column: number): string {
    const position = this.positionOf(record);
    const section = this.sectionAt(position);
    return column < 0 ? this.namingSection(section).name : section.cell(record - this.firstRecordOf(position), column);
  }

  /** The file's bytes. Sections that still lie side by side in memory stay one piece, so that little is copied. */
  toFile(): Buffer[] {
    const stretches: { bytes: Buffer; start: number; end: number }[] = [];
    for (const { bytes, extent } of this.sections) {
      const last = stretches.at(-1);
      if (last?.bytes === bytes && last.end === extent.start) last.end = extent.end;
      else stretches.push({ bytes, start: extent.start, end: extent.end });
    }
    const pieces = stretches.map(({ bytes, start, end }) => bytes.subarray(start, end));
    return wrapUp(this.envelope, pieces.length > MOST_PIECES ? [Buffer.concat(pieces)] : pieces);
  }
}
