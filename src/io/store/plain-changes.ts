import type { Change, HistoryEntry } from '../../model/store/change-set.js';

/** The actions that do nothing but change the rows that they list. An outside change, a repair or a new kind may do more. */
const PLAIN_ACTIONS = new Set(
  'add modify delete lend return renew parts concert settings stocktake import sql merge undo redo'.split(' '),
);
/** Beyond this many changed rows, reading a table afresh is quicker than following them. */
export const MOST_FOLLOWED = 5000;

/** The changes of consecutive entries, oldest first. Undefined unless they are few, and tell all that the entries did. */
export async function plainChangesOf(entries: readonly HistoryEntry[]): Promise<Change[] | undefined> {
  const count = entries.reduce((sum, entry) => sum + entry.count, 0);
  if (count > MOST_FOLLOWED || entries.some(({ action, reshapes }) => !PLAIN_ACTIONS.has(action) || reshapes?.length))
    return undefined;
  const changes: Change[] = [];
  for (const entry of entries) changes.push(...(await entry.changes()));
  // A damaged entry has lost some.
  return changes.length === count ? changes : undefined;
}
