import { declareField } from '../tables/table.js';

/** Where an import puts the dates that stood in a composer's name. */
export const LIFE_DATES = declareField('composer_dates', { label: 'Life dates', width: 11 });

const ABOUT = String.raw`(?:(?:ca?|circa|approximately|approx|um|vers|before|after)\.?\s*|[~?*])?`;
const YEAR = String.raw`${ABOUT}(?:[6-9]|1\d|20)\d\d(?:\s*(?:/|or )\d{1,4})?\??`;
const EVENT = String.raw`(?:(?:b|d|fl|geb|gest|born|died|active|née?)\.?\s*|[*†+°]\s*)`;
const DASH = String.raw`\s*[-–—]+\s*`;
const SPAN = String.raw`${EVENT}?${YEAR}${DASH}(?:${EVENT}?${YEAR}|\d\d|\?+|present)?|\?*${DASH}${YEAR}|${EVENT}${YEAR}|${EVENT}?\d\d(?:th|st) cent(?:ury|\.)?`;
const DATES = new RegExp(
  String.raw`,?\s*(?:[([]\s*(${SPAN}|${YEAR})\s*[)\]]|(?<=[\s,])(${SPAN})\.?(?=\s*(?:$|[,;/&(])))`,
  'iu',
);
/** Reference works disagree by a few years about old composers. */
const YEARS_OF_DOUBT = 5;
const LONGEST_NAME = 300;

/** "Elgar, Edward (1857-1934)" as its name and its dates. */
export function splitLifeDates(written: string): { readonly name: string; readonly dates: string } {
  const found = written.length <= LONGEST_NAME && /\d\d/.test(written) ? DATES.exec(written) : null;
  const name = found ? `${written.slice(0, found.index)}${written.slice(found.index + found[0].length)}`.trim() : '';
  return /\p{L}/u.test(name) ? { name, dates: (found?.[1] ?? found?.[2] ?? '').trim() } : { name: written, dates: '' };
}

export function areLifeDates(text: string): boolean {
  return splitLifeDates(`Name (${text})`).name === 'Name';
}

function yearsOf(dates: string): { readonly born: number; readonly died: number } {
  const [first = Number.NaN, second = Number.NaN] = (dates.match(/\d{3,4}/g) ?? []).map(Number);
  if (/^(fl|active)/i.test(dates)) return { born: Number.NaN, died: Number.NaN };
  return /^(d|gest|[†+]|\?*\s*[-–—])/i.test(dates) ? { born: Number.NaN, died: first } : { born: first, died: second };
}

/** True only where the dates disagree in all that both give, so a slip in one year does not make two people. */
export function areTwoLives(one: string, other: string): boolean {
  const a = yearsOf(one);
  const b = yearsOf(other);
  const gaps = [a.born - b.born, a.died - b.died].filter((gap) => !Number.isNaN(gap));
  return gaps.length > 0 && gaps.every((gap) => Math.abs(gap) > YEARS_OF_DOUBT);
}
