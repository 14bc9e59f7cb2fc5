import { COMPOSER, RECORDS, type Table, titleField } from '../../tables/table.js';
import { type MappedColumn, positionOfField } from '../columns/mapping.js';
import type { ImportChoices } from '../source/choices.js';
import type { Source, SourceRow, Warning } from '../source/source.js';
import { type Filled, fillFromAbove, isWrittenOncePerGroup } from './fill-down.js';
import { describeBanner, findBanners, headerRepeatTest, isTotal, leftOut } from './stray-rows.js';

/** The rows below the header, sorted into works and others. */
export interface SortedRows {
  readonly works: readonly SourceRow[];
  readonly leftOut: readonly Warning[];
  /** The titles that stand alone in their rows, and look like banners. */
  readonly banners: readonly string[];
  /** Every row that could take values from above, whether it does or not. */
  readonly fillable: ReadonlyMap<SourceRow, Filled>;
  /** Which of those do. */
  readonly fills: readonly Filled['by'][];
}

/** Around a list that was pasted from a chat. In the catalog it passes for a banner. */
const CODE_FENCE = /^```\w*$/;

export function cellsOf(row: SourceRow, { fillable, fills }: SortedRows): readonly string[] {
  const filled = fillable.get(row);
  return filled && fills.includes(filled.by) ? filled.cells : row.cells;
}

export function sortRows(
  source: Source,
  rows: readonly SourceRow[],
  columns: readonly MappedColumn[],
  table: Table,
  { fillDown, keepBanners }: ImportChoices,
): SortedRows {
  const none = { banners: [], fillable: new Map(), fills: [] };
  if (source.isCataloged || (source.isExact && !fillDown)) return { ...none, works: rows, leftOut: [] };
  const title = positionOfField(columns, titleField(table).name);
  // A sheet's name or a heading stands in every row, and would hide that a row has nothing else.
  const isAround = (position: number): boolean => !!columns[position]?.isHandedDown;
  const own = columns.some(({ isHandedDown }) => isHandedDown)
    ? rows.map((row) => ({ ...row, cells: row.cells.map((cell, position) => (isAround(position) ? '' : cell)) }))
    : rows;
  const repeatsHeader = headerRepeatTest(columns.map(({ header }) => header));
  // A record that names its values has no layout to tell a banner by.
  const isGrid = table.name === RECORDS && (!source.headers || rows.some(({ sheet }) => sheet !== undefined));
  const ownBanners = isGrid ? findBanners(own, title, repeatsHeader, !!columns[title]?.header) : new Set();
  const banners = new Set(rows.filter((_, index) => ownBanners.has(own[index] as SourceRow)));

  const strays: Warning[] = [];
  const body = rows.filter((row, index) => {
    const ownRow = own[index] as SourceRow;
    const isLastOfSheet = index === rows.length - 1 || row.sheet !== rows[index + 1]?.sheet;
    if (repeatsHeader(ownRow)) strays.push(leftOut(row, 'repeats the header, and is left out'));
    else if (table.name !== RECORDS && CODE_FENCE.test(row.cells.join('')))
      strays.push(leftOut(row, 'is no data, and is left out'));
    else if (isLastOfSheet && isTotal(ownRow, title)) strays.push(leftOut(row, 'is a total, and is left out'));
    else return true;
    return false;
  });
  const isKept = (row: SourceRow): boolean => !banners.has(row) || (!!keepBanners && !!row.cells[title]?.trim());
  const works = body.filter(isKept);
  const sorted = {
    works,
    leftOut: strays.concat(body.flatMap((row) => (isKept(row) ? [] : describeBanner(row, isAround)))),
    banners: [...banners].flatMap(({ cells }) => cells[title]?.trim() || []),
  };
  if (table.name !== RECORDS) return { ...none, ...sorted };

  const composers = columns.flatMap(({ field }, position) => (field?.name === COMPOSER ? position : []));
  const places = { composers, title };
  const fillable = fillFromAbove(body, places, fillDown ? new Set() : banners);
  const fillsGroups = fillDown ?? (fillable.size > 0 && isWrittenOncePerGroup(works, places));
  const fills: Filled['by'][] =
    fillDown === false ? [] : ['ditto', 'heading', ...(fillsGroups ? (['group'] as const) : [])];
  return { ...sorted, fillable, fills };
}
