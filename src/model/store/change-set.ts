import { Refusal } from '../refusal.js';
import type { Row } from '../tables/row.js';
import type { Table } from '../tables/table.js';

/** An add has no `before`, and a delete no `after`. */
export interface Change {
  readonly table: string;
  readonly before?: Row;
  readonly after?: Row;
}

/** A unique field's value, or a primary key, that a change set takes for one of its rows. */
export interface Claim {
  readonly table: string;
  /** The unique field; absent for the key. */
  readonly field?: string;
  readonly row: Row;
}

/** A change of a table's fields. A field that it removes must be empty by then. */
export interface Reshape {
  readonly table: string;
  /** Absent for a table that is being started. */
  readonly before?: Table;
  /** Absent for a table that is being dropped. */
  readonly after?: Table;
  /** Old name and new. */
  readonly renames?: readonly (readonly [string, string])[];
  /** The side on which the catalog has no schema. */
  readonly undeclared?: 'before' | 'after';
}

/** Applied whole or not at all, and only while each `before` is still there. */
export interface ChangeSet {
  /** One lower-case word: add, modify, delete, undo, redo and so on. */
  readonly action: string;
  readonly summary: string;
  readonly changes: readonly Change[];
  /** Fields are added before the changes are applied, and removed after. */
  readonly reshapes?: readonly Reshape[];
  /** Another spelling of the same composer rewrites the heading, where otherwise the file's spelling stays. */
  readonly respells?: boolean;
  /** Whether a unique value that it brings in may be one that another row holds. A key never may. */
  readonly mayRepeat?: (claim: Claim) => boolean;
  /** Its records leave their items, where otherwise the other works would follow them. */
  readonly leavesItems?: boolean;
  /** For the `before` of a deleted row, the row that it is merged into. */
  readonly mergedInto?: ReadonlyMap<Row, Row>;
  /** For the `after` of a new entry of a programme, its record. */
  readonly linkedTo?: ReadonlyMap<Row, Row>;
  /** The id of the change that this one undoes or redoes. `changes` are then its inverse, in the same order. */
  readonly reverses?: number;
  /** With `reverses`, the entry that says where the lines stood: the one that was named, even if a redo stands for it. */
  readonly placedAs?: number;
  /** With `reverses`, the tables whose changes are not the plain inverse, so that the entry's places do not fit them. */
  readonly rebased?: readonly string[];
  /** With `reverses`: it brings back a `state` that the library has had, or a `loss`. No rule refuses either. */
  readonly restores?: 'state' | 'loss';
}

/** A change set that has passed the rules. */
export interface CheckedChangeSet extends ChangeSet {
  /** Values that no row outside the set may hold. The store checks them, since it has the index. */
  readonly claims?: readonly Claim[];
}

export interface HistoryEntry {
  readonly id: number;
  /** UTC, in ISO 8601. */
  readonly time: string;
  readonly user: string;
  readonly action: string;
  readonly summary: string;
  /** How many rows it touched. */
  readonly count: number;
  readonly reverses?: number;
  readonly reshapes?: readonly Reshape[];
  readonly respells?: boolean;
  changes(): Promise<Change[]>;
}

/** The action of an entry that records what another program did. */
export const OUTSIDE = 'outside';

export function inverse({ table, before, after }: Change): Change {
  return { table, before: after, after: before };
}

/** A `before` is no longer there. */
export class StaleChange extends Refusal {
  constructor(readonly change: Change) {
    super('Someone else has just changed or deleted that record. Look at it again, then repeat the change.');
  }
}

/** Another row holds a claimed value. */
export class TakenValue extends Refusal {
  constructor(
    readonly claim: Claim,
    readonly holder: string,
    what: string,
  ) {
    super(`The ${what} already belongs to ${holder}. Give another one.`);
  }
}

/** The table's fields are not as a reshape expects, or a field that it would remove holds data. */
export class StaleFields extends Refusal {
  constructor(
    readonly table: string,
    message: string,
  ) {
    super(message);
  }
}

/** For a plan to which having no rows to change is no error. */
export function unlessEmpty(changeSet: ChangeSet): ChangeSet | undefined {
  return changeSet.changes.length > 0 ? changeSet : undefined;
}

/** Several changes as one. Undefined for none. */
export function together(changeSets: readonly (ChangeSet | undefined)[]): ChangeSet | undefined {
  const [first, ...others] = changeSets.filter((each) => each !== undefined);
  if (!first || others.length === 0) return first;
  const all = [first, ...others];
  const reshapes = all.flatMap((each) => each.reshapes ?? []);
  return {
    ...first,
    summary: all.map(({ summary }) => summary).join('. '),
    changes: all.flatMap(({ changes }) => changes),
    reshapes: reshapes.length > 0 ? reshapes : undefined,
  };
}
