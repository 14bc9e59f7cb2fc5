import { fateOf } from '../../../model/changes/conflict.js';
import { TitleRuns } from '../../../model/counts/title-runs.js';
import type { Selection } from '../../../model/store/store.js';
import type { Row } from '../../../model/tables/row.js';
import { COMPOSER, RECORDS, titleField } from '../../../model/tables/table.js';
import { paneLayout } from '../../drawing/layout.js';
import type { Session } from '../../shell/session.js';
import type { RowList } from './row-list.js';
import { listAt, NO_ROWS, withFold } from './row-list.js';
import type { RowScreen } from './row-screen.js';
import { highlightedLine, highlightedRow, holdsRecords } from './row-screen.js';

/** A catalog with fewer records shows each of them. */
const SMALLEST_FOLDED = 1000;

export function listHeight(session: Session, screen: RowScreen): number {
  return paneLayout(session.state.size, screen.hasGroups).listRows;
}

/** The row that the cursor should stay on when the list is read again, as it now is. */
export async function rowToKeep(session: Session, screen: RowScreen): Promise<Row | 'deleted' | undefined> {
  const { target, loaded, table, list } = screen;
  if (target === 'deleted' || (!target && !list.picked)) return 'deleted';
  const row = target?.row ?? highlightedRow(screen);
  if (!row || !holdsRecords(screen) || (!target && loaded?.overview === session.state.overview)) return row;
  if ((await session.store.select({ table: table.name }).indexOf(row)) >= 0) return row;
  const snapshot = target ?? { row, lastChange: loaded?.overview.lastChange ?? 0, earlier: list.selection };
  // Never the neighbour instead: it may look the same, and be modified or deleted by mistake.
  return (await fateOf(session.store, table, snapshot)).row ?? 'deleted';
}

/** A selection as the screen's list, not yet read. Only in the order of titles do the records of one stand together. */
export function listOf(
  { state }: Session,
  { kind, table, sort }: RowScreen,
  selection: Selection,
  count?: number,
): RowList {
  const isFolded =
    kind.layer === 'records' &&
    table.name === RECORDS &&
    state.overview.records >= SMALLEST_FOLDED &&
    (!sort || [COMPOSER, titleField(table).name].includes(sort.field));
  const folds = isFolded ? { runs: new TitleRuns(table, selection), open: new Set<string>() } : undefined;
  return { ...NO_ROWS, selection, count, folds };
}

/** Where the highlighted closed fold now stands, or -1. Its first record may be the one that has changed. */
async function positionOfFold(screen: RowScreen, selection: Selection): Promise<number> {
  const records = highlightedLine(screen)?.records ?? [];
  for (const record of records.length > 1 ? [records[0], records.at(-1)] : []) {
    const position = await selection.indexOf(record as Row, screen.list.cursor);
    if (position >= 0) return position;
  }
  return -1;
}

/** A new selection in the old list's place: on the kept row, with its fold open, or else as far down as before. */
export async function listKeeping(
  session: Session,
  screen: RowScreen,
  selection: Selection,
  row: Row | 'deleted' | undefined,
): Promise<RowList> {
  const old = screen.list;
  const found =
    row === 'deleted' ? -1 : await (row ? selection.indexOf(row, old.cursor) : positionOfFold(screen, selection));
  const cursor = found < 0 ? old.cursor : found;
  const fresh = listOf(session, screen, selection);
  const folds = fresh.folds && { ...fresh.folds, open: old.folds?.open ?? fresh.folds.open };
  const placed = { ...fresh, folds, top: cursor - (old.cursor - old.top) };
  const list = await listAt(
    typeof row === 'object' && found >= 0 ? withFold(placed, row, true) : placed,
    cursor,
    listHeight(session, screen),
  );
  const isLost = row === 'deleted' || (found < 0 && !!row && holdsRecords(screen) && !screen.hasGroups);
  return { ...list, picked: !isLost };
}
