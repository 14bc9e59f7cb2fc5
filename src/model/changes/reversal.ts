import { isLinkTable } from '../links/links.js';
import { Refusal } from '../refusal.js';
import type { Change, ChangeSet, HistoryEntry } from '../store/change-set.js';
import { inverse, OUTSIDE, StaleChange, StaleFields, TakenValue } from '../store/change-set.js';
import { claimId, claimsOf } from '../store/claims.js';
import { LaterChanges } from '../store/later-changes.js';
import { inverseReshape, removedFields } from '../store/reshape.js';
import { Objection } from '../store/rule.js';
import type { Overview, Store } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { describeRow, rowIdentity, sameRow, valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { COMPOSER } from '../tables/table.js';
import { claimKey } from '../tables/unique-keys.js';
import { spellingKey } from '../text/fold.js';
import { rebase } from './rebase.js';

/** An entry keeps the composer's spelling of its day, which a respelling may have changed since. */
function isSameRecord(a: Row | undefined, b: Row | undefined): boolean {
  const filed = (row: Row | undefined): Row | undefined =>
    row && { ...row, [COMPOSER]: spellingKey(valueIn(row, COMPOSER)) };
  return sameRow(filed(a), filed(b));
}

/** The change set that takes one history entry back, and the reason when it cannot. */
export class Reversal {
  private constructor(
    private readonly entry: HistoryEntry,
    private readonly later: LaterChanges,
    private readonly overview: Overview,
  ) {}

  static async of(store: Store, entry: HistoryEntry): Promise<Reversal> {
    return new Reversal(entry, await LaterChanges.since(store, entry.id), await store.overview());
  }

  /** `standing` is the entry itself, or the redo that has brought it back. */
  async changeSet(standing: HistoryEntry): Promise<ChangeSet> {
    const { entry, later } = this;
    await this.requireItsFields();
    const changes = (await later.changesOf(entry)).map(inverse);
    if (changes.length !== entry.count)
      throw new Refusal(
        `Change ${entry.id} cannot be undone, because its lines in the history are damaged. Modify the records instead.`,
      );
    const isLoss = !!this.overview.troubles?.some(
      ({ remedy }) => remedy?.setting === 'undo' && remedy.change === entry.id,
    );
    if (entry.action === OUTSIDE && !isLoss) await this.requireStillGone(changes);
    const action = entry.action === 'undo' ? 'redo' : 'undo';
    return {
      action,
      summary: `${action === 'undo' ? 'Undid' : 'Redid'}: ${entry.summary.replace(/^(Undid|Redid): /, '')}`,
      ...(await rebase(entry, changes, later, isLoss)),
      restores: later.standing.length === 0 ? 'state' : isLoss ? 'loss' : undefined,
      reshapes: entry.reshapes?.map(inverseReshape),
      mayRepeat: await this.repeatsAllowed(changes),
      respells: entry.respells,
      reverses: standing.id,
      placedAs: entry.id,
    };
  }

  /** A refusal that names the later entry, or the outside edit, behind a failed save. */
  async explain(error: unknown): Promise<Refusal | undefined> {
    const { id } = this.entry;
    if (error instanceof Objection) return new Refusal(`Change ${id} cannot be undone: ${error.message}`);
    const obstacle = await this.obstacleFor(error);
    if (obstacle) return this.later.inTheWay(obstacle);
    if (!(error instanceof StaleChange)) return undefined;
    const record = describeRow(this.tableNamed(error.change.table), error.change.before);
    return new Refusal(
      `Change ${id} cannot be undone: ${record} was since edited outside this program. Modify it instead.`,
    );
  }

  private tableNamed(name: string): Table {
    return this.overview.tables.find((table) => table.name === name) ?? this.overview.catalog;
  }

  /** A value whose field has since been removed has nowhere to go, even if another field now has that name. */
  private async requireItsFields(): Promise<void> {
    const { entry, later } = this;
    for (const { name: table } of this.overview.tables) {
      const names = later.presentNames(table);
      const removed = [...names.keys()].filter((name) => names.get(name) === undefined);
      const holdsRemoved = ({ table: changed, before, after }: Change): boolean =>
        changed === table && removed.some((name) => valueIn(before, name) || valueIn(after, name));
      const isBlocked =
        (names.size > 0 && entry.reshapes?.some((reshape) => reshape.table === table)) ||
        (removed.length > 0 && (await entry.changes()).some(holdsRemoved));
      const obstacle = isBlocked && later.findReshaping(table);
      if (obstacle) throw later.inTheWay(obstacle);
    }
  }

  /** Records that another program removed may have been put back since, as from a copy, and must not be doubled. */
  private async requireStillGone(changes: readonly Change[]): Promise<void> {
    const { later } = this;
    if (later.standing.length === 0) return;
    const gone = new Set(changes.flatMap(({ before, after }) => (!before && after ? rowIdentity(after) : [])));
    const obstacle = await later.findChanging(({ after }) => !!after && gone.has(rowIdentity(after)));
    if (obstacle) throw later.inTheWay(obstacle);
  }

  /** Undo puts back repeats that were there before. Only a value that a later change gave out must be free. */
  private async repeatsAllowed(changes: readonly Change[]): Promise<ChangeSet['mayRepeat']> {
    const { later, overview } = this;
    const givenOut = new Set<string>();
    const tables =
      later.standing.length > 0 ? overview.tables.filter((table) => claimsOf(table, changes).length > 0) : [];
    for (const entry of tables.length > 0 ? later.standing : []) {
      const laterChanges = await later.changesOf(entry);
      for (const table of tables)
        for (const claim of claimsOf(table, laterChanges)) givenOut.add(claimId(table, claim));
    }
    return (claim) => givenOut.size === 0 || !givenOut.has(claimId(this.tableNamed(claim.table), claim));
  }

  private async obstacleFor(error: unknown): Promise<HistoryEntry | undefined> {
    const { entry, later } = this;
    if (error instanceof StaleChange) {
      const { table, before } = error.change;
      const changing = await later.findChanging(
        (change) => change.table === table && isSameRecord(change.before, before),
      );
      return changing ?? later.findReshaping(table);
    }
    if (error instanceof TakenValue) {
      const { table: name, field, row } = error.claim;
      const table = this.tableNamed(name);
      const holds = (other: Row | undefined): boolean => claimKey(table, field, other) === claimKey(table, field, row);
      return later.findChanging((change) => change.table === name && holds(change.after) && !holds(change.before));
    }
    if (!(error instanceof StaleFields)) {
      if (!(error instanceof Refusal) || error.message.startsWith('Change ')) return undefined;
      // A rule may meet the effect of a later change before the store finds the changed row.
      const own = (await later.changesOf(entry)).filter(({ table }) => !isLinkTable(table));
      const left = new Set(own.flatMap(({ after }) => (after ? rowIdentity(after) : [])));
      return later.findChanging(({ before }) => !!before && left.has(rowIdentity(before)));
    }
    const added = entry.reshapes?.flatMap((reshape) => removedFields(inverseReshape(reshape))) ?? [];
    return (
      later.findReshaping(error.table) ??
      later.findChanging(({ table, after }) => table === error.table && added.some((name) => valueIn(after, name)))
    );
  }
}
