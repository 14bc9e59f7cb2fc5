import { LETTER } from '../text/fold.js';

// Pieces of regular expressions over folded text, in which `|` and a line break separate values.

/** One character between words. */
export const GAP = `[^${LETTER}0-9|\\n]`;
export const VALUE_START = '(?<![^|\\n])';
/** Only punctuation is left. A sharp sign is not punctuation: "in C" is not "in C#". */
export const VALUE_END = `[^${LETTER}0-9|\\n#]*(?![^|\\n])`;
/** What may stand between the letters of one word. */
export const JOINER = "[-'`.]?";
export const LATIN_START = '(?<![a-z])';
export const LATIN_END = '(?![a-z])';

/** Scripts that put no spaces between words, so that a word may start anywhere. */
const UNSPACED = /^[\p{scx=Hani}\p{scx=Hira}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}\p{sc=Tibt}]/u;

export interface WordRules {
  /** The last word may be only the start of a word. */
  readonly open?: boolean;
  /** Spaces inside a word make no difference, as in "Du Fay". */
  readonly name?: boolean;
  /** 42 is not 0042. */
  readonly exactNumbers?: boolean;
}

export function isNumber(word: string): boolean {
  return word < ':';
}

export function numberPattern(digits: string, rules: WordRules = {}): string {
  const padding = rules.exactNumbers || digits.startsWith('0') ? '' : '0*';
  return `(?<![0-9])${padding}${digits}(?![0-9])`;
}

function lettersClass(word: string): string {
  return word < '\x80' ? '[a-z]' : `[${LETTER}]`;
}

/** Matches folded words in order, with or without anything between them: "l apres" matches "l'apres" and "lapres". */
export function wordsPattern(words: readonly string[], rules: WordRules): string {
  const joiner = rules.name ? "[-'`. ]{0,2}" : JOINER;
  const body = words.map((word) => (isNumber(word) ? numberPattern(word, rules) : [...word].join(joiner)));
  const isBounded = (word: string): boolean => !isNumber(word) && !UNSPACED.test(word);
  const [first = '', last = ''] = [words[0], words.at(-1)];
  const start = isBounded(first) ? `(?<!${lettersClass(first)})` : '';
  const end = isBounded(last) && !rules.open ? `(?!${lettersClass(last)})` : '';
  return start + body.join(`${GAP}*`) + end;
}

const WORD_START = /(?<![0-9])0*([0-9]+)|(?<![a-z])(?=[a-z])|(?<![a-z\x80-\uffff])(?=[\x80-\uffff])/g;
const JOINED_LETTERS = /(?:[a-z\x80-\uffff][-'`.]?)+/y;

/** For an index: each number of folded text, and the letters from each place where `wordsPattern` can begin. */
export function wordStarts(folded: string, longest: number): string[] {
  return Array.from(folded.matchAll(WORD_START), ({ index, 1: number }) => {
    JOINED_LETTERS.lastIndex = 0;
    return number ?? JOINED_LETTERS.exec(folded.slice(index, index + longest * 2))?.[0].replace(/[-'`.]/g, '') ?? '';
  });
}

/** What one of `wordStarts` must be, or begin with, for these words to match. Undefined where nothing is sure. */
export function clueIn([first]: readonly string[]): string | undefined {
  return first === undefined || UNSPACED.test(first) ? undefined : first.replace(/^0+(?=[0-9])/, '');
}

/** The numbers with as many digits as this one has, that are at most or at least as large. */
export function sameLengthAs(digits: string, isUpward: boolean): string[] {
  const others = [...digits].flatMap((digit, index) => {
    const [low, high] = isUpward ? [Number(digit) + 1, 9] : [0, Number(digit) - 1];
    return low <= high ? `${digits.slice(0, index)}[${low}-${high}][0-9]{${digits.length - index - 1}}` : [];
  });
  return [digits, ...others];
}

/** Folded text, letter for letter. */
export function literalPattern(folded: string): string {
  return folded.replace(/[^a-z0-9 \x80-\uffff]/g, '\\$&');
}
