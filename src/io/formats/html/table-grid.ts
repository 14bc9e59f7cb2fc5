import { WIDEST_ROW } from '../../../model/import/source/cells.js';
import type { Work } from '../../../model/pace.js';
import type { SizeLimit } from '../common/memory.js';
import { Grid } from '../sheets/grid.js';
import type { Merge } from '../sheets/merged-cells.js';
import type { Sheet } from '../sheets/sheet.js';
import { attributeOf, type Element, elementsIn, textOf } from './page.js';

const STEP = 500;
/** Google Sheets publishes its row numbers, column letters and frozen edges as cells. */
const SHEET_FRAME = /\b(row-headers?|column-headers|freezebar|header-shim)\b/;

/** The rows of each of the head, the bodies and the foot, as their cells. */
function sectionsOf(table: Element): Element[][][] {
  const isGoogles = attributeOf(table, 'class').includes('waffle');
  const isCell = (cell: Element): boolean =>
    /^t[dh]$/.test(cell.tagName) && !(isGoogles && SHEET_FRAME.test(attributeOf(cell, 'class')));
  return elementsIn(table)
    .filter(({ tagName }) => /^t(head|body|foot)$/.test(tagName))
    .map((section) => elementsIn(section).map((row) => elementsIn(row).filter(isCell)));
}

/** A table's cells, each in the column where a browser shows it. Its rows are numbered on from `rowsBefore`. */
export function* gridOf(table: Element, rowsBefore: number, limit: SizeLimit): Work<Sheet> {
  const grid = new Grid(limit);
  const merges: Merge[] = [];
  let number = rowsBefore;
  let headerRow: number | undefined;
  for (const rows of sectionsOf(table)) {
    const lastRow = number + rows.length;
    /** For each column, the last row that a cell from above covers. */
    const coveredTo: number[] = [];
    for (const cells of rows) {
      if (++number % STEP === 0) yield 1;
      let column = 0;
      for (const cell of cells) {
        while ((coveredTo[column] ?? 0) >= number) column++;
        grid.put(number, column, textOf(cell));
        const height = Number.parseInt(attributeOf(cell, 'rowspan'), 10);
        const bottom = height === 0 ? lastRow : Math.min(lastRow, number + Math.max(1, height || 1) - 1);
        if (bottom > number) merges.push({ column, top: number, bottom });
        const end = column + Math.max(1, Number.parseInt(attributeOf(cell, 'colspan'), 10) || 1);
        for (; column < Math.min(end, WIDEST_ROW); column++) coveredTo[column] = bottom;
        column = end;
      }
      if (cells.length > 1 && cells.every(({ tagName }) => tagName === 'th')) headerRow ??= number;
      grid.endRow(number);
    }
  }
  const sheet = grid.sheet('', merges);
  const marked = sheet.rows.slice(0, 3).findIndex((row) => row.number === headerRow);
  return { ...sheet, markedHeader: marked < 0 ? undefined : marked };
}
