import { memoize } from '../memoize.js';
import { COMPOSER } from '../tables/table.js';
import { fold } from '../text/fold.js';
import { valueTest } from './match.js';
import { type Query, type Span, type Term, type TextTerm, wantedTerms } from './query.js';

const MOST_REMEMBERED = 2000;

/** A page is drawn several times for one search, and a forgiving search has dozens of terms. */
const known = new WeakMap<Query, (field: string) => (value: string) => readonly Span[]>();

function textSpans(term: TextTerm, name: string, value: string, folded: string): Span[] {
  const pattern = name === COMPOSER ? term.namePattern : term.pattern;
  if (folded.search(pattern) < 0) return [];
  const found = [...folded.matchAll(pattern)];
  // For each folded character, where the character that it came from begins.
  const origins: number[] = [];
  let offset = 0;
  for (const character of value) {
    const length = character < '\x80' ? 1 : fold(character).length;
    for (let count = 0; count < length; count++) origins.push(offset);
    offset += character.length;
  }
  return found.map(({ index, 0: text }) => {
    const last = origins[index + text.length - 1] ?? value.length;
    const end = origins.slice(index + text.length, index + text.length + 20).find((origin) => origin > last);
    return { start: origins[index] ?? value.length, end: end ?? value.length };
  });
}

function spansIn(terms: readonly Term[], name: string, value: string): Span[] {
  const folded = fold(value);
  const spans = terms.flatMap((term) => {
    if (term.kind === 'text') return textSpans(term, name, value, folded);
    if (!valueTest(term, name)(value)) return [];
    return [(term.kind === 'regex' && term.find(value)) || { start: 0, end: value.length }];
  });
  const merged: Span[] = [];
  for (const span of spans.sort((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && span.start <= last.end) merged[merged.length - 1] = { ...last, end: Math.max(last.end, span.end) };
    else merged.push(span);
  }
  return merged;
}

function highlighter(query: Query): (field: string) => (value: string) => readonly Span[] {
  const wanted = wantedTerms(query);
  return memoize((name) => {
    const terms = wanted.filter(({ fields }) => fields?.some((field) => field.name === name) ?? true);
    return memoize((value) => spansIn(terms, name, value), MOST_REMEMBERED);
  }, MOST_REMEMBERED);
}

/** The parts of a value that the query asked for, in order and without overlaps. */
export function highlights(query: Query, name: string, value: string): readonly Span[] {
  if (!value) return [];
  const inField = known.get(query) ?? highlighter(query);
  known.set(query, inField);
  return inField(name)(value);
}
