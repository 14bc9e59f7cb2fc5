import { graphemes, isNarrow, visible, widthOf } from '../../model/text/display.js';
import { CARET_CODE } from '../views/line.js';
import { asciiFor } from './ascii.js';

interface Cell {
  readonly text: string;
  /** The SGR codes in force, joined by semicolons. */
  readonly style: string;
}

interface PaintedRow {
  readonly source: string;
  readonly cells: readonly Cell[];
  /** Every cell takes one column, so a part of the row can be repainted by its position. */
  readonly isNarrow: boolean;
  readonly caret?: number;
}

export interface Abilities {
  readonly color: boolean;
  readonly utf8: boolean;
}

const BLANK: Cell = { text: ' ', style: '' };
const EMPTY_ROW: PaintedRow = { source: '', cells: [], isNarrow: true };
/** Unchanged cells between two changes are repainted, up to the number of bytes that moving past them would take. */
const SHORTEST_SKIP = 8;

function isEndedBy(code: number, end: number): boolean {
  if (end === 22) return code <= 2;
  if (end === 39 || end === 49) return code >= end - 9 && code < end;
  return end === 0 || end === code + 20 || (end === 55 && code === CARET_CODE);
}

/** Turns Ink's whole frames into the few bytes that make the terminal show them. */
export class Painter {
  private rows: PaintedRow[] = [];
  private style = '';
  private caret = '';

  constructor(private readonly abilities: Abilities) {}

  /** Clears the screen, so that the next frame is painted in full. */
  reset(): string {
    [this.rows, this.style, this.caret] = [[], '', ''];
    return '\x1b[0m\x1b[?25l\x1b[H\x1b[2J';
  }

  paint(frame: string, height: number): string {
    const sources = frame.split('\n');
    let [output, caret] = ['', ''];
    for (let y = 0; y < height; y++) {
      const [old = EMPTY_ROW, source = ''] = [this.rows[y], sources[y]];
      const row = source === old.source ? old : this.parse(source);
      if (row !== old) output += this.repaint(y, old, row);
      if (row.caret !== undefined) caret = `\x1b[${y + 1};${row.caret + 1}H`;
      this.rows[y] = row;
    }
    if (!output && caret === this.caret) return '';
    const shown = caret && !this.caret ? '\x1b[?25h' : '';
    const hidden = this.caret && !caret ? '\x1b[?25l' : '';
    this.caret = caret;
    return hidden + output + this.switchTo('') + caret + shown;
  }

  private parse(source: string): PaintedRow {
    const cells: Cell[] = [];
    let codes: number[] = [];
    let caret: number | undefined;
    let narrow = true;
    for (const [index, part] of source.split(/\x1b\[([\d;]*)m/).entries()) {
      if (index % 2) {
        for (const code of part.split(';').map(Number)) {
          const isEnd = code === 0 || (code >= 22 && code <= 29) || [39, 49, 55].includes(code);
          codes = isEnd ? codes.filter((active) => !isEndedBy(active, code)) : [...codes, code];
        }
      } else if (part) {
        if (codes.includes(CARET_CODE)) caret ??= widthOf(cells.map((cell) => cell.text).join(''));
        const style = codes
          .filter((code) => code !== CARET_CODE && (this.abilities.color || code < 30))
          .sort()
          .join(';');
        narrow &&= isNarrow(part);
        for (const text of graphemes(visible(part)))
          cells.push({ text: this.abilities.utf8 ? text : asciiFor(text), style });
      }
    }
    return { source, cells, isNarrow: narrow, caret };
  }

  private switchTo(style: string): string {
    if (style === this.style) return '';
    const code = this.style && style ? `0;${style}` : style;
    this.style = style;
    return `\x1b[${code}m`;
  }

  private write(y: number, x: number, cells: readonly Cell[]): string {
    return `\x1b[${y + 1};${x + 1}H${cells.map((cell) => this.switchTo(cell.style) + cell.text).join('')}`;
  }

  private repaint(y: number, old: PaintedRow, row: PaintedRow): string {
    if (!old.isNarrow || !row.isNarrow)
      return `${this.switchTo('')}\x1b[${y + 1}H\x1b[2K${this.write(y, 0, row.cells)}`;
    const { cells } = row;
    const stretches: [number, number][] = [];
    for (const [x, { text, style }] of cells.entries()) {
      const was = old.cells[x] ?? BLANK;
      if (text === was.text && style === was.style) continue;
      const last = stretches.at(-1);
      if (last && x - last[1] < SHORTEST_SKIP) last[1] = x + 1;
      else stretches.push([x, x + 1]);
    }
    const changed = stretches.map(([start, end]) => this.write(y, start, cells.slice(start, end))).join('');
    return cells.length < old.cells.length
      ? `${changed}${this.switchTo('')}${this.write(y, cells.length, [])}\x1b[K`
      : changed;
  }
}
