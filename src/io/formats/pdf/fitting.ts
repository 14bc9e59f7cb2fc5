import { clip, graphemes } from '../../../model/text/display.js';
import type { Pen, Type } from './pen.js';

/** Text, and the type in which it fits its room. */
export interface Fitted {
  readonly text: string;
  readonly type: Type;
  readonly width: number;
}

/** Text shrinks to this share of its size before it is cut. Shelf marks and parts are bold, and little use cut. */
const LEAST_SHARE = { regular: 0.75, bold: 0.5 };
/** In points. */
const SMALLEST_SIZE = 5;
/** More than any label shows, which bounds the measuring. */
const MOST_CHARACTERS = 240;

function onOneLine(value: string): string {
  return clip(value.normalize('NFC').replace(/\s+/g, ' ').trim(), MOST_CHARACTERS);
}

function cutTo(pen: Pen, text: string, width: number, type: Type): string {
  let head = '';
  let used = pen.measure('…', type);
  for (const grapheme of graphemes(text)) {
    used += pen.measure(grapheme, type);
    if (used > width) break;
    head += grapheme;
  }
  return `${head.trimEnd()}…`;
}

/** One line, made smaller if that is enough, and otherwise also cut with an ellipsis. */
export function fitLine(pen: Pen, value: string, width: number, usual: Type): Fitted {
  const whole = onOneLine(value);
  const needed = usual.size * Math.min(1, width / (pen.measure(whole, usual) || 1));
  const least = Math.max(usual.size * LEAST_SHARE[usual.font], SMALLEST_SIZE);
  const type = { ...usual, size: Math.max(needed, least) };
  const text = needed < least ? cutTo(pen, whole, width, type) : whole;
  return { text, type, width: pen.measure(text, type) };
}

/** At most `most` lines, of which the last takes what is left. */
export function fitLines(pen: Pen, value: string, width: number, usual: Type, most: number): Fitted[] {
  const whole = onOneLine(value);
  if (most <= 1) return [fitLine(pen, whole, width, usual)];
  const smaller = { ...usual, size: Math.max(usual.size * 0.85, SMALLEST_SIZE) };
  const type = pen.wrap(whole, width, usual).length <= most ? usual : smaller;
  const lines = pen.wrap(whole, width, type);
  const texts =
    lines.length <= most
      ? lines
      : [...lines.slice(0, most - 1), cutTo(pen, `${lines[most - 1]} ${lines[most]}`, width, type)];
  return texts.map((text) => ({ text, type, width: pen.measure(text, type) }));
}
