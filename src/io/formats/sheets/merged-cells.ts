import type { SourceRow } from '../../../model/import/source/source.js';
import type { SizeLimit } from '../common/memory.js';

export interface GridRow extends SourceRow {
  readonly cells: string[];
}

/** A merged range: its first column, from 0, and the numbers of its first and last rows. */
export interface Merge {
  readonly column: number;
  readonly top: number;
  readonly bottom: number;
}

/** A cell merged down over several rows, as a composer's often is, belongs to each of them. */
export function fillMerged(rows: readonly GridRow[], merges: readonly Merge[], limit: SizeLimit): void {
  const indexes = new Map(rows.map((row, index) => [row.number, index]));
  // Ranges may not overlap. Passing over those that do visits each cell only once.
  const filledTo = new Map<number, number>();
  for (const { column, top, bottom } of merges.toSorted((a, b) => a.top - b.top)) {
    const first = indexes.get(top) ?? rows.length;
    const text = rows[first]?.cells[column];
    if (!text || top <= (filledTo.get(column) ?? 0)) continue;
    filledTo.set(column, bottom);
    for (let index = first + 1, row = rows[index]; row && row.number <= bottom; row = rows[++index]) {
      if (row.cells.length <= column) limit.addRow(column);
      while (row.cells.length <= column) row.cells.push('');
      row.cells[column] ||= text;
    }
  }
}
