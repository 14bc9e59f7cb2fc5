import type { Field } from '../tables/table.js';
import type { Comparison } from '../tables/types/field-type.js';
import { parseDate, relativeDate } from '../text/dates.js';
import { spokenDate } from '../text/spoken-dates.js';
import { rangeBound } from './match.js';
import type { Query } from './query.js';

const ISO_DATE = /^\d{4}-\d\d?-\d\d?$/;

/** A typed limit as the field would hold it. Undefined for one that does not suit the field. */
export function limitFor(field: Field, typed: string, mayBeRelative: boolean): string | undefined {
  const isYear = field.name === 'year';
  const date = field.type === 'date' ? spokenDate(typed, 'limit') : mayBeRelative ? relativeDate(typed) : undefined;
  const limit = date?.slice(0, isYear && field.type !== 'date' ? 4 : undefined) ?? typed;
  // Text files any way at all, but years and dates are often kept as text.
  const isBroken = (isYear && !/^\d/.test(limit)) || (ISO_DATE.test(limit) && 'problem' in parseDate(limit));
  return isBroken || !rangeBound(field, limit) ? undefined : limit;
}

/** A limit may stand for many values, as a year does for its dates. `<` and `>` leave out all of those. */
export function comparing(field: Field, comparison: Comparison, limit: string): Query {
  const upTo: Query = { kind: 'range', fields: [field], to: limit };
  const onFrom: Query = { kind: 'range', fields: [field], from: limit };
  const [wanted, other] = comparison.startsWith('<') ? [upTo, onFrom] : [onFrom, upTo];
  return comparison.endsWith('=') ? wanted : { kind: 'and', parts: [wanted, { kind: 'not', part: other }] };
}
