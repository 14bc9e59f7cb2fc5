import { peopleIn } from '../composers/credit.js';
import { invertedName } from '../composers/name-forms.js';
import { memoize } from '../memoize.js';
import type { Group } from '../store/grouping.js';
import type { Vocabulary } from '../store/vocabulary.js';
import { linesByInitial } from '../store/vocabulary.js';
import { fold, wordsOf, wordsOfFolded } from '../text/fold.js';
import { soundsAlike } from '../text/sounds.js';
import { wordsAlike } from './near-words.js';

const MOST_REMEMBERED = 1000;

/** The words of the composers' names, to find a composer however the name is transliterated. */
export class ComposerWords {
  private static readonly known = new WeakMap<readonly Group[], ComposerWords>();
  private readonly folded: readonly string[];
  private readonly lines: Vocabulary['lines'];
  /** The catalog's names for a composer. "Haydn, Joseph" is also "Haydn", "Haydn, F. J." and "Franz Josef Haydn". */
  readonly namesOf = memoize((composer) => this.findNames(composer), MOST_REMEMBERED);

  private constructor(private readonly composers: readonly Group[]) {
    this.folded = composers.map(({ name }) => fold(name));
    this.lines = linesByInitial(new Set(wordsOfFolded(this.folded.join('\n'))));
  }

  static of(composers: readonly Group[]): ComposerWords {
    const words = ComposerWords.known.get(composers) ?? new ComposerWords(composers);
    ComposerWords.known.set(composers, words);
    return words;
  }

  alike(word: string): string[] {
    return wordsAlike(this.lines, word);
  }

  /** "js" beside "bach", or "rvw" alone. Alone, only letters that can be no word are taken for initials. */
  withInitials(word: string, typed: readonly string[]): string[] {
    if (!/^[a-z]{2,4}$/.test(word)) return [];
    const mayBeWhole = /^[^aeiouy]{3,}$/.test(word);
    const others = typed.filter((other) => other !== word && other.length > 2);
    const initialsOf = (words: readonly string[]): string => words.map((each) => each.charAt(0)).join('');
    return this.composers
      .filter((_, index) => mayBeWhole || others.some((other) => this.folded[index]?.startsWith(other)))
      .map(({ name }) => name)
      .filter((name) => {
        const { surname, forenames } = partsOf(name);
        return (
          (mayBeWhole && initialsOf([...forenames, ...surname]) === word) ||
          (initialsOf(forenames) === word && surname.some((part) => others.includes(part)))
        );
      });
  }

  private findNames(composer: string): string[] {
    const wanted = partsOf(composer);
    const key = wanted.surname.at(-1) ?? '';
    const spellings = [key, ...this.alike(key)];
    const mentions = this.composers.filter((_, index) => spellings.some((word) => this.folded[index]?.includes(word)));
    return mentions
      .map(({ name }) => name)
      .filter(
        (name) =>
          name === composer ||
          peopleIn(name).some((person) => {
            const { surname, forenames } = partsOf(person);
            const hasSurname = wanted.surname.every((word) => surname.some((other) => soundsAlike(word, other)));
            return hasSurname && (areAmong(forenames, wanted.forenames) || areAmong(wanted.forenames, forenames));
          }),
      );
  }
}

function partsOf(name: string): { surname: string[]; forenames: string[] } {
  const [surname = '', forenames = ''] = (invertedName(name) ?? name).replace(/\(.*/, '').split(',');
  return { surname: wordsOf(surname), forenames: wordsOf(forenames) };
}

function areAmong(forenames: readonly string[], others: readonly string[]): boolean {
  const agree = (one: string, other: string): boolean =>
    one.startsWith(other) || other.startsWith(one) || soundsAlike(one, other);
  return forenames.every((one) => others.some((other) => agree(one, other)));
}
