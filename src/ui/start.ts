import type { Overview } from '../model/store/store.js';
import { NEW_CATALOG } from '../model/tables/table.js';
import type { Size } from './drawing/layout.js';
import { startBrowsing } from './features/browse/browse.js';
import { offerDrafts } from './features/drafts/drafts.js';
import { REGISTRY } from './features/index.js';
import { welcomeKind } from './features/welcome/welcome.js';
import { PICKED_COLUMNS } from './screens/list/picked-columns.js';
import { LOOKING_UP } from './screens/list/related.js';
import { standingTrouble } from './shell/bars.js';
import { whyReadOnly } from './shell/commands.js';
import type { Library, Welcome } from './shell/library.js';
import { RunningSession } from './shell/running-session.js';
import type { Terminal, UiState } from './shell/session.js';

const DEMO_GREETING = 'This is a scratch copy of the demo: try anything. F10 opens the menus.';

function greetingFor({ declared, records }: Overview): string {
  if (records === 0) return 'The catalog is empty. Ctrl+N adds the first piece. F10 opens the menus.';
  return declared
    ? 'Type a name to jump to it, or / to search. F10 opens the menus, and ? the help.'
    : "This catalog's columns have no names yet. To name them: F10, Tools, Fields. If it is a copy, its .d folder has the names.";
}

async function openLibrary(session: RunningSession, library: Library): Promise<void> {
  session.attach(library);
  session.set({ isKiosk: library.isKiosk });
  if (!library.isKiosk) PICKED_COLUMNS.set(session, library.preferences.read().columns);
  startBrowsing(session);
  await session.catchUp();
  const readOnly = whyReadOnly(session.state);
  if (library.isKiosk) return session.say('Type a name to jump to it, or / to search.');
  if (readOnly) return session.say(readOnly);
  if (!standingTrouble(session.state))
    session.say(library.isDemo ? DEMO_GREETING : greetingFor(session.state.overview));
  offerDrafts(session, library.drafts.left());
}

export async function startSession(
  opening: Library | Welcome,
  size: Size,
  terminal: Terminal,
): Promise<RunningSession> {
  const overview = { name: '', catalog: NEW_CATALOG, tables: [], records: 0, declared: true, lastChange: 0 };
  const state: UiState = {
    registry: REGISTRY,
    size,
    overview,
    screens: [
      {
        kind: welcomeKind((library) => openLibrary(session, library), 'store' in opening ? undefined : opening),
        id: 0,
      },
    ],
    slots: new Map(),
    keyCount: 0,
  };
  const session: RunningSession = new RunningSession(state, terminal);
  session.enqueue(() => ('store' in opening ? openLibrary(session, opening) : undefined));
  await session.idle(LOOKING_UP);
  return session;
}
