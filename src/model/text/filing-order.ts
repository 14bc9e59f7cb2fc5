import { fold, spellingKey } from './fold.js';
import { withArabicNumbers } from './roman-numerals.js';

// Sort keys are plain strings, so that they compare with `<` and can be stored in a database index.
const SURNAME_END = '\x01';
export const WORD_END = '\x02';
export const NUMBER = '\x03';

const COMMA = 0x2c;
const MOST_ARGUMENTS = 4096;

export function compareKeys(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

/** Orders runs of digits by value, however long: shorter first, then digit by digit. */
export function digitsKey(digits: string): string {
  const significant = digits[0] === '0' ? digits.replace(/^0+(?=.)/, '') : digits;
  return NUMBER + String.fromCharCode(0x20 + Math.min(significant.length, 0xd000)) + significant;
}

const isLetter = (code: number): boolean => (code >= 0x61 && code <= 0x7a) || code >= 0x80;
const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;

function withoutSigns(folded: string): string {
  return /['`#]/.test(folded) ? folded.replace(/['`]/g, '').replace(/\b([a-g])#/g, '$1 sharp ') : folded;
}

function textOf(codes: number[]): string {
  if (codes.length <= MOST_ARGUMENTS) return String.fromCharCode(...codes);
  return codes.map((code) => String.fromCharCode(code)).join('');
}

/** Built from character codes, since every sort needs thousands of keys, and joined strings compare slowly. */
function keyOf(folded: string, hasSurname: boolean): string {
  const codes: number[] = [];
  let inSurname = hasSurname;
  let separator = WORD_END;
  for (let at = 0; at < folded.length; ) {
    const code = folded.charCodeAt(at);
    if (!isLetter(code) && !isDigit(code)) {
      if (code === COMMA && inSurname && codes.length > 0) {
        separator = SURNAME_END;
        inSurname = false;
      }
      at++;
      continue;
    }
    if (codes.length > 0) codes.push(separator.charCodeAt(0));
    separator = WORD_END;
    const start = at;
    if (isLetter(code))
      while (at < folded.length && isLetter(folded.charCodeAt(at))) codes.push(folded.charCodeAt(at++));
    else {
      while (at < folded.length && isDigit(folded.charCodeAt(at))) at++;
      const number = digitsKey(folded.slice(start, at));
      for (let index = 0; index < number.length; index++) codes.push(number.charCodeAt(index));
    }
  }
  return textOf(codes);
}

/** Files word by word, with numbers by value and before letters. */
export function titleKey(title: string): string {
  return keyOf(withoutSigns(withArabicNumbers(fold(title))), false);
}

/** Files word by word too, but the surname, up to the first comma, is compared first. */
export function nameKey(name: string): string {
  return keyOf(withoutSigns(fold(name)), true);
}

export interface NameKeys {
  readonly spelling: string;
  readonly filing: string;
}

const SIMPLE_NAME = /^([a-z]+), ([a-z]+)(?: ([a-z]+))?(?: ([a-z]+))?$/;

/** A name as it is compared and filed. Opening a catalog needs them all, so the usual form has a short cut. */
export function keysOfName(name: string): NameKeys {
  const simple = SIMPLE_NAME.exec(fold(name));
  if (!simple) return { spelling: spellingKey(name), filing: nameKey(name) };
  const { 1: surname, 2: first, 3: second = '', 4: third = '' } = simple;
  const filing = `${surname}${SURNAME_END}${first}${second && WORD_END}${second}${third && WORD_END}${third}`;
  return { spelling: `${surname}${first}${second}${third}`, filing };
}

/** The first index in a sorted list at which `isBefore` is false. */
export function firstNotBefore<T>(sorted: ArrayLike<T>, isBefore: (item: T) => boolean): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBefore(sorted[middle] as T)) low = middle + 1;
    else high = middle;
  }
  return low;
}
