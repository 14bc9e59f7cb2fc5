import { daysAfter, FILLER, monthNamed, parseDate, relativeDate, storedForm } from './dates.js';
import { wordsOf } from './fold.js';

const WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];

/** By the name of a field or option, how many days back a date without a year may lie. */
const DAYS_BACK: Readonly<Record<string, number>> = { due: 0, date: 60, since: 365, before: 365 };
const HALF_A_YEAR = 182;

function weekdayNamed(word = ''): number {
  return WEEKDAYS.findIndex((weekday) => word.length >= 3 && weekday.startsWith(word));
}

function onWeekday(words: readonly string[], today: string, looksBack: boolean): string | undefined {
  const [name, which] = words.toReversed();
  const day = weekdayNamed(name);
  if (day < 0 || words.length > 2 || (which && !['next', 'this', 'last', 'on'].includes(which))) return undefined;
  const ahead = (day - new Date(today).getUTCDay() + 7) % 7;
  if (which === 'next') return daysAfter(today, ahead || 7);
  return daysAfter(today, which === 'last' || (looksBack && ahead > 0) ? ahead - 7 : ahead);
}

function withoutYear(words: readonly string[], earliest: string): string | undefined {
  if (words.length !== 2 || !words.some(monthNamed) || !words.some((word) => /^\d\d?$/.test(word))) return undefined;
  const first = Number(earliest.slice(0, 4));
  return [first, first + 1]
    .flatMap((year) => storedForm(parseDate(`${words.join(' ')} ${year}`)) ?? [])
    .find((date) => date >= earliest);
}

/** "Sunday 14th March". A weekday that disagrees with the date shows a slip in one of them. */
function withWeekday([weekday, ...words]: readonly string[], earliest: string): string | undefined {
  const date = withoutYear(words, earliest) ?? storedForm(parseDate(words.join(' ')));
  return date && new Date(date).getUTCDay() === weekdayNamed(weekday) ? date : undefined;
}

/** The day that "27 Dec", "next sunday" or "in 2 weeks" is, for the field or option of that name. Only for what a person types: in a file, such words meant another day. */
export function spokenDate(text: string, name: string, now = new Date()): string | undefined {
  const today = relativeDate('today', now) as string;
  const back = Object.hasOwn(DAYS_BACK, name) ? (DAYS_BACK[name] as number) : HALF_A_YEAR;
  const words = wordsOf(text).filter((word) => !FILLER.has(word));
  return (
    relativeDate(text, now) ??
    onWeekday(words, today, back > HALF_A_YEAR) ??
    withoutYear(words, daysAfter(today, -back)) ??
    withWeekday(words, daysAfter(today, -back))
  );
}

/** "Sunday 27 December 2026". */
export function describeDay(date: string): string {
  return new Date(date).toLocaleDateString('en-GB', { dateStyle: 'full', timeZone: 'UTC' }).replace(',', '');
}
