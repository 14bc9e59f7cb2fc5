import { type CellObject, read, set_cptable, type WorkBook, type WorkSheet } from '@e965/xlsx';
import * as codePages from '@e965/xlsx/dist/cpexcel';
import type { Work } from '../../../model/pace.js';
import { messageOf, Refusal } from '../../../model/refusal.js';
import { passwordProtected } from '../common/limits.js';
import { SizeLimit } from '../common/memory.js';
import { Grid } from '../sheets/grid.js';
import type { Sheet } from '../sheets/sheet.js';

const STEP = 500;

// Excel 95 and older keep their text in a code page.
set_cptable(codePages);

export function parseWorkbook(bytes: Buffer, name: string): WorkBook {
  // SheetJS reports oddities on the console, which would garble the screen. It has no option against that.
  const { error: report, log } = console;
  Object.assign(console, { error() {}, log() {} });
  try {
    return read(bytes, { dense: true, cellNF: true, cellFormula: false, cellHTML: false, dateNF: 'yyyy-mm-dd' });
  } catch (error) {
    if (/password|encrypt/i.test(messageOf(error))) throw passwordProtected(name);
    throw new Refusal(
      `${name} is damaged, or is not a workbook. Open it in a spreadsheet, and save it as .xlsx or .csv.`,
    );
  } finally {
    Object.assign(console, { error: report, log });
  }
}

function* sheetOf(name: string, data: WorkSheet, shown: (cell: CellObject) => string, limit: SizeLimit): Work<Sheet> {
  const grid = new Grid(limit);
  // By their keys, since the arrays are sparse and can be billions long.
  const rows = Object.entries<CellObject[]>(data['!data'] ?? []);
  for (const [done, [index, cells]] of rows.entries()) {
    if (!grid.needsRows) break;
    const number = Number(index) + 1;
    for (const [column, cell] of Object.entries(cells ?? [])) {
      if (!cell || cell.t === 'z') continue;
      const text = cell.t === 'e' ? (cell.w ?? '') : shown(cell);
      grid.put(number, Number(column), text);
      if (cell.t === 'n') limit.add('characters', text.length);
      if (cell.t === 'e') grid.warn(number, Number(column), `shows the error ${text}`);
    }
    grid.endRow(number);
    if (done % STEP === 0) yield done / rows.length;
  }
  const merges = (data['!merges'] ?? []).map(({ s, e }) => ({ column: s.c, top: s.r + 1, bottom: e.r + 1 }));
  return grid.sheet(name, merges);
}

/** `shown` gives the text of a cell. */
export function* sheetsOf(book: WorkBook, fileName: string, shown: (cell: CellObject) => string): Work<Sheet[]> {
  const limit = new SizeLimit(fileName);
  const sheets: Sheet[] = [];
  for (const [index, name] of book.SheetNames.entries()) {
    const sheet = yield* sheetOf(name, book.Sheets[name] ?? {}, shown, limit);
    sheets.push({ ...sheet, isHidden: !!book.Workbook?.Sheets?.[index]?.Hidden });
  }
  return sheets;
}
