import { wordsOf } from './fold.js';

/** A typed value as it is stored, or the reason it cannot be. */
export type Checked = { readonly value: string } | { readonly problem: string };

const MONTHS = [
  'january januar janvier gennaio enero',
  'february februar fevrier febbraio febrero',
  'march marz mars marzo',
  'april avril aprile abril',
  'may mai maggio mayo',
  'june juni juin giugno junio',
  'july juli juillet luglio julio',
  'august aout agosto',
  'september septembre settembre septiembre',
  'october oktober octobre ottobre octubre',
  'november novembre noviembre',
  'december dezember decembre dicembre diciembre',
].map((names) => names.split(' '));
export function storedForm(checked: Checked): string | undefined {
  return 'value' in checked ? checked.value : undefined;
}

export const FILLER = new Set(['st', 'nd', 'rd', 'th', 'of', 'de', 'er']);
const NOT_A_DATE = { problem: 'Not a date; write it as 2026-03-31' };

function two(number: number): string {
  return String(number).padStart(2, '0');
}

export function monthNamed(word: string): number | undefined {
  const months = MONTHS.flatMap((names, index) => (names.some((name) => name.startsWith(word)) ? [index + 1] : []));
  return word.length >= 3 && months.length === 1 ? months[0] : undefined;
}

function isoDate(year: string, month: number, day: number): Checked {
  if (year.length !== 4) return { problem: 'The century is unclear; write all four digits of the year' };
  const iso = `${year}-${two(month)}-${two(day)}`;
  const time = Date.parse(iso);
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(iso)
    ? { value: iso }
    : { problem: 'There is no such day' };
}

/** Reads the usual spellings of a date. A date that could be either day-first or month-first is refused. */
export function parseDate(text: string): Checked {
  const compact = /^(\d{4})(\d\d)(\d\d)$/.exec(text.trim());
  const parts = compact ? compact.slice(1) : wordsOf(text).filter((word) => !FILLER.has(word));
  if (parts.length !== 3) return NOT_A_DATE;
  const [first = '', second = '', third = ''] = parts.filter((part) => /^\d+$/.test(part));
  const name = parts.find((part) => !/^\d+$/.test(part));
  if (name !== undefined) {
    const month = monthNamed(name);
    if (month === undefined || !second) return NOT_A_DATE;
    return first.length === 4 ? isoDate(first, month, Number(second)) : isoDate(second, month, Number(first));
  }
  if (first.length === 4) return isoDate(first, Number(second), Number(third));
  const a = Number(first);
  const b = Number(second);
  if (b > 12) return isoDate(third, a, b);
  // Full stops are written only where the day comes first.
  if (a > 12 || a === b || text.includes('.') || third.length !== 4) return isoDate(third, b, a);
  return { problem: `Ambiguous; write ${third}-${two(b)}-${two(a)} or ${third}-${two(a)}-${two(b)}` };
}

/** Reads a time of day, on either clock, as HH:MM or HH:MM:SS. */
export function parseTime(text: string): Checked {
  const found = /^(\d\d?)(?:[:.h](\d\d)(?::(\d\d))?)?\s*(?:([ap])\.?m\.?)?$/i.exec(text.trim());
  const [, hours, minutes, seconds, half] = found ?? [];
  let hour = Number(hours);
  const inRange = half ? hour >= 1 && hour <= 12 : hour <= 23 && minutes !== undefined;
  if (!inRange || Number(minutes ?? 0) > 59 || Number(seconds ?? 0) > 59) {
    return { problem: 'Not a time; write it as 19:30' };
  }
  if (half) hour = (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  return { value: `${two(hour)}:${minutes ?? '00'}${seconds ? `:${seconds}` : ''}` };
}

const AMOUNTS = 'one two three four five six seven eight nine ten eleven twelve'.split(' ');
const RELATIVE = new RegExp(`^(?:(in) +)?(\\d{1,4}|an?|${AMOUNTS.join('|')}) +(day|week|month|year)s?(?: +(ago))?$`);

/** The local date that "today", "2 years ago" or "in 3 weeks" is. A month back from 31 March is the end of February. */
export function relativeDate(text: string, now = new Date()): string | undefined {
  const words = text.trim().toLowerCase();
  const named = { yesterday: '1 day ago', today: '0 days ago', tomorrow: 'in 1 day' }[words];
  const [, ahead, amount = '', unit, ago] = RELATIVE.exec(typeof named === 'string' ? named : words) ?? [];
  if (!ahead === !ago) return undefined;
  const steps = (/\d/.test(amount) ? Number(amount) : AMOUNTS.indexOf(amount) + 1 || 1) * (ago ? -1 : 1);
  const months = unit === 'year' ? steps * 12 : unit === 'month' ? steps : 0;
  const days = unit === 'week' ? steps * 7 : unit === 'day' ? steps : 0;
  const lastDay = new Date(now.getFullYear(), now.getMonth() + months + 1, 0).getDate();
  const date = new Date(now.getFullYear(), now.getMonth() + months, Math.min(now.getDate(), lastDay) + days);
  return `${String(date.getFullYear()).padStart(4, '0')}-${two(date.getMonth() + 1)}-${two(date.getDate())}`;
}

export function daysAfter(date: string, days: number): string {
  return new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);
}
