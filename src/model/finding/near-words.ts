import { memoizeRecent } from '../memoize.js';
import type { Vocabulary } from '../store/vocabulary.js';
import { misspelling } from '../text/misspelling.js';
import { romanized, soundsLike } from '../text/sounds.js';
import { anyOf } from './patterns.js';

// Lookups among words that are kept as lines of text, by their first letter. See `Vocabulary`.

type Lines = Vocabulary['lines'];

const MOST_REMEMBERED = 200;
const LEAST_TO_SOUND_ALIKE = 5;
/** Letters with which one name may begin in different transliterations. */
const ALIKE_INITIALS = ['cst', 'ckhq', 'kx', 'szc', 'vw', 'fp', 'eijy', 'ou'];
/** Every transliteration keeps these. */
const STEADY = 'lmnrbg';

function beginAlike(one: string, other: string): boolean {
  const [a = '', b = ''] = [one, other].map((letter) => romanized(letter).charAt(0));
  return a === b || ALIKE_INITIALS.some((letters) => letters.includes(a) && letters.includes(b));
}

/** Other spellings of the same sounds. A short word has too many, unless it is in another script. */
function findAlike(lines: Lines, typed: string): string[] {
  const steady = [
    ...romanized(typed)
      .replace(new RegExp(`[^${STEADY}]`, 'g'), '')
      .replace(/(.)\1+/g, '$1'),
  ];
  const other = `[^${STEADY}\\n]*`;
  const sameFrame = new RegExp(
    `\\n${other}${steady.map((letter) => `(?:${letter}${other})+`).join('')}(?![^\\n])`,
    'g',
  );
  const candidates = [...lines].flatMap(([initial, words]) => {
    const isOtherScript = initial > '\x7f' !== typed > '\x7f';
    if ((typed.length < LEAST_TO_SOUND_ALIKE && !isOtherScript) || !beginAlike(initial, typed.charAt(0))) return [];
    return words.match(initial > '\x7f' ? /\n.+/g : sameFrame) ?? [];
  });
  const isAlike = soundsLike(typed);
  return [...new Set(candidates.map((line) => line.slice(1)))].filter((word) => word !== typed && isAlike(word)).sort();
}

/** Words within so many slips. A server's words may run on past a hyphen, so the start of each counts too. */
function findMisspelled(lines: Lines, typed: string, slips: number): string[] {
  // So many slips leave one of these pieces whole. The letter between two pieces allows for a swap there.
  const size = (typed.length + 1) / (slips + 1);
  const pieces = Array.from({ length: slips + 1 }, (_, index) =>
    typed.slice(Math.round(index * size), Math.round((index + 1) * size) - 1),
  );
  const places = pieces.map((piece, index) => {
    const at = Math.round(index * size);
    return index === 0 ? piece : `.{${Math.max(0, at - slips)},${at + slips}}${piece}`;
  });
  const hasPiece = new RegExp(`\\n${anyOf(places)}.*`, 'g');
  const near = new Set<string>();
  for (const line of [...new Set(typed.slice(0, 2))].flatMap((initial) => lines.get(initial)?.match(hasPiece) ?? [])) {
    for (let length = typed.length - slips; length <= Math.min(line.length - 1, typed.length + slips); length++) {
      const start = line.slice(1, length + 1);
      if (misspelling(typed, start) <= slips && start !== typed) near.add(start);
    }
  }
  return [...near].sort();
}

const lookups = new WeakMap<Lines, (key: string) => string[]>();

/** Each key of a search asks again for the words before it. No slips stand for the same sounds. */
function lookUp(lines: Lines, typed: string, slips: number): string[] {
  const find = (key: string): string[] =>
    key[0] === '0' ? findAlike(lines, key.slice(1)) : findMisspelled(lines, key.slice(1), Number(key[0]));
  const known = lookups.get(lines) ?? memoizeRecent(find, MOST_REMEMBERED);
  lookups.set(lines, known);
  return known(`${slips}${typed}`);
}

export function wordsAlike(lines: Lines, typed: string): string[] {
  return lookUp(lines, typed, 0);
}

export function wordsMisspelled(lines: Lines, typed: string, slips: number): string[] {
  return lookUp(lines, typed, slips);
}
