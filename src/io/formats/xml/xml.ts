import type { FileFormat, TextInput } from '../common/file-format.js';

export function isXml({ start, name }: TextInput): boolean {
  return /^\s*<(\?xml|!|[\w:.-]+(>\s*<|\s+[\w:]+=))/.test(start) || (/\.xml$/i.test(name) && /^\s*</.test(start));
}

export const xml: FileFormat = {
  name: 'xml',
  label: 'XML',
  endings: ['.xml'],
  hasSheets: true,
  textReader: {
    recognizes: isXml,
    read: async (input) => (await import('./xml-reader.js')).readXml(input),
  },
  write: async ({ table, root = table.name, names, pages }) =>
    (await import('./xml-writer.js')).xmlText(root, names, pages),
};
