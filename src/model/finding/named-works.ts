import { matches } from '../query/match.js';
import { termOf } from '../query/pattern-term.js';
import type { Query } from '../query/query.js';
import { combine, EVERYTHING, NOTHING } from '../query/query.js';
import { wordTerms } from '../query/text-terms.js';
import { literalPattern, VALUE_START } from '../query/word-pattern.js';
import type { Field } from '../tables/table.js';
import { fold } from '../text/fold.js';
import type { ComposerWords } from './composer-words.js';
import { entryFor } from './glossary.js';
import { ownNumberPattern } from './numbers.js';
import { all, anyOf, either, within } from './patterns.js';
import { ReadingTree } from './reading-tree.js';
import type { Reading, Way } from './readings.js';
import { wholeQueryOf } from './readings.js';
import type { KnownWork } from './standard-works.js';
import { tellingWords, worksNamed } from './standard-works.js';

/** The records of the works that a search names. */
export interface NamedRecords {
  /** By any of their names too. */
  readonly all: Query;
  /** By a name that was typed in full, and by what identifies the work. */
  readonly identified: Query;
  /** By one of their names in the title. */
  readonly called: Query;
}

/** The works that have names, and the catalog in which they are sought. */
export interface Repertoire {
  readonly works: readonly KnownWork[];
  readonly composers: ComposerWords;
  readonly composerField: Field;
  readonly title: Field;
}

const MOST_WORKS = 24;

/** Titles with all these words, whole. A number must be the work's own, since a wrong one is never near. */
function titlesWith(text: string, title: Field): Query {
  const tree = new ReadingTree(combine('and', wordTerms(text, [title])), { title, alikeComposers: () => [] });
  const isNumbered = /\bno\. ?\d/i.test(text);
  return tree.with((reading) =>
    reading.number && isNumbered ? firstNumberIs(reading.number, title) : wholeQueryOf(reading),
  );
}

/** The first number in the title is this one, and is the work's own. */
export function firstNumberIs(number: number, title: Field): Query {
  return termOf(`${VALUE_START}[^0-9|\\n]*?${ownNumberPattern(number)}`, [title], { isSlow: true });
}

export function namedRecords(
  tree: ReadingTree,
  { works, composers, composerField, title }: Repertoire,
  way: Way,
  allowsSlips: boolean,
): NamedRecords {
  const naming = tree.required.filter(({ typed }) => typed.fields?.includes(title) ?? true);
  const wordsIn = ({ typed }: Reading): string[] => tellingWords(typed.words ?? []);
  const found = worksNamed(works, naming.flatMap(wordsIn), allowsSlips).flatMap(
    ({ work, words, needsComposer, isSure }) => {
      const names = composers.namesOf(work.composer);
      const isComposer = (reading: Reading): boolean =>
        names.some((composer) => matches(within(way(reading), [composerField]), { composer }));
      if (
        names.length === 0 ||
        (needsComposer && !tree.required.some((reading) => !reading.isFixed && isComposer(reading)))
      )
        return [];
      // Where nothing else is found, "figaro overture" finds the opera, and "blue danube waltz" a title without that word.
      const mayBePart = allowsSlips && words.size > 0;
      const isAccounted = (reading: Reading): boolean =>
        naming.includes(reading) &&
        wordsIn(reading).every((word) => words.has(word) || (mayBePart && entryFor(word)?.kind === 'forms'));
      const folded = names.map((name) => literalPattern(fold(name)));
      const composer = termOf(`${VALUE_START}${anyOf(folded)}(?![^|\\n])`, [composerField]);
      const rest = tree.with((reading) => (isAccounted(reading) ? EVERYTHING : way(reading)));
      const titled = (texts: readonly string[]): Query => either(...texts.map((text) => titlesWith(text, title)));
      const byName = titled(
        work.names.flatMap((name) => (name.isGeneric && work.identifications.length > 0 ? [] : name.text)),
      );
      const identified = work.identifications.length > 0 ? titled(work.identifications) : byName;
      return {
        all: all(composer, either(identified, byName), rest),
        identified: isSure ? all(composer, identified, rest) : NOTHING,
        called: all(composer, byName),
      };
    },
  );
  const first = found.slice(0, MOST_WORKS);
  return {
    all: either(...first.map((each) => each.all)),
    identified: either(...first.map((each) => each.identified)),
    called: either(...first.map((each) => each.called)),
  };
}
