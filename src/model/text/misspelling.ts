import { distance } from 'fastest-levenshtein';

function isSwap(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2);
}

/** The slips between two folded words, or Infinity when there are too many for one to be meant for the other. */
export function misspelling(typed: string, word: string): number {
  if (typed === word) return 0;
  const allowed = [3, 6, 10].filter((length) => typed.length >= length).length;
  if (allowed === 0 || Math.abs(typed.length - word.length) > allowed) return Number.POSITIVE_INFINITY;
  const slips = isSwap(typed, word) ? 1 : distance(typed, word);
  return slips <= allowed ? slips : Number.POSITIVE_INFINITY;
}
