import { selectRows } from '../../../model/store/rows-selection.js';
import type { Selection } from '../../../model/store/store.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import { type Field, NEW_CATALOG } from '../../../model/tables/table.js';
import { sortKey } from '../../../model/tables/values.js';
import { movedBy, scrolledTo } from '../../drawing/layout.js';
import type { Folds, ListLine } from './folded-lines.js';
import { holdsPosition, lineAt, linesBeside, pageAround, recordLine } from './folded-lines.js';

/** A window on a selection: only the lines that are shown. Positions count records, whether or not they are folded. */
export interface RowList {
  /** Every record, unfolded. */
  readonly selection: Selection;
  /** From `top` on. */
  readonly lines: readonly ListLine[];
  readonly top: number;
  readonly cursor: number;
  /** Unknown while a search is still counting. */
  readonly count?: number;
  /** False after a delete, until another record is picked. */
  readonly picked: boolean;
  /** Where the records of one title become one line, once the list is longer than a page. */
  readonly folds?: Folds;
}

export const NO_ROWS: RowList = { selection: selectRows(NEW_CATALOG, []), lines: [], top: 0, cursor: 0, picked: true };

export function cursorLine({ lines, cursor }: RowList): ListLine | undefined {
  return lines.find((line) => holdsPosition(line, cursor));
}

/** What the lines show. */
export function rowsInView({ lines }: RowList): Row[] {
  return lines.map(({ row }) => row);
}

/** The list with the fold of this row's title open or closed. Its lines are still to be read. */
export function withFold(list: RowList, row: Row, isOpen: boolean): RowList {
  if (!list.folds) return list;
  const { runs } = list.folds;
  const open = new Set(list.folds.open);
  if (isOpen) open.add(runs.keyOf(row));
  else open.delete(runs.keyOf(row));
  return { ...list, folds: { runs, open } };
}

async function foldsInUse({ folds }: RowList, height: number): Promise<Folds | undefined> {
  return folds && (await folds.runs.has(0)) && (await folds.runs.has(height)) ? folds : undefined;
}

/** The list with its cursor on a row, or on the last if there are fewer, and the rows around it read. */
export async function listAt(list: RowList, wanted: number, height: number): Promise<RowList> {
  const { selection } = list;
  const folds = await foldsInUse(list, height);
  const line =
    folds &&
    ((Number.isFinite(wanted) && (await lineAt(folds, Math.max(0, wanted)))) ||
      (await lineAt(folds, (list.count ?? (await selection.count())) - 1)));
  if (line) {
    const lines = await pageAround(folds, line, list.top, height);
    return { ...list, lines, top: lines[0]?.position ?? 0, cursor: line.position, picked: true };
  }
  const isThere = Number.isFinite(wanted) && list.count === undefined && (await selection.rows(wanted, 1)).length > 0;
  const count = isThere ? undefined : (list.count ?? (await selection.count()));
  const cursor = count === undefined ? wanted : Math.max(0, Math.min(wanted, count - 1));
  const top = scrolledTo(cursor, Math.min(list.top, (count ?? Number.POSITIVE_INFINITY) - height), height);
  const rows = await selection.rows(top, height);
  // The end has come into view, so rows above may fit as well.
  if (count === undefined && rows.length < height) return listAt({ ...list, count: top + rows.length }, wanted, height);
  return { ...list, lines: rows.map((row, index) => recordLine(row, top + index)), top, cursor, count, picked: true };
}

/** The list after an arrow or paging key, which moves by lines. */
export async function listMoved(list: RowList, keyName: string, height: number): Promise<RowList> {
  // After a delete the cursor stands in the gap, and Down picks the row that moved up into it.
  const wanted = !list.picked && keyName === 'down' ? list.cursor : movedBy(keyName, list.cursor, height);
  const folds = await foldsInUse(list, height);
  const line = cursorLine(list);
  if (!folds || !line || keyName === 'home' || keyName === 'end') return listAt(list, wanted, height);
  const passed = await linesBeside(folds, line, wanted - list.cursor);
  return listAt(list, (passed.at(-1) ?? line).position, height);
}

/** In a selection sorted by the field, the first row at or after a value. */
export async function indexFrom(selection: Selection, field: Field, value: string): Promise<number> {
  const wanted = sortKey(field, value);
  let low = 0;
  let high = await selection.count();
  while (low < high) {
    const middle = (low + high) >>> 1;
    const [row] = await selection.rows(middle, 1);
    if (sortKey(field, valueIn(row, field.name)) < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}
