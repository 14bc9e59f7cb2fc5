import { DETECTED_PAGES } from './code-pages.js';
import type { Raw } from './encoding.js';
import { Readings, WORD, type Word } from './readings.js';
import { isValidUtf8, UTF8_START } from './utf8-runs.js';

// Valid UTF-8 is no proof of UTF-8: Czech ĚŠ, Ukrainian Ні and German ß“ are valid by accident.

/** How much better a word must read as UTF-8, in a line that also has bytes of a code page. */
const LEAD_BESIDE_LEGACY = 2;
const LEAD_WITHIN_WORD = 3;
/** How much worse a line of valid UTF-8 must read to be an accident, by which lines the file has more of. */
const ACCIDENT = { legacy: 2, utf8: 3 };

/** What the rest of the file is in. `onlyLegacy` has no UTF-8 at all. */
export type Surroundings = 'onlyLegacy' | keyof typeof ACCIDENT;

/** The least oddness of these words in any one code page. */
function leastOddness(words: readonly Word[], readings: Readings): number {
  return Math.min(...DETECTED_PAGES.map((page) => readings.oddness(words, page)));
}

function isUtf8Line(raws: readonly Raw[], surroundings: Surroundings, readings: Readings): boolean {
  const oddnessAs = (isUtf8: boolean): number =>
    leastOddness(
      raws.map((raw) => ({ raw, isUtf8 })),
      readings,
    );
  const asLegacy = oddnessAs(false);
  const lead = asLegacy - oddnessAs(true);
  if (surroundings === 'onlyLegacy') return lead > 0;
  return lead > -ACCIDENT[surroundings] || asLegacy > raws.length;
}

/** The line's words that have high bytes, each marked as UTF-8 or not. */
export function wordsOf(line: Raw, surroundings: Surroundings, readings: Readings): Word[] {
  const raws = line.match(WORD) ?? [];
  if (!UTF8_START.test(line)) return raws.map((raw) => ({ raw, isUtf8: false }));
  if (isValidUtf8(line)) {
    const isUtf8 = isUtf8Line(raws, surroundings, readings);
    return raws.map((raw) => ({ raw, isUtf8 }));
  }
  // These show the line's code page, so that a doubtful word is not excused by another.
  const legacy = raws.filter((raw) => !UTF8_START.test(raw)).map((raw): Word => ({ raw, isUtf8: false }));
  const costs = DETECTED_PAGES.map((page) => readings.oddness(legacy, page));
  const oddnessOf = (word: Word): number =>
    Math.min(...DETECTED_PAGES.map((page, index) => (costs[index] as number) + readings.oddness([word], page)));
  const leads = raws.map((raw) =>
    UTF8_START.test(raw) ? oddnessOf({ raw, isUtf8: false }) - oddnessOf({ raw, isUtf8: true }) : 0,
  );
  const isSure = (raw: Raw, index: number): boolean =>
    (leads[index] as number) >= (isValidUtf8(raw) ? LEAD_BESIDE_LEGACY : LEAD_WITHIN_WORD);
  const hasUtf8 = raws.some(isSure);
  // A save rewrites whole cells, so one that is all valid is likelier to be UTF-8 than its line.
  const validCells = line.split('|').filter(isValidUtf8);
  const inValidCells = new Set(validCells.flatMap((cell) => cell.match(WORD) ?? []));
  const isLikely = (raw: Raw, lead: number): boolean =>
    isValidUtf8(raw) &&
    (hasUtf8 ? lead > -ACCIDENT.legacy : inValidCells.has(raw) && lead >= Number(surroundings === 'onlyLegacy'));
  return raws.map((raw, index) => ({ raw, isUtf8: isSure(raw, index) || isLikely(raw, leads[index] as number) }));
}

/** Whether lines that are not all UTF-8 have any text that is. */
export async function hasUtf8Text(lines: Buffer): Promise<boolean> {
  const readings = await Readings.load(DETECTED_PAGES);
  for (let at = 1; at < lines.length; at++) {
    if (((lines[at] as number) & 0xc0) !== 0x80 || (lines[at - 1] as number) < 0xc2) continue;
    const start = lines.lastIndexOf(0x0a, at) + 1;
    at = lines.indexOf(0x0a, at) + 1 || lines.length;
    const words = wordsOf(lines.toString('latin1', start, at), 'onlyLegacy', readings);
    if (words.some((word) => word.isUtf8)) return true;
  }
  return false;
}
