import { UNKNOWN_COMPOSER } from '../../model/row.js';
import { keysOfName, type NameKeys } from '../../model/text/filing-order.js';
import { unescapeCell, unescapeFolded } from './cells.js';
import type { Codec, Raw } from './encoding.js';
import { CR, LF } from './envelope.js';

export const BAR = 0x7c;
/** Records are folded and searched this many at a time, so that a huge section does not hold up the screen. */
export const RUN = 2048;

export interface Extent {
  readonly start: number;
  /** Where the heading's line ends. Above the first heading, the same as `start`. */
  readonly body: number;
  readonly end: number;
  /** Where each record's line begins. */
  readonly records: Uint32Array;
  /** A blank line or a caption stands between two records. */
  readonly hasGaps: boolean;
}

/** A heading and the lines under it, as a stretch of bytes. It never changes, so what it works out is kept. */
export class Section {
  readonly name: string;
  readonly count: number;
  private readonly foldedRuns: string[] = [];
  private keys?: NameKeys;

  constructor(
    readonly bytes: Buffer,
    readonly extent: Extent,
    readonly codec: Codec,
  ) {
    const heading = this.hasHeading ? unescapeCell(this.textAt(extent.start + 1)).trim() : '';
    this.name = heading || UNKNOWN_COMPOSER;
    this.count = extent.records.length;
  }

  get hasHeading(): boolean {
    return this.extent.body > this.extent.start;
  }

  get heading(): Raw {
    return this.bytes.toString('latin1', this.extent.start, this.extent.body);
  }

  /** The name as it is compared, filed and searched. */
  get nameKeys(): NameKeys {
    this.keys ??= keysOfName(this.name);
    return this.keys;
  }

  cells(record: number): string[] {
    return this.textAt(this.startOf(record)).split('|').map(unescapeCell);
  }

  /** One cell, without decoding the rest of the line. */
  cell(record: number, position: number): string {
    const { bytes } = this;
    const limit = this.extent.end;
    let start = this.startOf(record);
    for (let passed = 0; passed < position; start++) {
      if (start >= limit || bytes[start] === LF) return '';
      if (bytes[start] === BAR) passed++;
    }
    let end = start;
    while (end < limit && bytes[end] !== BAR && bytes[end] !== LF) end++;
    if (end === limit || bytes[end] === LF) while (end > start && bytes[end - 1] === CR) end--;
    return unescapeCell(this.codec.decodeBytes(bytes, start, end));
  }

  /** The folded text of the records from `run * RUN` on, one to a line. */
  folded(run: number): string {
    let folded = this.foldedRuns[run];
    if (folded === undefined) {
      const starts = this.extent.records.subarray(run * RUN, (run + 1) * RUN);
      const rawFrom = (start: number, last = start): Raw => this.bytes.toString('latin1', start, this.endOfLine(last));
      const raw = this.extent.hasGaps
        ? Array.from(starts, (start) => rawFrom(start)).join('\n')
        : rawFrom(starts[0] as number, starts.at(-1));
      folded = unescapeFolded(this.codec.fold(raw.includes('\r') ? raw.replace(/\r+\n/g, '\n') : raw));
      this.foldedRuns[run] = folded;
    }
    return folded;
  }

  /** Every line under the heading, with its line end, and which record it is, or -1. */
  *lines(): Generator<{ text: Raw; record: number }> {
    let record = 0;
    for (let start = this.extent.body; start < this.extent.end; ) {
      const end = this.bytes.indexOf(LF, start) + 1 || this.extent.end;
      const isRecord = this.extent.records[record] === start;
      yield { text: this.bytes.toString('latin1', start, end), record: isRecord ? record++ : -1 };
      start = end;
    }
  }

  private startOf(record: number): number {
    return this.extent.records[record] as number;
  }

  private endOfLine(start: number): number {
    let end = this.bytes.indexOf(LF, start);
    if (end < 0) end = this.extent.end;
    while (end > start && this.bytes[end - 1] === CR) end--;
    return end;
  }

  private textAt(start: number): string {
    return this.codec.decodeBytes(this.bytes, start, this.endOfLine(start));
  }
}
