import type { Editor } from '../../input/editor.js';
import { EDITING_KEYS, edit, editorOf, selected } from '../../input/editor.js';
import type { Key } from '../../input/key.js';
import { MOVES } from '../../shell/commands.js';
import { close } from '../../shell/navigation.js';
import type { Command, KeyMap, Screen, Session } from '../../shell/session.js';
import { AFTERWARDS, FIRST_PAGE, searchInBackground, showRows } from './list-loading.js';
import type { ListScreen } from './list-screen.js';
import { isList } from './list-screen.js';
import { listHeight } from './reloading.js';
import { listMoved } from './row-list.js';
import type { RowScreen } from './row-screen.js';
import { aimAt, highlightedRow, recordScreen } from './row-screen.js';

export async function moveInRows(session: Session, key: Key, screen: RowScreen): Promise<void> {
  const { cursor, picked } = screen.list;
  if (key.name === 'up' && cursor === 0 && picked && hasSearchBox(screen))
    return session.change(screen, { focus: 'input' });
  const moved = await listMoved(screen.list, key.name, listHeight(session, screen));
  await showRows(session, screen, { ...moved, count: moved.count ?? session.latest(screen).list.count });
}

export function hasSearchBox(screen: Screen): screen is ListScreen {
  return isList(screen) && screen.kind.spec.header.kind === 'search';
}

function setSearch(session: Session, screen: ListScreen, input: Editor): void {
  session.change(screen, { input, focus: 'input' });
  if (input.text !== screen.input.text) searchInBackground(session, session.latest(screen));
}

function typeInSearch(session: Session, key: Key, screen: ListScreen): void {
  // Among the results, a letter begins the next search, so that one scan can follow another.
  const input = screen.focus === 'rows' && key.text ? editorOf('') : screen.input;
  setSearch(session, screen, edit(input, { ...key, text: key.text?.replace(/[\r\n]+(?=.)/g, ' ') }));
}

function noteSearch(session: Session, screen: ListScreen): void {
  const { header } = screen.kind.spec;
  if (header.kind === 'search') header.onSearched?.(session, screen);
}

export async function goToResults(session: Session, _: Key, box: ListScreen): Promise<void> {
  await session.finished(FIRST_PAGE);
  const screen = session.latest(box);
  const { list } = screen;
  if (list.lines.length > 0) {
    noteSearch(session, screen);
    return session.change(screen, {
      focus: 'rows',
      list: { ...list, cursor: list.top === 0 ? 0 : list.cursor, picked: true },
    });
  }
  await session.finished(AFTERWARDS);
  const { nearest } = session.latest(screen);
  if (nearest) setSearch(session, screen, editorOf(nearest));
  // So that the next scan or try replaces this one.
  else session.change(screen, { input: selected(screen.input.text) });
}

/** Back to the screen beneath. A list of the same records goes to the highlighted one, which so stays current. */
async function closeList(session: Session, _: Key, screen: ListScreen): Promise<void> {
  session.cancel(FIRST_PAGE);
  session.cancel(AFTERWARDS);
  noteSearch(session, screen);
  close(session, screen);
  if (!screen.kind.spec.holdsRecords || recordScreen(session.state)?.table.name !== screen.table.name) return;
  const target = screen.list.picked ? highlightedRow(screen) : 'deleted';
  if (target) await aimAt(session, target);
}

export const MOVE_IN_ROWS: Command<RowScreen> = { label: 'Move', help: 'Move', keys: MOVES, run: moveInRows };
export const CLOSE_LIST: Command<ListScreen> = { label: 'Back', keys: ['escape'], footer: 91, run: closeList };
export const BACK_TO_SEARCH_BOX: Command<ListScreen> = {
  label: 'Edit',
  help: 'Go back to the search box',
  keys: ['backspace', 'tab', 'shift+tab'],
  run: typeInSearch,
};

export const SEARCH_SYNTAX_TITLE = 'What to search for';

export const SEARCH_BOX_KEYS: KeyMap<ListScreen> = {
  help: { title: 'Search', entries: [] },
  helpStart: SEARCH_SYNTAX_TITLE,
  scopes: ['searchBox', 'main', 'undoable', 'printable'],
  commands: [
    {
      label: 'Results',
      help: 'Go to the first result, or take the suggestion',
      keys: ['enter', 'down', 'tab'],
      footer: 10,
      run: goToResults,
    },
    CLOSE_LIST,
    { label: 'Edit', keys: EDITING_KEYS.flatMap(({ keys }) => keys), run: typeInSearch },
  ],
  otherKey: (session, key, screen) => (key.text === undefined ? undefined : typeInSearch(session, key, screen)),
};
