import { spellingKey } from '../../text/fold.js';
import { quoted } from '../../text/wording.js';
import type { SourceRow, Warning } from '../source/source.js';

const TOTAL = /^((grand )?total[et]?|summ?[ea]?|gesamt|totaal|yhteensä):?$/i;
/** "--- Christmas ---", "Marches:" and the "B" of an alphabetical list. */
const DECORATED = /^([-=*_#~])\1.*|^[^:]+:$|^[-–*] ?\p{Lu} ?[-–*]$|^`+$/u;

export function leftOut({ number, sheet }: SourceRow, text: string): Warning {
  return { row: number, sheet, text, isLeftOut: true };
}

/** The position of a row's only value, or -1. */
export function loneCell({ cells }: SourceRow): number {
  const first = cells.findIndex((cell) => cell.trim());
  return cells.findLastIndex((cell) => cell.trim()) === first ? first : -1;
}

/** Whole, in part, or with a cell or two that differ. */
export function headerRepeatTest(headers: readonly string[]): (row: SourceRow | undefined) => boolean {
  const keys = headers.map(spellingKey);
  // Every cell of the file is tried, and folding them all would be most of an import's time.
  const initials = headers.map((header) => header.trim().charAt(0).toLowerCase());
  const beginsAlike = (cell: string, position: number): boolean =>
    !!keys[position] && cell.trim().charAt(0).toLowerCase() === initials[position];
  const isHeader = (cell: string, position: number): boolean =>
    Math.abs(cell.length - (headers[position]?.length ?? 0)) <= 4 &&
    beginsAlike(cell, position) &&
    spellingKey(cell) === keys[position];
  return (row) => {
    if (!row?.cells.some(isHeader)) return false;
    const same = row.cells.filter(isHeader).length;
    const others = row.cells.filter((cell) => cell.trim()).length - same;
    return others <= (same - 1) / 2;
  };
}

export function isTotal({ cells }: SourceRow, title: number): boolean {
  const [first = '', ...rest] = cells.map((cell) => cell.trim()).filter(Boolean);
  return (
    TOTAL.test(first) &&
    (!cells[title]?.trim() || (cells[title]?.trim() === first && rest.length > 0 && rest.every(Number)))
  );
}

/**
 * Rows of one cell that head the rows below, instead of naming a work. A lone title is a work, unless something sets
 * it apart: a blank row above, the header below, capitals or decoration.
 */
export function findBanners(
  rows: readonly SourceRow[],
  title: number,
  repeatsHeader: (row: SourceRow | undefined) => boolean,
  hasHeader: boolean,
): Set<SourceRow> {
  const lone = rows.map(loneCell);
  const followsGap = (index: number): boolean =>
    (rows[index]?.number ?? 0) > (rows[index - 1]?.number ?? Number.POSITIVE_INFINITY) + 1;
  const isCapitals = (text = ''): boolean => /\p{Lu}/u.test(text) && !/\p{Ll}/u.test(text);
  const full = rows.flatMap((_, index) => (lone[index] === -1 ? index : []));
  const isRare = (test: (index: number) => boolean): boolean => full.filter(test).length < full.length / 5;
  if (full.length === rows.length) return new Set();
  const areGapsTelling = isRare(followsGap);
  const areCapitalsTelling = isRare((index) => isCapitals(rows[index]?.cells[title]));
  const letters = rows.filter(({ cells }, index) => /^\p{Lu}$/u.test(cells[lone[index] ?? -1]?.trim() ?? '')).length;
  return new Set(
    rows.filter((row, index) => {
      const text = row.cells[lone[index] ?? -1]?.trim();
      if (!text || repeatsHeader(row) || full.length === 0) return false;
      if (lone[index] !== title || DECORATED.test(text) || repeatsHeader(rows[index + 1])) return true;
      // Above a list with no header stands its own title.
      if (!hasHeader && index < (full[0] ?? 0) && full.length > rows.length / 2) return true;
      if (lone[index + 1] !== -1) return false;
      if (/^\p{Lu}$/u.test(text)) return letters > 1;
      return (areGapsTelling && followsGap(index)) || (areCapitalsTelling && isCapitals(text) && text.length > 4);
    }),
  );
}

export function describeBanner(row: SourceRow, isHandedDown: (position: number) => boolean): Warning {
  const text = row.cells.find((cell, position) => cell.trim() && !isHandedDown(position));
  return leftOut(row, `has nothing but ${quoted(text?.trim() ?? '')}, and is left out`);
}
