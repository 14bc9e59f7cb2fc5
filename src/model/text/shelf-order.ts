import { digitsKey, NUMBER, WORD_END } from './filing-order.js';
import { fold, LETTER } from './fold.js';
import { alphabeticalNumeral, withArabicNumbers } from './roman-numerals.js';

const FRACTION = '\x04';
const PART = new RegExp(`[${LETTER}]+|[0-9]+`, 'g');

/** A Library of Congress class (M1001.5) or a Dewey number (784.2184), after any collection words such as "Ref". */
const CLASS_NUMBER =
  /^((?:[a-z]+[ .]+)*?)(?:((?:[a-z]{1,2}|[dk][a-z]{2}) ?)(\d{1,4})|(\d{3}))(?!\d)(?:\.(\d+))?(?=$|[ ./a-z])/;
/** A cutter is one letter and a decimal (.B118). */
const CUTTER = /^[ ./]*([a-z])(\d+)([a-z]*)(?![a-z\d])/;

/** These count discs and tapes, so that B10 after them is no cutter, unless it has its full stop. */
const MEDIUM = /^(cd|lp|ep|mc|dvd) ?$/;

function plainParts(text: string): string[] {
  return (text.match(PART) ?? []).map((part) => (part < ':' ? digitsKey(part) : alphabeticalNumeral(part)));
}

/** Orders shelf marks part by part: numbers by value, but class fractions and cutters as decimals. */
export function shelfKey(mark: string): string {
  // A small v or c before a number is a volume or a copy, where a capital is a cutter.
  const folded = withArabicNumbers(fold(mark.replace(/(?<=\d[ .]+)([vc])(?=\d)/g, '$1 '))).trim();
  const found = CLASS_NUMBER.exec(folded);
  if (!found || (MEDIUM.test(found[2] ?? '') && !/\.[a-z]\d/.test(folded))) return plainParts(folded).join(WORD_END);

  const [whole, collection = '', letters = '', classNumber, dewey = '', fraction] = found;
  const number = classNumber ?? dewey;
  let rest = folded.slice(whole.length);
  const parts = plainParts(collection + letters);
  // "B 1.10" is the tenth item of box 1, but "M1.5" and "MU 784.23" are class numbers.
  const isDecimal = number.length >= 3 || !letters.endsWith(' ') || CUTTER.test(rest);
  if (fraction === undefined) parts.push(digitsKey(number));
  else if (isDecimal) parts.push(digitsKey(number) + FRACTION + fraction);
  else parts.push(digitsKey(number), digitsKey(fraction));

  for (let cutter = CUTTER.exec(rest); cutter; cutter = CUTTER.exec(rest)) {
    parts.push(cutter[1] + WORD_END + NUMBER + cutter[2], ...plainParts(cutter[3] ?? ''));
    rest = rest.slice(cutter[0].length);
  }
  return [...parts, ...plainParts(rest)].join(WORD_END);
}

/** The run of shelves that a mark belongs to: its leading letters or number. */
export function shelfClass(mark: string): string {
  return /[\p{L}\p{M}]+|\d+/u.exec(mark)?.[0] ?? '';
}
