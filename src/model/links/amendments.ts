import { builtInAs, presentBuiltIn, startingIfNeeded, withStartedTables } from '../store/built-in-tables.js';
import type { Change, ChangeSet } from '../store/change-set.js';
import { OUTSIDE } from '../store/change-set.js';
import { LaterChanges } from '../store/later-changes.js';
import { pairedChanges } from '../store/pair-rows.js';
import { untouchedBy } from '../store/row-edits.js';
import type { Overview, Store } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { HIDDEN_VALUES, sameRow } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { RECORDS } from '../tables/table.js';
import { isLinkTable, LINKS } from './links.js';

interface Amendment {
  readonly table: string;
  readonly before?: Row;
  after?: Row;
  /** The row before any amendment, also where it is being added. */
  readonly origin?: Row;
  /** The plan's own change, if it is one. */
  readonly planned?: Change;
}

/** A change set, while rules add to it. A row that changes twice gets one change. */
export class Amendments {
  readonly catalog: Table;
  /** It has happened already, or brings back a loss, so nothing may refuse it and no row may go with it. */
  readonly isUnstoppable: boolean;
  readonly recordChanges: readonly Change[];
  private readonly tables: Pick<Overview, 'tables'>;
  private readonly all: Amendment[];
  private later?: Promise<LaterChanges>;
  private readonly byRow: Map<Row | undefined, Amendment>;

  constructor(
    readonly store: Store,
    readonly overview: Overview,
    readonly planned: ChangeSet,
  ) {
    const { action, changes, restores } = planned;
    const ofRecords = changes.filter(({ table }) => table === RECORDS);
    const paired = (some: readonly Change[]): Change[] => {
      const [removed = [], added = []] = (['before', 'after'] as const).map((side) =>
        some.map((change) => change[side]).filter((row) => !!row),
      );
      return pairedChanges(overview.catalog, removed, added, true);
    };
    const isModify = ({ before, after }: Change): boolean => !!before && !!after;
    this.catalog = overview.catalog;
    this.isUnstoppable = action === OUTSIDE || !!restores;
    // The history pairs another program's lines by guessing, and an undo may be of such an entry.
    if (this.isUnstoppable) this.recordChanges = paired(ofRecords);
    else
      this.recordChanges = this.isUndo
        ? [...ofRecords.filter(isModify), ...paired(ofRecords.filter((change) => !isModify(change)))]
        : ofRecords;
    this.tables = withStartedTables(overview, planned);
    this.all = changes.flatMap((change) =>
      change.table === RECORDS ? [] : { ...change, origin: change.before ?? change.after, planned: change },
    );
    this.byRow = new Map(this.all.map((each) => [each.after, each]));
  }

  get isUndo(): boolean {
    return this.planned.reverses !== undefined;
  }

  /** For an undo, what has happened since the change that it takes back. The history is read once. */
  laterChanges(): Promise<LaterChanges> {
    this.later ??= LaterChanges.since(this.store, this.planned.reverses ?? 0);
    return this.later;
  }

  /** Its name in this library, or an empty one while it has not been started. */
  nameOf(builtIn: Table): string {
    return builtIn.name === RECORDS ? RECORDS : (presentBuiltIn(this.tables, builtIn)?.name ?? '');
  }

  changesOf(builtIn: Table): readonly Amendment[] {
    const { name } = builtInAs(this.tables, builtIn);
    return builtIn.name === RECORDS ? this.recordChanges : this.all.filter(({ table }) => table === name);
  }

  /** These stored rows as the changes leave them, and all that the changes write. */
  rowsAfter(builtIn: Table, stored: readonly Row[]): Row[] {
    const changes = this.changesOf(builtIn);
    return untouchedBy(stored, changes).concat(changes.map(({ after }) => after).filter((row) => !!row));
  }

  plannedChangeOf(row: Row): Change | undefined {
    return this.byRow.get(row)?.planned;
  }

  /** Adds a row where there is no `row`, and deletes it where there are no `values`. */
  amend(builtIn: Table, row: Row | undefined, values: Row | undefined): Row {
    const after = values && { ...row, ...values };
    const known = row && this.byRow.get(row);
    const amendment = known ?? { table: builtInAs(this.tables, builtIn).name, before: row, origin: row ?? after };
    if (!known) this.all.push(amendment);
    amendment.after = after;
    this.byRow.set(after, amendment);
    return after ?? {};
  }

  get changeSet(): ChangeSet {
    const { planned, all } = this;
    const plain = ({ table, before, after }: Amendment): Change => ({ table, before, after });
    const altered = new Map(
      all.flatMap((each) => {
        const isAltered = each.planned && each.after !== each.planned.after && !sameRow(each.after, each.planned.after);
        return isAltered ? [[each.planned, plain(each)] as const] : [];
      }),
    );
    const further = all.filter(
      (each) => !each.planned && (each.before || each.after) && !sameRow(each.before, each.after),
    );
    // An older release would lose track of hidden values, and refuses a library that has the table of links.
    const hides = all.some(
      ({ table, after }) => after && (isLinkTable(table) || HIDDEN_VALUES.some((name) => after[name])),
    );
    const links =
      hides && !this.nameOf(LINKS) ? startingIfNeeded(this.overview, builtInAs(this.tables, LINKS)) : undefined;
    if (!links && altered.size + further.length === 0) return planned;
    return {
      ...planned,
      changes: planned.changes.map((change) => altered.get(change) ?? change).concat(further.map(plain)),
      reshapes: links ? [...(planned.reshapes ?? []), ...links] : planned.reshapes,
      rebased: this.isUndo
        ? [...(planned.rebased ?? []), ...Array.from(altered.values(), ({ table }) => table)]
        : undefined,
    };
  }
}
