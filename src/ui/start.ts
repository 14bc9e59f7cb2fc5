import type { Overview } from '../model/store/store.js';
import { catalogForImport, libraryKinds } from '../model/tables/library-kinds.js';
import { NEW_CATALOG } from '../model/tables/table.js';
import type { Size } from './drawing/layout.js';
import { startBrowsing } from './features/browse/browse.js';
import { offerDrafts } from './features/drafts/drafts.js';
import { openImport } from './features/import/import.js';
import { REGISTRY } from './features/index.js';
import { PICKED_COLUMNS } from './screens/list/picked-columns.js';
import { LOOKING_UP } from './screens/list/related.js';
import { ask } from './screens/question/question.js';
import { NO_LISTINGS, whyReadOnly } from './shell/commands.js';
import type { Library, Welcome } from './shell/library.js';
import { RunningSession } from './shell/running-session.js';
import type { Action, KeyMap, Screen, ScreenKind, Terminal, UiState } from './shell/session.js';

const NO_KEYS: KeyMap<Screen> = {
  help: { title: '', entries: [] },
  scopes: [],
  commands: [],
  otherKey: () => undefined,
};
/** What lies under the welcome, until there is a library. */
const BLANK: ScreenKind<Screen> = {
  layer: 'list',
  keyMaps: [],
  keyMapOf: () => NO_KEYS,
  view: () => [],
  listings: NO_LISTINGS,
};

function greetingFor({ declared, records }: Overview): string {
  if (records === 0) return 'The catalog is empty. Ctrl+N adds a record; F10, Import reads a spreadsheet.';
  return declared
    ? 'Type a name to jump to it, or / to search. Ctrl+K finds any command.'
    : "This catalog's columns have no names yet. Name them under Tools, Fields.";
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
  session.say(library.greeting ?? greetingFor(session.state.overview));
  offerDrafts(session, library.drafts.left());
}

function welcome(session: RunningSession, choices: Welcome): void {
  const open = (opening: () => Promise<Library>, then?: Action) => async (): Promise<void> => {
    try {
      await openLibrary(session, await opening());
    } catch (error) {
      welcome(session, choices);
      throw error;
    }
    await then?.(session);
  };
  const kinds = libraryKinds();
  ask(session, {
    title: 'Welcome to musiclib-tui',
    text: [
      'There is no catalog yet at',
      choices.path,
      'To open one that is elsewhere, quit and run: musiclib-tui PATH',
      '',
      'To create it, say what it is for. Its fields can be changed later.',
    ],
    answers: [
      ...kinds.map(({ label, catalog }) => ({ label, run: open(() => choices.create(catalog)) })),
      { label: 'From my spreadsheet…', run: open(() => choices.create(catalogForImport()), openImport) },
      { label: 'General: create an empty catalog for all kinds of music', run: open(choices.create) },
      { label: 'Open the demo library, to try things out', run: open(choices.demo) },
      { label: 'Quit', run: () => session.terminal.exit() },
    ],
    needsAnswer: true,
    selected: kinds.length + 1,
  });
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
    screens: [{ kind: BLANK, id: 0 }],
    slots: new Map(),
    keyCount: 0,
  };
  const session = new RunningSession(state, terminal);
  session.enqueue(() => ('store' in opening ? openLibrary(session, opening) : welcome(session, opening)));
  await session.idle(LOOKING_UP);
  return session;
}
