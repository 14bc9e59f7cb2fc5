import { fileURLToPath } from 'node:url';
import { draftFolder, FileDrafts } from '../io/file/file-drafts.js';
import { scratchCopy } from '../io/file/scratch.js';
import { fileExchange } from '../io/file-exchange.js';
import { createLibrary, nameOfTarget, putLibrary } from '../io/open-backend.js';
import { type Backend, describeLibrary, MissingLibrary } from '../io/store/backend.js';
import { loginName } from '../io/system/login-name.js';
import { preferenceFile } from '../io/system/preference-file.js';
import { complete, expanded, listFolder } from '../io/system/typed-paths.js';
import { Refusal } from '../model/refusal.js';
import type { Table } from '../model/tables/table.js';
import { withoutPasswords } from '../model/text/passwords.js';
import type { Library, Welcome } from '../ui/shell/library.js';
import { type CatalogOptions, catalogPath, refuseIfReadOnly } from './common/catalog-option.js';
import { reportCrash } from './common/crash-report.js';
import { openLibrary } from './common/open-library.js';

export interface ScreenOptions extends CatalogOptions {
  readonly demo?: boolean;
}

export function libraryOf(store: Backend, name = ''): Library {
  return {
    store,
    user: loginName(),
    drafts: new FileDrafts(draftFolder(store.catalogPath, name)),
    preferences: preferenceFile(store.catalogPath ?? name),
    exchange: fileExchange(store),
  };
}

async function openForScreen(target: string, { readOnly }: ScreenOptions): Promise<Library> {
  return libraryOf(await openLibrary(target, readOnly, true), await nameOfTarget(target));
}

async function openDemo(options: ScreenOptions): Promise<Library> {
  // Relative to the built program in dist/.
  const sample = fileURLToPath(new URL('../fixtures/demo.txt', import.meta.url));
  const library = libraryOf(await scratchCopy(sample, { readOnly: options.readOnly }));
  // One file serves every scratch copy.
  return {
    ...library,
    preferences: preferenceFile(sample),
    isDemo: true,
  };
}

async function libraryOrWelcome(options: ScreenOptions): Promise<Library | Welcome> {
  if (options.demo) return openDemo(options);
  const path = catalogPath(options);
  try {
    return await openForScreen(path, options);
  } catch (error) {
    if (!(error instanceof MissingLibrary) || options.kiosk) throw error;
    const create = async (catalog?: Table): Promise<Library> => {
      refuseIfReadOnly(options);
      await createLibrary(path, {}, catalog);
      return openForScreen(path, options);
    };
    const restore: Welcome['restore'] = async (backupPath) => {
      refuseIfReadOnly(options);
      const backup = await (await import('../io/backup/read-backup.js')).readBackup(expanded(backupPath));
      const note = await putLibrary(path, backup, {});
      const notes = [note ?? [], backup.unknown.map((unknown) => `Not recognized, and left out: ${unknown}.`)].flat();
      const summary = [`Restored ${describeLibrary(backup)}.`, ...notes].join(' ');
      return { library: await openForScreen(path, options), summary };
    };
    const files = { listFolder, complete };
    return { path: withoutPasswords(error.place), files, create, restore, demo: () => openDemo(options) };
  }
}

export async function openScreen(options: ScreenOptions): Promise<void> {
  if (options.demo && options.catalog)
    throw new Refusal('--demo opens the sample library. Leave out either it or the catalog.');
  // Started first, so that the disk reads while the screen's code loads.
  const [opening, { runInTerminal }] = await Promise.all([
    libraryOrWelcome({ ...options, readOnly: options.readOnly || options.kiosk }),
    import('../ui/terminal/run.js'),
  ]);
  if (!process.stdin.isTTY || !process.stdout.isTTY || process.env.TERM === 'dumb') {
    throw new Refusal(
      'The screen needs a terminal. Over SSH, use: ssh -t HOST musiclib-tui. For scripts, see: musiclib-tui --help',
    );
  }
  await runInTerminal(options.kiosk && 'store' in opening ? { ...opening, isKiosk: true } : opening, reportCrash);
}
