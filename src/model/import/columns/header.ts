import { Refusal } from '../../refusal.js';
import type { SourceRow } from '../source/source.js';
import type { SurnameTest } from './profile.js';
import { NUMERIC, nameLikeness, profileColumns, shareOf } from './profile.js';

/** A title and some notes may stand above the header, but not more rows than this. */
export const FARTHEST_HEADER = 40;

function filledCells({ cells }: SourceRow): number {
  return cells.filter((cell) => cell.trim()).length;
}

/** The first row that is about as wide as most, which is where a header would be. */
export function firstFullRow(rows: readonly SourceRow[]): number {
  const widths = rows.slice(0, FARTHEST_HEADER).map(filledCells);
  const usual = widths.toSorted((a, b) => a - b)[widths.length >> 1] ?? 0;
  return widths.findIndex((width) => width >= Math.min(2, usual) && width * 2 >= usual);
}

/** Which of the rows, none of them blank, is the header, and how many names it has that are known. -1 for none. */
export function findHeader(
  rows: readonly SourceRow[],
  score: (cells: readonly string[]) => number,
): { index: number; known: number } {
  const scores = rows.slice(0, FARTHEST_HEADER).map(({ cells }) => score(cells));
  const known = Math.max(0, ...scores);
  if (known >= 2) return { index: scores.indexOf(known), known };
  // One known word could as well be a value, so it counts only where a header would stand.
  const index = firstFullRow(rows);
  return scores[index] ? { index, known } : { index: -1, known: 0 };
}

/** The index of the row that a person says is the header. Row 0 means that there is none. */
export function headerAt(rows: readonly SourceRow[], number: number): number {
  const index = rows.findIndex((row) => row.number === number);
  if (index < 0 && number > 0)
    throw new Refusal(`Row ${number} is empty, so it cannot be the header. Give another row.`);
  return index;
}

/** The first full row, if it has only words, and stands over numbers or names that it is unlike. Otherwise -1. */
export function unnamedHeader(rows: readonly SourceRow[], isKnown: SurnameTest): number {
  const index = firstFullRow(rows);
  const cells = rows[index]?.cells.map((cell) => cell.trim()) ?? [];
  const isName = (value: string): boolean => nameLikeness(value, isKnown) >= 0.5;
  const below = profileColumns([], rows.slice(index + 1, index + 1 + FARTHEST_HEADER));
  const standsOver = (test: (value: string) => boolean): boolean =>
    below.some(({ sample }, position) => !!cells[position] && !test(cells[position]) && shareOf(sample, test) >= 0.9);
  const holdsData = cells.some((cell) => NUMERIC.test(cell) || nameLikeness(cell, isKnown) >= 0.8);
  return !holdsData && (standsOver((value) => NUMERIC.test(value)) || standsOver(isName)) ? index : -1;
}
