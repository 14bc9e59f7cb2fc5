import { format as formatNumber } from 'numfmt';

const DAYS_FROM_1900_TO_1904 = 1462;

/** Where a sheet would show a long barcode as 9.78E+12, every digit is kept. */
export function plainNumber(number: number): string {
  return Number.isSafeInteger(number) ? String(number) : String(Number(number.toPrecision(15)));
}

export function isGeneral(pattern: string): boolean {
  return /^(general|@|)$/i.test(pattern);
}

/** The day that a number counts from. Excel's 1900 has a 29 February, which the ISO calendar lacks. */
export type Calendar = '1900' | '1904' | 'iso';

/** A number as a cell with this format shows it. */
export function shownNumber(number: number, pattern: string, calendar: Calendar): string {
  const plain = plainNumber(number);
  if (isGeneral(pattern)) return plain;
  const isDay = /[yd]/i.test(pattern.replace(/"[^"]*"|\[[^\]]*\]|\\./g, ''));
  return formatNumber(pattern, number + (isDay && calendar === '1904' ? DAYS_FROM_1900_TO_1904 : 0), {
    throws: false,
    invalid: plain,
    overflow: plain,
    nbsp: false,
    leap1900: calendar !== 'iso',
  }).trim();
}
