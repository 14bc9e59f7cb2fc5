import { type Credit, filingForm, readCredit } from '../../composers/credit.js';
import { areTwoLives, splitLifeDates } from '../../composers/life-dates.js';
import { anyOrderKey } from '../../composers/name-forms.js';
import { TURN_ALL } from '../../composers/name-order.js';
import { composerOfVariant } from '../../composers/variants.js';
import { addTo, groupBy } from '../../multimap.js';
import type { Group } from '../../store/grouping.js';
import { type Row, UNKNOWN_COMPOSER } from '../../tables/row.js';
import { spellingKey } from '../../text/fold.js';

/** Where the rows with one written name go, and what was taken out of the name. */
export interface Filing extends Omit<Credit, 'composers'> {
  readonly composer: string;
  readonly isNew: boolean;
  readonly isTurned: boolean;
  /** How it would file if it were turned, where it is not. */
  readonly otherwise?: string;
  /** Another spelling of the name was kept instead. */
  readonly isRespelled: boolean;
}

export interface KnownComposers {
  readonly composers: readonly Group[];
  /** The rows of the names table. */
  readonly variants: readonly Row[];
  /** The life dates that each section's records give. */
  readonly dates: ReadonlyMap<string, string>;
}

export interface NameRules {
  /** `written` stores each name as it is, `sections` also joins a section that has its words, and `tidy` does all. */
  readonly depth: 'written' | 'sections' | 'tidy';
  mayTurn(written: string): (name: string) => boolean;
}

interface Entry extends Credit {
  readonly written: string;
  readonly count: number;
  /** Before spellings and namesakes are settled. */
  name: string;
}

/** Accents, small letters and punctuation each say something that a plainer spelling has lost. */
function fullness(name: string): number {
  const hasCase = /\p{Lu}/u.test(name) && /\p{Ll}/u.test(name);
  const capitalized = name.match(/\p{Lu}\p{Ll}/gu)?.length ?? 0;
  const accents = name.match(/(?![a-z])\p{L}/giu)?.length ?? 0;
  return Number(hasCase) * 1e6 + accents * 1e4 + capitalized * 100 + name.replace(/\s+/g, ' ').length;
}

function bestSpelling(entries: readonly Entry[]): string {
  if (entries.length === 1) return entries[0]?.name ?? '';
  const spellings = Array.from(
    groupBy(entries, ({ name }) => name),
    ([name, same]) => ({
      name,
      count: same.reduce((sum, { count }) => sum + count, 0),
    }),
  );
  return spellings.sort((a, b) => b.count - a.count || fullness(b.name) - fullness(a.name))[0]?.name ?? '';
}

/** The sections that a name may go under, by the spelling of the name without its dates. */
function sectionsByName(
  existing: readonly string[],
  dates: KnownComposers['dates'],
): Map<string, { name: string; dates: string }[]> {
  const sections = new Map<string, { name: string; dates: string }[]>();
  for (const name of existing) {
    const split = splitLifeDates(name);
    addTo(sections, spellingKey(split.name), { name, dates: split.dates || (dates.get(name) ?? '') });
  }
  return sections;
}

/** The section of each of the entries that share a name. Dates stay in a name only where they tell two people apart. */
function tellApart(
  entries: readonly Entry[],
  sections: readonly { name: string; dates: string }[],
): (entry: Entry) => string {
  const bare = bestSpelling(entries);
  const lives = sections.filter(({ dates }) => dates);
  for (const { dates } of entries.toSorted((a, b) => b.count - a.count || b.dates.length - a.dates.length))
    if (dates && lives.every((life) => areTwoLives(life.dates, dates)))
      lives.push({ name: `${bare} (${dates})`, dates });
  const undated = sections.find(({ name }) => !splitLifeDates(name).dates)?.name;
  if (lives.length < 2) return () => undated ?? sections[0]?.name ?? bare;
  return ({ dates }) => lives.find((life) => dates && !areTwoLives(life.dates, dates))?.name ?? undated ?? bare;
}

/** Decides which section each written name goes under. `counts` says in how many rows each stands. */
export function fileComposers(
  counts: ReadonlyMap<string, number>,
  { composers, variants, dates }: KnownComposers,
  { depth, mayTurn }: NameRules,
): Map<string, Filing> {
  // An empty heading that a merge left behind must not win over the variant that the merge recorded.
  const existing = composers.flatMap(({ name, count }) =>
    count > 0 || !composerOfVariant(variants, name) ? name : [],
  );
  const bySpelling = new Map(existing.map((name) => [spellingKey(name), name]));
  const entries = Array.from(counts, ([written, count]): Entry => {
    const credit = depth === 'tidy' ? readCredit(written) : { composers: written.trim(), dates: '', arranger: '' };
    return { ...credit, written, count, name: credit.composers || UNKNOWN_COMPOSER };
  });
  const inverted = [...(depth === 'tidy' ? entries.map(({ name }) => name) : []), ...existing].filter((name) =>
    name.includes(','),
  );
  const byWords = new Map(
    entries.some(({ name }) => !name.includes(',')) ? inverted.map((name) => [anyOrderKey(name), name]) : [],
  );
  for (const entry of depth === 'written' ? [] : entries) {
    const { name, written } = entry;
    if (bySpelling.has(spellingKey(name))) continue;
    const filed = depth === 'tidy' ? filingForm(name, mayTurn(written)) : name;
    const reordered = name.includes(',') ? undefined : byWords.get(anyOrderKey(name));
    const isSpelledSo = reordered && spellingKey(reordered) === spellingKey(filed);
    entry.name =
      composerOfVariant(variants, name) ?? composerOfVariant(variants, filed) ?? ((!isSpelledSo && reordered) || filed);
  }

  const sections = depth === 'tidy' ? sectionsByName(existing, dates) : undefined;
  const filings = new Map<string, Filing>();
  for (const [key, same] of groupBy(entries, ({ name }) => spellingKey(name))) {
    const nameOf = sections
      ? tellApart(same, sections.get(key) ?? [])
      : (): string => bySpelling.get(key) ?? bestSpelling(same);
    for (const entry of same) {
      const { written, composers: plain, name } = entry;
      // Version 0.1 made sections of names with their dates and arrangers.
      const composer =
        (plain !== written && plain && !entry.arranger && bySpelling.get(spellingKey(written))) || nameOf(entry);
      const isTurned = !!plain && spellingKey(plain) !== key;
      const turned = isTurned || plain.includes(',') ? plain : filingForm(plain, TURN_ALL);
      filings.set(written, {
        composer,
        dates: entry.dates,
        arranger: entry.arranger,
        isNew: !bySpelling.has(spellingKey(composer)),
        isTurned,
        otherwise: turned === plain ? undefined : turned,
        isRespelled: composer !== name && spellingKey(composer) === key,
      });
    }
  }
  return filings;
}
