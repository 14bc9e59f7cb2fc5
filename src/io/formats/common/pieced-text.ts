import { LF } from '../../text/envelope.js';

/** A file's text. A reader that takes it in pieces never holds it all, which for a large file is hundreds of MB. */
export interface PiecedText {
  readonly text: string;
  /** Each piece but the last ends with a line feed. */
  pieces(): Iterable<string>;
}

const PIECE = 1 << 15;
const BYTE_ORDER_MARKS = /^\ufeff+/;

export function inOnePiece(text: string): PiecedText {
  return { text, pieces: () => [text] };
}

/** Decodes nothing until it is asked. */
export function piecedUtf8(bytes: Buffer, pieceBytes = PIECE): PiecedText {
  let whole: string | undefined;
  return {
    get text(): string {
      whole ??= bytes.toString('utf8').replace(BYTE_ORDER_MARKS, '');
      return whole;
    },
    *pieces(): Generator<string> {
      for (let start = 0, end = 0; start < bytes.length; start = end) {
        end = bytes.indexOf(LF, start + pieceBytes) + 1 || bytes.length;
        const piece = bytes.toString('utf8', start, end);
        yield start === 0 ? piece.replace(BYTE_ORDER_MARKS, '') : piece;
      }
    },
  };
}

/** The first characters of a text. */
export function startOf(pieces: Iterable<string>, length: number): string {
  let start = '';
  for (const piece of pieces) {
    start += piece;
    if (start.length >= length) break;
  }
  return start.slice(0, length);
}
