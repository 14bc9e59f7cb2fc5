import { paced } from '../../../model/pace.js';
import type { Vocabulary } from '../../../model/store/vocabulary.js';
import { linesByInitial } from '../../../model/store/vocabulary.js';
import { fold } from '../../../model/text/fold.js';
import type { Columns } from '../cells.js';
import type { Section } from '../section.js';
import { RUN } from '../section.js';
import type { TableText } from '../table-text.js';

const FIRST_SLOTS = 1 << 12;
const NEW_WORDS_AT_ONCE = 20_000;

/**
 * The words of every version of a table so far, so that a save costs only its own sections. Words are counted by two
 * hashes, which spares making a string of each of the millions that repeat.
 */
class WordCounts implements Vocabulary {
  lines = new Map<string, string>();
  private readonly counted = new WeakSet<Section>();
  private hashes = new Int32Array(2 * FIRST_SLOTS);
  private counts = new Uint32Array(FIRST_SLOTS);
  private size = 0;
  private fresh: string[] = [];

  countOf(word: string): number {
    let count = 0;
    this.forEachWord(word, (slot) => {
      count = this.counts[slot] as number;
    });
    return count;
  }

  /** Pauses while no caller waits. Two that are under way may count a section twice, which does no harm. */
  *takeIn(text: TableText): Generator<void> {
    for (const section of text.sections) {
      if (this.counted.has(section)) continue;
      if (text.columns.hasComposer && section.count > 0) this.add(fold(section.name), section.count);
      for (let run = 0; run * RUN < section.count; run++) yield this.add(section.folded(run), 1);
      this.counted.add(section);
    }
    this.flush();
  }

  private flush(): void {
    if (this.fresh.length > 0) this.lines = linesByInitial(this.fresh, new Map(this.lines));
    this.fresh = [];
  }

  private add(folded: string, times: number): void {
    this.forEachWord(folded, (slot, first, second, start, end) => {
      const isNew = this.counts[slot] === 0;
      this.counts[slot] = (this.counts[slot] as number) + times;
      if (!isNew) return;
      this.hashes[2 * slot] = first;
      this.hashes[2 * slot + 1] = second;
      this.fresh.push(folded.slice(start, end));
      if (++this.size > this.counts.length * 0.7) this.grow();
    });
    if (this.fresh.length > NEW_WORDS_AT_ONCE) this.flush();
  }

  private forEachWord(
    folded: string,
    visit: (slot: number, first: number, second: number, start: number, end: number) => void,
  ): void {
    for (let at = 0; at < folded.length; at++) {
      const start = at;
      let first = 0;
      let second = 0;
      for (
        let code = folded.charCodeAt(at);
        code >= 0x80 || (code >= 0x61 && code <= 0x7a);
        code = ++at < folded.length ? folded.charCodeAt(at) : 0
      ) {
        first = Math.imul(first ^ code, 0x01000193);
        second = (Math.imul(second, 131) + code) | 0;
      }
      if (at - start > 1) visit(this.slotOf(first, second), first, second, start, at);
    }
  }

  private slotOf(first: number, second: number): number {
    const { hashes, counts } = this;
    let slot = (first ^ (first >>> 15)) & (counts.length - 1);
    while (counts[slot] !== 0 && (hashes[2 * slot] !== first || hashes[2 * slot + 1] !== second))
      slot = (slot + 1) & (counts.length - 1);
    return slot;
  }

  private grow(): void {
    const { hashes, counts } = this;
    this.hashes = new Int32Array(2 * hashes.length);
    this.counts = new Uint32Array(2 * counts.length);
    counts.forEach((count, old) => {
      if (count === 0) return;
      const slot = this.slotOf(hashes[2 * old] as number, hashes[2 * old + 1] as number);
      this.hashes.set(hashes.subarray(2 * old, 2 * old + 2), 2 * slot);
      this.counts[slot] = count;
    });
  }
}

const known = new WeakMap<Columns, WordCounts>();
const jobs = new WeakMap<TableText, Iterator<unknown>>();

export async function wordsIn(text: TableText, signal?: AbortSignal): Promise<Vocabulary> {
  const words = known.get(text.columns) ?? new WordCounts();
  const job = jobs.get(text) ?? words.takeIn(text);
  known.set(text.columns, words);
  jobs.set(text, job);
  await paced(job, signal);
  return words;
}
