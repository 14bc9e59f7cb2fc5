import { termOf } from '../query/pattern-term.js';
import type { Query, Term, TextTerm } from '../query/query.js';
import { EVERYTHING, isEverything, isNothing, NOTHING, wantedTerms } from '../query/query.js';
import { isNumber, VALUE_START } from '../query/word-pattern.js';
import type { Field, Table } from '../tables/table.js';
import { RECORDS, titleField } from '../tables/table.js';
import { entryFor } from './glossary.js';
import type { NamedRecords } from './named-works.js';
import { firstNumberIs } from './named-works.js';
import { ownNumberPattern } from './numbers.js';
import { all, either, within } from './patterns.js';
import type { ReadingTree } from './reading-tree.js';
import type { Reading, Way } from './readings.js';
import { TitleWords } from './title-words.js';

/** Rows that meet it come first, among those that tie on every earlier criterion. */
export interface Criterion {
  readonly query: Query;
  /** Earlier criteria without which this one is not met, and need not be looked for. */
  readonly needs?: readonly Criterion[];
  /** It must be tried on each title, and so is passed over while very many rows tie. */
  readonly isFine?: boolean;
}

const HIGHEST_SYMPHONY = 108;

/** A letter or two is hardly a word yet. */
function isWord({ typed: { words = [] }, number }: Reading): boolean {
  return !!number || words.some(isNumber) || words.join('').length > 2;
}

function alternativesIn(query: Query): readonly Query[] {
  return query.kind === 'or' ? query.parts : [query];
}

/** Composers whose surname is one of the words. */
function surnameAmong(words: readonly Reading[], way: Way, composer: readonly Field[]): Query {
  const terms = words.flatMap((word) => (word.isFixed ? [] : wantedTerms(within(way(word), composer))));
  const inSurname = (term: TextTerm): Query =>
    all(term, termOf(`${VALUE_START}[^,\\n]*?(?:${term.namePattern.source})`, composer, { isSlow: true }));
  return either(...terms.flatMap((term) => (term.kind === 'text' ? inSurname(term) : [])));
}

/** The number is the work's own; it is the first in the title; and with no form beside it, it means a symphony. */
function numberCriteria(words: readonly Reading[], title: Field): Criterion[] {
  const numbers = words.flatMap(({ number }) => number ?? []);
  if (numbers.length === 0) return [];
  const own = { query: all(...numbers.map((number) => termOf(ownNumberPattern(number), [title], { isSlow: true }))) };
  const isBare = numbers.length === 1 && (numbers[0] ?? 0) <= HIGHEST_SYMPHONY && !words.some(({ isForm }) => isForm);
  return [
    own,
    { query: either(...numbers.map((number) => firstNumberIs(number, title))), needs: [own] },
    { query: isBare ? termOf(entryFor('symphony')?.pattern ?? '', [title]) : NOTHING, needs: [own] },
  ];
}

/** The order of a forgiving search. `named` are the standard works that it names. */
export function criteriaFor(tree: ReadingTree, table: Table, named: NamedRecords | undefined, way: Way): Criterion[] {
  const title = titleField(table);
  const composer = table.name === RECORDS ? table.fields.slice(0, 1) : [];
  const { words } = tree;
  const { all: anyNamed = NOTHING, identified = NOTHING, called = NOTHING } = named ?? {};
  const whole: Way = (word) =>
    either(word.whole, ...alternativesIn(way(word)).filter((each) => !alternativesIn(word.start).includes(each)));
  const eachWord = (read: Way): Query => tree.with(read, () => EVERYTHING);
  const inWork = (query: Query, { fields }: Term): Query => (fields ? EVERYTHING : within(query, [...composer, title]));

  const inComposerOrTitle = tree.with(
    (word) => inWork(way(word), word.typed),
    (part) => (part.kind === 'text' ? inWork(part, part) : EVERYTHING),
  );
  const work = { query: either(inComposerOrTitle, anyNamed) };
  const finished = {
    query: either(
      eachWord((word) => (isWord(word) ? whole(word) : EVERYTHING)),
      anyNamed,
    ),
  };
  const exact = eachWord((word) => (word.number ? word.whole : word.plain));
  const phrases = tree.with(
    () => EVERYTHING,
    (part) => (part.kind === 'text' ? part : EVERYTHING),
  );
  const forgiven = new TitleWords([...words.filter(isWord).map(whole), phrases], title);
  const asTyped = new TitleWords(
    words.every((word) => isWord(word) && !word.typed.isMusic) ? [...words.map((word) => word.whole), phrases] : [],
    title,
  );
  const isCalledSo = all(exact, asTyped.areAll());

  const surname = { query: surnameAmong(words, way, composer) };
  const hasAlike = words.some(
    (word) => !word.isFixed && alternativesIn(way(word)).length > alternativesIn(word.start).length,
  );

  const criteria: Criterion[] = [
    // A work that is called just what was typed ties with the standard work of that name.
    { query: isNothing(identified) ? NOTHING : either(identified, isCalledSo) },
    work,
    finished,
    surname,
    // Schumann before Schuman, whatever else is forgiven.
    { query: hasAlike ? surnameAmong(words, ({ start }) => start, composer) : NOTHING, needs: [surname] },
    { query: isNothing(identified) ? NOTHING : all(identified, exact) },
    // Before the numbers, which may be words of the title, as in The Four Seasons.
    { query: isCalledSo, needs: [work, finished] },
    ...numberCriteria(words, title),
    { query: exact },
    { query: identified },
    { query: called },
    ...[forgiven.areAll(), forgiven.areAllButIncidental(), forgiven.begin()].map((query) => ({
      query,
      needs: [finished],
      isFine: true,
    })),
  ];
  return criteria.filter(({ query }) => !isNothing(query) && !isEverything(query));
}
