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

function composersOf(sections: readonly Section[], hasComposer: boolean): [Composer[], Map<string, number>] {
  const found: (Composer & { readonly key: string; count: number; sections: number[] })[] = [];
  const ranks = new Map<string, number>();
  for (let position = 0; position < sections.length; position++) {
    const { name, count, hasHeading, nameKeys } = sections[position] as Section;
    if (!hasHeading && count === 0) continue;
    const key = hasComposer ? nameKeys.spelling : '';
    const composer = found[ranks.get(key) ?? found.length];
    if (composer) {
      composer.count += count;
      composer.sections.push(position);
    } else ranks.set(key, found.push({ key, name, filing: nameKeys.filing, count, sections: [position] }) - 1);
  }
  const filed = found.toSorted((a, b) => compareKeys(a.filing, b.filing));
  filed.forEach((composer, rank) => {
    if (composer !== found[rank]) ranks.set(composer.key, rank);
  });
  return [filed, ranks];
}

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
  /** By spelling key, each composer's place in `composers`. */
  private readonly ranks: ReadonlyMap<string, number>;

  /** `earlier` is a version with the same headings, whose order of composers is then kept. */
  constructor(
    readonly sections: readonly Section[],
    readonly envelope: Envelope,
    readonly columns: Columns,
    earlier?: TableText,
  ) {
    this.firstRecords = new Uint32Array(sections.length);
    let count = 0;
    for (let position = 0; position < sections.length; position++) {
      this.firstRecords[position] = count;
      count += this.sectionAt(position).count;
    }
    this.count = count;
    if (earlier) {
      const recounted = (composer: Composer): Composer => {
        const now = composer.sections.reduce((sum, position) => sum + this.sectionAt(position).count, 0);
        return now === composer.count ? composer : { ...composer, count: now };
      };
      [this.composers, this.ranks] = [earlier.composers.map(recounted), earlier.ranks];
    } else [this.composers, this.ranks] = composersOf(sections, columns.hasComposer);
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
    return this.composers[this.ranks.get(key) ?? this.composers.length];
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
