import { addTo } from '../../model/multimap.js';
import { type Row, valueIn } from '../../model/tables/row.js';
import { COMPOSER } from '../../model/tables/table.js';
import { firstNotBefore } from '../../model/text/filing-order.js';
import type { Section } from './section.js';
import type { TableText } from './table-text.js';

/** After this many look-ups in one section, an index of it is cheaper than more scans. */
const MOST_SCANS = 4;

function identityOf(cells: readonly string[]): string {
  let count = cells.length;
  while (count > 0 && !cells[count - 1]) count--;
  return cells
    .slice(0, count)
    .map((cell) => `${cell.length}:${cell}`)
    .join('');
}

/** The longest stretch of the cells' line that is stored the same way in every encoding, and never escaped. */
function plainestText(cells: readonly string[]): string {
  // A bar inside a value is escaped, and a short line lacks the bars at its end.
  const line = cells
    .map((cell) => cell.replaceAll('|', '&'))
    .join('|')
    .replace(/\|+$/, '');
  return (line.match(/[\w ,.|-]+/g) ?? []).reduce((best, text) => (text.length > best.length ? text : best), '');
}

/** Every record whose line contains the text of these cells, and perhaps others. It searches the bytes undecoded. */
export function recordsLike(section: Section, cells: readonly string[]): number[] {
  const { records, start, end } = section;
  const bytes = section.bytes.subarray(start, end);
  const clue = plainestText(cells);
  const found: number[] = [];
  for (let record = 0; record < records.length; record++) {
    const at = bytes.indexOf(clue, (records[record] as number) - start, 'latin1');
    if (at < 0) break;
    record = firstNotBefore(records, (lineStart) => lineStart <= start + at) - 1;
    found.push(record);
  }
  return found;
}

function scan(section: Section, cells: readonly string[]): number[] {
  const identity = identityOf(cells);
  return recordsLike(section, cells).filter((record) => identityOf(section.cells(record)) === identity);
}

function indexRecords(section: Section): Map<string, number[]> {
  const index = new Map<string, number[]>();
  for (let record = 0; record < section.count; record++) {
    addTo(index, identityOf(section.cells(record)), record);
  }
  return index;
}

/** Finds records by their values, since they have no id. */
export class RecordFinder {
  private readonly scans = new Map<Section, number>();
  private readonly indexes = new Map<Section, Map<string, number[]>>();

  constructor(private readonly text: TableText) {}

  /** For each of the composer's sections, the row's copies in it. */
  copiesOf(row: Row): { position: number; records: readonly number[] }[] {
    const { text } = this;
    if (text.columns.strayFields(row).length > 0) return [];
    const cells = text.columns.cellsOf(row);
    const positions = text.composer(valueIn(row, COMPOSER))?.sections ?? [];
    return positions.map((position) => ({ position, records: this.inSection(text.sectionAt(position), cells) }));
  }

  private inSection(section: Section, cells: readonly string[]): readonly number[] {
    const scans = this.scans.get(section) ?? 0;
    this.scans.set(section, scans + 1);
    if (scans < MOST_SCANS) return scan(section, cells);
    if (!this.indexes.has(section)) this.indexes.set(section, indexRecords(section));
    return this.indexes.get(section)?.get(identityOf(cells)) ?? [];
  }
}
