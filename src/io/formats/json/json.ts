import { extname } from 'node:path';
import type { FileFormat } from '../common/file-format.js';
import { jsonLinesText, jsonText, shownPages } from '../common/text-rows.js';

const COMMENT = /\/\/.*|\/\*[\s\S]*?(\*\/|$)/g;

export const json: FileFormat = {
  name: 'json',
  label: 'JSON',
  endings: ['.json'],
  hasSheets: true,
  textReader: {
    recognizes: ({ start, name }) =>
      /^\s*(\{\s*["}]|\[\s*[[{\]"])/.test(start.replace(COMMENT, '')) || /^\.(nd)?jsonl?$/i.test(extname(name)),
    read: async (input) => (await import('./json-reader.js')).readJson(input),
  },
  write: ({ table, pages }) => jsonText(shownPages(table, pages)),
};

/** Read as JSON is. */
export const jsonLines: FileFormat = {
  name: 'jsonl',
  label: 'JSON Lines',
  endings: ['.jsonl', '.ndjson'],
  write: ({ table, pages }) => jsonLinesText(shownPages(table, pages)),
};
