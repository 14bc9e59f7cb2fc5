import type { SourceRow } from '../../../model/import/source/source.js';
import type { Work } from '../../../model/pace.js';
import type { SizeLimit } from '../common/memory.js';
import { childrenNamed, type Element, parseXml } from '../common/xml-elements.js';
import { Grid } from '../sheets/grid.js';
import type { Merge } from '../sheets/merged-cells.js';
import type { Sheet } from '../sheets/sheet.js';
import { cellText, type Lookups } from './cell-text.js';

export interface Workbook extends Lookups {
  readonly fileName: string;
  /** For all its sheets, which are held until some are picked. */
  readonly limit: SizeLimit;
}

/** "C7" as its column from 0 and its row from 1. */
function placeOf(reference: string): [number, number] {
  const letters = /^[A-Z]*/.exec(reference)?.[0] ?? '';
  const column = [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);
  return [column - 1, Number(reference.slice(letters.length))];
}

function mergesIn(root: Element): Merge[] {
  return childrenNamed(childrenNamed(root, 'mergeCells')[0], 'mergeCell').map(({ attributes }) => {
    const [[column, top] = [0, 0], [, bottom] = [0, 0]] = attributes.ref?.split(':').map(placeOf) ?? [];
    return { column, top, bottom };
  });
}

export function* readWorksheet(xml: string, name: string, workbook: Workbook): Work<Sheet> {
  const { limit } = workbook;
  const grid = new Grid(limit);
  /** By column and text, so that a merged cell's copies are found too. */
  const formerTexts = new Map<string, string>();
  let number = 0;
  const readRow = (row: Element): void => {
    let column = -1;
    for (const cell of childrenNamed(row, 'c')) {
      const { r: place, s: style, t: type } = cell.attributes;
      column = place ? placeOf(place)[0] : column + 1;
      const [text, formerly = text] = cellText(cell, workbook);
      grid.put(number, column, text);
      if (formerly !== text) formerTexts.set(`${column} ${text}`, formerly);
      // A number's format can make its text far longer than the file has it.
      if (style && type !== 's') limit.add('characters', text.length);
      if (!text && childrenNamed(cell, 'f').length > 0 && type !== 'str')
        grid.warn(number, column, 'has a formula with no saved value; open the file in a spreadsheet and save it');
      if (type === 'e') grid.warn(number, column, `shows the error ${text}`);
    }
    grid.endRow(number);
  };
  const withFormer = (row: SourceRow): SourceRow => {
    const formerly = row.cells.map((text, column) => formerTexts.get(`${column} ${text}`) ?? text);
    if (formerly.every((text, column) => text === row.cells[column])) return row;
    limit.addRow(formerly.length);
    return { ...row, formerly };
  };
  const root = yield* parseXml(xml, workbook.fileName, (element) => {
    if (element.name !== 'row') return false;
    number = Number(element.attributes.r ?? number + 1);
    if (grid.needsRows) readRow(element);
    return true;
  });
  const sheet = grid.sheet(name, mergesIn(root));
  return formerTexts.size > 0 ? { ...sheet, rows: sheet.rows.map(withFormer) } : sheet;
}
