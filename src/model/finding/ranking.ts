import type { Query } from '../query/query.js';
import { EVERYTHING, isNothing, NOTHING, wantedTerms } from '../query/query.js';
import { GAP, VALUE_START } from '../query/word-pattern.js';
import type { Field, Table } from '../tables/table.js';
import { RECORDS, titleField } from '../tables/table.js';
import { LETTER } from '../text/fold.js';
import { entryFor } from './glossary.js';
import type { NamedRecords } from './named-works.js';
import { firstNumberIs } from './named-works.js';
import { NUMBER_WORD, ownNumberPattern } from './numbers.js';
import { AT_WORD_END, all, anyOf, either, not, termOf, within } from './patterns.js';
import type { ReadingTree } from './reading-tree.js';
import type { Reading } from './readings.js';
import { wholeQueryOf } from './readings.js';

/** Rows that meet it come first, among those that tie on every earlier criterion. */
export interface Criterion {
  readonly query: Query;
  /** An earlier criterion without which this one is not met, and need not be looked for. */
  readonly needs?: Criterion;
}

/** What a title has besides its name: keys, catalogs, and the words for numbers. */
const INCIDENTAL =
  `(?:[a-h]|[a-h]?(?:is|es|s)|[a-g]b|flat|sharp|major|minor|maj|min|dur|moll|majeur|mineur|maggiore|minore|${NUMBER_WORD}|
  op|opus|posth|k|kv|bwv|hwv|rv|hob|woo|wwv|wab|sz|trv|[ivx]+[ab]?|[a-z]|two|three|four|five|six|seven|eight|nine|ten|twelve)`.replace(
    /\s/g,
    '',
  );
const SMALL = '(?:the|an?|of|and|in|for|der|die|das|le|la|les|l|il|el|s)';
const HIGHEST_SYMPHONY = 108;

function patternsIn(query: Query, title: Field): string[] {
  return wantedTerms(within(query, [title])).flatMap((term) =>
    term.kind === 'text' && !term.isSlow ? term.pattern.source : [],
  );
}

/** Titles with no word but the typed ones and those allowed. */
function nothingBut(typed: readonly string[], allowed: string, digits: string, title: Field): Query {
  const foreign = `(?<![${LETTER}0-9])(?!${anyOf([...typed, allowed + AT_WORD_END])})[${LETTER}${digits}]`;
  return not(termOf(foreign, [title], { isSlow: true }));
}

/** The order of a forgiving search. `named` are the standard works that it names. */
export function criteriaFor(
  tree: ReadingTree,
  table: Table,
  named: NamedRecords | undefined,
  way: (reading: Reading) => Query,
): Criterion[] {
  const title = titleField(table);
  const composer = table.name === RECORDS ? table.fields.slice(0, 1) : [];
  const { words } = tree;
  const each = (read: (reading: Reading) => Query): Query => tree.with(read, () => EVERYTHING);
  const inWork = (query: Query): Query =>
    query.kind === 'text' && query.fields ? EVERYTHING : within(query, [...composer, title]);
  const orNamed = (query: Query): Query => either(query, named?.all ?? NOTHING);

  const work = {
    query: orNamed(
      tree.with(
        (reading) => (reading.typed.fields ? EVERYTHING : within(way(reading), [...composer, title])),
        (part) => (part.kind === 'text' ? inWork(part) : EVERYTHING),
      ),
    ),
  };
  // A letter or two is hardly a word yet.
  const isWord = ({ typed, number }: Reading): boolean => !!number || (typed.words?.join('').length ?? 0) > 2;
  const finished = { query: orNamed(each((reading) => (isWord(reading) ? wholeQueryOf(reading) : EVERYTHING))) };
  const surname = (reading: Reading): Query[] =>
    wantedTerms(within(way(reading), composer)).flatMap((term) =>
      term.kind === 'text' && !reading.isFixed
        ? termOf(`${VALUE_START}(?:[^,|\\n]*[- ])?(?:${term.namePattern.source})`, composer)
        : [],
    );
  const exact = each(({ plain, number, whole }) => (number ? whole : plain));

  const numbers = words.flatMap(({ number }) => number ?? []);
  const ownNumbers = { query: all(...numbers.map((number) => termOf(ownNumberPattern(number), [title]))) };
  const isBareNumber =
    numbers.length === 1 && (numbers[0] ?? 0) <= HIGHEST_SYMPHONY && !words.some(({ isForm }) => isForm);

  const phrases = tree.with(
    () => EVERYTHING,
    (part) => (part.kind === 'text' ? part : EVERYTHING),
  );
  const typed = [...words.map((reading) => (isWord(reading) ? wholeQueryOf(reading) : NOTHING)), phrases].flatMap(
    (query) => patternsIn(query, title),
  );
  const inTitle = typed.length > 0 ? termOf(anyOf(typed), [title], { isSlow: true }) : undefined;
  const whole = (allowed: string, digits: string): Query =>
    inTitle ? all(inTitle, nothingBut(typed, allowed, digits, title)) : NOTHING;
  const starts = {
    query: inTitle
      ? termOf(`${VALUE_START}${GAP}*(?:${SMALL}${GAP}+)?${anyOf(typed)}`, [title], { isSlow: true })
      : NOTHING,
    needs: finished,
  };

  const criteria: Criterion[] = [
    // A work that is called just what was typed ties with the standard work of that name.
    {
      query:
        named && !isNothing(named.identified) ? either(named.identified, all(exact, whole(SMALL, '0-9'))) : NOTHING,
    },
    work,
    finished,
    { query: either(...words.flatMap(surname)) },
    // The number may be a word of the title, as in The Four Seasons.
    { query: numbers.length > 0 ? all(exact, whole(SMALL, '0-9')) : NOTHING, needs: finished },
    ownNumbers,
    { query: all(...numbers.map((number) => firstNumberIs(number, title))), needs: ownNumbers },
    { query: isBareNumber ? termOf(entryFor('symphony')?.pattern ?? '', [title]) : NOTHING, needs: ownNumbers },
    { query: exact },
    { query: named?.identified ?? NOTHING },
    { query: named?.called ?? NOTHING },
    { query: whole(SMALL, '0-9'), needs: finished },
    { query: whole(anyOf([SMALL, INCIDENTAL]), ''), needs: finished },
    starts,
  ];
  return criteria.filter(({ query }) => !('parts' in query) || query.parts.length > 0);
}
