import { UNKNOWN_COMPOSER } from '../../model/tables/row.js';
import { keysOfName, type NameKeys } from '../../model/text/filing-order.js';
import { unescapeCell, unescapeFolded } from './cells.js';
import type { Codec, Raw } from './encoding.js';
import { CR, LF } from './envelope.js';

export const BAR = 0x7c;
export const STAR = 0x2a;
/** Records are folded and searched this many at a time, so that a huge section does not hold up the screen. */
export const RUN = 256;

/** The number of cells in the longest of these lines. */
export function mostCells(bytes: Buffer, start: number, end: number): number {
  let most = 1;
  for (let at = start, cells = 1; at < end; at++) {
    const byte = bytes[at];
    if (byte === LF) cells = 1;
    else if (byte === BAR && ++cells > most) most = cells;
  }
  return most;
}

/** Bytes that many sections share, and where each record's line begins in them. */
export interface Lines {
  readonly bytes: Buffer;
  readonly codec: Codec;
  readonly records: Uint32Array;
}

/**
 * A heading and the lines under it, as a stretch of bytes. It never changes, so what it works out is kept. A large
 * catalog has tens of thousands, so it works out nothing until asked.
 */
export class Section {
  private decodedName?: string;
  private keys?: NameKeys;
  private foldedRuns?: string[];

  constructor(
    private readonly source: Lines,
    readonly start: number,
    /** Where the heading's line ends. Above the first heading, the same as `start`. */
    readonly body: number,
    readonly end: number,
    /** Its first record's place in `source`. */
    private readonly first: number,
    readonly count: number,
    /** A blank line or a caption stands between two records. */
    readonly hasGaps: boolean,
    /** The `width`, or 0 until it has been asked for. */
    public knownWidth: number,
  ) {}

  get bytes(): Buffer {
    return this.source.bytes;
  }

  get codec(): Codec {
    return this.source.codec;
  }

  /** Where each record's line begins. */
  get records(): Uint32Array {
    return this.source.records.subarray(this.first, this.first + this.count);
  }

  get name(): string {
    this.decodedName ??= (this.hasHeading && unescapeCell(this.textAt(this.start + 1)).trim()) || UNKNOWN_COMPOSER;
    return this.decodedName;
  }

  /** The number of cells in its longest record. */
  get width(): number {
    if (this.knownWidth === 0 && this.count > 0) this.knownWidth = mostCells(this.bytes, this.startOf(0), this.end);
    return this.knownWidth;
  }

  get hasHeading(): boolean {
    return this.body > this.start;
  }

  get heading(): Raw {
    return this.bytes.toString('latin1', this.start, this.body);
  }

  /** The name as it is compared and filed. */
  get nameKeys(): NameKeys {
    this.keys ??= keysOfName(this.name);
    return this.keys;
  }

  cells(record: number): string[] {
    const line = this.textAt(this.startOf(record));
    return line.includes('&#') ? line.split('|').map(unescapeCell) : line.split('|');
  }

  /** One cell, without decoding the rest of the line. */
  cell(record: number, position: number): string {
    const start = this.startOfCell(record, position);
    const end = this.endOfCell(start);
    return end > start ? unescapeCell(this.codec.decodeBytes(this.bytes, start, end)) : '';
  }

  /** The line's end, where it has no such cell. */
  startOfCell(record: number, position: number): number {
    const { bytes, end } = this;
    let start = this.startOf(record);
    for (let passed = 0; passed < position && start < end && bytes[start] !== LF; start++)
      if (bytes[start] === BAR) passed++;
    return start;
  }

  endOfCell(start: number): number {
    const { bytes, end: limit } = this;
    let end = start;
    while (end < limit && bytes[end] !== BAR && bytes[end] !== LF) end++;
    if (end === limit || bytes[end] === LF) while (end > start && bytes[end - 1] === CR) end--;
    return end;
  }

  /** The folded text of the records from `run * RUN` on, one to a line. */
  folded(run: number, isToBeKept = true): string {
    let folded = this.foldedRuns?.[run];
    if (folded === undefined) {
      const first = run * RUN;
      const last = Math.min(first + RUN, this.count) - 1;
      const lines = this.hasGaps
        ? Array.from({ length: last + 1 - first }, (_, index) => this.foldLines(first + index, first + index)).join(
            '\n',
          )
        : this.foldLines(first, last);
      folded = unescapeFolded(lines.includes('\r') ? lines.replace(/\r+\n/g, '\n') : lines);
      if (!isToBeKept) return folded;
      this.foldedRuns ??= new Array(Math.ceil(this.count / RUN));
      this.foldedRuns[run] = folded;
    }
    return folded;
  }

  /** Every line under the heading, with its line end, and which record it is, or -1. */
  *lines(): Generator<{ text: Raw; record: number }> {
    let record = 0;
    for (let start = this.body; start < this.end; ) {
      const end = this.bytes.indexOf(LF, start) + 1 || this.end;
      const isRecord = record < this.count && this.startOf(record) === start;
      yield { text: this.bytes.toString('latin1', start, end), record: isRecord ? record++ : -1 };
      start = end;
    }
  }

  startOf(record: number): number {
    return this.source.records[this.first + record] as number;
  }

  /** Before its line end. */
  endOfLine(start: number): number {
    let end = this.bytes.indexOf(LF, start);
    if (end < 0) end = this.end;
    while (end > start && this.bytes[end - 1] === CR) end--;
    return end;
  }

  private foldLines(first: number, last: number): string {
    return this.codec.fold(this.bytes, this.startOf(first), this.endOfLine(this.startOf(last)));
  }

  private textAt(start: number): string {
    return this.codec.decodeBytes(this.bytes, start, this.endOfLine(start));
  }
}
