import type { Group } from '../store/grouping.js';
import { UNKNOWN_COMPOSER } from '../tables/row.js';
import { spellingKey } from '../text/fold.js';
import { readCredit } from './credit.js';
import { isFamousSurname } from './known-names.js';
import type { NewSection } from './lookup.js';
import { describeNewSection, knownComposer } from './lookup.js';
import { beginsAsPerson, invertedName } from './name-forms.js';

/** Where a record could go instead of a new section under the name as it was typed. */
export interface OtherFiling {
  readonly composer: string;
  /** Taken out of the typed name. */
  readonly arranger?: string;
  /** The catalog has that section already. */
  readonly isKnown: boolean;
  /** It is what the person almost surely means. */
  readonly isLikely: boolean;
}

const TWO_SURNAMES = /^([^/,;]+?)\s*\/\s*([^/;]+)$/;
const NOBODY = /^(trad|anon)/;

function surnameFirst(name: string): string {
  return (beginsAsPerson(name) && invertedName(name)) || name;
}

function sectionFor(composers: readonly Group[], name: string): string | undefined {
  const nobody = NOBODY.exec(spellingKey(name))?.[0];
  return (
    knownComposer(composers, name) ??
    describeNewSection(composers, name).meant ??
    (nobody && composers.find((each) => !each.name.includes(',') && spellingKey(each.name).startsWith(nobody))?.name)
  );
}

/** "Handel/Tkach" names an arranger, but "Lennon/McCartney" does not, so a slash is likely only after a known or famous composer. */
function withoutArranger(composers: readonly Group[], name: string): OtherFiling[] {
  const credit = readCredit(name);
  const [, first = '', second = ''] = credit.arranger
    ? ['', credit.composers, credit.arranger]
    : (TWO_SURNAMES.exec(name) ?? []);
  if (!second) return [];
  const known = sectionFor(composers, first || UNKNOWN_COMPOSER);
  const composer = known ?? (surnameFirst(first) || UNKNOWN_COMPOSER);
  const isLikely = !!known || !!credit.arranger || isFamousSurname(spellingKey(composer.split(',')[0] ?? ''));
  return [{ composer, arranger: second, isKnown: !!known, isLikely }];
}

/** The likeliest comes first. */
export function otherFilings(composers: readonly Group[], { name, near, meant }: NewSection): OtherFiling[] {
  const moved = withoutArranger(composers, name);
  const inverted = moved.length === 0 ? invertedName(name) : undefined;
  const turned = inverted && !near.includes(inverted) ? [inverted] : [];
  // A look-alike would drop the arranger's name.
  const alike = moved.length > 0 ? [] : near;
  return [
    ...moved,
    ...alike.map((composer) => ({ composer, isKnown: true, isLikely: composer === meant })),
    ...turned.map((composer) => ({
      composer,
      isKnown: !!knownComposer(composers, composer),
      isLikely: !meant && beginsAsPerson(name),
    })),
  ].sort((a, b) => Number(b.isLikely) - Number(a.isLikely));
}
