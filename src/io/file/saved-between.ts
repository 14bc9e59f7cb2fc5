import { groupBy } from '../../model/multimap.js';
import type { Change, HistoryEntry } from '../../model/store/change-set.js';
import { MOST_FOLLOWED, plainChangesOf } from '../store/plain-changes.js';
import type { Folder } from './disk/folder.js';
import { readHistory } from './history/history-log.js';
import type { LibraryState } from './library-state.js';
import { seenTable } from './tracking/last-seen.js';

/** The checkpoint from which the history leads to the table as the state has it. Undefined where it does not. */
function checkpointOf({ seen, lastChange, differing, outdated }: LibraryState, table: string): string | undefined {
  const checkpoint = seenTable(seen, table)?.checkpoint;
  const isAsSaved = seen?.change === lastChange && !differing.includes(table) && !outdated.includes(table);
  return checkpoint && isAsSaved ? `${checkpoint.change} ${checkpoint.fingerprint}` : undefined;
}

/** Oldest first. Undefined where the history no longer has both states' entries, as after a restore, or has a gap. */
async function entriesBetween(
  folder: Folder,
  earlier: LibraryState,
  later: LibraryState,
): Promise<HistoryEntry[] | undefined> {
  const count = later.lastChange - earlier.lastChange;
  if (count <= 0 || count > MOST_FOLLOWED) return undefined;
  const entries: HistoryEntry[] = [];
  let start: HistoryEntry | undefined;
  for await (const entry of readHistory(folder)) {
    if (entry.id <= earlier.lastChange) {
      start = entry;
      break;
    }
    if (entry.id <= later.lastChange) entries.push(entry);
  }
  const isSameHistory = start?.time === earlier.lastChangeTime && entries[0]?.time === later.lastChangeTime;
  return isSameHistory && entries.length === count ? entries.reverse() : undefined;
}

/** What other writers saved between two readings, for those of the tables where that is all that happened to them. */
export async function savedBetween(
  folder: Folder,
  earlier: LibraryState,
  later: LibraryState,
  tables: readonly string[],
): Promise<Map<string, Change[]>> {
  const explained = tables.filter((table) => {
    const checkpoint = checkpointOf(earlier, table);
    return checkpoint !== undefined && checkpoint === checkpointOf(later, table);
  });
  const entries = explained.length > 0 ? await entriesBetween(folder, earlier, later) : undefined;
  const changes = (entries && (await plainChangesOf(entries))) ?? [];
  return groupBy(
    changes.filter(({ table }) => explained.includes(table)),
    ({ table }) => table,
  );
}
