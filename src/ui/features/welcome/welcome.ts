import { catalogForImport, libraryKinds } from '../../../model/tables/library-kinds.js';
import type { Table } from '../../../model/tables/table.js';
import { ask } from '../../screens/question/question.js';
import { NO_LISTINGS } from '../../shell/commands.js';
import type { Library, Welcome } from '../../shell/library.js';
import type { KeyMap, Screen, ScreenKind, Session } from '../../shell/session.js';
import { askForBackup } from '../backup/restore.js';
import { openImport } from '../import/import.js';

type Open = (library: Library) => Promise<void>;

const NO_KEYS: KeyMap<Screen> = {
  help: { title: '', entries: [] },
  scopes: [],
  commands: [],
  otherKey: () => undefined,
};

function askWhatFor(session: Session, open: Open, welcome: Welcome): void {
  const starting = (catalog?: Table) => async (): Promise<void> => open(await welcome.create(catalog));
  const startFromFile = async (): Promise<void> => {
    await starting(catalogForImport())();
    await openImport(session);
  };
  const restore = async (path: string): Promise<void> => {
    const { library, summary } = await welcome.restore(path);
    await open(library);
    session.say(summary, 'done');
  };
  const kinds = libraryKinds();
  ask(session, {
    title: 'Welcome to musiclib-tui',
    text: [
      `There is no catalog yet at ${welcome.path}`,
      'If you meant one that is there already, quit and give its name.',
      '',
      'What is this library for? Pick with the arrow keys, and press Enter.',
    ],
    answers: [
      ...kinds.map(({ label, catalog }) => ({ label, run: starting(catalog) })),
      { label: 'General: create an empty catalog for all kinds of music', run: starting() },
      { label: 'From my spreadsheet…', run: startFromFile },
      { label: 'Restore a backup…', run: () => askForBackup(session, welcome.files, 'Restore', restore) },
      { label: 'Open the demo library, to try things out', run: async () => open(await welcome.demo()) },
      { label: 'Quit', run: () => session.terminal.exit() },
    ],
    needsAnswer: true,
    selected: kinds.length,
  });
}

/** The blank screen that stands until a library is open. With a `welcome`, it asks whenever nothing lies over it. */
export function welcomeKind(open: Open, welcome?: Welcome): ScreenKind<Screen> {
  return {
    layer: 'list',
    keyMaps: [],
    keyMapOf: () => NO_KEYS,
    view: () => [],
    listings: NO_LISTINGS,
    refresh(session) {
      if (welcome && session.state.screens.length === 1) askWhatFor(session, open, welcome);
    },
  };
}
