import type { FileFormat } from '../common/file-format.js';
import { rootTag } from '../common/xml-root.js';

/** The library, or one playlist, as iTunes and Apple Music export it in XML. Their text exports are read as TSV. */
export const itunes: FileFormat = {
  name: 'itunes',
  label: 'iTunes library',
  endings: [],
  textReader: {
    recognizes: ({ start }) => rootTag(start).name === 'plist' && /<key>Tracks<\/key>\s*<dict/.test(start),
    read: async (input) => (await import('./itunes-reader.js')).readItunes(input),
  },
};
