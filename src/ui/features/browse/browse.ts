import { RECORDS, shelfField, type Table } from '../../../model/tables/table.js';
import { movedBy, paneLayout } from '../../drawing/layout.js';
import type { Key } from '../../input/key.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { FOLD_KEYS } from '../../screens/list/fold-keys.js';
import { MOVE_IN_ROWS } from '../../screens/list/list-keys.js';
import { lookUpRelated } from '../../screens/list/related.js';
import { NO_ROWS } from '../../screens/list/row-list.js';
import { aimAt, currentRecord, currentTable, RECORD_LIST_SCOPES, shownRows } from '../../screens/list/row-screen.js';
import { MOVES, only } from '../../shell/commands.js';
import { dispatch } from '../../shell/dispatch.js';
import { ESCAPE_TO_MENU } from '../../shell/menu.js';
import { close } from '../../shell/navigation.js';
import type { Command, KeyMap, ScreenKind, Session } from '../../shell/session.js';
import { Slot } from '../../shell/slot.js';
import type { BrowseScreen } from './browse-screen.js';
import { listTitle, reloadBrowse, showGroup } from './browse-screen.js';
import { browseView } from './browse-view.js';
import { endsTyping, jumpUnderWay, typeToJump, widen } from './jump.js';

/** The footer has no room for those two keys. */
const HAS_HAD_TIP = new Slot(false);

function moveInGroups(session: Session, key: Key, screen: BrowseScreen): Promise<void> {
  return showGroup(session, screen, movedBy(key.name, screen.group, paneLayout(session.state.size, true).groupRows));
}

function focusRecords(session: Session, _: Key, screen: BrowseScreen): void {
  const { state } = session;
  if (screen.list.lines.length > 0) session.change(screen, { focus: 'rows', list: { ...screen.list, picked: true } });
  else session.say('There are no records here. Ctrl+N adds one.');
  if (screen.list.lines.length === 0 || HAS_HAD_TIP.of(state) || state.overview.readOnly || state.overview.troubles)
    return;
  HAS_HAD_TIP.set(session, true);
  session.say('Space marks several records. Ctrl+K finds any command.');
}

/** In the middle of a name, Space is typing and marks nothing. */
const SPACE_IN_JUMP: Command<BrowseScreen> = {
  label: 'Jump',
  keys: ['space'],
  whyNot: only(jumpUnderWay),
  run: typeToJump,
};

const END_OF_TYPING: Command<BrowseScreen> = {
  label: 'Go',
  keys: ['enter', 'tab'],
  whyNot: only(jumpUnderWay),
  async run(session, key, screen) {
    if (!(await endsTyping(session, screen))) await dispatch(session, key);
  },
};

const BACK_TO_RESULT: Command<BrowseScreen> = {
  label: 'Back',
  keys: ['escape'],
  footer: 91,
  whyNot: only(({ by }) => typeof by === 'object' && by.within),
  run: (session, _, screen) => close(session, screen),
};

const GROUP_KEYS: KeyMap<BrowseScreen> = {
  help: { title: 'Composers', entries: [['Typing', 'Jump to a name: dvo reaches Dvořák']] },
  helpStart: '',
  kiosk: true,
  scopes: RECORD_LIST_SCOPES,
  commands: [
    END_OF_TYPING,
    { label: 'Move', help: 'Move', keys: MOVES, run: moveInGroups },
    { label: 'Records', help: 'Go to the records', keys: ['enter', 'tab', 'right'], footer: 10, run: focusRecords },
    BACK_TO_RESULT,
    ESCAPE_TO_MENU,
  ],
  otherKey: (session, key, screen) =>
    key.text !== undefined || key.name === 'backspace' ? typeToJump(session, key, screen) : undefined,
};

const RECORD_KEYS: KeyMap<BrowseScreen> = {
  ...GROUP_KEYS,
  help: {
    title: 'Records and results',
    entries: [['Typing', 'Show only the records with those words; in results, begin a new search']],
  },
  scopes: [...RECORD_LIST_SCOPES, 'record', 'markable'],
  commands: [
    SPACE_IN_JUMP,
    END_OF_TYPING,
    ...FOLD_KEYS,
    MOVE_IN_ROWS,
    {
      label: 'Show all',
      keys: ['escape', 'left', 'tab', 'shift+tab'],
      footer: 91,
      whyNot: only(({ narrowed }) => narrowed),
      run: (session, _, screen) => widen(session, screen),
    },
    {
      label: 'Back',
      help: 'Go back to the names',
      keys: ['escape', 'left', 'tab', 'shift+tab'],
      footer: 91,
      run: (session, _, screen) => session.change(screen, { focus: 'groups' }),
    },
  ],
};

export const BROWSE: ScreenKind<BrowseScreen> = {
  layer: 'records',
  keyMaps: [GROUP_KEYS, RECORD_KEYS],
  keyMapOf: ({ focus }) => (focus === 'groups' ? GROUP_KEYS : RECORD_KEYS),
  view: browseView,
  async refresh(session, screen) {
    await reloadBrowse(session, screen);
    lookUpRelated(session, session.latest(screen));
  },
  listings(session, screen) {
    const { by, groups, group } = screen;
    const name = groups[group] && listTitle(screen);
    const searched = typeof by === 'object' && by.within?.input.text.trim();
    return new Map(name ? [[`Only ${name}`, () => shownRows(session, screen, searched, name)]] : []);
  },
};

export function newBrowseScreen(table: Table, by: BrowseScreen['by'], groupTop: number): Omit<BrowseScreen, 'id'> {
  const shelf = by === 'shelf' ? shelfField(table) : undefined;
  return {
    kind: BROWSE,
    table,
    by,
    groups: [],
    initials: new Set(),
    group: 0,
    groupTop,
    hasGroups: true,
    focus: 'groups',
    list: NO_ROWS,
    sort: shelf && { field: shelf.name },
  };
}

/** Closes every screen, and browses in their place. */
export function startBrowsing(session: Session, by: BrowseScreen['by'] = 'composer', groupTop = 0): void {
  session.set({ screens: [{ ...newBrowseScreen(session.state.overview.catalog, by, groupTop), id: session.newId() }] });
}

export function browseBy(session: Session, by: BrowseScreen['by']): Promise<void> {
  return leavingForm(session, async () => {
    const row = currentTable(session).name === RECORDS ? currentRecord(session.state) : undefined;
    // So that the record's group is shown with three others above it.
    startBrowsing(session, by, -3);
    await aimAt(session, row);
  });
}
