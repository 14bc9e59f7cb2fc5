import { graphemes, isNarrow, visible, widthOf } from '../../model/text/display.js';
import { CARET_CODE } from '../drawing/line.js';
import { asciiFor } from './ascii.js';
import type { Palette } from './palette.js';

export interface Cell {
  readonly text: string;
  /** The SGR codes in force, joined by semicolons. */
  readonly style: string;
}

export interface PaintedRow {
  readonly source: string;
  readonly cells: readonly Cell[];
  /** Every cell takes one column, so a part of the row can be repainted by its position. */
  readonly isNarrow: boolean;
  readonly caret?: number;
}

export interface Abilities {
  readonly color: boolean;
  /** Without one, colors are sent by their names. */
  readonly palette?: Palette;
  readonly utf8: boolean;
}

export const BLANK: Cell = { text: ' ', style: '' };
export const EMPTY_ROW: PaintedRow = { source: '', cells: [], isNarrow: true };

function isEndedBy(code: number, end: number): boolean {
  if (end === 22) return code <= 2;
  if (end === 39 || end === 49) return code >= end - 9 && code < end;
  return end === 0 || end === code + 20 || (end === 55 && code === CARET_CODE);
}

/** One line of a frame, as the cells that a terminal should show. */
export function parseRow(source: string, abilities: Abilities): PaintedRow {
  const cells: Cell[] = [];
  let codes: number[] = [];
  let caret: number | undefined;
  let narrow = true;
  for (const [index, part] of source.split(/\x1b\[([\d;]*)m/).entries()) {
    if (index % 2) {
      for (const code of part.split(';').map(Number)) {
        const isEnd = code === 0 || (code >= 22 && code <= 29) || [39, 49, 55].includes(code);
        // One color takes the place of another, with no end between them.
        const ending = code >= 30 && code < 38 ? 39 : isEnd ? code : undefined;
        if (ending !== undefined) codes = codes.filter((active) => !isEndedBy(active, ending));
        if (!isEnd) codes = [...codes, code];
      }
    } else if (part) {
      if (codes.includes(CARET_CODE)) caret ??= widthOf(cells.map((cell) => cell.text).join(''));
      const style = codes
        .filter((code) => code !== CARET_CODE && (abilities.color || code < 30))
        .sort()
        .flatMap((code) => (abilities.palette && code >= 30 ? (abilities.palette[code] ?? []) : String(code)))
        .join(';');
      narrow &&= isNarrow(part);
      for (const text of graphemes(visible(part))) cells.push({ text: abilities.utf8 ? text : asciiFor(text), style });
    }
  }
  return { source, cells, isNarrow: narrow, caret };
}

export function isSame(a: Cell = BLANK, b: Cell = BLANK): boolean {
  return a.text === b.text && a.style === b.style;
}
