import type { Query } from '../query/query.js';
import { NOTHING } from '../query/query.js';
import type { Row } from '../tables/row.js';
import type { Field } from '../tables/table.js';
import type { Overview, Store } from './store.js';

/** A derived field's values at one moment. */
export interface Derivation {
  /** The stored fields that `valueFor` reads. */
  readonly inputs: readonly Field[];
  valueFor(record: Row): string;
  /** What every record has, but for those of `unusual`. */
  readonly usual: string;
  readonly unusual: Query;
}

/** A field of the catalog that is worked out from other tables. `derived/fields.ts` lists them. */
export interface DerivedField {
  readonly field: Field;
  /** An empty value is less than any other, where otherwise it meets no comparison. */
  readonly isEmptyLeast?: boolean;
  /** Lists show it unasked, wherever a record has an unusual value. */
  readonly isWarning?: boolean;
  /** The screen offers it only then. */
  isInUse(overview: Overview): boolean;
  derive(store: Store): Promise<Derivation>;
}

/** For a library that has nothing to derive the field from. */
export function always(usual: string): Derivation {
  return { inputs: [], valueFor: () => usual, usual, unusual: NOTHING };
}
