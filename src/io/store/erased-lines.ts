import type { Change } from '../../model/store/change-set.js';
import type { Eraser, PastEntry } from '../../model/store/erasure.js';
import type { Place } from '../text/edit/placement.js';

/** A history entry with the lines that a store keeps for it, which serve as its changes. */
export interface StoredEntry<Line extends Change & Place> extends PastEntry {
  readonly changes: readonly Line[];
}

/** The entry's new summary, and the new form of each line that changes. Undefined where all stays. */
export function erasedLines<Line extends Change & Place>(
  eraser: Eraser,
  entry: StoredEntry<Line>,
): { readonly summary: string; readonly lines: ReadonlyMap<Line, Line> } | undefined {
  const erased = eraser.entry(entry);
  if (erased === entry) return undefined;
  const tables = new Set(
    erased.changes.flatMap((change, index) => (change === entry.changes[index] ? [] : change.table)),
  );
  const lines = new Map<Line, Line>();
  for (const [index, line] of entry.changes.entries()) {
    const change = erased.changes[index];
    // A line's old bytes hold the name. Its neighbours' go too, since an undo that leaves it out would misplace them.
    if (change !== line || (line.from?.raw && tables.has(line.table)))
      lines.set(line, { ...line, ...change, from: line.from && { ...line.from, raw: undefined } });
  }
  return { summary: erased.summary, lines };
}
