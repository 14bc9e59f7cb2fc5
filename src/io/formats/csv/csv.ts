import { type Row, valueIn } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { durationText, secondsIn } from '../../../model/tables/types/duration.js';
import type { FileFormat } from '../common/file-format.js';
import { csvText, type Pages, tsvText } from '../common/text-rows.js';

/** A spreadsheet takes 3:36 for hours and minutes, and 0:03:36 for what it is. */
function withHours(value: string): string {
  const seconds = /^\d+:\d\d$/.test(value) ? secondsIn(value) : undefined;
  if (seconds === undefined) return value;
  const text = durationText(seconds);
  return seconds < 3600 ? `0:${text.padStart(5, '0')}` : text;
}

async function* forSpreadsheets({ fields }: Table, pages: Pages): AsyncGenerator<readonly Row[]> {
  const names = fields.flatMap(({ name, type }) => (type === 'duration' ? name : []));
  const written = (row: Row): Row => ({
    ...row,
    ...Object.fromEntries(names.map((name) => [name, withHours(valueIn(row, name))])),
  });
  for await (const rows of pages) yield names.length > 0 ? rows.map(written) : rows;
}

export const csv: FileFormat = {
  name: 'csv',
  label: 'CSV',
  endings: ['.csv'],
  textReader: {
    // Any text that no other format claims, whatever its separator.
    recognizes: ({ start }) => (start.match(/[\0-\x08]/g)?.length ?? 0) <= start.length / 50,
    read: async ({ text, name, options, bytes }) =>
      (await import('./csv-reader.js')).readCsv(text, name, options, bytes[0] === 0xef),
  },
  async *write({ table, names, pages }) {
    // Without a byte order mark, Excel reads the file in the local code page.
    yield '\ufeff';
    yield* csvText(names, forSpreadsheets(table, pages), '\r\n');
  },
};

/** Read as CSV is. */
export const tsv: FileFormat = {
  name: 'tsv',
  label: 'TSV',
  endings: ['.tsv', '.tab'],
  write: ({ names, pages }) => tsvText(names, pages),
};
