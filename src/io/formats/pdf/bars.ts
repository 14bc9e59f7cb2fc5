import JsBarcode from 'jsbarcode';

/** A Code 128 symbol at the size that it is printed. */
export interface Bars {
  readonly code: string;
  /** A 1 for each dark module, and a 0 for each light one. */
  readonly modules: string;
  /** In mm. */
  readonly moduleWidth: number;
}

/** What any scanner reads, in mm. */
export const USUAL_MODULE = 0.25;
/** The least that a good scanner reads. */
const THINNEST_MODULE = 0.19;
/** Whole dots of a printer at 300 or 600 dpi, so that equal bars come out equal. */
const EVEN_MODULES = [4, 3].map((dots) => (dots * 25.4) / 300);
/** Light modules on each side. */
const QUIET_ZONE = 10;
/** No label has room for more, even of digits. */
const LONGEST_CODE = 80;

/** jsbarcode would take some letters beyond ASCII for its function codes, and a scanner types a control character as a key. */
export function isEncodable(code: string): boolean {
  return /^[ -~]+$/.test(code);
}

function barsWithin(code: string, width: number): Bars {
  const symbol: { encodings?: { data: string }[] } = {};
  JsBarcode(symbol, code, { format: 'CODE128' });
  const modules = (symbol.encodings ?? []).map(({ data }) => data).join('');
  const widest = width / (modules.length + 2 * QUIET_ZONE);
  return { code, modules, moduleWidth: EVEN_MODULES.find((even) => even <= widest) ?? widest };
}

/** The first code that fits with its quiet zones at the usual width, or else the shortest, if it can be read at all. */
export function bestBars(codes: readonly string[], width: number): Bars | undefined {
  const readable = codes
    .filter((code) => isEncodable(code) && code.length <= LONGEST_CODE)
    .map((code) => barsWithin(code, width))
    .filter(({ moduleWidth }) => moduleWidth >= THINNEST_MODULE);
  return (
    readable.find(({ moduleWidth }) => moduleWidth >= USUAL_MODULE) ??
    readable.sort((a, b) => b.moduleWidth - a.moduleWidth)[0]
  );
}
