import { memoize } from '../../model/memoize.js';
import type { Span as Range } from '../../model/query/query.js';
import { clip, fit, graphemes, headOf, widthOf } from '../../model/text/display.js';

/** Marks the cell where the terminal's own cursor belongs. The painter takes it out. */
export const CARET_CODE = 53;

/** SGR codes. Each style still shows without its color, as NO_COLOR asks. The terminal's palette picks the tones. */
const STYLES = {
  plain: [],
  strong: [1],
  faint: [2],
  // Not colored: labels are repainted at each move of the cursor, and a fixed color takes many bytes.
  label: [1],
  key: [1, 36],
  active: [36],
  selected: [7],
  match: [1, 4, 35],
  field: [4],
  ghost: [2, 4],
  done: [32],
  problem: [1, 31],
  caret: [CARET_CODE],
} as const;
const END_CODES: Readonly<Record<number, number>> = { 1: 22, 2: 22, 4: 24, 7: 27, [CARET_CODE]: 55 };

export type Style = keyof typeof STYLES;

/** Text that is already safe for a terminal. */
export interface Span {
  readonly text: string;
  readonly styles: readonly Style[];
}

export type Line = readonly Span[];

export function span(text: string, ...styles: Style[]): Span {
  return { text, styles };
}

export function gap(width: number, ...styles: Style[]): Span {
  return span(' '.repeat(Math.max(0, width)), ...styles);
}

export function lineWidth(line: Line): number {
  return line.reduce((width, { text }) => width + widthOf(text), 0);
}

export function styled(line: Line, style: Style): Line {
  return line.map(({ text, styles }) => ({ text, styles: [...styles, style] }));
}

/** Exactly this wide. */
export function fitLine(line: Line, width: number): Line {
  const fitted: Span[] = [];
  let left = width;
  for (const { text, styles } of line) {
    const used = widthOf(text);
    if (used > left) return [...fitted, { text: fit(text, left), styles }];
    fitted.push({ text, styles });
    left -= used;
  }
  return [...fitted, gap(left)];
}

/** Blanks some columns, and with them any wide character that they would cut in two. */
export function blankOut(line: Line, start: number, end: number): Line {
  let column = 0;
  return line.map(({ text, styles }) => {
    let kept = '';
    for (const grapheme of graphemes(text)) {
      const width = widthOf(grapheme);
      kept += column + width > start && column < end ? ' '.repeat(width) : grapheme;
      column += width;
    }
    return { text: kept, styles };
  });
}

/** Shown text, with the given ranges of it styled as matches. */
export function highlighted(text: string, ranges: readonly Range[], offset = 0): Line {
  const line: Span[] = [];
  let at = 0;
  for (const range of ranges) {
    const start = Math.max(at, range.start - offset);
    const end = Math.min(text.length, range.end - offset);
    if (start >= end) continue;
    line.push(span(text.slice(at, start)), span(text.slice(start, end), 'match'));
    at = end;
  }
  return [...line, span(text.slice(at))];
}

/** What begins and ends a span, by the names of its styles. */
const codesAround = memoize((styles) => {
  const codes = [...new Set(styles.split(',').flatMap((style) => STYLES[style as Style]))];
  return [codes, codes.map((code) => END_CODES[code] ?? 39)].map((each) =>
    each.map((code) => `\x1b[${code}m`).join(''),
  );
}, Infinity);

export function toAnsi(line: Line): string {
  let ansi = '';
  for (const { text, styles } of line) ansi += text && styles.length > 0 ? codesAround(styles.join()).join(text) : text;
  return ansi;
}

export interface Border {
  readonly width: number;
  readonly title?: string;
  /** At the right of the top border. */
  readonly note?: string;
  readonly active?: boolean;
}

export function border(corners: string, { width, title, note, active }: Border): Line {
  const style = active ? 'active' : 'faint';
  const right = note ? ` ${headOf(note, width - 6)} ` : '';
  const left = title ? ` ${clip(title, width - widthOf(right) - 5)} ` : '';
  const rule = '─'.repeat(Math.max(0, width - 2 - widthOf(left) - widthOf(right)));
  return [
    span(corners.charAt(0), style),
    span(left, 'strong'),
    span(rule, style),
    span(right),
    span(corners.charAt(1), style),
  ];
}

export function sides(lines: readonly Line[], height: number, { width, active }: Border): Line[] {
  const side = span('│', active ? 'active' : 'faint');
  return Array.from({ length: height }, (_, row) => [side, ...fitLine(lines[row] ?? [], width - 2), side]);
}

/** The lines in a box with `height` rows inside. */
export function boxed(lines: readonly Line[], height: number, frame: Border, footnote?: string): Line[] {
  return [
    border('┌┐', frame),
    ...sides(lines, height, frame),
    border('└┘', { ...frame, title: undefined, note: footnote }),
  ];
}

export function sideBySide(...panes: readonly (readonly Line[])[]): Line[] {
  return Array.from({ length: Math.max(...panes.map((pane) => pane.length)) }, (_, row) =>
    panes.flatMap((pane) => pane[row] ?? []),
  );
}
