import { findHeader, firstFullRow } from '../../../model/import/columns/header.js';
import type { ReadOptions, Warning } from '../../../model/import/source/source.js';
import { spellingKey } from '../../../model/text/fold.js';
import { quoted } from '../../../model/text/wording.js';
import { filledWidth, headerOf, type Sheet, widestOf } from './sheet.js';

export type HeadedSheet = Sheet & { readonly headers: readonly string[] };

function splitAt(sheet: Sheet, index: number): HeadedSheet {
  const above = sheet.rows.slice(0, index).map(
    ({ number, cells }): Warning => ({
      row: number,
      text: `is above the header: ${quoted(cells.filter(Boolean).join(' '))}`,
      isLeftOut: true,
    }),
  );
  const cells = sheet.rows[index]?.cells ?? [];
  return {
    ...sheet,
    headers: cells.slice(0, filledWidth(cells)),
    rows: sheet.rows.slice(index + 1),
    warnings: [...above, ...(sheet.warnings ?? [])],
  };
}

/** By the sheet's own evidence: the row that was given, two known names, or the markup. */
function withSureHeader(sheet: Sheet, options: ReadOptions): HeadedSheet | undefined {
  if (sheet.headers) return { ...sheet, headers: sheet.headers };
  if (options.header === 0) return undefined;
  const given = sheet.rows.findIndex(({ number }) => number === options.header);
  if (given >= 0) return splitAt(sheet, given);
  const { index, known } = headerOf(sheet, options);
  return known >= 2 || index === sheet.markedHeader ? splitAt(sheet, index) : undefined;
}

/** Where no sheet has a sure header: one with a single known name, or a first row that two sheets share. */
function likelyHeaders(sheets: readonly Sheet[], options: ReadOptions): HeadedSheet[] {
  const known = sheets.flatMap((sheet) => {
    const { index } = headerOf(sheet, options);
    return index < 0 ? [] : splitAt(sheet, index);
  });
  if (known.length > 0) return known;
  const firsts = sheets.map((sheet) => splitAt(sheet, firstFullRow(sheet.rows)));
  const keys = firsts.map(({ headers }) => headers.map(spellingKey).join('|'));
  return firsts.filter((_, index) => keys.indexOf(keys[index] as string) < index);
}

/**
 * Takes each sheet's header out of its rows. A sheet without one gets that of a sheet of its width. It is undefined in
 * the result if there is no such sheet.
 */
export function splitHeaders(sheets: readonly Sheet[], options: ReadOptions): (HeadedSheet | undefined)[] {
  const sure = sheets.map((sheet) => withSureHeader(sheet, options));
  const found = sure.filter((sheet) => sheet !== undefined);
  const models = found.length > 0 || options.header === 0 ? found : likelyHeaders(sheets, options);
  if (models.length === 0) {
    const hasColumns = sheets.some(({ rows }) => widestOf(rows) > 1);
    return sheets.map((sheet) => (hasColumns && widestOf(sheet.rows) < 2 ? undefined : { ...sheet, headers: [] }));
  }
  const names = new Set(models.flatMap(({ headers }) => headers.filter(Boolean).map(spellingKey)));
  const sharedNames = (cells: readonly string[]): number => cells.filter((cell) => names.has(spellingKey(cell))).length;
  const byWidth = new Map<number, HeadedSheet>();
  for (const model of models.toReversed()) byWidth.set(widestOf(model.rows), model);
  for (const model of models.toReversed()) byWidth.set(model.headers.length, model);
  return sheets.map((sheet, position) => {
    if (sure[position]) return sure[position];
    const { index } = findHeader(sheet.rows, sharedNames);
    if (index >= 0 && options.header !== 0) return splitAt(sheet, index);
    const model = byWidth.get(widestOf(sheet.rows));
    if (!model) return undefined;
    const message = `${quoted(sheet.name)} has no header, and takes the columns of ${quoted(model.name)}.`;
    return { ...sheet, headers: model.headers, notes: [...(sheet.notes ?? []), { message }] };
  });
}
