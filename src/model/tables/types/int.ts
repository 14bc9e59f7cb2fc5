import type { FieldType } from './field-type.js';
import { matching } from './field-type.js';
import { float } from './float.js';

/** SQL's whole numbers have 64 bits. One that a double would round goes as its digits. */
function exactValue(text: string): number | string {
  const number = Number(text);
  if (Number.isSafeInteger(number) || !/^[-+]?\d+$/.test(text.trim())) return number;
  const whole = BigInt(text);
  return BigInt.asIntN(64, whole) === whole ? String(whole) : number;
}

export const int: FieldType = {
  ...float,
  label: 'Whole number',
  example: '40',
  hint: 'a whole number',
  check: matching(/^[-+]?\d+$/, 'Must be a whole number'),
  keyForm: (value) => value.replace(/^\+?0*(?=\d)/, ''),
  sql: { type: 'int', value: exactValue, onServer: (text) => `CAST(CAST(${text} AS DECIMAL(65, 10)) AS SIGNED)` },
};
