import type { PastEntry } from '../store/erasure.js';
import type { Scope } from './eraser.js';
import type { RoleOf } from './roles.js';

/** A person, or the loans up to a date, as found in one library. */
export interface Target {
  readonly scope: Scope;
  scopeInCopy(history: readonly PastEntry[], roleOf: RoleOf): Scope;
  /** The spelling keys that give it away in free text. */
  readonly keys: ReadonlySet<string>;
  /** For the question, in words: "Ann Lee", formerly "Ann Roe". */
  readonly description: string;
  /** For the history, so without a name. */
  summary(loans: number): string;
  /** What a person should know of the names that stay. */
  readonly notes: readonly string[];
}
