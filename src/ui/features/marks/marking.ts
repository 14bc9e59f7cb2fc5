import { Refusal } from '../../../model/refusal.js';
import { allRows } from '../../../model/store/store.js';
import type { Row } from '../../../model/tables/row.js';
import { titleOf } from '../../../model/tables/row.js';
import { RECORDS } from '../../../model/tables/table.js';
import { counted, quoted } from '../../../model/text/wording.js';
import { isClosedFold } from '../../screens/list/folded-lines.js';
import { moveInRows } from '../../screens/list/list-keys.js';
import { FIRST_PAGE } from '../../screens/list/list-loading.js';
import {
  clearMarks,
  hasMarks,
  markKeys,
  markKeysInView,
  markPlace,
  marksOn,
  setMarks,
} from '../../screens/list/marks.js';
import type { RowScreen } from '../../screens/list/row-screen.js';
import { hasRows, highlightedLine, nearMatches, ONLY_NEAR_MATCHES, wholeList } from '../../screens/list/row-screen.js';
import type { Feature, Session, UiState } from '../../shell/session.js';

/** The list that is shown, or lies under a form, if its rows can be marked. */
function markableList(state: UiState): RowScreen | undefined {
  const screen = state.screens.findLast(hasRows);
  return screen?.kind.keyMaps.some(({ scopes }) => scopes.includes('markable')) ? screen : undefined;
}

function whyNoList(state: UiState): string | undefined {
  return markableList(state) ? undefined : 'The rows of this list cannot be marked. Press Esc to go back to another.';
}

function whyNoRow(state: UiState): string | undefined {
  const screen = markableList(state);
  return screen && !highlightedLine(screen) ? 'No row is highlighted. Pick one with the arrow keys.' : whyNoList(state);
}

/** Marks the rows, or unmarks them if all were marked. Returns what it did. */
function toggleMarks(session: Session, screen: RowScreen, rows: readonly Row[], keys: readonly string[]): string {
  const marks = new Map(marksOn(session.state, screen));
  const wereMarked = keys.every((key) => marks.has(key));
  for (const [index, key] of keys.entries()) {
    if (wereMarked) marks.delete(key);
    else marks.set(key, rows[index] as Row);
  }
  setMarks(session, markPlace(screen), marks);
  return `${wereMarked ? 'Unmarked' : 'Marked'} ${counted(rows.length, screen.kind.layer === 'records' ? 'record' : 'row')}`;
}

async function markLine(session: Session): Promise<void> {
  const screen = markableList(session.state) as RowScreen;
  const line = highlightedLine(screen);
  if (!line) return;
  const isFirst = !marksOn(session.state, screen);
  const done = toggleMarks(
    session,
    screen,
    line.records,
    markKeysInView(screen)[screen.list.lines.indexOf(line)] ?? [],
  );
  if (isClosedFold(line)) session.say(`${done}: all of ${quoted(titleOf(screen.table, line.row))}.`);
  else if (isFirst && screen.table.name === RECORDS && !session.state.overview.readOnly)
    session.say('Marked. Ctrl+D deletes the marked, Ctrl+T lends them, and Ctrl+P prints them.');
  if (screen.focus === 'rows' && screen === session.state.screens.at(-1))
    await moveInRows(session, { name: 'down' }, screen);
}

async function markList(session: Session): Promise<void> {
  await session.finished(FIRST_PAGE);
  const screen = markableList(session.state) as RowScreen;
  const rows = await allRows(wholeList(screen));
  const near = await nearMatches(screen);
  if (rows.length === 0 && near > 0) throw new Refusal(ONLY_NEAR_MATCHES);
  const done = toggleMarks(session, screen, rows, markKeys(rows));
  session.say(
    `${done}.${near > 0 ? ` Left out: ${counted(near, 'near match', 'near matches')}, which Space marks.` : ''}`,
  );
}

export const MARKING: Feature = {
  commands: [
    {
      label: 'Mark',
      help: 'Mark or unmark the highlighted row',
      keys: ['space'],
      scopes: ['markable'],
      menu: 'Edit',
      words: 'select tick pick',
      footer: 55,
      whyNot: whyNoRow,
      run: markLine,
    },
    {
      label: 'Mark the whole list',
      help: 'Mark or unmark the whole list',
      keys: ['ctrl+a'],
      scopes: ['records', 'markable'],
      whyNot: whyNoList,
      menu: 'Edit',
      words: 'select all',
      run: markList,
    },
    {
      label: 'Clear the marks',
      short: 'Unmark all',
      help: 'Unmark every row, in sight or not',
      keys: ['ctrl+w'],
      scopes: ['records', 'markable'],
      footer: 47,
      menu: 'Edit',
      isInFront: hasMarks,
      words: 'unmark unselect deselect none',
      whyNot: (state) =>
        hasMarks(state) ? undefined : 'No record is marked. Space marks one, and Ctrl+A a whole list.',
      run: clearMarks,
    },
  ],
};
