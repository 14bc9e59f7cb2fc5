import { spokenNameKey } from '../circulation/person-names.js';
import { memoizeRecent } from '../memoize.js';
import type { Span } from '../query/query.js';
import { FORGOTTEN } from '../store/erasure.js';
import { spellingKey, wordsOf } from '../text/fold.js';

export interface Mention extends Span {
  /** As the text spells it. */
  readonly name: string;
}

const WORD = /[\p{L}\p{M}\p{Cf}]+|\p{N}+/gu;

// A history's summaries repeat the same few words.
const keyOfWord = memoizeRecent((word) => wordsOf(word).join(''), 20_000);

/** The spans must be in order. */
export function withoutSpans(text: string, spans: readonly Span[]): string {
  return spans.reduceRight((rest, { start, end }) => rest.slice(0, start) + FORGOTTEN + rest.slice(end), text);
}

/** Finds known names in free text, as whole words, in any spelling and either order. The longest wins, so Ann is not in Ann Lee. */
export class Mentions {
  private readonly keys = new Set<string>();
  private readonly wordless = new Set<string>();
  /** Every start of a name from any of its words on, so that most words are given up at once. */
  private readonly starts = new Set<string>();

  constructor(names: Iterable<string>) {
    for (const name of names) {
      const key = spellingKey(name);
      const words = wordsOf(name);
      if (words.length > 0) this.keys.add(key).add(spokenNameKey(name));
      else if (key) this.wordless.add(key);
      for (const first of words.keys()) {
        const turned = [...words.slice(first), ...words.slice(0, first)].join('');
        for (let length = 1; length <= turned.length; length++) this.starts.add(turned.slice(0, length));
      }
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
      if (start < (found.at(-1)?.end ?? 0) || (start > 0 && text.startsWith(FORGOTTEN, start - 1))) continue;
      let best: Mention | undefined;
      for (let last = first, key = ''; last < words.length; last++) {
        const { key: next, end } = words[last] as (typeof words)[number];
        key += next;
        if (!this.starts.has(key)) break;
        const name = text.slice(start, end);
        if (next && (this.keys.has(key) || this.keys.has(spokenNameKey(name)))) best = { name, start, end };
      }
      if (best) found.push(best);
    }
    for (const key of this.wordless) {
      for (let start = text.indexOf(key); start >= 0; start = text.indexOf(key, start + key.length)) {
        const end = start + key.length;
        if (found.every((other) => other.end <= start || other.start >= end)) found.push({ name: key, start, end });
      }
    }
    return found.sort((a, b) => a.start - b.start);
  }
}
