import { isOrdinaryWord } from '../composers/known-names.js';
import type { Query } from '../query/query.js';
import type { NearWords } from './near-words.js';
import { AT_WORD_START, all, anyOf, either, termOf, wholeWords } from './patterns.js';
import type { Reading } from './readings.js';

/** How far a search goes to find something. */
export interface Leniency {
  /** It is tried only where the search so far has no more matches than this. */
  readonly upTo: number;
  readonly slips: number;
  readonly shortest: number;
  /** A misspelled word may also be unfinished. */
  readonly isOpen?: boolean;
}

/** Near words would only be noise in a long result. */
export const LENIENCIES: readonly Leniency[] = [
  { upTo: 20, slips: 1, shortest: 5 },
  { upTo: 0, slips: 2, shortest: 2, isOpen: true },
];

const LEAST_MISSPELLED = 4;
const LEAST_FOR_TWO_SLIPS = 7;
const LEAST_TO_BE_OPEN = 6;
const MOST_NEAR = 300;

/** Whether a word is one whose spelling can be doubted. */
export function isDoubtful({ typed, isFixed }: Reading, { shortest }: Leniency, hasMatches: boolean): boolean {
  const word = typed.words?.join('') ?? '';
  return !isFixed && (word.length >= shortest || word > '\x7f') && !(hasMatches && isOrdinaryWord(word));
}

/** The catalog's words that sound like the typed one or are a slip away, and the word with other spaces in it. */
export function nearReadings({ typed }: Reading, vocabulary: NearWords, { slips, isOpen }: Leniency): Query {
  const { words = [], fields } = typed;
  const parts = words
    .filter((word) => word !== 's')
    .map((word) => {
      const misspelled =
        word.length < LEAST_MISSPELLED ? [] : vocabulary.misspelled(word, word.length < LEAST_FOR_TWO_SLIPS ? 1 : slips);
      const near = [...new Set([word, ...vocabulary.alike(word), ...misspelled])].slice(0, MOST_NEAR);
      const open =
        isOpen && word.length >= LEAST_TO_BE_OPEN
          ? vocabulary
              .misspelled(word, 1)
              .filter((each) => each.length >= word.length)
              .slice(0, MOST_NEAR)
          : [];
      const others = words.length > 1 ? near : near.slice(1);
      return either(
        ...(others.length > 0 ? [wholeWords(others, fields)] : []),
        ...(open.length > 0 ? [termOf(AT_WORD_START + anyOf(open), fields, { clues: open })] : []),
      );
    });
  return either(all(...parts), ...(isOpen ? [termOf(typed.namePattern.source, fields)] : []));
}
