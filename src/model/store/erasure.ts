import type { Row } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import type { Change, HistoryEntry } from './change-set.js';

/** The action of the entry that records an erasure. It lists no rows. */
export const FORGET = 'forget';

/** What stands where a name was erased. */
export const FORGOTTEN = '(forgotten)';

/** A history entry without its changes to the catalog, which an erasure never touches. */
export interface PastEntry extends Pick<HistoryEntry, 'id' | 'time' | 'action' | 'summary' | 'reverses' | 'reshapes'> {
  readonly changes: readonly Change[];
}

/** What is to go from one history, and from the tables that it leads to. Whatever stays is returned as the same object. */
export interface Eraser {
  /** Takes an entry of that very history. The changes keep their number and order. */
  entry(entry: PastEntry): PastEntry;
  /** For a row as it stood after the given change, or else now. Undefined where the row goes. */
  row(table: string, row: Row, change?: number): Row | undefined;
}

export interface Erasure extends Eraser {
  readonly summary: string;
  /** To the present tables. */
  readonly changes: readonly Change[];
  /** The names of the tables whose copies may hold something to erase. */
  readonly tables: readonly string[];
  /** For a kept copy of the library, which has its own fields and history. */
  forCopy(tables: readonly Table[], history: readonly PastEntry[]): Eraser;
  /** A message without the names. */
  text(text: string): string;
  /** For text that cannot be read as rows. It may be cut off inside a name. */
  isMentionedIn(text: string): boolean;
}

/** Gets the history, oldest first. It may be called more than once. */
export type PlanErasure = (history: readonly PastEntry[]) => Promise<Erasure>;

/** How much an erasure changed, or would change. */
export interface Erased {
  readonly rows: number;
  readonly entries: number;
  /** Kept copies and drafts. */
  readonly files: number;
  /** One for each place that could not be cleaned. */
  readonly warnings: readonly string[];
  /** Absent for a trial, and where the library held nothing to erase. */
  readonly entry?: Omit<HistoryEntry, 'changes'>;
}

export function erasingRows(eraser: Eraser, table: string, rows: readonly Row[], change?: number): Change[] {
  return rows.flatMap((before) => {
    const after = eraser.row(table, before, change);
    return after === before ? [] : { table, before, after };
  });
}
