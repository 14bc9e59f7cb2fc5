import type { Checked } from '../text/dates.js';
import { titleKey } from '../text/filing-order.js';
import type { Field } from './table.js';
import type { FieldType } from './types/field-type.js';
import { TYPES } from './types/index.js';

export function typeOf(field: Field): FieldType {
  return TYPES[field.type];
}

export function checkValue(field: Field, text: string): Checked {
  if (!text.trim()) return field.required || field.key ? { problem: 'Must be filled in' } : { value: text };
  return typeOf(field).check(text, field);
}

/** Why a value that is kept is not understood. */
export function flawIn(field: Field, value: string): string | undefined {
  return value.trim() ? typeOf(field).flaw?.(value) : undefined;
}

export function isNumeric(field: Field): boolean {
  return typeOf(field).comparison === 'number';
}

/** A value's place in its type's order; undefined when it is empty or breaks the type. */
export function typedKey(field: Field, value: string): string | undefined {
  return value.trim() ? typeOf(field).sortKey(value, field) : undefined;
}

export const EMPTY_SORT_KEY = '3';

/** Orders all values of a field: the sound ones, then those that break the type, then the empty ones. */
export function sortKey(field: Field, value: string): string {
  const key = typedKey(field, value);
  if (key !== undefined) return `1${key}`;
  return value.trim() ? `2${titleKey(value)}` : EMPTY_SORT_KEY;
}
