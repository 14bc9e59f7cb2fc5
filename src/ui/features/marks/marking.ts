import { Refusal } from '../../../model/refusal.js';
import { allRows } from '../../../model/store/store.js';
import type { Row } from '../../../model/tables/row.js';
import { counted } from '../../../model/text/wording.js';
import { moveInRows } from '../../screens/list/list-keys.js';
import { FIRST_PAGE } from '../../screens/list/list-loading.js';
import { clearMarks, hasMarks, markKeys, marksIn, setMarks } from '../../screens/list/marks.js';
import type { RowScreen } from '../../screens/list/row-screen.js';
import { nearMatches, ONLY_NEAR_MATCHES, recordScreen, wholeList, whyNoRecord } from '../../screens/list/row-screen.js';
import { NO_KEY } from '../../shell/commands.js';
import type { Feature, Session } from '../../shell/session.js';

async function toggleMark(session: Session): Promise<void> {
  const screen = recordScreen(session.state) as RowScreen;
  const { rows, cursor, top } = screen.list;
  const key = markKeys(rows)[cursor - top];
  const row = rows[cursor - top];
  if (!key || !row) return;
  const marks = new Map(marksIn(session.state, screen.table));
  if (!marks.delete(key)) marks.set(key, row);
  setMarks(session, screen.table, marks);
  if (screen.focus === 'rows' && screen === session.state.screens.at(-1))
    await moveInRows(session, { name: 'down' }, screen);
}

async function markList(session: Session): Promise<void> {
  await session.finished(FIRST_PAGE);
  const screen = recordScreen(session.state) as RowScreen;
  const rows = await allRows(wholeList(screen));
  const near = await nearMatches(screen);
  if (rows.length === 0 && near > 0) throw new Refusal(ONLY_NEAR_MATCHES);
  const marks = new Map(marksIn(session.state, screen.table));
  const keys = markKeys(rows);
  const wereMarked = keys.every((key) => marks.has(key));
  for (const [index, key] of keys.entries()) {
    if (wereMarked) marks.delete(key);
    else marks.set(key, rows[index] as Row);
  }
  setMarks(session, screen.table, marks);
  session.say(
    `${wereMarked ? 'Unmarked' : 'Marked'} ${counted(rows.length, 'record')}.${near > 0 ? ` Left out: ${counted(near, 'near match', 'near matches')}, which Space marks.` : ''}`,
  );
}

export const MARKING: Feature = {
  commands: [
    {
      label: 'Mark',
      help: 'Mark or unmark the current record',
      keys: ['space'],
      scopes: ['record'],
      menu: 'Browse',
      footer: 55,
      whyNot: whyNoRecord,
      run: toggleMark,
    },
    {
      label: 'Mark the whole list',
      help: 'Mark or unmark the whole list',
      keys: ['ctrl+a'],
      scopes: ['records'],
      menu: 'Browse',
      run: markList,
    },
    {
      ...NO_KEY,
      label: 'Clear the marks',
      menu: 'Browse',
      whyNot: (state) =>
        hasMarks(state) ? undefined : 'No record is marked. Space marks one, and Ctrl+A a whole list.',
      run: clearMarks,
    },
  ],
};
