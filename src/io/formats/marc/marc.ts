import type { FileFormat } from '../common/file-format.js';
import { isXml } from '../xml/xml.js';

const MARCEDIT_FIELD = /^\s*=(LDR\s+[\d\\]*[a-z]{2}|\d{3}\s+[\d\\#]{0,2} ?\$\w)/;
/** In lines. Control fields and a caption may come before it. */
const FARTHEST_FIRST_FIELD = 10;

export const marc: FileFormat = {
  name: 'marc',
  label: 'MARC',
  endings: ['.mrc', '.marc'],
  binaryReader: {
    recognizes: ({ bytes }) => /^\s*\d{5}[a-z ]{2}.{17}(\w{3}\d{9})+/s.test(bytes.toString('latin1', 0, 4096)),
    read: async ({ bytes, name }) => (await import('./marc-reader.js')).readMarc(bytes, name),
  },
  write: async (output) => (await import('./marc-writer.js')).marcBytes(output),
};

export const marcXml: FileFormat = {
  name: 'marcxml',
  label: 'MARCXML',
  endings: ['.marcxml', '.marc.xml', '.mrx'],
  textReader: {
    recognizes: (input) => isXml(input) && /<(\w+:)?(datafield|leader)\b/.test(input.start),
    read: async ({ text, name }) => (await import('./marc-reader.js')).readMarcXml(text, name),
  },
  write: async (output) => (await import('./marc-writer.js')).marcXmlText(output),
};

export const marcEdit: FileFormat = {
  name: 'marcedit',
  label: 'MarcEdit text',
  endings: ['.mrk', '.mrk8'],
  textReader: {
    recognizes: ({ start }) =>
      start
        .trimStart()
        .split(/[\r\n]+/, FARTHEST_FIRST_FIELD)
        .some((line) => MARCEDIT_FIELD.test(line)),
    read: async ({ text, name }) => (await import('./marc-reader.js')).readMarcEdit(text, name),
  },
};
