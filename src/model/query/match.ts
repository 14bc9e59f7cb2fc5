import { type Row, valueIn } from '../tables/row.js';
import { COMPOSER, type Field } from '../tables/table.js';
import { isNumeric, typedKey, typeOf } from '../tables/values.js';
import { NUMBER } from '../text/filing-order.js';
import { fold } from '../text/fold.js';
import type { Query, RangeTerm, Term } from './query.js';

/** A range's limit as a sort key. */
export function rangeBound(field: Field, bound: string): string | undefined {
  return typeOf(field).partialBound?.(bound) ?? typedKey(field, bound);
}

function rangeTest({ from, to }: RangeTerm, field: Field): (value: string) => boolean {
  const [low, high] = [from, to].map((bound) => bound && rangeBound(field, bound));
  // Text files after numbers, but "unknown" is not a year after 1950.
  const numbersOnly = !isNumeric(field) && low?.startsWith(NUMBER) && high === undefined;
  return (value) => {
    const key = typedKey(field, value);
    if (key === undefined || (numbersOnly && !key.startsWith(NUMBER))) return false;
    return (low === undefined || key >= low) && (high === undefined || key <= high || key.startsWith(high));
  };
}

/** Whether one value of the named field satisfies the term. */
export function valueTest(term: Term, name: string): (value: string) => boolean {
  const field = term.fields?.find((candidate) => candidate.name === name);
  if (term.fields && !field) return () => false;
  switch (term.kind) {
    case 'text': {
      const pattern = name === COMPOSER ? term.namePattern : term.pattern;
      return (value) => fold(value).search(pattern) >= 0;
    }
    case 'empty':
      return (value) => !value.trim();
    case 'range':
      return rangeTest(term, field as Field);
    case 'regex':
      return (value) =>
        term.find(value.normalize('NFC')) !== undefined ||
        (/[^\0-\x7f]/.test(value) && term.find(fold(value)) !== undefined);
  }
}

/** The plain meaning of a query, one row at a time. Every faster way must agree with it. */
export function matches(query: Query, row: Row, folding = fold): boolean {
  if (query.kind === 'not') return !matches(query.part, row, folding);
  if (query.kind === 'row') return query.test(row);
  if ('parts' in query) {
    const isMatch = (part: Query): boolean => matches(part, row, folding);
    return query.kind === 'and' ? query.parts.every(isMatch) : query.parts.some(isMatch);
  }
  if (query.kind === 'text') {
    const has = (name: string): boolean =>
      folding(valueIn(row, name)).search(name === COMPOSER ? query.namePattern : query.pattern) >= 0;
    return query.fields
      ? query.fields.some(({ name }) => has(name))
      : Object.keys(row).some((name) => row[name] && has(name));
  }
  const names = query.fields?.map((field) => field.name) ?? Object.keys(row).filter((name) => row[name]);
  const holds = (name: string): boolean => valueTest(query, name)(valueIn(row, name));
  return query.kind === 'empty' ? names.every(holds) : names.some(holds);
}
