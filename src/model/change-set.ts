import { Refusal } from './refusal.js';
import type { Row } from './row.js';

/** An add has no `before`, and a delete no `after`. */
export interface Change {
  readonly table: string;
  readonly before?: Row;
  readonly after?: Row;
}

/** A value of a unique field that a change set takes for one of its rows. */
export interface Claim {
  readonly table: string;
  readonly field: string;
  readonly value: string;
}

/** Applied whole or not at all, and only while each `before` is still there. */
export interface ChangeSet {
  /** One lower-case word: add, modify, delete, undo, redo and so on. */
  readonly action: string;
  readonly summary: string;
  readonly changes: readonly Change[];
  /** Values that no row outside the set may hold. */
  readonly claims?: readonly Claim[];
  /** The id of the change that this one undoes or redoes. `changes` are then its inverse, in the same order. */
  readonly reverses?: number;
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
  changes(): Promise<Change[]>;
}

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
  ) {
    super(`The ${claim.field} ${claim.value} already belongs to ${holder}. Give another one.`);
  }
}
