import { fold, LETTER, spellingKey } from './fold.js';

// Sort keys are plain strings, so that they compare with `<` and can be stored in a database index.
const SURNAME_END = '\x01';
export const WORD_END = '\x02';
export const NUMBER = '\x03';

const PART = new RegExp(`[${LETTER}]+|[0-9]+`, 'g');
const NAME_PART = new RegExp(`[${LETTER}]+|[0-9]+|,`, 'g');

export function compareKeys(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

/** Orders runs of digits by value, however long: shorter first, then digit by digit. */
export function digitsKey(digits: string): string {
  const significant = digits.replace(/^0+(?=.)/, '');
  return NUMBER + String.fromCharCode(0x20 + Math.min(significant.length, 0xd000)) + significant;
}

function joinParts(parts: readonly string[]): string {
  let key = '';
  let inSurname = true;
  let separator = '';
  for (const part of parts) {
    if (part === ',') {
      if (inSurname && key) {
        separator = SURNAME_END;
        inSurname = false;
      }
      continue;
    }
    key += separator + (part < ':' ? digitsKey(part) : part);
    separator = WORD_END;
  }
  return key;
}

function foldForFiling(text: string): string {
  const folded = fold(text).replace(/['`]/g, '');
  return folded.includes('#') ? folded.replace(/\b([a-g])#/g, '$1 sharp ') : folded;
}

/** Files word by word, with numbers by value and before letters. */
export function titleKey(title: string): string {
  return joinParts(foldForFiling(title).match(PART) ?? []);
}

/** Files as a title does, but the surname, up to the first comma, is compared first. */
export function nameKey(name: string): string {
  return joinParts(foldForFiling(name).match(NAME_PART) ?? []);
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
