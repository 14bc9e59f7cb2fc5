import { mayHideValues, type Row, shownRow, valueIn } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { guardFormula } from './spreadsheet-text.js';

export type Pages<T = Row> = AsyncIterable<readonly T[]> | Iterable<readonly T[]>;

/** How CSV or TSV is written. */
export interface Dialect {
  readonly separator: string;
  readonly lineEnd: string;
  cell(value: string): string;
}

/** Semicolons and tabs are quoted too, since a reader may guess that they are the separator. */
const QUOTED_IN_CSV = /[",;\t\r\n]|^\s|\s$/;
/** Only what must be, so that `cut` and `awk` read ordinary values as they are. */
const QUOTED_IN_TSV = /[\t\r\n]|^\s|\s$|^"/;

export function quotedCell(text: string, needsQuotes = QUOTED_IN_CSV): string {
  return needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const CSV: Dialect = { separator: ',', lineEnd: '\n', cell: (value) => quotedCell(guardFormula(value)) };
export const TSV: Dialect = {
  ...CSV,
  separator: '\t',
  cell: (value) => quotedCell(guardFormula(value), QUOTED_IN_TSV),
};

export async function* separatedText(
  { separator, lineEnd, cell }: Dialect,
  names: readonly string[],
  pages: Pages,
): AsyncGenerator<string> {
  yield names.map(cell).join(separator) + lineEnd;
  for await (const rows of pages)
    yield rows.map((row) => names.map((name) => cell(valueIn(row, name))).join(separator) + lineEnd).join('');
}

export async function* jsonLinesText(pages: Pages<object>): AsyncGenerator<string> {
  for await (const rows of pages) yield rows.map((row) => `${JSON.stringify(row)}\n`).join('');
}

export async function* jsonText(pages: Pages<object>): AsyncGenerator<string> {
  let opening = '[\n';
  for await (const rows of pages) {
    if (rows.length === 0) continue;
    yield opening + rows.map((row) => JSON.stringify(row)).join(',\n');
    opening = ',\n';
  }
  yield opening === '[\n' ? '[]\n' : '\n]\n';
}

/** For a writer that takes all of a row, and not only its fields. */
export async function* shownPages(table: Table, pages: Pages): AsyncGenerator<readonly Row[]> {
  for await (const rows of pages) yield mayHideValues(table) ? rows.map(shownRow) : rows;
}
