import { BAR, type Section } from '../../text/section.js';
import type { TableText } from '../../text/table-text.js';
import type { Dialect } from '../common/text-rows.js';

// Most cells need no more than quotes, so their bytes are copied without being decoded. Any other is written by the
// dialect, as a row's is.

const QUOTE = 0x22;
const NEEDS_QUOTES = 1;
const NEEDS_DECODING = 2;
/** A byte of a code page takes up to three in UTF-8, as does a stray one of UTF-16. */
const MOST_GROWTH = 3;
/** Two quotes, the apostrophe before a formula, and a separator. */
const MOST_ADDED_TO_CELL = 4;

function byteTable(needOf: (character: string) => number): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => needOf(String.fromCharCode(byte)));
}

/** These are neither white space nor the start of a formula, which matters at the ends of a cell. */
const AT_EDGES = byteTable((character) => (/[\w.!?()[\]]/.test(character) ? 0 : NEEDS_DECODING));

/** Writes a table's records as CSV or TSV in UTF-8, with a cell for each of its fields. */
export class StoredLineWriter {
  private readonly inCells: Uint8Array;
  private output = Buffer.alloc(0);
  private length = 0;

  constructor(
    private readonly text: TableText,
    private readonly dialect: Dialect,
  ) {
    this.inCells = byteTable((character) => {
      if (character >= '\x80') return text.envelope.codec.isPlainUtf8 ? 0 : NEEDS_DECODING;
      // An ampersand may begin one of the catalog's escapes.
      if (character === '&' || character === '"') return NEEDS_DECODING;
      return dialect.cell(`a${character}a`).startsWith('"') ? NEEDS_QUOTES : 0;
    });
  }

  linesOf(records: Iterable<number>): Buffer {
    const { text, dialect } = this;
    let position = -1;
    let composer = Buffer.alloc(0);
    this.length = 0;
    for (const record of records) {
      if (position !== text.positionOf(record)) {
        position = text.positionOf(record);
        if (text.columns.hasComposer) composer = Buffer.from(dialect.cell(text.nameAt(position)) + dialect.separator);
      }
      this.addLine(composer, text.sectionAt(position), record - text.firstRecordOf(position));
    }
    return Buffer.from(this.output.subarray(0, this.length));
  }

  private addLine(composer: Buffer, section: Section, record: number): void {
    const { dialect, inCells } = this;
    const { width } = this.text.columns;
    const { bytes } = section;
    const separator = dialect.separator.charCodeAt(0);
    let start = section.startOf(record);
    const limit = section.endOfLine(start);
    this.reserve(composer.length + (limit - start) * MOST_GROWTH + (width + 1) * MOST_ADDED_TO_CELL);
    this.copy(composer, 0, composer.length);
    for (let column = 0; column < width; column++) {
      if (column > 0) this.output[this.length++] = separator;
      let needs = 0;
      let end = start;
      for (; end < limit && bytes[end] !== BAR; end++) needs |= inCells[bytes[end] as number] as number;
      if (end > start) {
        needs |= (AT_EDGES[bytes[start] as number] as number) | (AT_EDGES[bytes[end - 1] as number] as number);
        if (needs & NEEDS_DECODING) this.write(dialect.cell(section.cell(record, column)));
        else {
          if (needs) this.output[this.length++] = QUOTE;
          this.copy(bytes, start, end);
          if (needs) this.output[this.length++] = QUOTE;
        }
      }
      start = end + 1;
    }
    for (let at = 0; at < dialect.lineEnd.length; at++) this.output[this.length++] = dialect.lineEnd.charCodeAt(at);
  }

  private write(text: string): void {
    this.length += this.output.write(text, this.length);
  }

  /** For so few bytes, a loop is quicker than `Buffer.copy`. */
  private copy(bytes: Buffer, start: number, end: number): void {
    const { output } = this;
    let { length } = this;
    for (let at = start; at < end; at++) output[length++] = bytes[at] as number;
    this.length = length;
  }

  private reserve(more: number): void {
    if (this.length + more > this.output.length) this.output = Buffer.concat([this.output], 2 * (this.length + more));
  }
}
