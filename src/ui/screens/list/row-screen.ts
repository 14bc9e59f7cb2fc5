import type { Snapshot } from '../../../model/changes/conflict.js';
import { takeSnapshot } from '../../../model/changes/conflict.js';
import type { Listing } from '../../../model/print/printout.js';
import type { Overview, Selection, Sort } from '../../../model/store/store.js';
import type { Row } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { COMPOSER, RECORDS } from '../../../model/tables/table.js';
import { counted } from '../../../model/text/wording.js';
import type { Size } from '../../drawing/layout.js';
import type { Scope, Screen, Session, UiState } from '../../shell/session.js';
import type { ListLine } from './folded-lines.js';
import { isClosedFold } from './folded-lines.js';
import { LIBRARY_NAME } from './library-name.js';
import type { RowList } from './row-list.js';
import { cursorLine } from './row-list.js';

/** A screen with a list of rows and the current row's details. */
export interface RowScreen extends Screen {
  readonly table: Table;
  readonly list: RowList;
  readonly focus: 'groups' | 'rows' | 'input';
  /** A pane of groups stands beside the rows. */
  readonly hasGroups: boolean;
  readonly sort?: Sort;
  /** Where some rows may be forgiven matches, the others. */
  readonly exactRows?: (screen: RowScreen) => Selection;
  /** Where the cursor should be when the list is next shown. */
  readonly target?: Snapshot | 'deleted';
  /** What the list was read for. It is read again when these are out of date. */
  readonly loaded?: { readonly overview: Overview; readonly size: Size };
}

/** The scopes of a list of the library's own rows. */
export const RECORD_LIST_SCOPES: readonly Scope[] = ['list', 'records', 'main', 'searchable', 'undoable', 'printable'];

export function hasRows(screen: Screen): screen is RowScreen {
  return 'list' in screen;
}

export function holdsRecords(screen: Screen): screen is RowScreen {
  return hasRows(screen) && screen.kind.layer === 'records';
}

export function isUpToDate({ target, loaded }: RowScreen, { overview, size }: UiState): boolean {
  return !target && loaded?.overview === overview && loaded.size === size;
}

export function highlightedLine({ list, focus }: RowScreen): ListLine | undefined {
  return list.picked && focus !== 'input' ? cursorLine(list) : undefined;
}

/** None on a closed fold, so that no command takes one of its records for the rest. */
export function highlightedRow(screen: RowScreen): Row | undefined {
  const line = highlightedLine(screen);
  return isClosedFold(line) ? undefined : line?.row;
}

/** The nearest list of the library's rows, under any form or help. */
export function recordScreen(state: UiState): RowScreen | undefined {
  return state.screens.findLast(holdsRecords);
}

export function currentTable({ state }: Session): Table {
  const { name } = recordScreen(state)?.table ?? {};
  return state.overview.tables.find((table) => table.name === name) ?? state.overview.catalog;
}

/** The record last highlighted in a list, as it was last saved. */
export function currentRecord(state: UiState): Row | undefined {
  const screen = recordScreen(state);
  if (screen?.target) return screen.target === 'deleted' ? undefined : screen.target.row;
  return screen && highlightedRow(screen);
}

export function whyNoRecord(state: UiState): string | undefined {
  if (currentRecord(state)) return undefined;
  const screen = recordScreen(state);
  const count = (screen && highlightedLine(screen)?.records.length) ?? 0;
  return count > 1
    ? `This title has ${counted(count, 'record')}. Open it with Enter, and pick one.`
    : 'There is no current record. Pick one in a list with the arrow keys.';
}

/** Has the list of records go to this one when it is next shown. */
export async function aimAt(session: Session, row: Row | 'deleted' | undefined): Promise<void> {
  const screen = recordScreen(session.state);
  if (screen)
    session.change(screen, {
      target: typeof row === 'object' ? await takeSnapshot(session.store, screen.table, row) : row,
    });
}

/** What the features have to say about a row. */
export function noteOn(state: UiState, table: Table, row: Row | undefined): string | undefined {
  return (
    (row && state.registry.features.flatMap((feature) => feature.noteOn?.(state, table, row) ?? []).join('; ')) ||
    undefined
  );
}

/** What a command for the whole list takes. A forgiven match counts only once a person has seen and marked it. */
export function wholeList(screen: RowScreen): Selection {
  return screen.exactRows?.(screen) ?? screen.list.selection;
}

export const ONLY_NEAR_MATCHES = 'These are only near matches. Mark those that you mean with Space.';

/** How many rows `wholeList` leaves out. */
export async function nearMatches(screen: RowScreen): Promise<number> {
  return screen.exactRows ? (await screen.list.selection.count()) - (await wholeList(screen).count()) : 0;
}

/** The rows as the screen lists them, for printing. `subject` follows the library's name in the title. */
export function shownRows(
  { state }: Session,
  screen: RowScreen,
  ...subject: readonly (string | false | undefined)[]
): Listing {
  const { table, sort } = screen;
  return {
    title: [LIBRARY_NAME.of(state), ...subject].filter(Boolean).join(': '),
    table,
    selection: wholeList(screen),
    sortedBy: sort?.field === COMPOSER ? undefined : sort?.field,
  };
}

export function whyNoCatalogRecord(state: UiState): string | undefined {
  const isOtherTable = recordScreen(state)?.table.name !== RECORDS;
  return isOtherTable
    ? 'This is for a record of the catalog. Press Esc to go back there, and pick one.'
    : whyNoRecord(state);
}
