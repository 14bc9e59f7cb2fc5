import { Refusal } from '../../refusal.js';
import { cleanText } from '../../tables/check-row.js';
import { MOST_FIELDS } from '../../tables/table.js';

export function tidyCell(cell: string, isExact?: boolean): string {
  return isExact ? cleanText(cell) : cleanText(cell).normalize('NFC').trim();
}

/** A table's fields, and the composer. */
export const WIDEST_ROW = MOST_FIELDS + 1;

export function isTooWide(cells: readonly string[]): boolean {
  return cells.length > WIDEST_ROW && cells.findLastIndex((cell) => cell.trim()) >= WIDEST_ROW;
}

export function tooWide(row: number): Refusal {
  return new Refusal(`Row ${row} has more than ${MOST_FIELDS} columns, the most that a table can have. Remove some.`);
}

/** Adds a cell to a row. Past the widest row only one filled cell is kept, which is enough to refuse the row by. */
export function addCell(cells: string[], cell: string): void {
  if (cells.length < WIDEST_ROW || (cells.length === WIDEST_ROW && cell.trim())) cells.push(cell);
}
