import { findHeader } from '../../../model/import/columns/header.js';
import type { ReadOptions, SourceRow, Warning } from '../../../model/import/source/source.js';
import type { Notice } from '../../../model/remedy.js';

/** A workbook's sheet, a page's table, or a list in a nested file. */
export interface Sheet {
  readonly name: string;
  /** Only those that hold something. */
  readonly rows: readonly SourceRow[];
  /** Absent where the header is among the rows. */
  readonly headers?: readonly string[];
  readonly handedDown?: readonly string[];
  /** The index of the row that the markup sets apart as the header. */
  readonly markedHeader?: number;
  readonly warnings?: readonly Warning[];
  readonly notes?: readonly Notice[];
  /** It is read only when it is named. */
  readonly isHidden?: boolean;
  /** The first row that has too many columns. It matters only if the sheet is read. */
  readonly wideRow?: number;
}

/** The index of the header among the rows, or -1, and how many of its names are known. */
export function headerOf(sheet: Sheet, { headerScore }: ReadOptions): { index: number; known: number } {
  if (sheet.headers) return { index: -1, known: headerScore(sheet.headers) };
  const found = findHeader(sheet.rows, headerScore);
  return found.index < 0 ? { index: sheet.markedHeader ?? -1, known: 0 } : found;
}

/** The number of cells up to the last filled one. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell.trim()) + 1;
}

export function widestOf(rows: readonly SourceRow[]): number {
  return rows.reduce((widest, { cells }) => Math.max(widest, filledWidth(cells)), 0);
}
