import { LETTER } from './fold.js';
import { wordSet } from './word-set.js';

// All text here is folded, so case tells nothing: many catalogs are in capitals throughout.

const UNITS = ['', 'i', 'ii', 'iii', 'iv', 'v', 'vi', 'vii', 'viii', 'ix'];
const TENS = ['', 'x', 'xx', 'xxx', 'xl', 'l', 'lx', 'lxx', 'lxxx', 'xc'];

export function romanNumeral(value: number): string {
  return `${'c'.repeat(value / 100)}${TENS[Math.floor(value / 10) % 10]}${UNITS[value % 10]}`;
}

/** Up to 399, which leaves out D and M, and with them such words as mix, di, CD and MC. */
const VALUES = new Map(Array.from({ length: 399 }, (_, index) => [romanNumeral(index + 1), index + 1]));

/** Words that a number follows. Two spaces after an n are what is left of "n° ". */
const NUMBERING_WORD = `nos? nrs? nro num number numero nummer n(?=[\\x20]{2}) books? bks? buch livres? libr[oi] liber
  vols? volumes? volumen band bde? tom[eo]s? heft cahiers? cuaderno quaderno fasc parts? pts? parte partie pars teil deel
  acts? act[eo] atto akt aufzug scenes? scena szene escena tableau sets? series? folge chapter movement mvt satz psalms?
  psaume salmo`.replace(/\s+/g, '|');
const NUMERAL = `(?:[ivxlc]+(?![${LETTER}0-9'])|[ivx]+(?=[ab](?! ?[${LETTER}])))`;
const NUMBERED = new RegExp(
  `(?<![${LETTER}'])(${NUMBERING_WORD})(\\. *| +)(${NUMERAL}(?: *(?:[-,&/+]|(?<= )(?:and|und|et|to) ) *${NUMERAL})*)`,
  'g',
);
/** Far quicker than `NUMBERED`, and rules out most text. */
const MAYBE_NUMBERED = /[ .](?:[ivxl]|c[ivxlc])[ivxlc]*[ab]?(?![a-z])/;

const followsPronoun =
  wordSet(`am was have had do did dont didnt can cant cannot could will wont would shall should must
  may never always just know knew love loved like want need hear heard see saw read wrote play played sing sang think`);
const followsNumber = wordSet('a b c d e f g in en for fur pour per op opus from of');

/** Whether a lone letter is a word of a sentence: "The Book I Read", "No I won't". */
function isWord(letter: string, lead: string, after: string): boolean {
  const next = /^[ -]([a-z']+)/.exec(after)?.[1]?.replaceAll("'", '');
  if (next === undefined) return false;
  if (lead === 'no ') return !followsNumber(next);
  return letter === 'i' && followsPronoun(next);
}

/** Writes the Roman numerals after Book, Vol., No. and their kin in digits. A lone C is a letter, as in Book C. */
export function withArabicNumbers(folded: string): string {
  if (!MAYBE_NUMBERED.test(folded)) return folded;
  return folded.replace(NUMBERED, (whole, word: string, gap: string, numerals: string, at: number) => {
    const lead = word + gap;
    if (numerals.length === 1 && isWord(numerals, lead, folded.slice(at + whole.length))) return whole;
    // A list of numbers rises, which tells "Parts I, II" from "Part II, I Got Rhythm".
    let last = 0;
    const inDigits = (numeral: string): string => {
      const value = numeral === 'c' ? 0 : (VALUES.get(numeral) ?? 0);
      last = value > last ? value : Number.POSITIVE_INFINITY;
      return last === value ? String(value) : numeral;
    };
    return lead + numerals.replace(/[ivxlc]+/g, inDigits);
  });
}

const isShelfLetters = wordSet('l li lv lx');

/**
 * Respells a numeral below 100 so that the alphabet orders it by value: IX as viiii, and XL as xxxx. I, V and X keep
 * their places, so shelves lettered A to Z stay in order too.
 */
export function alphabeticalNumeral(word: string): string {
  const value = VALUES.get(word);
  if (value === undefined || value >= 100 || isShelfLetters(word)) return word;
  return 'x'.repeat(value / 10) + (value % 10 === 9 ? 'viiii' : UNITS[value % 10]);
}
