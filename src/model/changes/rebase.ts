import { isLinkTable } from '../links/links.js';
import type { Change, ChangeSet, HistoryEntry } from '../store/change-set.js';
import { OUTSIDE } from '../store/change-set.js';
import type { LaterChanges } from '../store/later-changes.js';
import type { Row } from '../tables/row.js';
import { LINK, rowIdentity, valueIn } from '../tables/row.js';
import { RECORDS } from '../tables/table.js';

type Rebased = Pick<ChangeSet, 'changes' | 'rebased'>;

/**
 * Links, and the rows that followed another program's edit, are nobody's own change. Where a later change has built on
 * them, the undo leaves them out, and the rule for links works them out afresh.
 */
async function withoutFollowers(
  entry: HistoryEntry,
  changes: readonly Change[],
  later: LaterChanges,
): Promise<Rebased> {
  const isFollower = ({ table }: Change): boolean =>
    entry.action === OUTSIDE ? table !== changes[0]?.table : entry.action !== 'link' && isLinkTable(table);
  const followers = changes.filter(isFollower);
  const rows = new Set(followers.map(({ before = {} }) => rowIdentity(before)));
  const ids = new Set(
    followers.flatMap(({ table, before, after }) => (isLinkTable(table) ? valueIn(before ?? after, 'id') : [])),
  );
  const buildsOn = ({ table, before, after }: Change): boolean =>
    table !== RECORDS &&
    ((!!before && rows.has(rowIdentity(before))) ||
      ids.has(valueIn(after ?? before, isLinkTable(table) ? 'id' : LINK)));
  if (followers.length === 0 || !(await later.findChanging(buildsOn))) return { changes };
  return {
    changes: changes.filter((change) => !isFollower(change)),
    rebased: [...new Set(followers.map(({ table }) => table))],
  };
}

/** A lost row that is back already is not doubled, and one whose remains were changed since comes back beside them. */
async function ofLoss({ changes, rebased = [] }: Rebased, later: LaterChanges): Promise<Rebased> {
  const table = changes[0]?.table ?? RECORDS;
  const gained = new Map<string, number>();
  const count = (row: Row, step: number): unknown =>
    gained.set(rowIdentity(row), (gained.get(rowIdentity(row)) ?? 0) + step);
  for (const entry of later.standing) {
    for (const { table: changed, before, after } of await later.changesOf(entry)) {
      if (changed === table && before) count(before, -1);
      if (changed === table && after) count(after, 1);
    }
  }
  const unlessDone = (row: Row | undefined, step: number): Row | undefined => {
    if (!row || Math.sign(gained.get(rowIdentity(row)) ?? 0) !== step) return row;
    count(row, -step);
    return undefined;
  };
  let isAltered = false;
  const left = changes.flatMap((change) => {
    if (change.table !== table || gained.size === 0) return change;
    const [before, after] = [unlessDone(change.before, -1), unlessDone(change.after, 1)];
    isAltered ||= before !== change.before || after !== change.after;
    return before || after ? { table, before, after } : [];
  });
  return { changes: left, rebased: isAltered ? [...rebased, table] : rebased };
}

/** The inverse of an entry, fitted to what has happened since. */
export async function rebase(
  entry: HistoryEntry,
  changes: readonly Change[],
  later: LaterChanges,
  isLoss: boolean,
): Promise<Rebased> {
  if (later.standing.length === 0) return { changes };
  const own = await withoutFollowers(entry, changes, later);
  return isLoss ? ofLoss(own, later) : own;
}
