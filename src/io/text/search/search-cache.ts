import type { TextTerm } from '../../../model/query/query.js';
import type { Group } from '../../../model/store/grouping.js';
import { fold } from '../../../model/text/fold.js';
import { RUN } from '../section.js';
import type { TableText } from '../table-text.js';
import { foldedHeadings } from './folded-names.js';

// Caches for one version of a table, which let each typed key skip what earlier searches ruled out.

/** About the last sixty keys, since a ranked search has some six terms for each. */
const MOST_TERMS = 384;
const FOUR_RULED_OUT = 0x01010101;

const namesMatching = new WeakMap<object, Map<string, Uint8Array[]>>();
const misses = new WeakMap<object, Map<string, Uint8Array>>();
const ranksOfRuns = new WeakMap<TableText, Int32Array>();
const excerpts = new WeakMap<TableText, Map<string, string[]>>();
const hits = new WeakMap<TextTerm, { readonly text: TableText; readonly byRun: Map<number, readonly number[]> }>();
const foldedNames = new WeakMap<object, string>();

/** A dense index for each run of each section. */
export function runId(text: TableText, position: number, number: number): number {
  return position + Math.floor(text.firstRecordOf(position) / RUN) + number;
}

export function blankNotes(text: TableText): Uint8Array {
  // In whole words of four bytes, so that they can be combined four at a time.
  return new Uint8Array(Math.ceil((text.sections.length + Math.ceil(text.count / RUN)) / 4) * 4);
}

/** The entry for a key, made if need be. The one that was used longest ago makes room. */
function recent<T>(
  cache: WeakMap<object, Map<string, T>>,
  owner: object,
  key: string,
  make: (known: Map<string, T>) => T,
): T {
  const known = cache.get(owner) ?? new Map<string, T>();
  const entry = known.get(key) ?? make(known);
  cache.set(owner, known);
  known.delete(key);
  known.set(key, entry);
  if (known.size > MOST_TERMS) known.delete(known.keys().next().value as string);
  return entry;
}

/**
 * By `runId`, 1 where the term is known not to match: anywhere, or in the columns that `scope` stands for. `begin` adds
 * what else is known, the first time.
 */
export function missesOf(
  { stem, pattern }: TextTerm,
  text: TableText,
  scope: string,
  begin: (misses: Uint8Array) => void,
): Uint8Array {
  const key = `${scope}:${stem ?? `/${pattern.source}`}`;
  return recent(misses, text, key, (known) => {
    const starts = Array.from({ length: stem?.length ?? 0 }, (_, cut) => known.get(key.slice(0, key.length - cut)));
    const missed = starts.find(Boolean)?.slice() ?? blankNotes(text);
    begin(missed);
    return missed;
  });
}

/** By `runId`, 1 where the composer's name does not match; undefined where none does. One search asks for the same pattern many times. */
export function unnamedRuns(
  { source }: RegExp,
  text: TableText,
  find: (names: string) => readonly number[],
): Uint8Array | undefined {
  const [unnamed] = recent(namesMatching, text, source, () => {
    const names = foldedNames.get(text.filing) ?? foldedHeadings(text.composers);
    foldedNames.set(text.filing, names);
    const ranks = find(names);
    if (ranks.length === 0) return [];
    const flags = blankNotes(text).fill(1);
    for (const position of ranks.flatMap((rank) => text.composers[rank]?.sections ?? [])) {
      const first = runId(text, position, 0);
      flags.fill(0, first, first + Math.ceil(text.sectionAt(position).count / RUN));
    }
    return [flags];
  });
  return unnamed;
}

/** Rules out every run. */
export function allRuns(text: TableText): Uint8Array {
  return recent(misses, text, '', () => blankNotes(text).fill(1));
}

/** Whether a run may match, judged by what follows the term's guard in it. There are few guards, so all of that is cached. */
export function guardOf({ guard, pattern }: TextTerm, text: TableText): (id: number, run: () => string) => boolean {
  if (!guard) return () => true;
  const known = excerpts.get(text) ?? new Map<string, string[]>();
  const excerpt = new RegExp(`${guard}[^|\\n]*`, 'g');
  const found = known.get(guard) ?? new Array<string>(blankNotes(text).length);
  excerpts.set(text, known.set(guard, found));
  return (id, run) => {
    found[id] ??= run().match(excerpt)?.join('\n') ?? '';
    return found[id] !== '' && found[id].search(pattern) >= 0;
  };
}

/** A term's matches, by `runId`. A ranked search asks for the same term many times. */
export function hitsOf(term: TextTerm, text: TableText): Map<number, readonly number[]> {
  const known = hits.get(term);
  if (known?.text === text) return known.byRun;
  const byRun = new Map<number, readonly number[]>();
  hits.set(term, { text, byRun });
  return byRun;
}

/** The composers' folded names, one to a line. Cached by the list's identity. */
export function foldedNamesOf(composers: readonly Group[]): string {
  const names = foldedNames.get(composers) ?? composers.map(({ name }) => fold(name)).join('\n');
  foldedNames.set(composers, names);
  return names;
}

/** By rank, 1 for the composers who have a run that is not ruled out. */
export function composersLeft(text: TableText, ruledOut: Uint8Array): Uint8Array {
  let ranks = ranksOfRuns.get(text);
  if (!ranks) {
    ranks = new Int32Array(ruledOut.length).fill(-1);
    for (const [position, { count }] of text.sections.entries()) {
      const first = runId(text, position, 0);
      ranks.fill(text.filing.ranks[position] as number, first, first + Math.ceil(count / RUN));
    }
    ranksOfRuns.set(text, ranks);
  }
  const isLeft = new Uint8Array(text.composers.length);
  const words = new Int32Array(ruledOut.buffer);
  for (let word = 0; word < words.length; word++) {
    for (let id = word * 4; words[word] !== FOUR_RULED_OUT && id < word * 4 + 4; id++) {
      const rank = ranks[id] as number;
      if (rank >= 0 && !ruledOut[id]) isLeft[rank] = 1;
    }
  }
  return isLeft;
}
