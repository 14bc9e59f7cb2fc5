import { isZip, oleStreams, zipDirectory } from '../common/containers.js';
import type { FileFormat } from '../common/file-format.js';
import { rootTag } from '../common/xml-root.js';

/** Excel 2 to 4 wrote their records with no container around them. */
const BARE_RECORDS = /^\x09[\0\x02\x04\x08][\x04\x06\x08\x10]\0..[\x05\x10]\0/s;
const ODS_TYPE = 'application/vnd.oasis.opendocument.spreadsheet';

export const xls: FileFormat = {
  name: 'xls',
  label: 'Excel 97',
  endings: ['.xls'],
  hasSheets: true,
  binaryReader: {
    recognizes: ({ bytes, name }) =>
      BARE_RECORDS.test(bytes.toString('latin1', 0, 8)) ||
      // A letter or a talk can have a workbook inside it.
      (oleStreams(bytes).some((stream) => /book$/i.test(stream)) && !/\.(doc|ppt)$/i.test(name)),
    read: async (input) => (await import('./excel-reader.js')).readXls(input),
  },
};

export const excelXml: FileFormat = {
  name: 'excel-xml',
  label: 'Excel 2003 XML',
  endings: [],
  hasSheets: true,
  textReader: {
    recognizes: ({ start }) => rootTag(start).name === 'Workbook' && start.includes('office:spreadsheet'),
    read: async (input) => (await import('./excel-reader.js')).readExcelXml(input),
  },
};

export const ods: FileFormat = {
  name: 'ods',
  label: 'OpenDocument spreadsheet',
  endings: ['.ods', '.fods'],
  hasSheets: true,
  binaryReader: {
    recognizes({ bytes }) {
      const start = isZip(bytes) ? bytes.toString('latin1', 0, 200) : '';
      // The type should come first and unpacked, but a file that was zipped again by hand has it anywhere.
      return (
        start.includes(ODS_TYPE) || (!start.includes('vnd.oasis') && /(?<!\/)content\.xml/.test(zipDirectory(bytes)))
      );
    },
    read: async (input) => (await import('./ods-reader.js')).readOds(input),
  },
  textReader: {
    recognizes: ({ start }) => rootTag(start).tag.includes(ODS_TYPE),
    read: async (input) => (await import('./ods-reader.js')).readOdsXml(input.text, input),
  },
};
