import { isUtf8 } from 'node:buffer';
import { decodeLegacy } from './code-pages.js';

export const HIGH_BYTES = /[\x80-\xff]+/g;
export const UTF8_START = /[\xc2-\xf4][\x80-\xbf]/;
/**
 * The UTF-8 that is believed even where it touches other bytes: accented Latin letters, Cyrillic, Greek, punctuation,
 * and two or more characters of three bytes. Anything else that happens to be valid there is likelier an accident.
 */
const EVIDENT_UTF8 =
  /((?:[\xc3-\xc5\xd0][\x80-\xbf]|\xd1[\x80-\x9f]|\xc2[\xa0\xab\xbb]|\xe2\x80[\x90-\xa6]|(?:[\xce\xcf][\x80-\xbf]){2,}|(?:[\xe1-\xec][\x80-\xbf]{2}){2,})+)/;

export function isValidUtf8(raw: string): boolean {
  return isUtf8(Buffer.from(raw, 'latin1'));
}

export function decodeUtf8(raw: string): string {
  return Buffer.from(raw, 'latin1').toString('utf8');
}

/** Reads a run of high bytes as UTF-8 where it is that, and the rest with a code page's `characters`. */
export function decodeMixedRun(run: string, characters: string): string {
  if (isValidUtf8(run)) return decodeUtf8(run);
  return run
    .split(EVIDENT_UTF8)
    .map((part, index) => (index % 2 ? decodeUtf8(part) : decodeLegacy(part, characters)))
    .join('');
}
