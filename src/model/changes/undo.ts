import { Refusal } from '../refusal.js';
import type { ChangeSet, HistoryEntry } from '../store/change-set.js';
import { OUTSIDE } from '../store/change-set.js';
import { FORGET } from '../store/erasure.js';
import type { SaveOptions, Store } from '../store/store.js';
import { Reversal } from './reversal.js';
import { save } from './save.js';

interface Target {
  readonly entry: HistoryEntry;
  /** The redo that now stands for the entry, where it was undone and brought back. */
  readonly standing?: HistoryEntry;
}

/** The newest entry that has not been reversed and passes the test. The test may end the search with 'stop'. */
async function latestStanding(
  store: Store,
  test: (entry: HistoryEntry) => boolean | 'stop',
): Promise<HistoryEntry | undefined> {
  const reversed = new Set<number>();
  for await (const entry of store.history()) {
    if (entry.reverses !== undefined) reversed.add(entry.reverses);
    const verdict = !reversed.has(entry.id) && test(entry);
    if (verdict) return verdict === true ? entry : undefined;
  }
  return undefined;
}

async function targetById(store: Store, id: number): Promise<Target> {
  const reversals = new Map<number | undefined, HistoryEntry>();
  for await (const entry of store.history()) {
    if (entry.id < id) break;
    reversals.set(entry.reverses, entry);
    if (entry.id > id) continue;
    for (let standing = entry; ; ) {
      const reversal = reversals.get(standing.id);
      if (!reversal) return { entry, standing };
      const again = reversals.get(reversal.id);
      if (!again) throw new Refusal(`Change ${id} is already undone. To bring it back, undo change ${reversal.id}.`);
      standing = again;
    }
  }
  throw new Refusal(`There is no change ${id}. The history lists the changes with their ids.`);
}

async function reverse(store: Store, find: () => Promise<Target>, options?: SaveOptions): Promise<HistoryEntry> {
  let reversal: Reversal | undefined;
  const plan = async (): Promise<ChangeSet> => {
    const { entry, standing = entry } = await find();
    reversal = await Reversal.of(store, entry);
    return reversal.changeSet(standing);
  };
  try {
    return await save(store, plan, options);
  } catch (error) {
    throw (await reversal?.explain(error)) ?? error;
  }
}

/** Undoes the change with this id, or else the user's own latest. */
export function undo(store: Store, user: string, id?: number, options?: SaveOptions): Promise<HistoryEntry> {
  const find = async (): Promise<Target> => {
    const named = id === undefined ? undefined : await targetById(store, id);
    const entry =
      named?.entry ??
      (await latestStanding(
        store,
        ({ user: author, action }) => author === user && action !== 'undo' && action !== OUTSIDE,
      ));
    if (!entry) throw new Refusal("You have no change to undo. To undo someone else's, pick it in the history.");
    if (entry.action === 'repair') {
      throw new Refusal(
        `Change ${entry.id} was check --fix, which undo does not take back. ${entry.summary}. To undo an earlier change, pick it in the history.`,
      );
    }
    if (entry.action === FORGET) {
      throw new Refusal(
        `Change ${entry.id} erased names for good, so it cannot be undone. To undo an earlier change, pick it in the history.`,
      );
    }
    return named ?? { entry };
  };
  return reverse(store, find, options);
}

/** Brings back what the user last undid, unless they have made a new change since. */
export function redo(store: Store, user: string, options?: SaveOptions): Promise<HistoryEntry> {
  const find = async (): Promise<Target> => {
    const entry = await latestStanding(store, ({ user: author, action }) => {
      if (author !== user || ['redo', 'repair', FORGET, OUTSIDE].includes(action)) return false;
      return action === 'undo' || 'stop';
    });
    if (!entry) throw new Refusal('You have nothing to redo. Redo follows an undo; the history lists older changes.');
    return { entry };
  };
  return reverse(store, find, options);
}
