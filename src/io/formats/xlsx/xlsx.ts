import { isZip, zipDirectory } from '../common/containers.js';
import type { FileFormat, RawInput } from '../common/file-format.js';

/** An archive without a directory is taken too, for the reader to say that it is damaged. */
function isWorkbook({ bytes }: RawInput): boolean {
  const directory = zipDirectory(bytes);
  const isOtherDocument = /(?<![/])(word|ppt|visio)[/]|workbook\.bin/.test(directory);
  return isZip(bytes) && (!directory || (/\.rels|xl[/\\]workbook/i.test(directory) && !isOtherDocument));
}

export const xlsx: FileFormat = {
  name: 'xlsx',
  label: 'Excel',
  endings: ['.xlsx'],
  hasSheets: true,
  binaryReader: {
    recognizes: isWorkbook,
    read: async ({ bytes, name, options }) => (await import('./xlsx-reader.js')).readXlsx(bytes, name, options),
  },
  write: async ({ fields, pages }) => (await import('./xlsx-writer.js')).xlsxBytes(fields, pages),
};
