import { nameLikeness, type SurnameTest, shareOf } from '../columns/profile.js';
import type { SourceRow } from '../source/source.js';
import { loneCell } from './stray-rows.js';

/** A heading may have its dates, but a person's name alone is also a common title. Most must be names, then. */
const LIKE_NAMES = 0.65;

/**
 * Where composers head their works in the column of titles, the rows with each heading moved to a new last column.
 * Undefined where the rows of one cell are not names.
 */
export function withHeadingColumn(
  rows: readonly SourceRow[],
  width: number,
  isKnown: SurnameTest,
): SourceRow[] | undefined {
  const textOf = (row: SourceRow): string => row.cells[loneCell(row)]?.trim() ?? '';
  const heads = (row: SourceRow, index: number): boolean => {
    const next = rows[index + 1];
    return !!next && loneCell(row) >= 0 && loneCell(next) !== loneCell(row);
  };
  const headings = new Set(rows.filter(heads));
  if (headings.size === 0 || !headings.has(rows[0] as SourceRow)) return undefined;
  const likeness = (text: string): number => nameLikeness(text, isKnown);
  if (shareOf(Array.from(headings, textOf).slice(0, 200), likeness) < LIKE_NAMES) return undefined;
  return rows.map((row) =>
    headings.has(row) && likeness(textOf(row)) > 0
      ? { ...row, cells: [...Array.from({ length: width }, () => ''), textOf(row)] }
      : row,
  );
}
