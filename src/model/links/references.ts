import { groupBy } from '../multimap.js';
import { presentBuiltIn } from '../store/built-in-tables.js';
import type { Change, HistoryEntry } from '../store/change-set.js';
import type { LaterChanges } from '../store/later-changes.js';
import { hasLikeTitle } from '../store/pair-rows.js';
import type { Row } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { RECORDS } from '../tables/table.js';
import type { Amendments } from './amendments.js';
import { LINKS } from './links.js';

/** How the rows of one table name those of another, their targets. */
export interface Reference {
  readonly from: Table;
  readonly to: Table;
  /** Equal for a row and its target, and empty for none. */
  keyIn(row: Row): string;
  keyOf(target: Row | undefined): string;
  /** The field of a target that the rows spell out. Otherwise they keep all of it. */
  readonly copied?: string;
  /** At least the stored rows with these keys. */
  referrers(keys: ReadonlySet<string>): Promise<readonly Row[]> | readonly Row[];
  /** At least the stored targets that have the key of one of these rows. */
  targetsOf(rows: readonly Row[]): Promise<readonly Row[]> | readonly Row[];
}

/** Rows whose target changes, or goes. */
export interface Move {
  readonly rows: readonly Row[];
  readonly before: Row;
  readonly after?: Row;
}

/** An undo has in it the rows that followed the change. Of the others, only those linked since may follow it back. */
export async function mayFollow(
  draft: Amendments,
  { from, keyIn }: Pick<Reference, 'from' | 'keyIn'>,
): Promise<(row: Row) => boolean> {
  const name = draft.nameOf(from);
  if (!draft.isUndo || from === LINKS || draft.planned.rebased?.includes(name)) {
    return (row) => {
      const { before, after } = draft.plannedChangeOf(row) ?? {};
      return !after || (!!before && keyIn(before) === keyIn(after));
    };
  }
  const linked = new Set<string>();
  for (const entry of (await draft.laterChanges()).all)
    for (const { table, before, after } of await entry.changes())
      if (table === name && after && (!before || keyIn(before) !== keyIn(after)))
        linked.add(`${after.id} ${keyIn(after)}`);
  return (row) => !draft.plannedChangeOf(row) && linked.has(`${row.id} ${keyIn(row)}`);
}

/** Where the changes take each reference. Several targets may share a key, and it then moves only with the last. */
export async function movesOf(draft: Amendments, reference: Reference): Promise<Move[]> {
  const { from, to, keyIn, keyOf, copied } = reference;
  const changes = draft.nameOf(from) || from === LINKS ? draft.changesOf(to) : [];
  const leaving = groupBy(
    changes.filter(({ before, after }) => before && (!after || !copied || before[copied] !== after[copied])),
    ({ before }) => keyOf(before),
  );
  leaving.delete('');
  if (leaving.size === 0) return [];
  const stored = presentBuiltIn(draft.overview, from) ? await reference.referrers(new Set(leaving.keys())) : [];
  const concerned = draft.rowsAfter(from, stored).filter((row) => leaving.has(keyIn(row)));
  const rows = concerned.length > 0 ? concerned.filter(await mayFollow(draft, reference)) : [];
  if (rows.length === 0) return [];
  const holders = groupBy(await reference.targetsOf(rows), keyOf);
  const arriving = groupBy(
    changes.filter(({ before, after }) => keyOf(before) !== keyOf(after)),
    ({ after }) => keyOf(after),
  );
  return Array.from(groupBy(rows, keyIn)).flatMap(([key, rows]) => {
    const left = leaving.get(key) as Change[];
    const change = left.find(({ after }) => keyOf(after) === key) ?? left.findLast(({ after }) => after) ?? left[0];
    const { before = {}, after = draft.planned.mergedInto?.get(before) } = change as Change;
    // A row that is replaced on purpose by its like, under its key, keeps what refers to it.
    const isLike = (other: Change): boolean => to.name !== RECORDS || hasLikeTitle(to, before, other.after ?? {});
    const isReplaced = !after && arriving.get(key)?.some(isLike) && !draft.isUndo && !draft.isUnstoppable;
    const stays = keyOf(after) !== key && (isReplaced || (holders.get(key)?.length ?? 0) > left.length);
    return stays ? [] : { rows, before, after };
  });
}

/** Going back through the later entries, each that moved one of the keys: whether it took a last holder away, and how many had each before it. */
export async function* holdersBack(
  later: LaterChanges,
  { to, keyOf }: Pick<Reference, 'to' | 'keyOf'>,
  keys: ReadonlySet<string>,
  present: readonly Row[],
): AsyncGenerator<{ entry: HistoryEntry; isEmptied: boolean; holders: ReadonlyMap<string, number> }> {
  const holders = new Map<string, number>();
  const count = (row: Row | undefined, step: number): unknown =>
    holders.set(keyOf(row), (holders.get(keyOf(row)) ?? 0) + step);
  for (const row of present) count(row, 1);
  for (const entry of keys.size > 0 ? later.standing.toReversed() : []) {
    const moves = (await later.changesOf(entry)).filter(
      ({ table, before, after }) => table === to.name && keyOf(before) !== keyOf(after),
    );
    for (const { after } of moves) count(after, -1);
    const isEmptied = moves.some(({ before }) => keys.has(keyOf(before)) && (holders.get(keyOf(before)) ?? 0) <= 0);
    for (const { before } of moves) count(before, 1);
    yield { entry, isEmptied, holders };
  }
}

/** A row that an undo brings back has its old key, which may have passed to another target since. */
export async function requireSameTargets(draft: Amendments, reference: Reference): Promise<void> {
  const { from, to, keyIn, keyOf } = reference;
  if (!draft.isUndo || draft.isUnstoppable) return;
  const restored = draft.changesOf(from).flatMap(({ before, after }) => (!before && after ? [after] : []));
  const keys = new Set(restored.map(keyIn));
  for (const { after } of draft.changesOf(to)) keys.delete(keyOf(after));
  if (keys.size === 0) return;
  const later = await draft.laterChanges();
  const target = { to: { ...to, name: draft.nameOf(to) }, keyOf };
  for await (const { entry, isEmptied } of holdersBack(later, target, keys, await reference.targetsOf(restored)))
    if (isEmptied) throw later.inTheWay(entry);
}
