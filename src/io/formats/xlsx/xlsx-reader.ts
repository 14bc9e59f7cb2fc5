import { posix } from 'node:path';
import { format as formatNumber } from 'numfmt';
import { FARTHEST_HEADER, findHeader } from '../../../model/import/header.js';
import type { ReadOptions, Source, SourceRow, Warning } from '../../../model/import/source.js';
import { tooWide, WIDEST_ROW } from '../../../model/import/structure.js';
import type { Work } from '../../../model/pace.js';
import { Refusal } from '../../../model/refusal.js';
import type { Notice } from '../../../model/remedy.js';
import { spellingKey } from '../../../model/text/fold.js';
import { quoted } from '../../../model/text/wording.js';
import { MemoryBudget } from '../common/memory.js';
import { OWN_SHEET, unescapeSheetText } from '../common/spreadsheet-text.js';
import { childrenNamed, type Element, parseXml } from '../common/xml-elements.js';
import { openZip } from '../common/zip.js';

// Read here, with numfmt, because spreadsheet libraries give a cell's value and not the text that the sheet shows.

/** The formats that a workbook names only by number. Excel shows 14 and 22 in the reader's own style; ISO is safe in all. */
const BUILT_IN_FORMATS: Readonly<Record<string, string>> = {
  1: '0',
  2: '0.00',
  3: '#,##0',
  4: '#,##0.00',
  9: '0%',
  10: '0.00%',
  11: '0.00E+00',
  12: '# ?/?',
  13: '# ??/??',
  14: 'yyyy-mm-dd',
  15: 'd-mmm-yy',
  16: 'd-mmm',
  17: 'mmm-yy',
  18: 'h:mm AM/PM',
  19: 'h:mm:ss AM/PM',
  20: 'h:mm',
  21: 'h:mm:ss',
  22: 'yyyy-mm-dd h:mm',
  37: '#,##0 ;(#,##0)',
  38: '#,##0 ;(#,##0)',
  39: '#,##0.00;(#,##0.00)',
  40: '#,##0.00;(#,##0.00)',
  45: 'mm:ss',
  46: '[h]:mm:ss',
  47: 'mm:ss.0',
  48: '##0.0E+0',
};
const DAYS_FROM_1900_TO_1904 = 1462;

interface Workbook {
  readonly strings: readonly string[];
  /** By a cell's style number. */
  readonly formats: readonly (string | undefined)[];
  readonly countsFrom1904: boolean;
  /** For all its sheets, which are held until one is picked. */
  readonly budget: MemoryBudget;
}

function richText(element: Element | undefined): string {
  const runs = [element, ...childrenNamed(element, 'r')].flatMap((run) => childrenNamed(run, 't'));
  return unescapeSheetText(runs.map((run) => run.text).join(''));
}

function shownNumber(number: number, pattern: string | undefined, { countsFrom1904 }: Workbook): string {
  // Where Excel would show a long barcode as 9.78E+12, every digit is kept.
  const plain = Number.isSafeInteger(number) ? String(number) : String(Number(number.toPrecision(15)));
  if (!pattern || /^(general|@)$/i.test(pattern)) return plain;
  const isDay = /[yd]/i.test(pattern.replace(/"[^"]*"|\[[^\]]*\]|\\./g, ''));
  return formatNumber(pattern, number + (isDay && countsFrom1904 ? DAYS_FROM_1900_TO_1904 : 0), {
    throws: false,
    invalid: plain,
    overflow: plain,
    nbsp: false,
  }).trim();
}

function shownText(cell: Element, workbook: Workbook): string {
  const { t: type, s: style } = cell.attributes;
  const value = childrenNamed(cell, 'v')[0]?.text ?? '';
  if (type === 'inlineStr') return richText(childrenNamed(cell, 'is')[0]);
  if (value === '') return '';
  if (type === 's') return workbook.strings[Number(value)] ?? '';
  if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
  if (type === 'd') return value.replace(/T00:00:00(\.0+)?Z?$/, '');
  if ((type && type !== 'n') || Number.isNaN(Number(value))) return unescapeSheetText(value);
  return shownNumber(Number(value), workbook.formats[Number(style ?? 0)], workbook);
}

/** "C7" as its column from 0 and its row from 1. */
function placeOf(reference: string): [number, number] {
  const letters = /^[A-Z]*/.exec(reference)?.[0] ?? '';
  const column = [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);
  return [column - 1, Number(reference.slice(letters.length))];
}

interface SheetRow extends SourceRow {
  readonly cells: string[];
}

interface Sheet {
  /** Only those that hold something. */
  readonly rows: SheetRow[];
  readonly warnings: Warning[];
  /** The first row that has too many columns. It matters only if this is the sheet to import. */
  wideRow?: number;
}

function readRow(element: Element, number: number, workbook: Workbook, sheet: Sheet): void {
  const cells: string[] = [];
  let column = -1;
  const warn = (text: string): void => {
    workbook.budget.spendOnRow(0);
    sheet.warnings.push({ row: number, text: `column ${column + 1} ${text}` });
  };
  for (const cell of childrenNamed(element, 'c')) {
    column = cell.attributes.r ? placeOf(cell.attributes.r)[0] : column + 1;
    const text = shownText(cell, workbook);
    if (text && column < WIDEST_ROW) cells[column] = text;
    else if (text.trim()) sheet.wideRow ??= number;
    // A number's format can make its text far longer than the file has it.
    if (cell.attributes.s && cell.attributes.t !== 's') workbook.budget.spend(text.length);
    if (!text && childrenNamed(cell, 'f').length > 0 && cell.attributes.t !== 'str')
      warn('has a formula with no saved value; open the file in a spreadsheet and save it');
    if (cell.attributes.t === 'e') warn(`shows the error ${text}`);
  }
  if (cells.length === 0) return;
  workbook.budget.spendOnRow(cells.length);
  sheet.rows.push({ number, cells: Array.from(cells, (cell) => cell ?? '') });
}

/** A cell merged down over several rows, as a composer's often is, belongs to each of them. */
function fillMerged(rows: readonly SheetRow[], merges: readonly Element[], budget: MemoryBudget): void {
  const indexes = new Map(rows.map((row, index) => [row.number, index]));
  const ranges = merges.map(({ attributes }) => {
    const [[column, top] = [0, 0], [, bottom] = [0, 0]] = attributes.ref?.split(':').map(placeOf) ?? [];
    return { column, top, bottom };
  });
  // Ranges may not overlap. Passing over those that do visits each cell only once.
  const filledTo = new Map<number, number>();
  for (const { column, top, bottom } of ranges.sort((a, b) => a.top - b.top)) {
    const first = indexes.get(top) ?? rows.length;
    const text = rows[first]?.cells[column];
    if (!text || top <= (filledTo.get(column) ?? 0)) continue;
    filledTo.set(column, bottom);
    for (let index = first + 1, row = rows[index]; row && row.number <= bottom; row = rows[++index]) {
      if (row.cells.length <= column) budget.spendOnRow(column);
      while (row.cells.length <= column) row.cells.push('');
      row.cells[column] ||= text;
    }
  }
}

function* readSheet(xml: string, name: string, workbook: Workbook): Work<Sheet> {
  const sheet: Sheet = { rows: [], warnings: [] };
  let number = 0;
  const root = yield* parseXml(xml, name, (element) => {
    if (element.name !== 'row') return false;
    number = Number(element.attributes.r ?? number + 1);
    // A sheet that is too wide needs only the rows among which its header could be.
    if (sheet.wideRow === undefined || sheet.rows.length < FARTHEST_HEADER) readRow(element, number, workbook, sheet);
    return true;
  });
  fillMerged(sheet.rows, childrenNamed(childrenNamed(root, 'mergeCells')[0], 'mergeCell'), workbook.budget);
  return sheet;
}

export function* readXlsx(bytes: Buffer, name: string, options: ReadOptions): Work<Source> {
  const part = openZip(bytes, name);
  function* tree(path: string | undefined, take?: (element: Element) => boolean): Work<Element | undefined> {
    const xml = path && part(path);
    return xml ? yield* parseXml(xml, name, take) : undefined;
  }
  const book = yield* tree('xl/workbook.xml');
  if (!book) throw new Refusal(`${name} is a zipped file, but not an Excel workbook. Save it as .xlsx or .csv.`);
  const links = childrenNamed(yield* tree('xl/_rels/workbook.xml.rels'), 'Relationship').map(
    ({ attributes }) => attributes,
  );
  const pathOf = (test: (link: Element['attributes']) => unknown): string | undefined => {
    const target = links.find(test)?.Target;
    return target && posix.resolve('/xl', target).slice(1);
  };
  const strings: string[] = [];
  yield* tree(
    pathOf((link) => link.Type?.endsWith('/sharedStrings')),
    (element) => element.name === 'si' && strings.push(richText(element)) > 0,
  );
  const styles = yield* tree(pathOf((link) => link.Type?.endsWith('/styles')));
  const listed = (list: string, item: string, parent = styles): Element['attributes'][] =>
    childrenNamed(childrenNamed(parent, list)[0], item).map(({ attributes }) => attributes);
  const custom = new Map(listed('numFmts', 'numFmt').map(({ numFmtId, formatCode }) => [numFmtId, formatCode]));
  const formats = listed('cellXfs', 'xf').map(
    ({ numFmtId = '' }) => custom.get(numFmtId) ?? BUILT_IN_FORMATS[numFmtId],
  );
  const workbook = {
    strings,
    formats,
    budget: new MemoryBudget(name),
    countsFrom1904: /^(1|true)$/.test(childrenNamed(book, 'workbookPr')[0]?.attributes.date1904 ?? ''),
  };

  const sheets = listed('sheets', 'sheet', book);
  const asked = options.sheets === 'all' ? undefined : options.sheets?.[0];
  const named = sheets.filter((sheet) => spellingKey(sheet.name ?? '') === spellingKey(asked ?? ''));
  const candidates =
    asked === undefined
      ? sheets.filter(({ state }) => !state?.endsWith('idden'))
      : named.length > 0
        ? named
        : sheets.slice(Number(asked) - 1, Number(asked));
  const read = [];
  for (const { name: title = '', id } of candidates) {
    const xml = part(pathOf((link) => link.Id === id) ?? '');
    // A cell's text keeps alive the sheet's text that it was cut from.
    workbook.budget.spend(xml?.length ?? 0);
    const sheet: Sheet = xml ? yield* readSheet(xml, name, workbook) : { rows: [], warnings: [] };
    read.push({
      ...sheet,
      title,
      known: findHeader(sheet.rows, options.headerScore).known,
      cells: sheet.rows.reduce((sum, { cells }) => sum + cells.length, 0),
    });
  }
  const best =
    read.find(({ known, rows }) => known >= 2 && rows.length > 1) ??
    read.toSorted((a, b) => b.known - a.known || b.cells - a.cells)[0];
  if (!best)
    throw new Refusal(
      `${name} has no sheet ${quoted(asked ?? '')}. Use one of: ${sheets.map((sheet) => sheet.name).join(', ')}.`,
    );
  if (best.wideRow !== undefined) throw tooWide(best.wideRow);
  const others = read.filter((sheet) => sheet !== best && sheet.cells > 0).map(({ title }) => quoted(title));
  const notes: Notice[] =
    others.length > 0
      ? [{ message: `Other sheets are left out: ${others.join(', ')}.`, remedy: { setting: 'sheet' } }]
      : [];
  return {
    name,
    format: `Excel workbook, sheet ${quoted(best.title)}`,
    rows: best.rows,
    warnings: best.warnings,
    notes,
    isExact: best.title === OWN_SHEET,
  };
}
