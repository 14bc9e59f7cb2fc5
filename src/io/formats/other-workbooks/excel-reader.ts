import type { CellObject } from '@e965/xlsx';
import type { Source } from '../../../model/import/source/source.js';
import type { Work } from '../../../model/pace.js';
import type { RawInput, TextInput } from '../common/file-format.js';
import { requireMemory } from '../common/memory.js';
import { parseXml } from '../common/xml-elements.js';
import { readSheets } from '../sheets/read-sheets.js';
import { type Calendar, plainNumber, shownNumber } from '../sheets/shown-number.js';
import { parseWorkbook, sheetsOf } from './sheetjs.js';

/** SheetJS makes an object of each cell, and a cell can take as few as six bytes of the file. */
const MEMORY_FOR_EACH_BYTE = 60;
/** How SheetJS names the formats that Excel shows in the reader's own style. ISO is safe in all. */
const SHORT_DATES: Readonly<Record<string, string>> = {
  'm/d/yy': 'yyyy-mm-dd',
  'Short Date': 'yyyy-mm-dd',
  'm/d/yy h:mm': 'yyyy-mm-dd h:mm',
};

function shownText({ t: type, v: value, w: formatted, z: pattern }: CellObject, calendar: Calendar): string {
  if (type === 'b') return value ? 'TRUE' : 'FALSE';
  if (typeof value !== 'number') return String(value ?? '');
  if (typeof pattern !== 'string') return formatted?.trim() ?? plainNumber(value);
  return shownNumber(value, SHORT_DATES[pattern] ?? pattern, calendar);
}

function* readExcel(bytes: Buffer, format: string, { name, options }: RawInput): Work<Source> {
  const book = parseWorkbook(bytes, name);
  const calendar = book.Workbook?.WBProps?.date1904 ? '1904' : '1900';
  const sheets = yield* sheetsOf(book, name, (cell) => shownText(cell, calendar));
  return readSheets({ name, format, noun: 'sheet', options }, sheets);
}

export function readXls(input: RawInput): Work<Source> {
  requireMemory(input.name, input.bytes.length, MEMORY_FOR_EACH_BYTE);
  return readExcel(input.bytes, 'Excel 97 workbook', input);
}

export function* readExcelXml(input: TextInput): Work<Source> {
  // SheetJS would take a file that is cut short for a whole one.
  yield* parseXml(input.text, input.name, () => true);
  const body = input.text.trimStart().replace(/^<\?xml\s[^>]*>/, '');
  return yield* readExcel(Buffer.from(`<?xml version="1.0"?>${body}`), 'Excel 2003 XML', input);
}
