import { zipDirectory } from '../common/containers.js';
import type { FileFormat } from '../common/file-format.js';
import { rootTag } from '../common/xml-root.js';

/** Bookcase was Tellico's first name. */
export const tellico: FileFormat = {
  name: 'tellico',
  label: 'Tellico',
  endings: ['.tc'],
  binaryReader: {
    recognizes: ({ bytes }) => /(?<![/])(tellico|bookcase)\.xml/.test(zipDirectory(bytes)),
    read: async ({ bytes, name }) => (await import('./tellico-reader.js')).readZippedTellico(bytes, name),
  },
  textReader: {
    recognizes: ({ start }) => /^<(tellico|bookcase)\s.*(syntaxVersion|periapsis)/s.test(rootTag(start).tag),
    read: async ({ text, name }) => (await import('./tellico-reader.js')).readTellico(text, name),
  },
};
