import { wordsOf } from '../text/fold.js';
import { peopleIn } from './credit.js';
import { isForename } from './known-names.js';
import { beginsAsPerson, hasSurnameFirst, invertedName, isEnsemble } from './name-forms.js';

const NO_ONE = /^\W*(anon|trad|various|diverse)/i;

export const TURN_ALL = (): boolean => true;
export const TURN_NONE = (): boolean => false;

/**
 * Which names of a column are forename first. The whole column decides: among bare surnames or bands, two words are
 * no forename and surname. A column of artists is taken for bands, unless nearly all are plainly people.
 */
export function turnableAmong(credits: readonly string[], areArtists = false): (name: string) => boolean {
  const names = credits.flatMap((credit) => peopleIn(credit)[0] ?? []).filter((name) => name && !NO_ONE.test(name));
  const turnable = names.filter(invertedName);
  const people = turnable.filter(beginsAsPerson).length;
  const inverted = names.filter((name) => name.includes(',') && !isEnsemble(name)).length;
  const bands = names.filter(isEnsemble).length;
  const others = names.length - turnable.length - inverted;

  const endsInForename = (name: string): boolean => !beginsAsPerson(name) && isForename(wordsOf(name).at(-1) ?? '');
  const reversed = names.filter((name) => !name.includes(',') && hasSurnameFirst(name)).length;
  if (reversed + turnable.filter(endsInForename).length > Math.max(people, names.length / 3)) return TURN_NONE;
  if (areArtists)
    return people + inverted >= names.length * 0.6 && others <= names.length / 4 ? beginsAsPerson : TURN_NONE;
  // Among many names, a few plain bands and few forenames give away the other bands.
  const isMostlyBands =
    (bands >= names.length / 3 && bands > people + inverted) ||
    (bands >= Math.max(3, names.length / 20) && people < turnable.length * 0.7);
  if (others <= turnable.length + inverted && !isMostlyBands) return TURN_ALL;
  return people >= names.length / 4 ? beginsAsPerson : TURN_NONE;
}
