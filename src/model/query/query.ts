import { Refusal } from '../refusal.js';
import type { Row } from '../tables/row.js';
import type { Field } from '../tables/table.js';

/** Where a term stands in the text that was typed. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Words, a phrase, a key, a work number or a whole value: a regular expression over folded text. */
export interface TextTerm {
  readonly kind: 'text';
  /** Every field, when absent. */
  readonly fields?: readonly Field[];
  readonly pattern: RegExp;
  /** The same for a composer's name, where spacing makes no difference. */
  readonly namePattern: RegExp;
  readonly span?: Span;
  /** For an index of words: every match has one of these. See `clueIn`. */
  readonly clues?: readonly string[];
  /** Each match is one of the clues, as a whole word. */
  readonly isWholeClue?: boolean;
  /** The folded words of a term that was typed without quotes or `=`, which a forgiving search may read otherwise. */
  readonly words?: readonly string[];
  /** It is a key or a work number, or the start of one. */
  readonly isMusic?: boolean;
  /** Its pattern is slow on long text, so it is tried only on the values of the rows that are left. */
  readonly isSlow?: boolean;
  /** For a term that is only the start of a word or value. A term whose stem begins with this one matches no more. */
  readonly stem?: string;
  /** A looser pattern that every match begins with, and that many terms share. */
  readonly guard?: string;
}

export interface EmptyTerm {
  readonly kind: 'empty';
  readonly fields: readonly Field[];
}

export interface RangeTerm {
  readonly kind: 'range';
  readonly fields: readonly Field[];
  readonly from?: string;
  readonly to?: string;
}

export interface RegexTerm {
  readonly kind: 'regex';
  readonly fields?: readonly Field[];
  /** The first match in the text, found in linear time. */
  find(text: string): Span | undefined;
}

/** A test that the program makes, of several fields together. */
export interface RowTerm {
  readonly kind: 'row';
  /** All that the test reads. */
  readonly fields: readonly Field[];
  test(row: Row): boolean;
  /** For an index of words: every match has one of these. */
  readonly clues?: readonly string[];
}

export type Term = TextTerm | EmptyTerm | RangeTerm | RegexTerm;

export type Query =
  | Term
  | RowTerm
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Query[] }
  | { readonly kind: 'not'; readonly part: Query };

export const EVERYTHING: Query = { kind: 'and', parts: [] };

export function isEverything(query: Query): boolean {
  return query.kind === 'and' && query.parts.length === 0;
}

export function combine(kind: 'and' | 'or', parts: readonly Query[]): Query {
  return parts.length === 1 && parts[0] ? parts[0] : { kind, parts };
}

/** The terms that a matching row is meant to contain. */
export function wantedTerms(query: Query): Term[] {
  if (query.kind === 'not' || query.kind === 'row') return [];
  return 'parts' in query ? query.parts.flatMap(wantedTerms) : [query];
}

export class QueryError extends Refusal {
  constructor(problem: string, position: number, remedy: string) {
    super(`The search has ${problem} at character ${position + 1}. ${remedy}`);
  }
}

export const NOTHING: Query = { kind: 'or', parts: [] };

export function isNothing(query: Query): boolean {
  return query.kind === 'or' && query.parts.length === 0;
}
