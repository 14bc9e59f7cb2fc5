import { romanNumeral } from '../text/roman-numerals.js';
import type { Recognized } from './musical-key.js';
import { GAP, LATIN_END, LATIN_START, numberPattern, sameLengthAs } from './word-pattern.js';

/** Thematic catalogs, each with its other names. */
const CATALOGS: readonly (readonly string[])[] = [
  'op opus opp',
  'k kv kk kochel koechel',
  'd dv deutsch',
  'hob hoboken',
  'wq wotquenne',
  'rv ryom',
  ...'bwv hwv woo twv buxwv swv wab wwv mwv lwv gwv fwv zwv qv trv av sz bb jw js fp fs bv kiv'.split(' '),
  ...'b g h j l m p s t w z'.split(' '),
].map((names) => names.split(' '));

const NUMBER_WORD = '(?:numero|nummer|number|num|nos|no|nr|n)';
const ONLY_NUMBER_WORD = new RegExp(`^${NUMBER_WORD}$`);
const LONGEST_WORK_NUMBER = 5;
const SUPPLEMENT = '(?:posthumous|posth|post|anhang|anh)';
const ROMAN_NUMERALS = Array.from({ length: 40 }, (_, value) => romanNumeral(value));

/** What stands between a work's number and the number of a piece within it: "27 no. 2", "27/2", "27 #2". */
const PIECE = `(?:${GAP}*${NUMBER_WORD}${GAP}*| ?[/:#] ?|[-.,])`;
const WORK = new RegExp(
  `^([a-z](?:\\.?[a-z]){0,9}?)(${GAP}*)(?:(${SUPPLEMENT})${GAP}*)?([0-9]+)(bis|ter|[a-m])?(?:${PIECE}([0-9]+))?(?![a-z0-9])`,
);
/** Haydn's works have a group, usually in Roman numerals, and then a number: Hob. XVI:52, Hob. VIIb/1. */
const HOBOKEN = new RegExp(
  `^hob(?:oken)?${GAP}*([ivx]+|[0-9]+(?![0-9]))([a-h])?(?:${GAP}*(?:${NUMBER_WORD}${GAP}*)?([0-9]+))?(?![a-z0-9])`,
);

function catalogPattern(names: readonly string[]): string {
  // The d of "arr'd 1950" is no catalog.
  return `${LATIN_START}(?<![a-z]')(?:${names.map((name) => [...name].join('\\.?')).join('|')})${GAP}*`;
}

function unpadded(digits: string): string {
  return numberPattern(digits.replace(/^0+(?=.)/, ''));
}

/** A run of works, such as 1007-1012, that includes the number. Both ends have as many digits as it has. */
function spanningPattern(digits: string): string {
  if (digits.length > LONGEST_WORK_NUMBER) return '(?!)';
  const [low, high] = [false, true].map((isUpward) => sameLengthAs(digits, isUpward).join('|'));
  return `(?:${low}) ?- ?(?:${high})(?![0-9])`;
}

/** "kv" or "nr" with no number yet, or with one that is searched for by itself. */
function recognizeName(folded: string): Recognized | undefined {
  const word = /^[a-z]{2,}(?![a-z0-9'-])/.exec(folded)?.[0] ?? '';
  const names = CATALOGS.find((catalog) => catalog.length > 1 && catalog.includes(word));
  const isNumberWord = ONLY_NUMBER_WORD.test(word);
  if (!names && !isNumberWord) return undefined;
  const pattern = names ? catalogPattern(names) : `${LATIN_START}${NUMBER_WORD}${GAP}*`;
  return { length: word.length, pattern: `${pattern}(?=[0-9])`, orWord: true, clues: names ? [...names] : ['n'] };
}

function recognizeHoboken(folded: string): Recognized | undefined {
  const [whole, group = '', letter, number] = HOBOKEN.exec(folded) ?? [];
  const value = Number(group) || ROMAN_NUMERALS.indexOf(group);
  if (!whole || !ROMAN_NUMERALS[value]) return undefined;
  const groupPattern = `(?:${ROMAN_NUMERALS[value]}|${unpadded(String(value))})${letter ? ` ?${letter}` : '[a-h]?'}${LATIN_END}`;
  const piece = number ? `${GAP}*(?:${NUMBER_WORD}${GAP}*)?${unpadded(number)}` : '';
  return { length: whole.length, pattern: catalogPattern(['hob', 'hoboken']) + groupPattern + piece };
}

/** The work number ("kv626", "opus 27 nr 2") with which folded search text begins. */
export function recognizeWorkNumber(folded: string, wordBefore?: string): Recognized | undefined {
  const hoboken = recognizeHoboken(folded);
  if (hoboken) return hoboken;
  const [whole, spelled = '', gap = '', supplement, number = '', letter, piece] = WORK.exec(folded) ?? [];
  const name = spelled.replaceAll('.', '');
  const names = CATALOGS.find((catalog) => catalog.includes(name));
  if (!whole || !names) return recognizeName(folded);
  // A lone letter before a number is more often a key or an initial: "mass in d 1950", "j 1950".
  const isLoneLetter = name.length === 1 && gap !== '' && !gap.includes('.');
  if (isLoneLetter && (wordBefore === 'in' || !'kd'.includes(name))) return undefined;

  const posthumous = `post[a-z]*${GAP}*`;
  const appendix = supplement?.startsWith('anh') ? `anh[a-z]*${GAP}*` : `(?:${posthumous})?`;
  const suffix = letter ? `[- ]?${letter}${LATIN_END}` : '';
  const within = piece ? `${letter ? '' : '[a-m]?'}${PIECE}${unpadded(piece)}` : '';
  // Köchel's editions number a work differently, and titles give both: K. 331/300i.
  const otherEdition = names.includes('kv') ? '(?:[0-9]+[a-z]? ?/ ?)?' : '';
  const single = otherEdition + unpadded(number) + suffix + within;
  const numbers = letter || piece ? single : `(?:${single}|${spanningPattern(number)})`;
  return {
    length: whole.length,
    pattern: catalogPattern(names) + appendix + numbers,
    guard: `${catalogPattern(names)}(?:[0-9]|post|anh)`,
  };
}
