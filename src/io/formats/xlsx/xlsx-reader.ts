import { posix } from 'node:path';
import { unescape as unescapeUrl } from 'node:querystring';
import type { ReadOptions, Source } from '../../../model/import/source/source.js';
import type { Work } from '../../../model/pace.js';
import { Refusal } from '../../../model/refusal.js';
import { SizeLimit } from '../common/memory.js';
import { OWN_SHEET } from '../common/spreadsheet-text.js';
import { childrenNamed, type Element, parseXml } from '../common/xml-elements.js';
import { openZip } from '../common/zip.js';
import { readSheets } from '../sheets/read-sheets.js';
import type { Sheet } from '../sheets/sheet.js';
import { builtInFormat, type NumberFormat } from './built-in-formats.js';
import { richText } from './cell-text.js';
import { readWorksheet, type Workbook } from './worksheet.js';

// Read here, with numfmt, because spreadsheet libraries hold a whole workbook in memory, with no limit and no pause.

interface Link {
  readonly id?: string;
  /** The last part of its URL, which is the same in strict and transitional workbooks. */
  readonly type: string;
  readonly path: string;
}

function listed(parent: Element | undefined, list: string, item: string): Element['attributes'][] {
  return childrenNamed(childrenNamed(parent, list)[0], item).map(({ attributes }) => attributes);
}

function formatsIn(styles: Element | undefined): NumberFormat[] {
  const custom = new Map(listed(styles, 'numFmts', 'numFmt').map(({ numFmtId, formatCode }) => [numFmtId, formatCode]));
  return listed(styles, 'cellXfs', 'xf').map(({ numFmtId = '' }) => {
    const pattern = custom.get(numFmtId);
    return pattern === undefined ? builtInFormat(numFmtId) : { pattern };
  });
}

export function* readXlsx(bytes: Buffer, name: string, options: ReadOptions): Work<Source> {
  const zipped = openZip(bytes, name);
  const part = (path: string | undefined): string | undefined => path && (zipped(path) ?? zipped(unescapeUrl(path)));
  function* tree(path: string | undefined, take?: (element: Element) => boolean): Work<Element | undefined> {
    const xml = part(path);
    return xml ? yield* parseXml(xml, name, take) : undefined;
  }
  function* linksOf(path: string): Work<Link[]> {
    const { dir, base } = posix.parse(path);
    const links = childrenNamed(yield* tree(posix.join(dir, '_rels', `${base}.rels`)), 'Relationship');
    return links.map(({ attributes: { Id, Type = '', Target = '' } }) => ({
      id: Id,
      type: posix.basename(Type),
      path: posix.resolve('/', dir, Target.replaceAll('\\', '/')).slice(1),
    }));
  }
  const bookPath = (yield* linksOf('')).find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  const book = yield* tree(bookPath);
  if (book?.name !== 'workbook')
    throw new Refusal(`${name} is a zipped file, but not an Excel workbook. Save it as .xlsx or .csv.`);
  const links = yield* linksOf(bookPath);
  const pathOf = (wanted: string): string | undefined => links.find(({ type }) => type === wanted)?.path;
  const strings: string[] = [];
  yield* tree(pathOf('sharedStrings'), (element) => element.name === 'si' && strings.push(richText(element)) > 0);
  const workbook: Workbook = {
    fileName: name,
    strings,
    formats: formatsIn(yield* tree(pathOf('styles'))),
    calendar: /^(1|true)$/.test(childrenNamed(book, 'workbookPr')[0]?.attributes.date1904 ?? '') ? '1904' : '1900',
    limit: new SizeLimit(name),
  };

  const sheets: Sheet[] = [];
  for (const { name: title = '', id, state } of listed(book, 'sheets', 'sheet')) {
    const xml = part(links.find((link) => link.id === id)?.path);
    // A cell's text keeps alive the sheet's text that it was cut from.
    workbook.limit.add('characters', xml?.length ?? 0);
    const sheet = xml ? yield* readWorksheet(xml, title, workbook) : { name: title, rows: [] };
    sheets.push({ ...sheet, isHidden: state?.endsWith('idden') });
  }
  const source = readSheets({ name, format: 'Excel workbook', noun: 'sheet', options }, sheets);
  const read = source.sheets?.filter(({ isRead }) => isRead) ?? sheets.filter(({ rows }) => rows.length > 0);
  return { ...source, isExact: read.length === 1 && read[0]?.name === OWN_SHEET };
}
