import { constants } from 'node:buffer';
import { FARTHEST_HEADER } from '../../../model/import/columns/header.js';
import { usualMeaning } from '../../../model/import/columns/synonyms.js';
import type { Source } from '../../../model/import/source/source.js';
import { Refusal } from '../../../model/refusal.js';
import { COMPOSER, NEW_CATALOG } from '../../../model/tables/table.js';
import { heapLimit } from '../../text/heap-limit.js';

// Running out of heap kills Node at once, so a file is held to limits that grow with the heap.

const MIB = 1024 ** 2;
/** The part of the heap limit that the young generation and the program itself take. */
const RESERVED = 56 * MIB;
/** A row on its way through the plan and the save, each field of it, and each character, in bytes on Node 20. */
const IMPORTED_ROW = 200;
const IMPORTED_FIELD = 38;
const IMPORTED_CHARACTER = 9;
/** Each composer is looked up, filed and given a section. */
const IMPORTED_COMPOSER = 1500;

function usableHeap(): number {
  const limit = heapLimit();
  return Math.max(limit - RESERVED, limit / 4);
}

function tooLargeForMemory(name: string): Refusal {
  return new Refusal(`${name} is too large to read at once in this machine's memory. Split it into several files.`);
}

/** Refuses a text by its size alone. `growth` is bytes of memory for each one read. */
export function requireMemory(name: string, bytes: number, growth: number): void {
  if (bytes >= constants.MAX_STRING_LENGTH || bytes * growth >= heapLimit()) throw tooLargeForMemory(name);
}

/**
 * The most of each kind that a reader may hold, for each MiB of heap. So many fill about half of it. A value is a leaf
 * of a tree, an element or an attribute counts as a row, and a group is a section, a MARC record or a level of a tree.
 */
const MOST_PER_MIB = { characters: 525_000, cells: 66_000, values: 8200, rows: 2650, groups: 1000 };

/** Counts what a reader holds, since a few bytes of a file can stand for many rows, cells or elements. */
export class SizeLimit {
  private readonly mostMib = usableHeap() / MIB;
  usedMib = 0;

  constructor(private readonly name: string) {}

  add(kind: keyof typeof MOST_PER_MIB, count = 1): void {
    this.usedMib += count / MOST_PER_MIB[kind];
    if (this.usedMib > this.mostMib) throw tooLargeForMemory(this.name);
  }

  addRow(cells: number): void {
    this.add('rows');
    this.add('cells', cells);
  }
}

/** By the first column that is headed as the composer's. */
function composerCount({ headers, rows }: Source): number {
  const namesComposer = (cell: string): boolean => cell.length < 100 && usualMeaning(cell)?.field === COMPOSER;
  const candidates = headers ? [headers] : rows.slice(0, FARTHEST_HEADER).map(({ cells }) => cells);
  const position = candidates.map((cells) => cells.findIndex(namesComposer)).find((found) => found >= 0);
  return position === undefined ? 0 : new Set(rows.map(({ cells }) => cells[position])).size;
}

/** Importing makes each row as wide as the table, and copies a text for each cell that shared it in the file. */
export function requireMemoryToImport(source: Source): void {
  const { name, rows } = source;
  const filledColumns = new Set<number>();
  let characters = 0;
  for (const { cells } of rows) {
    for (let position = 0; position < cells.length; position++) {
      const { length } = cells[position] ?? '';
      if (length > 0) filledColumns.add(position);
      characters += length;
    }
  }
  const fields = Math.max(filledColumns.size, NEW_CATALOG.fields.length);
  const needed =
    rows.length * (IMPORTED_ROW + fields * IMPORTED_FIELD) +
    characters * IMPORTED_CHARACTER +
    composerCount(source) * IMPORTED_COMPOSER;
  if (needed > usableHeap()) throw tooLargeForMemory(name);
}
