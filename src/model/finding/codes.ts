import { termOf } from '../query/pattern-term.js';
import { isNumber } from '../query/word-pattern.js';
import type { Reading } from './readings.js';

/** Fewer are a year or a work's number. */
const LEAST_DIGITS = 5;
const LONGEST_CODE = 24;
const LONGEST_PREFIX = 5;

/** Lets an ISBN, ISMN or label number match however it is hyphenated or spaced, and however many words it was typed as. */
export function withCodes(readings: readonly Reading[]): Reading[] {
  const codeAt = (index: number): string => {
    const { words = [], isMusic } = readings[index]?.typed ?? {};
    const isCode = words.some(isNumber) && words.every((word) => isNumber(word) || word.length <= LONGEST_PREFIX);
    return isCode && !isMusic ? words.join('') : '';
  };
  return readings.map((reading, index) => {
    let first = index;
    while (codeAt(first) && codeAt(first - 1)) first--;
    let joined = '';
    for (let at = first; codeAt(at); at++) joined += codeAt(at);
    const codes = [...new Set([joined, codeAt(index)])].filter(
      (code) => code.replace(/\D/g, '').length >= LEAST_DIGITS && code.length <= LONGEST_CODE,
    );
    const terms = codes.map((code) => termOf(`(?<![0-9])${[...code].join('[-. ]?')}(?![0-9])`, reading.typed.fields));
    return { ...reading, others: [...reading.others, ...terms] };
  });
}
