import { memoizeRecent } from '../memoize.js';
import type { Span } from '../query/query.js';
import { spellingKey, wordsOf } from '../text/fold.js';

export interface Mention extends Span {
  readonly key: string;
}

const WORD = /[\p{L}\p{M}\p{Cf}]+|\p{N}+/gu;

// A history's summaries repeat the same few words.
const keyOfWord = memoizeRecent((word) => wordsOf(word).join(''), 20_000);

/** Finds known names in free text, as whole words and however they are spelled. The longest wins, so Ann is not in Ann Lee. */
export class Mentions {
  private readonly keys = new Set<string>();
  private readonly wordless = new Set<string>();
  /** Every start of a key, so that most words are given up at once. */
  private readonly starts = new Set<string>();

  constructor(names: Iterable<string>) {
    for (const name of names) {
      const key = spellingKey(name);
      if (key) (wordsOf(name).length > 0 ? this.keys : this.wordless).add(key);
      for (let length = 1; length <= key.length; length++) this.starts.add(key.slice(0, length));
    }
  }

  /** In order, and apart. */
  in(text: string): Mention[] {
    const words = Array.from(text.matchAll(WORD), ({ 0: word, index }) => ({
      key: keyOfWord(word),
      start: index,
      end: index + word.length,
    }));
    const found: Mention[] = [];
    for (const [first, { start }] of words.entries()) {
      if (start < (found.at(-1)?.end ?? 0)) continue;
      let best: Mention | undefined;
      for (let last = first, key = ''; last < words.length; last++) {
        const { key: next, end } = words[last] as Mention;
        key += next;
        if (!this.starts.has(key)) break;
        if (next && this.keys.has(key)) best = { key, start, end };
      }
      if (best) found.push(best);
    }
    for (const key of this.wordless) {
      for (let start = text.indexOf(key); start >= 0; start = text.indexOf(key, start + key.length)) {
        const end = start + key.length;
        if (found.every((other) => other.end <= start || other.start >= end)) found.push({ key, start, end });
      }
    }
    return found.sort((a, b) => a.start - b.start);
  }
}
