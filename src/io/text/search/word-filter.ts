import { paced } from '../../../model/pace.js';
import type { TextTerm } from '../../../model/query/query.js';
import { titleField } from '../../../model/tables/table.js';
import type { Columns } from '../cells.js';
import { LF } from '../envelope.js';
import type { Section } from '../section.js';
import { BAR, RUN } from '../section.js';
import type { TableText } from '../table-text.js';
import { blankNotes, runId } from './search-cache.js';

// A Bloom filter for each run, of how its words begin. It is what a server's index of words is: a term's clues rule
// out most runs unread. A ranked search needs that, since it cannot stop at the first page.

const LONGEST_START = 5;
const IN_TITLE = 0x5bd1e995;
const WHOLE = 0x27d4eb2f;
const FIRST_SIZE = 1 << 12;

const isLetter = (code: number): boolean => code >= 0x61 && code <= 0x7a;
/** As in `wordsPattern`: - ' ` and the full stop. */
const isJoiner = (code: number): boolean => code === 0x2d || code === 0x27 || code === 0x60 || code === 0x2e;
const mixed = (hash: number, code: number): number => Math.imul(hash ^ code, 0x9e3779b1) ^ (hash >>> 15);

/** The filters of every version of a table so far, so that a save costs only its own sections. */
class Filters {
  /** Each filter is its size in words of 32 bits, which is a power of two, and then those words. */
  private pool: Int32Array;
  private used = 1;
  private readonly places = new WeakMap<Section, number>();

  constructor(
    private readonly titleColumn: number,
    { sections }: TableText,
  ) {
    // Room for all at once, since growing would for a moment hold it twice. What stays unused costs no memory.
    this.pool = new Int32Array(
      sections.reduce((size, { start, end }) => size + Math.ceil((end - start) / 20) + 3, FIRST_SIZE),
    );
  }

  /** Fills `places`, by `runId`. Pauses while no caller waits. */
  *takeIn(text: TableText, places: Uint32Array): Generator<void> {
    for (const [position, section] of text.sections.entries()) {
      let place = this.places.get(section) ?? this.used;
      if (!this.places.has(section)) {
        // All at once, since a section's filters must lie together.
        for (let run = 0; run * RUN < section.count; run++) this.reserve(section.folded(run).length);
        for (let run = 0, at = place; run * RUN < section.count; run++, at += 1 + (this.pool[at] as number))
          yield this.fill(at, section.folded(run));
        this.places.set(section, place);
      }
      for (let run = 0; run * RUN < section.count; run++, place += 1 + (this.pool[place] as number))
        places[runId(text, position, run)] = place;
    }
  }

  has(place: number, keys: readonly number[]): boolean {
    const { pool } = this;
    const mask = (pool[place] as number) - 1;
    for (const key of keys)
      if (((pool[place + 1 + ((key >>> 13) & mask)] as number) & (1 << (key >>> 27))) === 0) return false;
    return true;
  }

  /** About one bit for each character. */
  private reserve(characters: number): void {
    const size = 2 ** Math.min(14, Math.max(1, Math.round(Math.log2(characters / 32))));
    if (this.used + size + 1 > this.pool.length) {
      const grown = new Int32Array(Math.ceil((this.used + size + 1) * 1.5));
      grown.set(this.pool);
      this.pool = grown;
    }
    this.pool[this.used] = size;
    this.used += size + 1;
  }

  private fill(place: number, folded: string): void {
    const { pool } = this;
    const mask = (pool[place] as number) - 1;
    let column = 0;
    const set = (key: number): void => {
      const at = place + 1 + ((key >>> 13) & mask);
      pool[at] = (pool[at] as number) | (1 << (key >>> 27));
    };
    const add = (key: number): void => {
      set(key);
      if (column === this.titleColumn) set(mixed(key, IN_TITLE));
    };
    for (let at = 0; at < folded.length; ) {
      let code = folded.charCodeAt(at);
      if (!isLetter(code)) {
        column = code === LF ? 0 : column + Number(code === BAR);
        at++;
        continue;
      }
      let hash = 0;
      let length = 0;
      for (; isLetter(code); code = ++at < folded.length ? folded.charCodeAt(at) : 0) {
        hash = mixed(hash, code);
        if (++length <= LONGEST_START) add(hash);
      }
      // Twice, since the starts of a word that is absent are often there.
      add(mixed(hash, WHOLE));
      add(mixed(hash, ~WHOLE));
      for (let next = at; length < LONGEST_START && next < folded.length; next++, length++) {
        if (isJoiner(folded.charCodeAt(next))) next++;
        if (next >= folded.length || !isLetter(folded.charCodeAt(next))) break;
        hash = mixed(hash, folded.charCodeAt(next));
        add(hash);
      }
    }
  }
}

interface Job {
  readonly filters: Filters;
  readonly work: Iterator<unknown>;
  /** 0 for a run that has no filter yet. */
  readonly places: Uint32Array;
}

const known = new WeakMap<Columns, Filters>();
const jobs = new WeakMap<TableText, Job>();

function titleColumnOf({ columns }: TableText): number {
  return columns.positionOf(titleField(columns.table).name);
}

export function prepareFilters(text: TableText, signal?: AbortSignal): Promise<void> {
  const filters = known.get(text.columns) ?? new Filters(titleColumnOf(text), text);
  const places = jobs.get(text)?.places ?? new Uint32Array(blankNotes(text).length);
  const job = jobs.get(text) ?? { filters, places, work: filters.takeIn(text, places) };
  known.set(text.columns, filters);
  jobs.set(text, job);
  return paced(job.work, signal);
}

function keysOf(clue: string, isWhole: boolean, isInTitle: boolean): number[] {
  let hash = 0;
  const starts = Array.from(clue, (letter) => (hash = mixed(hash, letter.charCodeAt(0)))).slice(0, LONGEST_START);
  const keys = [...(isWhole ? [mixed(hash, WHOLE), mixed(hash, ~WHOLE)] : []), ...starts.reverse()];
  return isInTitle ? keys.flatMap((key) => [mixed(key, IN_TITLE), key]) : keys;
}

/** Sets to 1 the runs that have none of the term's clues, as far as filters have been prepared. */
export function ruleOutByClues(
  misses: Uint8Array,
  text: TableText,
  { clues, isWholeClue = false }: TextTerm,
  positions?: ReadonlySet<number>,
): void {
  const job = jobs.get(text);
  if (!job || !clues?.every((clue) => /^[a-z]+$/.test(clue))) return;
  const isInTitle = !!positions && [...positions].every((position) => position < 0 || position === titleColumnOf(text));
  const { filters, places } = job;
  const keys = clues.map((clue) => keysOf(clue, isWholeClue, isInTitle));
  for (let id = 0; id < places.length; id++) {
    const place = places[id] as number;
    if (misses[id] || place === 0) continue;
    let clue = 0;
    while (clue < keys.length && !filters.has(place, keys[clue] as number[])) clue++;
    if (clue === keys.length) misses[id] = 1;
  }
}
