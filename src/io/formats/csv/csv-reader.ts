import { findHeader } from '../../../model/import/columns/header.js';
import { addCell, WIDEST_ROW } from '../../../model/import/source/cells.js';
import type { ReadOptions, Source, SourceRow, Warning } from '../../../model/import/source/source.js';
import type { Work } from '../../../model/pace.js';
import { CellPool } from '../common/cell-pool.js';
import type { TextInput } from '../common/file-format.js';
import { SizeLimit } from '../common/memory.js';
import { startOf } from '../common/pieced-text.js';
import { unguardFormula } from '../common/spreadsheet-text.js';
import { TextWindow } from './text-window.js';
import { isUnquotedExport, readUnquoted } from './unquoted-export.js';

// Written here because CSV libraries either stop at a stray quote or let it swallow the rows that follow.

const SEPARATORS: Readonly<Record<string, string>> = { ',': 'commas', ';': 'semicolons', '\t': 'tabs', '|': 'bars' };
const SAMPLE = 1 << 16;
const STEP = 500;

interface Cell {
  readonly value: string;
  /** Where its separator or line end is. */
  readonly end: number;
  readonly doubt?: string;
}

function isEdge(character: string | undefined, separator: string): boolean {
  return character === undefined || character === separator || character === '\n' || character === '\r';
}

function afterSpaces(text: string, start: number): number {
  let at = start;
  while (text[at] === ' ') at++;
  return at;
}

/** How many cells a row has, and how many of them are still to come. 0 where that is not known. */
interface Shape {
  readonly width: number;
  readonly left: number;
}

/** Its first line ends the row and the lines after it are rows, so the opening quote was a slip. */
function holdsRows(value: string, separator: string, { width, left }: Shape): boolean {
  const [first, ...middle] = value
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split(separator).length);
  return width > 2 && first === left && middle.length > 0 && middle.every((cells) => cells === width);
}

/** A quoted cell, if the quote at `open` is closed at a cell's edge. After an undoubled quote it must close on that line. */
function quotedCell(window: TextWindow, open: number, separator: string, shape: Shape): Cell | undefined {
  let strays = 0;
  for (let quote = window.nextQuote(open + 1); quote >= 0; quote = window.nextQuote(quote + 1)) {
    const { text } = window;
    const end = afterSpaces(text, quote + 1);
    const isUnpaired = strays % 2 === 1;
    if (text[quote + 1] === '"' && !(isUnpaired && isEdge(text[quote + 2], separator))) {
      quote++;
      continue;
    }
    const value = text.slice(open + 1, quote);
    const spansLines = /[\r\n]/.test(value);
    if (!isEdge(text[end], separator)) {
      if (spansLines || (isEdge(text[quote - 1], separator) && value)) return undefined;
      strays++;
      continue;
    }
    const closesAnother = isUnpaired && text[quote - 1] !== '"' && value.includes(separator);
    if (closesAnother || (spansLines && (strays > 0 || holdsRows(value, separator, shape)))) return undefined;
    const mayHoldRows = spansLines && shape.width > 1 && value.split(separator).length >= shape.width;
    return {
      value: value.includes('"') ? value.replaceAll('""', '"') : value,
      end,
      doubt: mayHoldRows ? 'has a cell of several lines, which may be rows after a stray quote' : undefined,
    };
  }
  return undefined;
}

function readCell(window: TextWindow, start: number, separator: string, shape: Shape): Cell {
  const first = afterSpaces(window.text, start);
  const quoted = window.text[first] === '"' ? quotedCell(window, first, separator, shape) : undefined;
  if (quoted) return quoted;
  const { text } = window;
  let end = start;
  while (!isEdge(text[end], separator)) end++;
  const value = text.slice(start, end).trim();
  return {
    value,
    end,
    doubt:
      text[first] === '"' && !value.includes('"', 1)
        ? 'has a quote that is never closed, which is kept as text'
        : undefined,
  };
}

/** `length` is about that of the text, to tell the progress by. */
function* readRows(
  pieces: Iterable<string>,
  length: number,
  separator: string,
  isExact: boolean,
  limit?: SizeLimit,
): Work<{ rows: SourceRow[]; warnings: Warning[] }> {
  const rows: SourceRow[] = [];
  const warnings: Warning[] = [];
  const window = new TextWindow(pieces);
  const pools: CellPool[] = [];
  let width = 0;
  let number = 0;
  const readRow = (start: number): number => {
    const cells: string[] = [];
    let at = start;
    do {
      const { value, end, doubt } = readCell(window, at, separator, {
        width: isExact ? 0 : width,
        left: width - cells.length,
      });
      if (doubt && cells.length < WIDEST_ROW) warnings.push({ row: number, text: doubt });
      // ="0042" is how spreadsheets are told to keep the zeros.
      const cell = value.startsWith('="') ? value.replace(/^="([^"]*)"$/, '$1') : unguardFormula(value);
      pools[cells.length] ??= new CellPool();
      addCell(cells, (pools[cells.length] as CellPool).shared(cell));
      at = end + 1;
    } while (window.text[at - 1] === separator);
    if (width <= 1) width = cells.length;
    if (cells.some(Boolean)) {
      limit?.addRow(cells.length);
      // A copy has no room to spare, where an array that has grown has as much again.
      rows.push({ number, cells: cells.slice() });
    }
    return window.text[at - 1] === '\r' && window.text[at] === '\n' ? at + 1 : at;
  };
  while (window.advance()) {
    for (let at = 0; at < window.text.length; ) {
      number++;
      at = readRow(at);
      if (number % STEP === 0) yield (window.passed + at) / length;
    }
  }
  return { rows, warnings };
}

/** The separator that reveals the most known column names, and after that gives the most even rows. */
function findSeparator(sample: string, { headerScore }: ReadOptions): string {
  const judged = Object.keys(SEPARATORS).map((separator) => {
    const reading = readRows([sample], sample.length, separator, false);
    let step = reading.next();
    while (!step.done) step = reading.next();
    const rows = step.value.rows.slice(0, 100);
    const { index, known } = findHeader(rows, headerScore);
    const widths = rows.map(({ cells }) => cells.length);
    const width = widths[index] ?? widths.toSorted((a, b) => a - b)[widths.length >> 1] ?? 1;
    const even = width > 1 || known > 0 ? widths.filter((other) => other === width).length : 0;
    // Commas also stand inside names, so with equal evidence another separator is the likelier.
    return { separator, known, even: even + (separator !== ',' && width > 1 ? 0.5 : 0) };
  });
  return judged.sort((a, b) => b.known - a.known || b.even - a.even)[0]?.separator ?? ',';
}

/** Without the first characters, and without the end-of-file marks and padding of old programs. */
function* trimmed(pieces: Iterable<string>, skipped: number): Generator<string> {
  let left = skipped;
  for (const piece of pieces) {
    const rest = piece.slice(left);
    left = Math.max(0, left - piece.length);
    yield rest.endsWith('\n') ? rest : rest.replace(/[\x1a\0]+$/, '');
  }
}

export function* readCsv(input: TextInput): Work<Source> {
  const { name, options, bytes } = input;
  const announced = /^"?sep=(.)"?[^\r\n]*(\r\n?|\n)/i.exec(input.start);
  const pieces = (): Iterable<string> => trimmed(input.pieces(), announced?.[0].length ?? 0);
  const whole = (): string => [...pieces()].join('');
  const sample = startOf(pieces(), SAMPLE);
  const separator = announced?.[1] ?? findSeparator(sample, options);
  const isExact = bytes[0] === 0xef && /^composer(,[a-z]\w*)+\r\n/.test(sample);
  const limit = new SizeLimit(name);
  const { rows, warnings } = yield* isUnquotedExport(sample, whole)
    ? readUnquoted(whole(), limit)
    : readRows(pieces(), bytes.length, separator, isExact, limit);
  return { name, format: `text separated by ${SEPARATORS[separator] ?? separator}`, rows, warnings, isExact };
}
