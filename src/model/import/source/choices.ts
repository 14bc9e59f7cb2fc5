/**
 * A column, by its name or its position from 1, and the field it goes to. `#3` is a position even where a column is
 * named 3. An empty field leaves the column out.
 */
export type MapRule = readonly [column: string, field: string];

/** What a person has settled. What is absent is decided from the file. */
export interface ImportChoices {
  readonly rules: readonly MapRule[];
  /** The header's row, or 0 for none. */
  readonly header?: number;
  readonly names?: 'invert' | 'keep';
  readonly fillDown?: boolean;
  readonly keepBanners?: boolean;
  readonly keepDuplicates?: boolean;
}
