import { durationText, MOST_USUAL_MINUTES, secondsPerUnitOf } from '../../tables/types/duration.js';
import type { Source, SourceRow } from '../source/source.js';
import { type SourceColumn, shareOf } from './profile.js';

/** How a column's durations are read, where as written they would mean something else. */
export interface DurationReading {
  /** The cell as it is to be stored. */
  read(cell: string): string;
  /** What the report says of it. */
  readonly note?: string;
}

const NUMBER = /^\d+(?:[.,]\d+)?$/;
const THOUSANDS = /^\d{1,3}(?:[.,]\d{3})+$/;
const MINUTES_AND_SECONDS = /^\d+:\d\d$/;
const WITH_HOURS = /^(\d+):([0-5]\d):(\d\d)$/;
const UNIT_NAMES: Readonly<Record<number, string>> = { 0.001: 'milliseconds', 1: 'seconds', 3600: 'hours' };
const HOURS_A_DAY = 24;

/** A CSV export gives every duration its hours, for the sake of spreadsheets. */
const EXPORTED: DurationReading = { read: (cell) => cell.replace(/^0:0?(?=\d\d?:\d\d$)/, '') };

const LONG_MINUTES: DurationReading = {
  read: (cell) => cell,
  note: 'minutes. If its numbers are seconds, head the column Seconds',
};

function inUnit(seconds: number): DurationReading {
  const read = (cell: string): string => {
    const text = cell.trim();
    const digits =
      seconds <= 1 && THOUSANDS.test(text) && (seconds < 1 || text.includes(',')) ? text.replace(/\D/g, '') : text;
    return NUMBER.test(digits) ? durationText(Number(digits.replace(',', '.')) * seconds) : cell;
  };
  return { read, note: UNIT_NAMES[seconds] };
}

/** A spreadsheet takes a typed 3:36 for hours and minutes, and writes 03:36:00. */
function asTyped(values: readonly string[]): DurationReading | undefined {
  const clocks = values.map((value) => WITH_HOURS.exec(value)).filter((clock) => clock !== null);
  if (clocks.length === 0 || clocks.some(([, , , seconds]) => seconds !== '00')) return undefined;
  const hours = clocks.map(([, first = '']) => first);
  // Where it shows 3:36 as typed, it still writes 25:10 as 25:10:00.
  const isMixed = values.some((value) => MINUTES_AND_SECONDS.test(value)) || clocks.length <= values.length / 2;
  // 0:17:00 and 0:42:00 are whole minutes, since few works last under one.
  const isTyped = isMixed
    ? hours.every((first) => Number(first) >= HOURS_A_DAY)
    : shareOf(hours, (first) => Number(first) === 0) <= 0.5;
  const read = (cell: string): string => {
    const [, minutes, seconds] = WITH_HOURS.exec(cell.trim()) ?? [];
    return minutes ? durationText(Number(minutes) * 60 + Number(seconds)) : cell;
  };
  return isTyped ? { read, note: 'minutes and seconds' } : undefined;
}

/** iTunes names no unit: its "Time" is in seconds, and its "Total Time" in milliseconds. */
export function headerWithUnit({ header, sample }: SourceColumn, headers: readonly string[]): string {
  const isPlayerList = ['Name', 'Artist'].every((name) => headers.includes(name));
  const mostlyExceed = (least: number): boolean => shareOf(sample, (value) => Number(value) > least) > 0.5;
  if (isPlayerList && header === 'Time' && headers.includes('Album') && mostlyExceed(20)) return `${header} (seconds)`;
  return header === 'Total Time' && mostlyExceed(10_000) ? `${header} (ms)` : header;
}

export function durationReading(
  { isExact, isCataloged, fields, headers, sheets }: Source,
  header: string,
  rows: readonly SourceRow[],
  position: number,
): DurationReading | undefined {
  if (fields?.some(({ name, type }) => name === header && type === 'duration')) return undefined;
  const values = rows.flatMap(({ cells }) => cells[position]?.trim() || []);
  const unit = secondsPerUnitOf(header);
  if (UNIT_NAMES[unit] && values.some((value) => NUMBER.test(value) || THOUSANDS.test(value))) return inUnit(unit);
  if (shareOf(values, (value) => Number(value) > MOST_USUAL_MINUTES) > 0.5) return LONG_MINUTES;
  const isFromSpreadsheet = !isCataloged && (!headers || !!sheets);
  if (!isFromSpreadsheet || /\bh+:mm/i.test(header)) return undefined;
  return isExact ? EXPORTED : asTyped(values);
}
