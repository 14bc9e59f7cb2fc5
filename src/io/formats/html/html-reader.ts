import { findHeader } from '../../../model/import/columns/header.js';
import type { Source } from '../../../model/import/source/source.js';
import type { Work } from '../../../model/pace.js';
import { Refusal } from '../../../model/refusal.js';
import type { TextInput } from '../common/file-format.js';
import { SizeLimit } from '../common/memory.js';
import { Outline, type PageTable, readPageTables } from '../sheets/page-tables.js';
import { type Sheet, widestOf } from '../sheets/sheet.js';
import { attributeOf, type Element, elementsIn, holds, parsePage, textOf } from './page.js';
import { gridOf } from './table-grid.js';

const FURNITURE_TAG = /^(nav|header|footer|aside)$/;
const FURNITURE_NAME =
  /(^|[\s_-])(nav|navbar|navbox|navigation|presentation|menu|toc|infobox|footer|pagination|calendar)([\s_-]|$)/i;
/** A table of links that is longer than this is a list. */
const LONGEST_MENU = 10;
const LONGEST_HEADING = 100;
/** Below every <h6>. */
const BOLD_LINE = 7;

function isFurniture(element: Element): boolean {
  // The classes of a page's outer boxes often describe its theme: "has-menu".
  const names = element.tagName === 'table' ? ['role', 'class', 'id'] : ['role', 'id'];
  return FURNITURE_TAG.test(element.tagName) || names.some((name) => FURNITURE_NAME.test(attributeOf(element, name)));
}

function isMenu(table: Element, { rows }: Sheet): boolean {
  return rows.length <= LONGEST_MENU && !/[\p{L}\p{N}]/u.test(textOf(table, /^a$/));
}

/** Pages often set a heading as a line in bold. */
function headingLevel(element: Element): number | undefined {
  const { tagName } = element;
  if (/^h[1-6]$/.test(tagName)) return Number(tagName[1]);
  if (tagName === 'summary') return BOLD_LINE;
  const isBold = tagName === 'p' && !holds(element, 'table') && !textOf(element, /^(b|strong)$/);
  return isBold && textOf(element).length <= LONGEST_HEADING ? BOLD_LINE : undefined;
}

export function* readHtml({ text, name, options }: TextInput): Work<Source> {
  const limit = new SizeLimit(name);
  const outline = new Outline();
  const tables: PageTable[] = [];
  /** Google Sheets names each sheet in a menu, by the id of the box around its table. */
  const tabs = new Map<string, string>();
  const oneLine = (element: Element): string => textOf(element).replaceAll('\n', ' ');

  function* addIfList(table: Element, isAside: boolean): Work<boolean> {
    const sheet = yield* gridOf(table, tables.at(-1)?.rows.at(-1)?.number ?? 0, limit);
    const { known } = findHeader(sheet.rows, options.headerScore);
    const hasHeader = known >= 2 || sheet.markedHeader !== undefined;
    const isLayout = !hasHeader && (holds(table, 'table') || sheet.rows.length < 2 || isMenu(table, sheet));
    if (known < 2 && (isAside || isLayout || (known === 0 && widestOf(sheet.rows) < 2))) return false;
    const caption = elementsIn(table).filter(({ tagName }) => tagName === 'caption');
    tables.push({ ...sheet, headings: [...outline.headings, ...caption.map(oneLine).filter(Boolean)] });
    return true;
  }

  function* visit(element: Element, isWithinAside: boolean): Work<void> {
    const isAside = isWithinAside || isFurniture(element);
    const id = attributeOf(element, 'id');
    if (id.startsWith('sheet-button-')) tabs.set(id.slice('sheet-button-'.length), oneLine(element));
    outline.add(BOLD_LINE, tabs.get(id) ?? '');
    const level = headingLevel(element);
    if (level) outline.add(level, oneLine(element));
    if (element.tagName === 'table' && (yield* addIfList(element, isAside))) return;
    for (const child of elementsIn(element)) yield* visit(child, isAside);
  }

  yield* visit(parsePage(text, name), false);
  if (tables.length === 0)
    throw new Refusal(
      `${name} is a web page with no table in it. Download the list itself, or paste it into a spreadsheet and import that.`,
    );
  return readPageTables({ name, format: 'a web page', options }, tables);
}
