import { groupBy } from '../multimap.js';

/** Folded words. They are kept as text, since a million strings would cost more than the catalog. */
export interface Vocabulary {
  /** By their first letter, each after a line break. The map is replaced when a word is added. */
  readonly lines: ReadonlyMap<string, string>;
  /** About how often a word occurs. */
  countOf(word: string): number;
}

export function linesByInitial(words: Iterable<string>, lines = new Map<string, string>()): Map<string, string> {
  for (const [initial, same] of groupBy(words, (word) => word.charAt(0)))
    lines.set(initial, `${lines.get(initial) ?? ''}\n${same.join('\n')}`);
  return lines;
}

export function vocabularyOf(counts: ReadonlyMap<string, number>): Vocabulary {
  return { lines: linesByInitial(counts.keys()), countOf: (word) => counts.get(word) ?? 0 };
}
