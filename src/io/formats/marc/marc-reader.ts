import type { Source } from '../../../model/import/source/source.js';
import type { Work } from '../../../model/pace.js';
import { requireMemory } from '../common/memory.js';
import { parseRecord, splitRecords } from './iso2709.js';
import { decodeMarc8 } from './marc8.js';
import { parseMarcEdit } from './marcedit.js';
import { parseMarcXml } from './marcxml.js';
import { marcSource } from './read/marc-source.js';

/** While a record is parsed. One whose end mark is missing can be the whole file. */
const MEMORY_FOR_EACH_BYTE = 100;

export function readMarc(bytes: Buffer, name: string): Work<Source> {
  return marcSource(name, 'MARC 21', function* (sink) {
    for (const [record, progress] of splitRecords(bytes)) {
      requireMemory(name, record.length, MEMORY_FOR_EACH_BYTE);
      sink(parseRecord(record, decodeMarc8));
      yield progress;
    }
  });
}

export function readMarcXml(text: string, name: string): Work<Source> {
  return marcSource(name, 'MARCXML', (sink) => parseMarcXml(text, name, sink));
}

export function readMarcEdit(text: string, name: string): Work<Source> {
  return marcSource(name, 'MarcEdit text', (sink) => parseMarcEdit(text, name, sink));
}
