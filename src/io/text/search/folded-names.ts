import { fold } from '../../../model/text/fold.js';
import { LF } from '../envelope.js';
import type { Composer } from '../filing.js';
import { BAR } from '../section.js';

const SPACE = 0x20;
const AMPERSAND = 0x26;

/** The composers' folded names, one to a line. Most are plain ASCII, and are folded together without being decoded. */
export function foldedHeadings(composers: readonly Composer[]): string {
  const pieces: string[] = [];
  const plain = Buffer.allocUnsafe(composers.reduce((size, { first }) => size + first.body - first.start + 1, 0));
  let length = 0;
  for (const { first } of composers) {
    const { bytes } = first;
    const start = first.start + 1;
    const end = first.hasHeading ? first.endOfLine(start) : start;
    let isPlain = end > start && bytes[start] !== SPACE && bytes[end - 1] !== SPACE;
    for (let at = start; isPlain && at < end; at++) {
      const byte = bytes[at] as number;
      isPlain = byte >= SPACE && byte < 0x80 && byte !== AMPERSAND && byte !== BAR;
      plain[length + at - start] = byte;
    }
    if (isPlain) length += end - start;
    else {
      pieces.push(plain.toString('latin1', 0, length).toLowerCase(), fold(first.name));
      length = 0;
    }
    plain[length++] = LF;
  }
  return pieces.join('') + plain.toString('latin1', 0, Math.max(0, length - 1)).toLowerCase();
}
