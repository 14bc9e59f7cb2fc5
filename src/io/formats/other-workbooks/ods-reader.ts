import type { CellObject } from '@e965/xlsx';
import type { Source } from '../../../model/import/source/source.js';
import type { Work } from '../../../model/pace.js';
import { Refusal } from '../../../model/refusal.js';
import type { RawInput } from '../common/file-format.js';
import { passwordProtected } from '../common/limits.js';
import { SizeLimit } from '../common/memory.js';
import { type Element, parseXml } from '../common/xml-elements.js';
import { openZip } from '../common/zip.js';
import { readSheets } from '../sheets/read-sheets.js';
import { plainNumber } from '../sheets/shown-number.js';
import { parseWorkbook, sheetsOf } from './sheetjs.js';

/** The copies of the XML that are alive at once. */
const TEXT_COPIES = 4;

function repeats(element: Element | undefined, attribute: string): number {
  return Math.max(1, Number.parseFloat(element?.attributes[attribute] ?? '') || 1);
}

/** Checks the XML and its cost, since SheetJS expands every repeat without limit. Returns the hidden sheets' names. */
function* survey(xml: string, name: string): Work<Set<string | undefined>> {
  const limit = new SizeLimit(name);
  limit.add('characters', xml.length * TEXT_COPIES);
  const hiddenStyles = new Set<string | undefined>();
  const hidden = new Set<string | undefined>();
  let hasText = false;
  let isSpreadsheet = false;
  yield* parseXml(xml, name, (element, around) => {
    const { attributes } = element;
    if (element.name === 'spreadsheet') isSpreadsheet = true;
    if (element.name === 'p' || element.name === 'h') hasText = true;
    if (element.name === 's') limit.add('cells', repeats(element, 'c'));
    if (element.name === 'table-cell') {
      const copies = repeats(element, 'number-columns-repeated') * repeats(around.at(-1), 'number-rows-repeated');
      // SheetJS makes an object as large as a row for each cell.
      if (hasText || attributes['value-type']) limit.add('rows', copies);
      hasText = false;
    }
    if (element.name === 'table-properties' && attributes.display === 'false')
      hiddenStyles.add(around.at(-1)?.attributes.name);
    if (element.name === 'table' && hiddenStyles.has(attributes['style-name'])) hidden.add(attributes.name);
    return true;
  });
  if (!isSpreadsheet)
    throw new Refusal(
      `${name} is an OpenDocument file, but not a spreadsheet. Paste its table into one, and import that.`,
    );
  return hidden;
}

/** The file has each cell's text as it was shown. That is no use where a long number was cut to fit. */
function shownText({ v: value, w: shown }: CellObject): string {
  if (typeof value === 'number' && (!shown || /^#+$|^[\d.,]+E\+\d+$/.test(shown))) return plainNumber(value);
  return shown ?? String(value ?? '');
}

export function* readOdsXml(xml: string, { name, options }: RawInput): Work<Source> {
  const hidden = yield* survey(xml, name);
  // SheetJS is given the checked XML as a flat file, so that it unpacks nothing itself.
  const body = xml.trimStart().replace(/^<\?xml\s[^>]*>/, '');
  const flat = `<?xml version="1.0"?>${body.replace(/(<\/?[\w-]+:document)-content/g, '$1')}`;
  const sheets = yield* sheetsOf(parseWorkbook(Buffer.from(flat), name), name, shownText);
  return readSheets(
    { name, format: 'OpenDocument spreadsheet', noun: 'sheet', options },
    sheets.map((sheet) => ({ ...sheet, isHidden: hidden.has(sheet.name) })),
  );
}

export function readOds(input: RawInput): Work<Source> {
  const part = openZip(input.bytes, input.name);
  if (part('META-INF/manifest.xml')?.includes('encryption-data')) throw passwordProtected(input.name);
  return readOdsXml(part('content.xml') ?? '', input);
}
