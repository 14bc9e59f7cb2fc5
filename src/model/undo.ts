import { type Change, type HistoryEntry, inverse, StaleChange, TakenValue } from './change-set.js';
import { claimsOf, describeRow, uniqueKey } from './editing.js';
import { Refusal } from './refusal.js';
import { sameRow, valueIn } from './row.js';
import type { SaveOptions, Store } from './store.js';
import { localTime } from './text/wording.js';

/** The newest entry that has not been reversed and passes the test. The test may end the search with 'stop'. */
async function latestStanding(
  store: Store,
  test: (entry: HistoryEntry) => boolean | 'stop' | Promise<boolean | 'stop'>,
): Promise<HistoryEntry | undefined> {
  const reversed = new Set<number>();
  for await (const entry of store.history()) {
    if (entry.reverses !== undefined) reversed.add(entry.reverses);
    const verdict = reversed.has(entry.id) ? false : await test(entry);
    if (verdict) return verdict === true ? entry : undefined;
  }
  return undefined;
}

/** The change, or the redo that now stands for it. */
async function standingFor(store: Store, id: number): Promise<HistoryEntry> {
  const reversals = new Map<number | undefined, HistoryEntry>();
  for await (const entry of store.history()) {
    if (entry.id < id) break;
    reversals.set(entry.reverses, entry);
    if (entry.id > id) continue;
    if (entry.count === 0)
      throw new Refusal(`Change ${id} altered no record, so there is nothing to undo. ${entry.summary}.`);
    for (let standing = entry; ; ) {
      const reversal = reversals.get(standing.id);
      if (!reversal) return standing;
      const again = reversals.get(reversal.id);
      if (!again) throw new Refusal(`Change ${id} is already undone. To bring it back, undo change ${reversal.id}.`);
      standing = again;
    }
  }
  throw new Refusal(`There is no change ${id}. The history lists the changes with their ids.`);
}

function inTheWay(entry: HistoryEntry, obstacle: HistoryEntry): Refusal {
  const { id, user, time, summary } = obstacle;
  return new Refusal(
    `Change ${entry.id} cannot be undone, because change ${id} (${user}, ${localTime(time)}: ${summary}) is in the way. Undo ${id} first.`,
  );
}

function laterChange(
  store: Store,
  entry: HistoryEntry,
  test: (change: Change) => boolean,
): Promise<HistoryEntry | undefined> {
  return latestStanding(store, async (later) => {
    if (later.id <= entry.id) return 'stop';
    // An undo of something later than the entry only puts back what the entry left.
    const restores = later.action === 'undo' && (later.reverses ?? 0) > entry.id;
    return !restores && (await later.changes()).some(test);
  });
}

async function reverse(store: Store, entry: HistoryEntry, options?: SaveOptions): Promise<HistoryEntry> {
  const { tables, catalog } = await store.overview();
  const changes = (await entry.changes()).map(inverse);
  const action = entry.action === 'undo' ? 'redo' : 'undo';
  const summary = `${action === 'undo' ? 'Undid' : 'Redid'}: ${entry.summary.replace(/^(Undid|Redid): /, '')}`;
  let claims = tables.flatMap((table) => claimsOf(table, changes));
  for (;;) {
    try {
      return await store.apply({ action, summary, changes, claims, reverses: entry.id }, options);
    } catch (error) {
      if (error instanceof StaleChange) {
        const { table, before } = error.change;
        const obstacle = await laterChange(
          store,
          entry,
          (later) => later.table === table && sameRow(later.before, before),
        );
        if (obstacle) throw inTheWay(entry, obstacle);
        const record = describeRow(tables.find(({ name }) => name === table) ?? catalog, before);
        throw new Refusal(
          `Change ${entry.id} cannot be undone: ${record} was since edited outside this program. Modify it instead.`,
        );
      }
      if (!(error instanceof TakenValue)) throw error;
      const { table, field, value } = error.claim;
      const holds = (row: Change['after']): boolean => uniqueKey(valueIn(row, field)) === uniqueKey(value);
      const obstacle = await laterChange(
        store,
        entry,
        (later) => later.table === table && holds(later.after) && !holds(later.before),
      );
      if (obstacle) throw inTheWay(entry, obstacle);
      // The value was already repeated before the change, and undo puts things back as they were.
      claims = claims.filter((claim) => claim !== error.claim);
    }
  }
}

/** Undoes the change with this id, or else the user's own latest. */
export async function undo(store: Store, user: string, id?: number, options?: SaveOptions): Promise<HistoryEntry> {
  const entry =
    id === undefined
      ? await latestStanding(store, (entry) => entry.user === user && entry.action !== 'undo' && entry.count > 0)
      : await standingFor(store, id);
  if (!entry) throw new Refusal("You have no change to undo. To undo someone else's, pick it in the history.");
  return reverse(store, entry, options);
}

/** Brings back what the user last undid, unless they have made a new change since. */
export async function redo(store: Store, user: string, options?: SaveOptions): Promise<HistoryEntry> {
  const entry = await latestStanding(store, ({ user: author, action, count }) => {
    if (author !== user || action === 'redo' || count === 0) return false;
    return action === 'undo' || 'stop';
  });
  if (!entry) throw new Refusal('You have nothing to redo. Redo follows an undo; the history lists older changes.');
  return reverse(store, entry, options);
}
