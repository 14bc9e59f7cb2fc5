import { type Row, valueIn } from './row.js';
import type { Table } from './table.js';

/** How a sample of a table's rows fills one field. */
export interface FieldUse {
  /** Of the rows, from 0 to 1. */
  readonly share: number;
  /** Nine in ten of its values are no wider. */
  readonly usualWidth: number;
}

/** Has only the fields that hold something. */
export type FieldUses = ReadonlyMap<string, FieldUse>;

/** A field that fewer of the rows fill is a rare one. */
export const COMMON_SHARE = 0.15;

export function fieldUses({ fields }: Table, sample: readonly Row[]): FieldUses {
  const uses = new Map<string, FieldUse>();
  for (const { name } of fields) {
    // Lengths are near enough, and measuring the text would slow the start.
    const lengths = Uint32Array.from(sample.map((row) => valueIn(row, name).length).filter(Boolean)).sort();
    const usualWidth = lengths[Math.ceil(lengths.length * 0.9) - 1];
    if (usualWidth) uses.set(name, { share: lengths.length / sample.length, usualWidth });
  }
  return uses;
}
