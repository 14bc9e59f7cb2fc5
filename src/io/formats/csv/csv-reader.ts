import { findHeader } from '../../../model/import/columns/header.js';
import { addCell, WIDEST_ROW } from '../../../model/import/source/cells.js';
import type { ReadOptions, Source, SourceRow, Warning } from '../../../model/import/source/source.js';
import type { Work } from '../../../model/pace.js';
import { MemoryBudget } from '../common/memory.js';
import { unguardFormula } from '../common/spreadsheet-text.js';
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
function quotedCell(text: string, open: number, separator: string, shape: Shape): Cell | undefined {
  let strays = 0;
  for (let quote = text.indexOf('"', open + 1); quote >= 0; quote = text.indexOf('"', quote + 1)) {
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
      value: value.replaceAll('""', '"'),
      end,
      doubt: mayHoldRows ? 'has a cell of several lines, which may be rows after a stray quote' : undefined,
    };
  }
  return undefined;
}

function readCell(text: string, start: number, separator: string, shape: Shape): Cell {
  const first = afterSpaces(text, start);
  const quoted = text[first] === '"' ? quotedCell(text, first, separator, shape) : undefined;
  if (quoted) return quoted;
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

function* readRows(
  text: string,
  separator: string,
  isExact: boolean,
  budget?: MemoryBudget,
): Work<{ rows: SourceRow[]; warnings: Warning[] }> {
  const rows: SourceRow[] = [];
  const warnings: Warning[] = [];
  let width = 0;
  let number = 0;
  for (let at = 0; at < text.length; ) {
    const cells: string[] = [];
    number++;
    do {
      const { value, end, doubt } = readCell(text, at, separator, {
        width: isExact ? 0 : width,
        left: width - cells.length,
      });
      if (doubt && cells.length < WIDEST_ROW) warnings.push({ row: number, text: doubt });
      // ="0042" is how spreadsheets are told to keep the zeros.
      addCell(cells, value.startsWith('="') ? value.replace(/^="([^"]*)"$/, '$1') : unguardFormula(value));
      at = end + 1;
    } while (text[at - 1] === separator);
    if (text[at - 1] === '\r' && text[at] === '\n') at++;
    if (width <= 1) width = cells.length;
    if (cells.some(Boolean)) {
      budget?.spendOnRow(cells.length);
      rows.push({ number, cells });
    }
    if (number % STEP === 0) yield at / text.length;
  }
  return { rows, warnings };
}

/** The separator that reveals the most known column names, and after that gives the most even rows. */
function findSeparator(text: string, { headerScore }: ReadOptions): string {
  const judged = Object.keys(SEPARATORS).map((separator) => {
    const reading = readRows(text.slice(0, SAMPLE), separator, false);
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

export function* readCsv(whole: string, name: string, options: ReadOptions, hasMark: boolean): Work<Source> {
  const announced = /^"?sep=(.)"?[^\r\n]*(\r\n?|\n)/i.exec(whole);
  const text = whole.slice(announced?.[0].length).replace(/[\x1a\0]+$/, '');
  const separator = announced?.[1] ?? findSeparator(text, options);
  const isExact = hasMark && /^composer(,[a-z]\w*)+\r\n/.test(text);
  const budget = new MemoryBudget(name);
  const { rows, warnings } = yield* isUnquotedExport(text)
    ? readUnquoted(text, budget)
    : readRows(text, separator, isExact, budget);
  return { name, format: `text separated by ${SEPARATORS[separator] ?? separator}`, rows, warnings, isExact };
}
