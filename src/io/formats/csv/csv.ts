import type { Pieces } from '../../system/write-output.js';
import type { FileFormat, Output } from '../common/file-format.js';
import { CSV, type Dialect, separatedText, TSV } from '../common/text-rows.js';

async function* written(dialect: Dialect, { names, pages, stored }: Output): Pieces {
  yield* separatedText(dialect, names, stored ? [] : pages);
  if (!stored) return;
  const writer = new (await import('./stored-lines.js')).StoredLineWriter(stored.text, dialect);
  for await (const records of stored.pages) yield writer.linesOf(records);
}

export const csv: FileFormat = {
  name: 'csv',
  label: 'CSV',
  endings: ['.csv'],
  textReader: {
    // Any text that no other format claims, whatever its separator.
    recognizes: ({ start }) => (start.match(/[\0-\x08]/g)?.length ?? 0) <= start.length / 50,
    read: async (input) => (await import('./csv-reader.js')).readCsv(input),
  },
  async *write(output) {
    // Without a byte order mark, Excel reads the file in the local code page.
    yield '\ufeff';
    yield* written({ ...CSV, lineEnd: '\r\n' }, output);
  },
};

/** Read as CSV is. */
export const tsv: FileFormat = {
  name: 'tsv',
  label: 'TSV',
  endings: ['.tsv', '.tab'],
  write: (output) => written(TSV, output),
};
