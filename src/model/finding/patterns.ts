import { termOf } from '../query/pattern-term.js';
import type { Query, TextTerm } from '../query/query.js';
import { NOTHING } from '../query/query.js';
import { clueIn } from '../query/word-pattern.js';
import type { Field } from '../tables/table.js';
import { LETTER } from '../text/fold.js';

export const AT_WORD_START = `(?<![${LETTER}])`;
export const AT_WORD_END = `(?![${LETTER}])`;

export function anyOf(patterns: readonly string[]): string {
  return `(?:${patterns.join('|')})`;
}

/** Any of the folded words, whole. */
export function wholeWords(words: readonly string[], fields?: readonly Field[], stem?: string): TextTerm {
  const clues = words.every((word) => clueIn([word])) ? words : undefined;
  return termOf(AT_WORD_START + anyOf(words) + AT_WORD_END, fields, { clues, stem, isWholeClue: true });
}

/** Groups of one kind are merged, so that a store sees all their terms together. */
function flattened(kind: 'and' | 'or', parts: readonly Query[]): Query {
  const flat = [...new Set(parts.flatMap((part) => (part.kind === kind ? part.parts : part)))];
  const decisive = flat.find((part) => 'parts' in part && part.parts.length === 0);
  return decisive ?? (flat.length === 1 ? (flat[0] as Query) : { kind, parts: flat });
}

export function all(...parts: readonly Query[]): Query {
  return flattened('and', parts);
}

export function either(...parts: readonly Query[]): Query {
  return flattened('or', parts);
}

export function not(part: Query): Query {
  return { kind: 'not', part };
}

/** The query with its words looked for only in these fields. */
export function within(query: Query, fields: readonly Field[]): Query {
  if (query.kind === 'and' || query.kind === 'or')
    return flattened(
      query.kind,
      query.parts.map((part) => within(part, fields)),
    );
  if (query.kind !== 'text') return query;
  const left = query.fields?.filter((field) => fields.includes(field)) ?? fields;
  return left.length > 0 ? { ...query, fields: left } : NOTHING;
}
