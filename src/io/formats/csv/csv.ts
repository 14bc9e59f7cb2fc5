import type { FileFormat } from '../common/file-format.js';
import { csvText, tsvText } from '../common/text-rows.js';

export const csv: FileFormat = {
  name: 'csv',
  label: 'CSV',
  endings: ['.csv'],
  textReader: {
    // Any text that no other format claims, whatever its separator.
    recognizes: ({ start }) => (start.match(/[\0-\x08]/g)?.length ?? 0) <= start.length / 50,
    read: async (input) => (await import('./csv-reader.js')).readCsv(input),
  },
  async *write({ names, pages }) {
    // Without a byte order mark, Excel reads the file in the local code page.
    yield '\ufeff';
    yield* csvText(names, pages, '\r\n');
  },
};

/** Read as CSV is. */
export const tsv: FileFormat = {
  name: 'tsv',
  label: 'TSV',
  endings: ['.tsv', '.tab'],
  write: ({ names, pages }) => tsvText(names, pages),
};
