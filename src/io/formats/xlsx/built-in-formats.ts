/** The formats that a workbook names only by number. Excel shows 14 and 22 in the reader's own style; ISO is safe in all. */
const BUILT_IN_FORMATS: Readonly<Record<string, string>> = {
  1: '0',
  2: '0.00',
  3: '#,##0',
  4: '#,##0.00',
  9: '0%',
  10: '0.00%',
  11: '0.00E+00',
  12: '# ?/?',
  13: '# ??/??',
  14: 'yyyy-mm-dd',
  15: 'd-mmm-yy',
  16: 'd-mmm',
  17: 'mmm-yy',
  18: 'h:mm AM/PM',
  19: 'h:mm:ss AM/PM',
  20: 'h:mm',
  21: 'h:mm:ss',
  22: 'yyyy-mm-dd h:mm',
  37: '#,##0 ;(#,##0)',
  38: '#,##0 ;(#,##0)',
  39: '#,##0.00;(#,##0.00)',
  40: '#,##0.00;(#,##0.00)',
  45: 'mm:ss',
  46: '[h]:mm:ss',
  47: 'mm:ss.0',
  48: '##0.0E+0',
};

const DATE = 'yyyy-mm-dd';
const TIME = 'h:mm:ss';

/** The numbers whose format depends on the reader's country. No currency sign is added, since the file names none. */
const REGIONAL_FORMATS: readonly (readonly [pattern: string, ids: readonly number[]])[] = [
  ['#,##0', [5, 6, 41, 42, 61, 63, 64]],
  ['#,##0.00', [7, 8, 43, 44, 62, 65, 66]],
  [DATE, [27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58, 71, 72, 73, 74, 81]],
  ['yyyy-mm-dd h:mm', [77]],
  ['h:mm', [32, 75]],
  [TIME, [33, 76]],
  ['mm:ss', [78]],
  ['[h]:mm:ss', [79]],
  ['mm:ss.0', [80]],
  ['0', [59]],
  ['0.00', [60]],
  ['0%', [67]],
  ['0.00%', [68]],
  ['# ?/?', [69]],
  ['# ??/??', [70]],
  // Times in Chinese, and dates in Japanese and Korean.
  [`[<1]${TIME};${DATE}`, [34, 35, 55, 56]],
];

export interface NumberFormat {
  readonly pattern: string;
  readonly isRegional?: boolean;
}

export function builtInFormat(id: string): NumberFormat {
  const regional = REGIONAL_FORMATS.find(([, ids]) => ids.includes(Number(id)));
  return regional ? { pattern: regional[0], isRegional: true } : { pattern: BUILT_IN_FORMATS[id] ?? '' };
}
