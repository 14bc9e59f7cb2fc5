import { catalog } from './catalog/catalog.js';
import type { FileFormat } from './common/file-format.js';
import { csv, tsv } from './csv/csv.js';
import { html } from './html/html.js';
import { itunes } from './itunes/itunes.js';
import { json, jsonLines } from './json/json.js';
import { marc, marcEdit, marcXml } from './marc/marc.js';
import { markdown } from './markdown/markdown.js';
import { excelXml, ods, xls } from './other-workbooks/other-workbooks.js';
import { tellico } from './tellico/tellico.js';
import { xlsx } from './xlsx/xlsx.js';
import { xml } from './xml/xml.js';

/** In the order in which they are offered. Where two fit a file or its ending, the later one is taken. */
export const FORMATS: readonly FileFormat[] = [
  csv,
  tsv,
  xlsx,
  json,
  jsonLines,
  xml,
  marc,
  marcXml,
  marcEdit,
  catalog,
  xls,
  ods,
  excelXml,
  itunes,
  tellico,
  html,
  markdown,
];

export const EXPORT_FORMATS: readonly FileFormat[] = FORMATS.filter((format) => format.write);
