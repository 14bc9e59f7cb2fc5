import { paced } from '../../../model/pace.js';
import { uniqueKey } from '../../../model/tables/unique-keys.js';
import { hashOf } from '../../../model/text/hash.js';
import type { Section } from '../section.js';
import type { TableText } from '../table-text.js';

// A hash of one field for each record, four bytes apiece. Finding a value among a million of them takes under a
// millisecond, where a search reads the table's whole text.

const RECORDS_PER_STEP = 1000;

interface ValueIndex {
  /** By record number. Complete once `work` has ended. */
  readonly hashes: Int32Array;
  /** Shared, so that a lookup goes on from where the preparing has got to. */
  readonly work: Iterator<unknown>;
}

/** By a table's sections, which outlast a new reading of the other tables, and then by column. */
const indexes = new WeakMap<readonly Section[], Map<number, ValueIndex>>();
/** So that a save costs only the sections that it touched. */
const hashedSections = new WeakMap<Section, { readonly column: number; readonly hashes: Int32Array }>();

function* fill(all: Int32Array, sections: readonly Section[], column: number): Generator<void> {
  let first = 0;
  for (const section of sections) {
    const hashes = all.subarray(first, first + section.count);
    const earlier = hashedSections.get(section);
    if (earlier?.column === column) hashes.set(earlier.hashes);
    else {
      for (let record = 0; record < section.count; record++) {
        hashes[record] = hashOf(uniqueKey(section.cell(record, column)));
        if ((first + record) % RECORDS_PER_STEP === 0) yield;
      }
    }
    hashedSections.set(section, { column, hashes });
    first += section.count;
  }
}

function indexOf({ sections, columns, count }: TableText, field: string): ValueIndex {
  const column = columns.positionOf(field);
  const byColumn = indexes.get(sections) ?? new Map<number, ValueIndex>();
  let index = byColumn.get(column);
  if (!index) {
    const hashes = new Int32Array(count);
    index = { hashes, work: fill(hashes, sections, column) };
    indexes.set(sections, byColumn.set(column, index));
  }
  return index;
}

export function prepareValueIndex(text: TableText, field: string, signal?: AbortSignal): Promise<void> {
  return paced(indexOf(text, field).work, signal);
}

/** In the file's order, the records whose field may hold one of the keys. Yields while it makes the index. */
export function* recordsHolding(text: TableText, field: string, keys: ReadonlySet<string>): Generator<[], number[]> {
  const { hashes, work } = indexOf(text, field);
  while (!work.next().done) yield [];
  const records: number[] = [];
  for (const hash of new Set(Array.from(keys, hashOf)))
    for (let record = hashes.indexOf(hash); record >= 0; record = hashes.indexOf(hash, record + 1))
      records.push(record);
  return records.sort((a, b) => a - b);
}
