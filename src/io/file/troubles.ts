import type { Trouble } from '../../model/store/store.js';
import { conflictCopies } from './conflict-copies.js';
import { type Folder, HISTORY_FILE } from './disk/folder.js';
import type { LibraryState } from './library-state.js';
import { notDeclared, undeclaredTables } from './tracking/survey.js';

const MOST_PLACES_LISTED = 5;

/** What is known to be wrong as soon as the library is read. */
export function troublesOf({ doubts, unreadable = new Map(), seen }: LibraryState): Trouble[] {
  return [
    ...doubts.map((message): Trouble => ({ message, remedy: { setting: 'accept' } })),
    ...Array.from(unreadable, ([table, message]): Trouble => ({ message, table, isUnreadable: true })),
    ...(seen?.losses ?? []).toReversed().map(
      ({ message, table, change }): Trouble => ({
        message,
        table,
        remedy: change ? { setting: 'undo', change } : { setting: 'accept' },
      }),
    ),
  ];
}

/** The losses that are not in the history yet, because nobody who may write has opened the library since. */
export async function unrecordedLosses(folder: Folder, state: LibraryState): Promise<Trouble[]> {
  const troubles: Trouble[] = [];
  for (const table of state.doubts.length > 0 ? [] : state.differing) {
    const loss = (await (await import('./take-in.js')).compareWithSaved(folder, state, table))?.loss;
    if (loss)
      troubles.push({ message: `${loss.message} Open the library with write access to undo or accept that.`, table });
  }
  return troubles;
}

/** Damage that takes a search to find, and that leaves the tables themselves whole. */
export async function flawsOf(folder: Folder, state: LibraryState, damaged: readonly string[]): Promise<Trouble[]> {
  const strays = (await undeclaredTables(folder, state)).map((file) => notDeclared(folder, file));
  const undeclared = strays
    .filter((fact) => !state.doubts.includes(fact))
    .map((fact) => `${fact} No backup or copy has them. Declare it, or delete the file.`);
  const flaws = [...(await conflictCopies(folder, state)), ...undeclared].map((message): Trouble => ({ message }));
  if (damaged.length === 0) return flaws;
  const places =
    damaged.slice(0, MOST_PLACES_LISTED).join(', ') + (damaged.length > MOST_PLACES_LISTED ? ' and more' : '');
  const message = `${folder.shortPathOf(HISTORY_FILE)} is damaged at ${places}. What can be read of it is kept.`;
  return [...flaws, { message, remedy: { setting: 'fix' } }];
}
