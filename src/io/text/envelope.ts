import { isUtf8 } from 'node:buffer';
import { Codec, type EncodingName } from './encoding.js';

/** A file's encoding, byte order mark, line ends and trailer, which a save writes back unchanged. */
export interface Envelope {
  readonly codec: Codec;
  readonly byteOrderMark: Buffer;
  /** Lines end in a bare CR, as on early Macs. In memory they end in LF. */
  readonly bareReturns: boolean;
  /** A DOS end-of-file mark, or the odd last byte of a UTF-16 file. */
  readonly trailer: Buffer;
}

export const BYTE_ORDER_MARKS: Readonly<Record<EncodingName, Buffer>> = {
  'utf-8': Buffer.from([0xef, 0xbb, 0xbf]),
  'utf-16le': Buffer.from([0xff, 0xfe]),
  'utf-16be': Buffer.from([0xfe, 0xff]),
  'windows-1252': Buffer.alloc(0),
};

export const LF = 0x0a;
export const CR = 0x0d;
const DOS_END = 0x1a;
const STRETCH = 1 << 24;

export function markedEncoding(bytes: Buffer): EncodingName | undefined {
  return (['utf-8', 'utf-16le', 'utf-16be'] as const).find((name) =>
    bytes.subarray(0, BYTE_ORDER_MARKS[name].length).equals(BYTE_ORDER_MARKS[name]),
  );
}

/** UTF-16 without a mark shows itself by zeros in every second byte. */
export function unmarkedUtf16(bytes: Buffer): EncodingName | undefined {
  const sample = bytes.subarray(0, 4096);
  const zerosAt = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (!sample.includes(0)) return undefined;
  const even = zerosAt(0);
  const odd = zerosAt(1);
  if (Math.max(even, odd) < sample.length / 16 || Math.min(even, odd) * 10 > Math.max(even, odd)) return undefined;
  // In UTF-16 even the first star or line end has its zero. Otherwise these are stray zeros in other text.
  const mark = sample.findIndex((byte) => byte === 0x2a || byte === LF);
  if (mark >= 0 && sample[mark ^ 1] !== 0) return undefined;
  if (Math.max(even, odd) < 2) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Half a surrogate pair has no UTF-8, so it gets the three bytes that its number would have. */
function fromUtf16(bytes: Buffer): Buffer {
  const pieces: Buffer[] = [];
  for (let start = 0; start < bytes.length; ) {
    let end = Math.min(bytes.length, start + STRETCH);
    if (end < bytes.length && bytes.readUInt16LE(end - 2) >> 10 === 0x36) end -= 2;
    for (const [index, text] of bytes
      .toString('utf16le', start, end)
      .split(/(\p{Cs})/u)
      .entries()) {
      const unit = text.charCodeAt(0);
      pieces.push(
        index % 2 ? Buffer.from([0xed, 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f)]) : Buffer.from(text),
      );
    }
    start = end;
  }
  return Buffer.concat(pieces);
}

function toUtf16(bytes: Buffer): Buffer {
  const pieces: Buffer[] = [];
  let start = 0;
  const convertUpTo = (limit: number): void => {
    while (start < limit) {
      const end = Math.min(limit, bytes.indexOf(LF, start + STRETCH) + 1 || limit);
      pieces.push(Buffer.from(bytes.toString('utf8', start, end), 'utf16le'));
      start = end;
    }
  };
  for (let at = bytes.indexOf(0xed); at >= 0; at = bytes.indexOf(0xed, at + 1)) {
    const [second = 0, third = 0] = bytes.subarray(at + 1, at + 3);
    if (second < 0xa0) continue;
    convertUpTo(at);
    pieces.push(Buffer.from(String.fromCharCode(0xd000 | ((second & 0x3f) << 6) | (third & 0x3f)), 'utf16le'));
    start = at + 3;
  }
  convertUpTo(bytes.length);
  return Buffer.concat(pieces);
}

function replaceByte(bytes: Buffer, from: number, to: number): Buffer {
  return Buffer.from(bytes.map((byte) => (byte === from ? to : byte)).buffer, 0, bytes.length);
}

/**
 * The codec for lines of a file that is not UTF-16. Any code page is read as Windows-1252, which keeps every byte: a
 * guess could change with the next edit, and the history's rows would then no longer be found.
 */
export async function codecFor(lines: Buffer, hasUtf8Mark: boolean): Promise<Codec> {
  if (isUtf8(lines)) return Codec.for('utf-8');
  const isMixed = hasUtf8Mark || (await (await import('./find-utf8.js')).hasUtf8Text(lines));
  return isMixed ? Codec.mixed() : Codec.for('windows-1252');
}

/** `isKnownUtf8` spares checking the bytes again. */
export async function unwrap(file: Buffer, isKnownUtf8 = false): Promise<{ envelope: Envelope; lines: Buffer }> {
  const marked = markedEncoding(file);
  const byteOrderMark = marked ? BYTE_ORDER_MARKS[marked] : Buffer.alloc(0);
  const declared = marked ?? unmarkedUtf16(file);
  const isUtf16 = declared === 'utf-16le' || declared === 'utf-16be';
  const end = file.length - (isUtf16 ? file.length % 2 : Number(file.at(-1) === DOS_END));
  let lines = file.subarray(byteOrderMark.length, end);
  if (isUtf16) lines = fromUtf16(declared === 'utf-16be' ? Buffer.from(lines).swap16() : lines);
  const bareReturns = !lines.includes(LF) && lines.includes(CR);
  if (bareReturns) lines = replaceByte(lines, CR, LF);
  const codec = await (isUtf16 || isKnownUtf8 ? Codec.for(declared ?? 'utf-8') : codecFor(lines, !!marked));
  return { envelope: { codec, byteOrderMark, bareReturns, trailer: Buffer.from(file.subarray(end)) }, lines };
}

export function wrapUp({ codec, byteOrderMark, bareReturns, trailer }: Envelope, lines: readonly Buffer[]): Buffer[] {
  const pieces = lines.map((piece) => {
    const ended = bareReturns ? replaceByte(piece, LF, CR) : piece;
    if (codec.name === 'utf-16le') return toUtf16(ended);
    return codec.name === 'utf-16be' ? toUtf16(ended).swap16() : ended;
  });
  return [byteOrderMark, ...pieces, trailer].filter((piece) => piece.length > 0);
}
