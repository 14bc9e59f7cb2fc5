import { Refusal } from '../../model/refusal.js';
import { MOST_FIELDS } from '../../model/tables/table.js';
import type { Codec } from './encoding.js';
import { CR, LF } from './envelope.js';
import { type Lines, mostCells, Section, STAR } from './section.js';

export const LARGEST_FILE = 1024 ** 3;
const LONGEST_LINE = 1024 ** 2;
const SPACE = 0x20;

function isBlank(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte !== SPACE && byte !== 0x09 && byte !== CR) return false;
  }
  return true;
}

export function requireReadableLength(lineBytes: number): void {
  if (lineBytes > LONGEST_LINE) throw new Refusal('The record would be longer than 1 MiB. Shorten it.');
}

/** The number of cells in the longest record. */
export function widestRecord(sections: readonly Section[]): number {
  return sections.reduce((widest, section) => Math.max(widest, section.width), 0);
}

/** The lines' bytes. Sections that still lie side by side in memory stay one piece, so that little is copied. */
export function piecesOf(sections: readonly Section[]): Buffer[] {
  const stretches: { bytes: Buffer; start: number; end: number }[] = [];
  for (const { bytes, start, end } of sections) {
    const last = stretches.at(-1);
    if (last?.bytes === bytes && last.end === start) last.end = end;
    else stretches.push({ bytes, start, end });
  }
  return stretches.map(({ bytes, start, end }) => bytes.subarray(start, end));
}

/** Where a file's sections and records begin, as bare numbers. */
export interface Outline {
  readonly records: Uint32Array;
  /** For each section, and an empty one at the end: its start, body, first record, gaps, and width if known. */
  readonly sections: ArrayLike<number>;
}

const NUMBERS_PER_SECTION = 5;

function refusalOf(bytes: Buffer, start: number, fileName: string, fault: string): Refusal {
  let line = 1;
  for (let at = bytes.indexOf(LF); at >= 0 && at < start; at = bytes.indexOf(LF, at + 1)) line++;
  return new Refusal(`Line ${line} of ${fileName} ${fault} in a text editor.`);
}

/** One pass over the lines. */
class Survey {
  readonly sections: number[];
  records: Uint32Array;
  private count = 0;
  /** The number of records before the section's first gap that follows a record. */
  private gapAfter = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly fileName: string,
    start: number,
  ) {
    this.sections = [start, start, 0, 0, 0];
    this.records = new Uint32Array(16 + ((bytes.length - start) >>> 6));
    for (let at = start; at < bytes.length; ) {
      at = this.takeLine(at);
      if (this.sections.length > NUMBERS_PER_SECTION) at = this.takePlainRecords(at);
    }
    this.closeSection();
    this.sections.push(bytes.length, bytes.length, this.count, 0, 0);
  }

  /** Most lines are records that are too short to break a limit. A loop this small is compiled at once. */
  private takePlainRecords(start: number): number {
    const { bytes, records } = this;
    let at = start;
    while (at < bytes.length && (bytes[at] as number) > STAR && this.count < records.length) {
      const end = bytes.indexOf(LF, at);
      if (end < 0 || end - at >= MOST_FIELDS) break;
      records[this.count++] = at;
      at = end + 1;
    }
    return at;
  }

  /** Returns where the next line begins. */
  private takeLine(at: number): number {
    const { bytes, sections, fileName } = this;
    let end = bytes.indexOf(LF, at);
    if (end < 0) end = bytes.length;
    const next = Math.min(end + 1, bytes.length);
    if (end - at - Number(bytes[end - 1] === CR) > LONGEST_LINE)
      throw refusalOf(bytes, at, fileName, 'is longer than 1 MiB. Shorten it');
    if (bytes[at] === STAR) {
      this.closeSection();
      sections.push(at, next, this.count, 0, 0);
    } else if (sections.length === NUMBERS_PER_SECTION ? mostCells(bytes, at, end) === 1 : isBlank(bytes, at, end)) {
      if (this.count > (sections.at(-3) as number)) this.gapAfter ||= this.count;
    } else {
      if (end - at >= MOST_FIELDS && mostCells(bytes, at, end) > MOST_FIELDS)
        throw refusalOf(bytes, at, fileName, `has more than ${MOST_FIELDS} fields. Mend it`);
      if (this.count === this.records.length) {
        const grown = new Uint32Array(this.count * 2);
        grown.set(this.records);
        this.records = grown;
      }
      this.records[this.count++] = at;
    }
    return next;
  }

  private closeSection(): void {
    if (this.gapAfter > 0 && this.count > this.gapAfter) this.sections[this.sections.length - 2] = 1;
    this.gapAfter = 0;
  }
}

function sectionsFrom(lines: Lines, numbers: Outline['sections'], from: number, to: number, shift: number): Section[] {
  const sections: Section[] = [];
  for (let at = from * NUMBERS_PER_SECTION; at < to * NUMBERS_PER_SECTION; at += NUMBERS_PER_SECTION) {
    const next = at + NUMBERS_PER_SECTION;
    const first = numbers[at + 2] as number;
    const count = (numbers[next + 2] as number) - first;
    sections.push(
      new Section(
        lines,
        (numbers[at] as number) + shift,
        (numbers[at + 1] as number) + shift,
        (numbers[next] as number) + shift,
        first,
        count,
        numbers[at + 3] === 1,
        numbers[at + 4] as number,
      ),
    );
  }
  return sections;
}

/** Some of an outline's sections, whose bytes now lie further on by `shift`. Their records are moved in `lines`. */
export function movedSections(
  lines: Lines,
  numbers: Outline['sections'],
  { first, next }: { readonly first: number; readonly next: number },
  shift: number,
): Section[] {
  const { records } = lines;
  const end = numbers[next * NUMBERS_PER_SECTION + 2] as number;
  if (shift !== 0)
    for (let at = numbers[first * NUMBERS_PER_SECTION + 2] as number; at < end; at++) (records[at] as number) += shift;
  return sectionsFrom(lines, numbers, first, next, shift);
}

/** The outline of the file that these sections make, wherever each of them lies in memory. */
export function outlineOf(sections: readonly Section[]): Outline {
  const records = new Uint32Array(sections.reduce((sum, section) => sum + section.count, 0));
  const numbers: number[] = [];
  let start = 0;
  let first = 0;
  for (const section of sections) {
    const shift = start - section.start;
    numbers.push(start, section.body + shift, first, Number(section.hasGaps), section.knownWidth);
    for (let record = 0; record < section.count; record++) records[first++] = section.startOf(record) + shift;
    start = section.end + shift;
  }
  numbers.push(start, start, first, 0, 0);
  return { records, sections: numbers };
}

/** Finds the sections and their records. The first section is what stands above the first heading, often nothing. */
export function splitSections(bytes: Buffer, codec: Codec, fileName: string, start = 0, end = bytes.length): Section[] {
  const { records, sections } = new Survey(bytes.subarray(0, end), fileName, start);
  return sectionsFrom({ bytes, codec, records }, sections, 0, sections.length / NUMBERS_PER_SECTION - 1, 0);
}
