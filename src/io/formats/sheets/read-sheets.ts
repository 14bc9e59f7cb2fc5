import { usualMeaning } from '../../../model/import/columns/synonyms.js';
import { tooWide } from '../../../model/import/source/cells.js';
import type { ReadOptions, Source } from '../../../model/import/source/source.js';
import { Refusal } from '../../../model/refusal.js';
import { quoted } from '../../../model/text/wording.js';
import { SizeLimit } from '../common/memory.js';
import { askedSheets, listOfNames } from './choose-sheets.js';
import { joinSheets } from './join-sheets.js';
import { headerOf, type Sheet } from './sheet.js';
import { type HeadedSheet, splitHeaders } from './split-headers.js';

export interface SheetedFile {
  readonly name: string;
  readonly format: string;
  /** What its sheets are called in the report. */
  readonly noun: 'sheet' | 'table' | 'list';
  readonly options: ReadOptions;
}

type Contents = Pick<Source, 'headers' | 'handedDown' | 'rows' | 'warnings' | 'notes'>;

function hasTitles({ headers }: HeadedSheet): boolean {
  return headers.some((header) => usualMeaning(header)?.field === 'title');
}

function joined({ name, noun, options }: SheetedFile, chosen: readonly Sheet[]): Contents & { read: string[] } {
  const filled = chosen.filter(({ rows }) => rows.length > 0);
  const headed = splitHeaders(filled, options).filter((sheet) => sheet !== undefined);
  // Among all the sheets, one without titles is a lookup table or a page of notes.
  const sheets = options.sheets === 'all' && headed.some(hasTitles) ? headed.filter(hasTitles) : headed;
  const read = sheets.map((sheet) => sheet.name);
  const label = { header: 'sheet', values: read };
  const { rows, ...columns } = joinSheets(sheets, [label], new SizeLimit(name));
  const misfits = filled.filter((sheet) => !read.includes(sheet.name)).map((sheet) => quoted(sheet.name));
  const notes = sheets.flatMap((sheet) => sheet.notes ?? []);
  if (misfits.length > 0)
    notes.push({
      message: `A ${noun} without the list's columns is left out: ${listOfNames(misfits)}. Import it by itself if it is a list.`,
    });
  return {
    ...columns,
    read,
    rows: rows.flatMap((part, index) => part.map((row) => ({ ...row, sheet: read[index] }))),
    warnings: sheets.flatMap((sheet) => (sheet.warnings ?? []).map((warning) => ({ ...warning, sheet: sheet.name }))),
    notes,
  };
}

/** Makes one source of the chosen sheets. `listed` is every sheet that holds something, with its number of rows. */
export function sourceOfSheets(
  file: SheetedFile,
  chosen: readonly Sheet[],
  listed: readonly { readonly name: string; readonly rows: number }[],
): Source {
  const { name, noun, options } = file;
  for (const { wideRow } of chosen) if (wideRow !== undefined) throw tooWide(wideRow);
  const only = chosen.length === 1 && options.sheets !== 'all' ? chosen[0] : undefined;
  const { headers, handedDown, rows, warnings, notes } = only ?? { rows: [] };
  const { read, ...contents } = only
    ? { headers, handedDown, rows, warnings, notes, read: [only.name] }
    : joined(file, chosen);
  const which = `, ${noun}${read.length > 1 ? 's' : ''} ${listOfNames(read.map(quoted))}`;
  return {
    ...contents,
    name,
    format: file.format + (read.length > 0 && (noun === 'sheet' || listed.length > 1) ? which : ''),
    sheets: listed.length > 1 ? listed.map((sheet) => ({ ...sheet, isRead: read.includes(sheet.name) })) : undefined,
  };
}

/** The first sheet with a known header and rows under it, or else the one with the most known names and cells. */
function sheetWithList(sheets: readonly Sheet[], options: ReadOptions): Sheet | undefined {
  const judged = sheets.map((sheet) => ({
    sheet,
    known: headerOf(sheet, options).known,
    cells: sheet.rows.reduce((sum, { cells }) => sum + cells.length, 0),
  }));
  const headed = judged.filter(({ known, sheet }) => known >= 2 && sheet.rows.length > (sheet.headers ? 0 : 1));
  return (headed[0] ?? judged.sort((a, b) => b.known - a.known || b.cells - a.cells)[0])?.sheet;
}

/** Reads the sheets that were asked for, or else the one with the list. `preferred` is the order to look for it in. */
export function readSheets(file: SheetedFile, sheets: readonly Sheet[], preferred = sheets): Source {
  const { name, noun, options } = file;
  if (sheets.length === 0) throw new Refusal(`${name} has no ${noun} to import. Check that it is the right file.`);
  const visible = preferred.filter(({ isHidden }) => !isHidden);
  const chosen = askedSheets(name, sheets, options.sheets) ?? [
    sheetWithList(visible.length > 0 ? visible : preferred, options) as Sheet,
  ];
  const listed = sheets
    .filter(({ rows }) => rows.length > 0)
    .map((sheet) => ({ name: sheet.name, rows: sheet.rows.length - headerOf(sheet, options).index - 1 }));
  return sourceOfSheets(file, chosen, listed);
}
