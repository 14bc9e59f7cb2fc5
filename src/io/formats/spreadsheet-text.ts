/** What a spreadsheet would run as a formula. A plain signed number is harmless. */
const FORMULA = /^'*(?![-+]\d+([.,]\d+)?$)[=+\-@\t\r]/;

/** Puts an apostrophe before a value that a spreadsheet would otherwise run. */
export function guardFormula(value: string): string {
  return FORMULA.test(value) ? `'${value}` : value;
}

export function unguardFormula(value: string): string {
  return value.startsWith("'") && FORMULA.test(value) ? value.slice(1) : value;
}
