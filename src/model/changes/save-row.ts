import { asFurtherWork, joining, withCopiesOf } from '../circulation/items/joining.js';
import { RowChecker } from '../composers/row-checker.js';
import type { ChangeSet, HistoryEntry } from '../store/change-set.js';
import { editOf } from '../store/row-edits.js';
import type { Store } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { sameRow } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { RECORDS } from '../tables/table.js';
import { duplicateNotice } from '../upkeep/duplicates.js';
import type { ConsentOptions } from './save.js';
import { save } from './save.js';

export interface RowEdit {
  readonly table: Table;
  readonly values: Row;
  /** Absent for a new row. */
  readonly before?: Row;
  /** What the values began as. Those that were left alone are not checked. By default, `before`. */
  readonly original?: Row;
  readonly allowsNewComposer?: boolean;
  /** The record becomes a work on the item that has its barcode, or changes without its item's other works. */
  readonly item?: 'join' | 'leave';
  /** For a new copy of an item: its other works, which are copied too. */
  readonly otherWorks?: readonly Row[];
}

export interface SavedRow {
  readonly row: Row;
  /** Absent where the row already had these values. */
  readonly entry?: HistoryEntry;
  /** A sentence with a space before it, or nothing. */
  readonly notice: string;
}

/** Adds or modifies one row, as a person typed it. */
export async function saveRow(
  store: Store,
  { table, values, before, original = before, allowsNewComposer = false, item, otherWorks = [] }: RowEdit,
  options?: ConsentOptions,
): Promise<SavedRow> {
  let row = values;
  let notice = '';
  const plan = async (): Promise<ChangeSet | undefined> => {
    const joined = item === 'join' ? await joining(store, { ...before, ...values }, before) : undefined;
    row = (await RowChecker.for(store, table, allowsNewComposer)).check(joined?.record ?? values, original);
    notice = !before && table.name === RECORDS ? await duplicateNotice(store, table, row) : '';
    if (sameRow(before, row)) return undefined;
    const edit = { ...editOf(table, before ? 'modify' : 'add', [{ before, after: row }]), leavesItems: !!item };
    return joined ? asFurtherWork(edit, row, joined) : withCopiesOf(edit, table, row, otherWorks);
  };
  const entry = await save(store, plan, options);
  return { row, entry, notice };
}
