import type { Key } from '../../input/key.js';
import { leavingForm } from '../../screens/form/leaving.js';
import type { PagerScreen } from '../../screens/pager/pager.js';
import { openPager, PAGER } from '../../screens/pager/pager.js';
import { PALETTE_COMMANDS } from '../../shell/command-palette.js';
import { ALWAYS } from '../../shell/commands.js';
import { helpFor } from '../../shell/help.js';
import { closeMenu, MENU_COMMANDS } from '../../shell/menu.js';
import { topScreen } from '../../shell/navigation.js';
import type { Feature, Screen, ScreenKind, Session } from '../../shell/session.js';

const UNDECLARED = [
  "This catalog's columns have no names yet",
  '  To name them, press Esc, then F10, and choose Tools, Fields.',
  '',
];

const DEMO_FAREWELL =
  'That was the demo, so your changes are thrown away. To start a catalog of your own: musiclib-tui catalog.txt';

/** A kind of its own, so that the help does not open over itself. */
const HELP: ScreenKind<PagerScreen> = { ...PAGER };

function openHelp(session: Session, _: Key, screen: Screen): void {
  const { state } = session;
  closeMenu(session);
  if (topScreen(state).kind === HELP) return;
  const lines = [...(state.overview.declared || state.isKiosk ? [] : UNDECLARED), ...helpFor(state, screen)];
  openPager(session, 'Help', lines, {}, HELP);
}

function quit(session: Session): void {
  const isDemo = session.state.overview.tables.length > 0 && session.library.isDemo;
  session.terminal.exit(isDemo ? DEMO_FAREWELL : undefined);
}

/** What works everywhere, at a public terminal too. */
export const GENERAL: Feature = {
  commands: [
    ...MENU_COMMANDS,
    ...PALETTE_COMMANDS,
    { label: 'Help', help: 'Show the help', keys: ['?'], scopes: ['list'], footer: 92, kiosk: true, run: openHelp },
    {
      label: 'Help',
      help: 'Show the help',
      keys: ['f1'],
      scopes: ['anywhere'],
      menu: 'Tools',
      isInFront: ALWAYS,
      words: 'keys manual how',
      footer: 92,
      kiosk: true,
      keepsScreens: true,
      run: openHelp,
    },
    {
      label: 'Redraw',
      help: 'Redraw the screen',
      keys: ['ctrl+l'],
      scopes: ['anywhere'],
      menu: 'Tools',
      isUnlisted: true,
      words: 'refresh repaint',
      kiosk: true,
      keepsScreens: true,
      run: (session) => session.terminal.redraw(),
    },
    {
      label: 'Quit',
      help: 'Quit; asks if a form is unsaved',
      keys: ['ctrl+q', 'ctrl+c', 'alt+q'],
      scopes: ['anywhere'],
      menu: 'Quit',
      isInFront: ALWAYS,
      words: 'exit leave close log out',
      footer: 93,
      kiosk: true,
      run: (session) => leavingForm(session, quit, 'Quit'),
    },
  ],
};
