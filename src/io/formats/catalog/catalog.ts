import { extname } from 'node:path';
import type { FileFormat, TextInput } from '../common/file-format.js';

/** A heading comes before any line that looks like a spreadsheet's header. */
function isCatalog({ start, name, options }: TextInput): boolean {
  const heading = start.search(/^\*/m);
  const above = start.slice(0, heading).split(/[\r\n]/);
  return (
    heading >= 0 &&
    !/^\s*[<{[]/.test(start) &&
    !['.csv', '.tsv'].includes(extname(name).toLowerCase()) &&
    !above.some((line) => options.headerScore(line.split(/[,;\t|]/)) > 1)
  );
}

/** Another catalog, with the fields that its own schema gives it. */
export const catalog: FileFormat = {
  name: 'catalog',
  label: 'Catalog',
  endings: [],
  textReader: {
    recognizes: isCatalog,
    read: async (input) => (await import('./catalog-reader.js')).readCatalog(input),
  },
};
