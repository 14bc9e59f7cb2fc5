import { Option } from 'commander';
import {
  CSV,
  jsonLinesText,
  jsonText,
  type Pages,
  separatedText,
  shownPages,
  TSV,
} from '../../io/formats/common/text-rows.js';
import { fixedWidthLine, GAP } from '../../model/print/printout.js';
import { columnsWithin } from '../../model/tables/list-columns.js';
import { type Row, valueIn } from '../../model/tables/row.js';
import type { Field, Table } from '../../model/tables/table.js';
import { visible, widthOf } from '../../model/text/display.js';
import { emit } from './output.js';

const FORMATS = ['table', 'csv', 'tsv', 'json', 'jsonl'] as const;
export type ListFormat = (typeof FORMATS)[number];
/** A narrow column widens up to this for a value such as c1960. */
const ALWAYS_ROOM = 12;

export function formatOption(): Option {
  return new Option('--format <format>', 'how to write the list').choices(FORMATS).default('table');
}

/** Columns sized by the first rows. On a terminal they are cut to fit; in a pipe nothing is cut or left out. */
function columnsFor(table: Table, sample: readonly Row[], room: number | undefined): Field[] {
  const longest = (name: string): number =>
    sample.reduce((most, row) => Math.max(most, widthOf(visible(valueIn(row, name)))), 0);
  if (!room)
    return table.fields.map((field) => ({
      ...field,
      width: Math.max(widthOf(field.label), Math.min(Math.max(field.width, ALWAYS_ROOM), longest(field.name))),
    }));
  const fields = table.fields
    .map((field) => ({ ...field, width: longest(field.name) }))
    .filter((field) => field.width > 0);
  return columnsWithin({ ...table, fields }, fields, room - 1, GAP.length).map(({ field, width }) => ({
    ...field,
    width: Math.min(width, Math.max(field.width, widthOf(field.label))),
  }));
}

async function* tableText(table: Table, pages: Pages): AsyncGenerator<string> {
  const room = process.stdout.isTTY ? process.stdout.columns : undefined;
  let columns: Field[] | undefined;
  const lineOf = (textOf: (field: Field) => string): string =>
    `${fixedWidthLine(columns ?? [], textOf, !room).trimEnd()}\n`;
  for await (const rows of pages) {
    if (!columns && rows.length > 0) {
      columns = columnsFor(table, rows, room);
      yield lineOf(({ label }) => label);
    }
    yield rows.map((row) => lineOf(({ name }) => valueIn(row, name))).join('');
  }
}

export function emitList(format: ListFormat, table: Table, pages: Pages): Promise<void> {
  const names = table.fields.map((field) => field.name);
  const writers: Record<ListFormat, () => AsyncIterable<string>> = {
    table: () => tableText(table, pages),
    csv: () => separatedText(CSV, names, pages),
    tsv: () => separatedText(TSV, names, pages),
    json: () => jsonText(shownPages(table, pages)),
    jsonl: () => jsonLinesText(shownPages(table, pages)),
  };
  return emit(writers[format]());
}
