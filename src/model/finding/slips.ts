import { isOrdinaryWord } from '../composers/known-names.js';
import { termOf } from '../query/pattern-term.js';
import type { Query } from '../query/query.js';
import { wordsPattern } from '../query/word-pattern.js';
import type { Vocabulary } from '../store/vocabulary.js';
import { wordsAlike, wordsMisspelled } from './near-words.js';
import { AT_WORD_START, all, anyOf, either, wholeWords } from './patterns.js';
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
  { upTo: 20, slips: 1, shortest: 6 },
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

/** "nightjar" for Night Jar, and "night jar" for Nightjar. */
function respaced(reading: Reading, others: readonly Reading[]): Query[] {
  const index = others.indexOf(reading);
  const [before = '', own = '', after = ''] = [index - 1, index, index + 1].map(
    (at) => others[at]?.typed.words?.join('') ?? '',
  );
  return [...new Set([own, before + own, own + after])]
    .filter((word) => word.length >= LEAST_TO_BE_OPEN)
    .map((word) =>
      termOf(wordsPattern([word], { open: true, name: true }), reading.typed.fields, {
        stem: `_${word}`,
        clues: /^[a-z]/.test(word) ? [word.charAt(0)] : undefined,
      }),
    );
}

/** The catalog's words that sound like the typed one or are a slip away, and the word with other spaces in it. */
export function nearReadings(
  reading: Reading,
  others: readonly Reading[],
  { lines }: Vocabulary,
  { slips, isOpen }: Leniency,
): Query {
  const { words = [], fields } = reading.typed;
  const parts = words
    .filter((word) => word !== 's')
    .map((word) => {
      const misspelled =
        word.length < LEAST_MISSPELLED
          ? []
          : wordsMisspelled(lines, word, word.length < LEAST_FOR_TWO_SLIPS ? 1 : slips);
      const near = [
        ...new Set([
          word,
          ...(word.length < LEAST_MISSPELLED && word < '\x80' ? [] : wordsAlike(lines, word)),
          ...misspelled,
        ]),
      ].slice(0, MOST_NEAR);
      const open =
        isOpen && word.length >= LEAST_TO_BE_OPEN
          ? wordsMisspelled(lines, word, 1)
              .filter((each) => each.length >= word.length)
              .slice(0, MOST_NEAR)
          : [];
      const forms = words.length > 1 ? near : near.slice(1);
      return either(
        ...(forms.length > 0 ? [wholeWords(forms, fields)] : []),
        ...(open.length > 0 ? [termOf(AT_WORD_START + anyOf(open), fields, { clues: open })] : []),
      );
    });
  return either(all(...parts), ...(isOpen ? respaced(reading, others) : []));
}
