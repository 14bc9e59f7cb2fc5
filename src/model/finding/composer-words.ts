import { peopleIn } from '../composers/credit.js';
import { invertedName } from '../composers/name-forms.js';
import { addTo } from '../multimap.js';
import type { Group } from '../store/grouping.js';
import { wordsOf } from '../text/fold.js';
import { soundsAlike } from '../text/sounds.js';
import { NearWords } from './near-words.js';

/** The words of the composers' names, to find a composer however the name is transliterated. */
export class ComposerWords {
  private static readonly known = new WeakMap<readonly Group[], ComposerWords>();
  private readonly names = new Map<string, string[]>();
  private readonly near: NearWords;

  private constructor(composers: readonly Group[]) {
    for (const { name } of composers) for (const word of wordsOf(name)) addTo(this.names, word, name);
    this.near = new NearWords(this.names.keys());
  }

  static of(composers: readonly Group[]): ComposerWords {
    const words = ComposerWords.known.get(composers) ?? new ComposerWords(composers);
    ComposerWords.known.set(composers, words);
    return words;
  }

  alike(word: string): string[] {
    return this.near.alike(word);
  }

  /** The catalog's names for a composer. "Haydn, Joseph" is also "Haydn", "Haydn, F. J." and "Franz Josef Haydn". */
  namesOf(composer: string): string[] {
    const wanted = partsOf(composer);
    const key = wanted.surname.at(-1) ?? '';
    return [...new Set([key, ...this.alike(key)].flatMap((word) => this.names.get(word) ?? []))].filter(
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
