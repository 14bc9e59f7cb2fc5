import { type Group, indexOfGroup, placeAmong, spellingOf } from '../store/grouping.js';
import { type Row, valueIn } from '../tables/row.js';
import { spellingKey, wordsOf } from '../text/fold.js';
import { misspelling } from '../text/misspelling.js';
import { composerOfVariant } from './variants.js';

/** What to tell someone who is about to start a section. */
export interface NewSection {
  readonly name: string;
  readonly before?: string;
  readonly after?: string;
  /** Composers that they may have meant, the likeliest first. */
  readonly near: readonly string[];
  /** The one of them that the name almost surely is: the same with the forename first, or by a recorded variant. */
  readonly meant?: string;
}

const MOST_NEAR = 3;

/** The catalog's own spelling of a composer's name. */
export function knownComposer(composers: readonly Group[], name: string): string | undefined {
  return composers[indexOfGroup(composers, 'composer', name)]?.name;
}

function surnameOf(name: string): string {
  return spellingKey(name.split(/[,[(]/).find((part) => part.trim()) ?? name);
}

/** How many of the typed words, initials too, begin no word of the name. */
function strayWords(typed: readonly string[], name: string): number {
  const words = wordsOf(name);
  return typed.filter((word) => !words.some((other) => other.startsWith(word) || word.startsWith(other))).length;
}

function nearComposers(composers: readonly Group[], name: string): string[] {
  const words = wordsOf(name);
  const whole = spellingKey(name);
  // Without a comma, the surname may be the whole text, the first word or the last.
  const surnames = name.includes(',') ? [surnameOf(name)] : [whole, words[0] ?? whole, words.at(-1) ?? whole];
  return composers
    .flatMap((composer) => {
      const surname = surnameOf(composer.name);
      const begun = whole.length >= 3 && spellingOf(composer).startsWith(whole) ? 1.75 : Number.POSITIVE_INFINITY;
      const distance = Math.min(begun, ...surnames.map((typed) => misspelling(typed, surname)));
      return Number.isFinite(distance)
        ? [{ name: composer.name, count: composer.count, score: distance + strayWords(words, composer.name) }]
        : [];
    })
    .sort((a, b) => a.score - b.score || b.count - a.count)
    .slice(0, MOST_NEAR)
    .map((composer) => composer.name);
}

/** `variants` are the rows of the names table. */
export function describeNewSection(
  composers: readonly Group[],
  name: string,
  variants: readonly Row[] = [],
): NewSection {
  const byVariant = nearComposers(
    variants.map((row) => ({ name: valueIn(row, 'variant'), count: 0 })),
    name,
  );
  const meant = [name, ...byVariant].flatMap(
    (variant) => knownComposer(composers, composerOfVariant(variants, variant) ?? '') ?? [],
  );
  const near = [...new Set([...meant, ...nearComposers(composers, name)])].slice(0, MOST_NEAR);
  const words = wordsOf(name);
  const sameWords = name.includes(',')
    ? []
    : near.filter((other) => strayWords(words, other) === 0 && words.join('').includes(surnameOf(other)));
  const place = placeAmong(composers, 'composer', name);
  return {
    name,
    before: composers[place - 1]?.name,
    after: composers[place]?.name,
    near,
    meant: knownComposer(composers, composerOfVariant(variants, name) ?? '') ?? sameWords[0],
  };
}
