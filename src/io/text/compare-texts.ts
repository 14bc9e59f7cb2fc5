import { addTo } from '../../model/multimap.js';
import type { Change } from '../../model/store/change-set.js';
import { pairedChanges } from '../../model/store/pair-rows.js';
import { type Row, rowIdentity } from '../../model/tables/row.js';
import { heapLimit } from './heap-limit.js';
import type { Section } from './section.js';
import type { TableText } from './table-text.js';

/** As a row, a change, its place and its line in the history. */
const MEMORY_FOR_EACH_ROW = 2500;

function sectionsByName(text: TableText): Map<string, Section[]> {
  const sections = new Map<string, Section[]>();
  for (const [position, section] of text.sections.entries())
    if (section.count > 0) addTo(sections, text.columns.hasComposer ? text.nameAt(position) : '', section);
  return sections;
}

function haveSameLines(a: Section, b: Section | undefined): boolean {
  return a.codec.name === b?.codec.name && a.bytes.compare(b.bytes, b.body, b.end, a.body, a.end) === 0;
}

/** The rows that have no match among the others. Of several copies, the last are left over. */
function unmatched(rows: readonly Row[], others: readonly Row[]): readonly Row[] {
  if (rows.length === 0 || others.length === 0) return rows;
  const counts = new Map<string, number>();
  for (const identity of others.map(rowIdentity)) counts.set(identity, (counts.get(identity) ?? 0) + 1);
  return rows.filter((row) => {
    const identity = rowIdentity(row);
    const left = counts.get(identity) ?? 0;
    counts.set(identity, left - 1);
    return left <= 0;
  });
}

/**
 * The changes that turn one version of a table into another. Order, encoding and line ends make no difference.
 * Undefined where more rows differ than memory would hold.
 */
export function compareTexts(earlier: TableText, later: TableText): Change[] | undefined {
  const mostRows = heapLimit() / MEMORY_FOR_EACH_ROW;
  const { columns } = later;
  const oldSections = sectionsByName(earlier);
  const newSections = sectionsByName(later);
  const removed: Row[] = [];
  const added: Row[] = [];
  for (const name of new Set([...oldSections.keys(), ...newSections.keys()])) {
    const before = oldSections.get(name) ?? [];
    const after = newSections.get(name) ?? [];
    if (before.length === after.length && before.every((section, at) => haveSameLines(section, after[at]))) continue;
    const rows = [...before, ...after].reduce((sum, section) => sum + section.count, removed.length + added.length);
    if (rows > mostRows) return undefined;
    const rowsOf = (section: Section): Row[] =>
      Array.from({ length: section.count }, (_, record) => columns.rowOf(name, section.cells(record)));
    const oldRows = before.flatMap(rowsOf);
    const newRows = after.flatMap(rowsOf);
    for (const row of unmatched(oldRows, newRows)) removed.push(row);
    for (const row of unmatched(newRows, oldRows)) added.push(row);
  }
  return pairedChanges(columns.table, removed, added);
}
