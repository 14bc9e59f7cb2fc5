import { addTo } from '../multimap.js';
import { highlights } from '../query/highlight.js';
import type { Query, TextTerm } from '../query/query.js';
import { isNumber } from '../query/word-pattern.js';
import type { Row } from '../tables/row.js';
import { titleOf } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { clip } from '../text/display.js';
import { quoted } from '../text/wording.js';
import type { ReadingTree } from './reading-tree.js';
import type { Way } from './readings.js';

const MOST_NAMED = 3;
const LONGEST_NAME = 28;

/** The whole word of a row that the query matched, as the row has it. */
function matchedIn(query: Query, row: Row): string | undefined {
  const isLetter = (character = ''): boolean => /[\p{L}\p{M}]/u.test(character);
  for (const [name, value] of Object.entries(row)) {
    let [{ start, end } = { start: -1, end: -1 }] = value ? highlights(query, name, value) : [];
    if (start < 0) continue;
    while (isLetter(value[start - 1])) start--;
    while (isLetter(value[end])) end++;
    return value.slice(start, end);
  }
  return undefined;
}

/** "Including Handel for haendel". Undefined where every row has all that was typed. */
export function describeForgiven(
  tree: ReadingTree,
  way: Way,
  table: Table,
  rows: readonly Row[],
  isExact: (term: Query, row: Row) => boolean,
): string | undefined {
  const typedOf = ({ words = [] }: TextTerm): string =>
    words.join(words.every(isNumber) ? '-' : words.some(isNumber) ? '' : ' ').replace(/ s$/, "'s");
  const instead = new Map<string, string[]>();
  for (const reading of tree.words) {
    const row = rows.find((each) => !isExact(reading.typed, each));
    // A word that nothing in the row stands for is part of a nickname.
    const found = row && (matchedIn(way(reading), row) ?? (tree.required.includes(reading) && titleOf(table, row)));
    if (found) addTo(instead, clip(found, LONGEST_NAME), typedOf(reading.typed));
  }
  const pairs = Array.from(instead, ([found, typed]) => `${found} for ${typed.join(' ')}`);
  if (pairs.length > 0) return `Including ${pairs.slice(0, MOST_NAMED).join(', ')}`;
  const missing = tree.dropped.filter((term) => rows.some((row) => !isExact(term, row))).map(typedOf);
  return missing.length > 0 ? `Including matches without ${quoted(missing.join(' '))}` : undefined;
}
