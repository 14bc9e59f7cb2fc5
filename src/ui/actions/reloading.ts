import { fateOf } from '../../model/conflict.js';
import type { Row } from '../../model/row.js';
import type { Selection } from '../../model/store.js';
import { paneLayout } from '../layout.js';
import { listAt, listOf } from '../row-list.js';
import type { Session } from '../session.js';
import { highlightedRow, holdsRecords, type RowList, type RowScreen } from '../state.js';

export function listHeight(session: Session, screen: RowScreen): number {
  return paneLayout(session.state.size, screen.kind).listRows;
}

/** The row that the cursor should stay on when the list is read again, as it now is. */
export async function rowToKeep(session: Session, screen: RowScreen): Promise<Row | undefined> {
  if (screen.target) return screen.target === 'deleted' ? undefined : screen.target;
  const row = highlightedRow(screen);
  const { loaded, table } = screen;
  if (!row || !loaded || !holdsRecords(screen) || loaded.overview === session.state.overview) return row;
  if ((await session.store.select({ table: table.name }).indexOf(row)) >= 0) return row;
  const snapshot = { row, lastChange: loaded.overview.lastChange, earlier: screen.list.selection };
  return (await fateOf(session.store, table, snapshot)).row;
}

/** A new selection in the old list's place: on the kept row, or else as far down as before. */
export async function listKeeping(
  session: Session,
  screen: RowScreen,
  selection: Selection,
  row: Row | undefined,
): Promise<RowList> {
  const old = screen.list;
  const found = row ? await selection.indexOf(row, old.cursor) : -1;
  const cursor = found < 0 ? old.cursor : found;
  const list = await listAt(
    { ...listOf(selection), top: cursor - (old.cursor - old.top) },
    cursor,
    listHeight(session, screen),
  );
  return { ...list, picked: screen.target ? screen.target !== 'deleted' : old.picked };
}
