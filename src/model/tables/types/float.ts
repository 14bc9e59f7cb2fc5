import type { FieldType } from './field-type.js';
import { matching } from './field-type.js';

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const bits = new DataView(new ArrayBuffer(8));

function numberKey(value: string): string | undefined {
  if (!DECIMAL.test(value.trim())) return undefined;
  const number = Number(value) + 0;
  bits.setFloat64(0, number);
  // With the sign bit set, and a negative number's bits inverted, doubles order as their bytes do.
  const ordered = number < 0 ? ~bits.getBigUint64(0) : bits.getBigUint64(0) | (1n << 63n);
  return BigInt.asUintN(64, ordered).toString(16).padStart(16, '0');
}

export const float: FieldType = {
  label: 'Number with decimals',
  example: '12.50',
  hint: 'a number',
  check: matching(DECIMAL, 'Must be a number, such as 12.5'),
  sortKey: numberKey,
  comparison: 'number',
  alignment: 'right',
  sql: { type: 'float', value: Number, onServer: (text) => `CAST(${text} AS DOUBLE)` },
};
