import { termOf } from '../query/pattern-term.js';
import type { TextTerm } from '../query/query.js';
import { GAP, numberPattern, sameLengthAs } from '../query/word-pattern.js';
import type { Field } from '../tables/table.js';
import { romanNumeral } from '../text/roman-numerals.js';
import { AT_WORD_END, AT_WORD_START, anyOf } from './patterns.js';

const CARDINALS = `one, two zwei deux, three drei trois tre, four vier quatre quattro cuatro, five funf fuenf cinq cinque cinco,
  six sechs seis, seven sieben sept sette siete, eight acht huit ocho, nine neun neuf nove nueve, ten zehn dix dieci diez,
  eleven onze undici, twelve zwolf zwoelf douze dodici doce, thirteen, fourteen, fifteen, sixteen, seventeen, eighteen,
  nineteen`;
const ORDINALS = `first erste premier premiere prima primo primera, second zweite deuxieme seconda secondo segunda,
  third dritte troisieme terza terzo tercera, fourth vierte quatrieme quarta quarto cuarta,
  fifth funfte fuenfte cinquieme quinta quinto, sixth sechste sixieme sesta sesto sexta,
  seventh siebte siebente septieme settima septima, eighth achte huitieme ottava octava, ninth neunte neuvieme nona novena,
  tenth zehnte dixieme decima, eleventh elfte, twelfth zwolfte, thirteenth, fourteenth, fifteenth, sixteenth, seventeenth,
  eighteenth, nineteenth`;
const TENS = 'twent thirt fort fift sixt sevent eight ninet'.split(' ');
const ORDINAL_ENDING = /^(st|nd|rd|th|te[nrs]?|e|er|ere|eme|o|a)$/;
/** Only works and their parts are counted in words and Roman numerals, and none so high. */
const HIGHEST = 199;
const HIGHEST_ROMAN = 39;

export const NUMBER_WORD = '(?:numero|nummer|numbers?|num|nos?|nrn?|n)';

function namesBy(list: string): (value: number) => string[] {
  const names = list.split(',').map((line) => line.trim().split(' '));
  return (value) => names[value - 1] ?? [];
}

const cardinalsOf = namesBy(CARDINALS);
const ordinalsOf = namesBy(ORDINALS);

function romanOf(value: number): string {
  return value > HIGHEST_ROMAN ? '' : romanNumeral(value);
}

let values: Map<string, number> | undefined;

function valueOfWord(word: string): number | undefined {
  values ??= new Map(
    Array.from({ length: HIGHEST_ROMAN }, (_, index) => index + 1)
      .flatMap((value) =>
        [...cardinalsOf(value), ...ordinalsOf(value), romanOf(value)].map((name) => [name, value] as const),
      )
      .concat(
        TENS.flatMap((stem, index) => [
          [`${stem}y`, 20 + index * 10] as const,
          [`${stem}ieth`, 20 + index * 10] as const,
        ]),
      ),
  );
  return values.get(word) ?? (/te[mnrs]$/.test(word) ? values.get(word.slice(0, -1)) : undefined);
}

/** The number that "5", "5th", "fifth", "V" or "twenty-fifth" is, given its folded words. */
export function numberIn([first = '', second, ...others]: readonly string[]): number | undefined {
  if (others.length > 0) return undefined;
  if (/^[1-9]\d{0,3}$/.test(first)) return !second || ORDINAL_ENDING.test(second) ? Number(first) : undefined;
  if (!second) return valueOfWord(first);
  const unit = /^[ivx]+$/.test(second) ? 0 : (valueOfWord(second) ?? 0);
  return first.endsWith('ty') && unit > 0 && unit < 10
    ? (valueOfWord(first) ?? Number.NaN) + unit || undefined
    : undefined;
}

function spelledOut(value: number, kinds: readonly ((value: number) => string[])[]): string[] {
  if (value < 20) {
    const names = kinds
      .flatMap((namesOf) => namesOf(value))
      .map((name) => (name.endsWith('te') ? `${name}[mnrs]?` : name));
    return [`(?<!ty[- ])${anyOf(names)}`];
  }
  const tens = TENS[Math.floor(value / 10) - 2];
  if (!tens) return [];
  const units = (unit: number): string[] => kinds.flatMap((namesOf) => namesOf(unit).slice(0, 1));
  const anyUnit = [1, 2, 3, 4, 5, 6, 7, 8, 9].flatMap((unit) =>
    [cardinalsOf, ordinalsOf].map((namesOf) => namesOf(unit)[0] ?? ''),
  );
  return [value % 10 ? `${tens}y[- ]?${anyOf(units(value % 10))}` : `${tens}(?:ieth|y(?![- ]${anyOf(anyUnit)}))`];
}

/** A lone I, V or X is also a word or an initial, unless it follows a word and closes a phrase. */
function romanPatterns(value: number): string[] {
  const roman = romanOf(value);
  if (roman.length !== 1) return roman ? [roman] : [];
  return [`(?<=[a-z.] )${roman}(?=$|[|\\n,:;)]| ?[-("]| (?:in|for|op)${AT_WORD_END}${roman === 'i' ? '' : '|[ .]'})`];
}

/** A range such as "10-12" that includes the number. A dash after a catalog's number, as in Op. 2-3, is no range. */
function rangeAround(value: number): string {
  const digits = String(value);
  const shorter = digits.length > 1 ? [`[0-9]{1,${digits.length - 1}}`] : [];
  const low = anyOf([...sameLengthAs(digits, false), ...shorter]);
  const high = anyOf([...sameLengthAs(digits, true), `[0-9]{${digits.length + 1}}`]);
  return `(?<![0-9])(?<![^a-z]op\\. )${low}(?: ?- ?| (?:to|bis) )${high}(?![0-9])`;
}

/** The ways in which a title may have the number, other than in digits. */
export function numberTerms(value: number, fields: readonly Field[]): TextTerm[] {
  const words = value > HIGHEST ? [] : [...spelledOut(value, [cardinalsOf, ordinalsOf]), ...romanPatterns(value)];
  const inRange = { ...termOf(rangeAround(value), fields), guard: '(?<![0-9])[0-9]+(?: ?- ?| to | bis )[0-9]' };
  return words.length > 0 ? [termOf(AT_WORD_START + anyOf(words) + AT_WORD_END, fields), inRange] : [inRange];
}

/** The number as that of the work itself: "No. 5", "5th" and "Symphony 5", but not "Op. 5" or "for 5 players". */
export function ownNumberPattern(value: number): string {
  const number = anyOf([numberPattern(String(value)), rangeAround(value)]);
  const words = value > HIGHEST ? [] : [...spelledOut(value, [ordinalsOf]), ...romanPatterns(value)];
  return anyOf([
    `(?:${AT_WORD_START}(?:${NUMBER_WORD}|vol|act|part|book)|#|[a-z]{5}(?<!kochel))${GAP}{0,3}${number}(?! [a-z]{4,}s${AT_WORD_END})`,
    `(?<![0-9])${value}(?:st|nd|rd|th|te|eme|e|\\.(?= [a-z]{4}))${AT_WORD_END}`,
    ...words.map((word) => AT_WORD_START + word + AT_WORD_END),
  ]);
}
