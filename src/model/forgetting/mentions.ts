import type { Span } from '../query/query.js';
import { spellingKey, wordsOf } from '../text/fold.js';

export interface Mention extends Span {
  readonly key: string;
}

const WORD = /[\p{L}\p{M}\p{Cf}]+|\p{N}+/gu;

/** Finds known names in free text, as whole words and however they are spelled. The longest wins, so Ann is not in Ann Lee. */
export class Mentions {
  private readonly keys = new Set<string>();
  private readonly wordless = new Set<string>();
  private longest = 0;

  constructor(names: Iterable<string>) {
    for (const name of names) {
      const key = spellingKey(name);
      if (key) (wordsOf(name).length > 0 ? this.keys : this.wordless).add(key);
      this.longest = Math.max(this.longest, key.length);
    }
  }

  /** In order, and apart. */
  in(text: string): Mention[] {
    const words = Array.from(text.matchAll(WORD), ({ 0: word, index }) => ({
      key: wordsOf(word).join(''),
      start: index,
      end: index + word.length,
    }));
    const found: Mention[] = [];
    for (const [first, { start }] of words.entries()) {
      if (start < (found.at(-1)?.end ?? 0)) continue;
      let best: Mention | undefined;
      for (let last = first, key = ''; key.length < this.longest && last < words.length; last++) {
        const { key: next, end } = words[last] as Mention;
        key += next;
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
