import { today } from '../../circulation/loans.js';
import { memoize } from '../../memoize.js';
import { Refusal } from '../../refusal.js';
import type { Checked } from '../../text/dates.js';
import { daysAfter, parseDate, storedForm } from '../../text/dates.js';
import { quoted } from '../../text/wording.js';

const TIME_OF_DAY = /[T ,]+(at )?\d\d?[:.]\d\d(:\d\d)?(\.\d+)? *([ap]\.?m\.?|Z|Uhr)?$/i;
const WEEKDAY = /^(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b[., ]*/i;
const NUMERIC = /^(\d\d?)([/.-]) ?(\d\d?)\2 ?(\d\d|\d{4})$/;

/** A spreadsheet counts days from this one, and gives the count where a cell has lost its format. */
const SPREADSHEET_START = '1899-12-30';
const DAY_COUNT = /^[1-5]\d{4}(\.\d+)?$/;

function bare(text: string): string {
  const date = text.trim().replace(WEEKDAY, '');
  return NUMERIC.test(date) ? date : date.replace(TIME_OF_DAY, '');
}

/** A history is of the past, or of next year at the latest. */
function fullYear(year: string): string {
  if (year.length === 4) return year;
  return `${Number(`20${year}`) > Number(today().slice(0, 4)) + 1 ? 19 : 20}${year}`;
}

/** The first day of a year or a month that is given without one: 2019, 2019-12, 12/2019 or Dec 2019. */
export function firstDayOf(text: string): string | undefined {
  const [, before, year, after] = /^(?:(\d\d?|\p{L}+)[ ./-]+)?((?:1[5-9]|20)\d\d)(?:[./-](\d\d))?$/u.exec(text) ?? [];
  return year && !(before && after) ? storedForm(parseDate(`${year} ${before ?? after ?? 1} 1`)) : undefined;
}

/** Reads the dates of one column, which all have the day first or all the month. */
export function dateReader(column: readonly string[]): (text: string) => Checked {
  const numeric = [...new Set(column)].flatMap((text) => {
    const found = NUMERIC.exec(bare(text));
    return found ? [found] : [];
  });
  const isDayFirst = numeric.some(([, first, mark]) => Number(first) > 12 || mark === '.');
  const isMonthFirst = numeric.some(([, , , second]) => Number(second) > 12);
  const doubtful =
    isDayFirst === isMonthFirst
      ? numeric.find(
          ([, first, , second]) => Math.max(Number(first), Number(second)) <= 12 && Number(first) !== Number(second),
        )
      : undefined;
  if (doubtful)
    throw new Refusal(
      `It cannot be told whether the day or the month comes first in ${quoted(doubtful[0])}. Write the dates as 2026-03-31, and import again.`,
    );
  return memoize((text) => {
    if (DAY_COUNT.test(text)) return { value: daysAfter(SPREADSHEET_START, Math.floor(Number(text))) };
    const [, first = '', , second = '', year] = NUMERIC.exec(bare(text)) ?? [];
    if (!year) return parseDate(bare(text));
    const startsWithDay = isDayFirst === isMonthFirst ? Number(first) > 12 : isDayFirst;
    return parseDate(`${fullYear(year)}-${startsWithDay ? `${second}-${first}` : `${first}-${second}`}`);
  }, column.length);
}
