import { unescapeSheetText } from '../common/spreadsheet-text.js';
import { childrenNamed, type Element } from '../common/xml-elements.js';
import { type Calendar, isGeneral, plainNumber, shownNumber } from '../sheets/shown-number.js';
import type { NumberFormat } from './built-in-formats.js';

/** What a workbook's cells refer to. */
export interface Lookups {
  readonly strings: readonly string[];
  /** By a cell's style number. */
  readonly formats: readonly NumberFormat[];
  readonly calendar: Calendar;
}

const DAY_ZERO = Date.UTC(1899, 11, 30);
const SECONDS_A_DAY = 86_400;
const ISO_MOMENT = /^(\d{4}-\d\d-\d\d)?T?(?:(\d+):(\d\d)(?::([\d.]+))?)?(?:Z|[-+]\d\d:\d\d)?$/;
const ISO_DURATION = /^P()T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/;

export function richText(element: Element | undefined): string {
  const runs = [element, ...childrenNamed(element, 'r')].flatMap((run) => childrenNamed(run, 't'));
  return unescapeSheetText(runs.map((run) => run.text).join(''));
}

/** Strict workbooks write dates and times as ISO text, but format them as counts of days. */
function daysIn(iso: string): number {
  const match = ISO_MOMENT.exec(iso) ?? ISO_DURATION.exec(iso);
  if (!match) return Number.NaN;
  const [, day, hours = 0, minutes = 0, seconds = 0] = match;
  const midnight = day ? (Date.parse(day) - DAY_ZERO) / 1000 : 0;
  return (midnight + Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) / SECONDS_A_DAY;
}

/** The text that a cell shows, and what version 0.1 read if it ignored the cell's format. */
export function cellText(cell: Element, { strings, formats, calendar }: Lookups): [text: string, formerly?: string] {
  const { t: type, s: style } = cell.attributes;
  const value = childrenNamed(cell, 'v')[0]?.text ?? '';
  if (type === 'inlineStr') return [richText(childrenNamed(cell, 'is')[0])];
  if (value === '') return [''];
  if (type === 's') return [strings[Number(value)] ?? ''];
  if (type === 'b') return [value === '1' ? 'TRUE' : 'FALSE'];
  const { pattern = '', isRegional } = formats[Number(style ?? 0)] ?? {};
  if (type === 'd') {
    const written = value.replace(/T00:00:00(\.0+)?Z?$/, '');
    const days = daysIn(value);
    return isGeneral(pattern) || Number.isNaN(days) ? [written] : [shownNumber(days, pattern, 'iso'), written];
  }
  const number = Number(value);
  if ((type && type !== 'n') || Number.isNaN(number)) return [unescapeSheetText(value)];
  return [shownNumber(number, pattern, calendar), isRegional ? plainNumber(number) : undefined];
}
