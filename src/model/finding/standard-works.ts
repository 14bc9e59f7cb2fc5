import { memoize } from '../memoize.js';
import { wordsOf } from '../text/fold.js';
import { misspelling } from '../text/misspelling.js';
import { soundsAlike } from '../text/sounds.js';
import { entryFor, isSmallWord, plainSpelling, singularsOf, splitCompound } from './glossary.js';
import { numberIn } from './numbers.js';
import WORKS from './words/works.txt?raw';

// In works.txt, under each *Composer, a line has a work's names, then a bar, then the words that identify it in a title.

export interface KnownWork {
  readonly composer: string;
  readonly names: readonly Name[];
  /** Empty where only the names do. */
  readonly identifications: readonly string[];
}

interface Name {
  readonly text: string;
  /** Its words, by `keysOf`. */
  readonly keys: readonly string[];
  /** Those that are not forms, as "double" is of "Double Concerto". With the composer they are enough. */
  readonly core: readonly string[];
  /** Of the first of those. It rules out most names at once. */
  readonly initial: string;
  /** "violin concerto", in small letters, only says which of the composer's is the famous one. */
  readonly isGeneric: boolean;
}

/** A work that some of the typed words name. */
export interface Named {
  readonly work: KnownWork;
  /** The words name it only if the composer is typed too. */
  readonly needsComposer: boolean;
  /** The typed words that its names account for. */
  readonly words: ReadonlySet<string>;
  /** False where a word was unfinished or misspelled. */
  readonly isSure: boolean;
}

const MOST_REMEMBERED = 10_000;
const LEAST_UNFINISHED = 5;
const LEAST_MISSPELLED = 6;
const KEY_WORD = /^([a-h]|[a-g]i?s|major|minor|dur|moll|flat|sharp|no|#\d+)$/;

/** Equal for the words that a search takes to be the same. "Violinkonzert" has two. */
function keysOf(word: string): string[] {
  const number = numberIn([word]);
  if (number) return [`#${number}`];
  const parts = entryFor(word) ? [word] : (splitCompound(word) ?? []);
  const names = parts.flatMap((part) => entryFor(part)?.name ?? []);
  return names.length > 0 && names.length === parts.length ? names : [plainSpelling(singularsOf(word)[0] ?? word)];
}

const keysOfNamed = memoize(keysOf, MOST_REMEMBERED);

export function tellingWords(words: readonly string[]): string[] {
  return words.filter((word) => !isSmallWord(word) && word !== 's');
}

export function workOf(composer: string, names: readonly string[], identifications: readonly string[]): KnownWork {
  const nameOf = (text: string): Name => {
    const keys = tellingWords(wordsOf(text)).flatMap(keysOfNamed);
    const isGeneric =
      (text === text.toLowerCase() || keys.length === 1) && keys.every((key) => entryFor(key) || KEY_WORD.test(key));
    const telling = keys.filter((key) => entryFor(key)?.kind !== 'forms');
    const core = telling.length === 0 ? keys : telling;
    return { text, keys, core, initial: core[0]?.charAt(0) ?? '', isGeneric };
  };
  return { composer, names: names.map(nameOf).filter(({ keys }) => keys.length > 0), identifications };
}

let standard: readonly KnownWork[] | undefined;

export function standardWorks(): readonly KnownWork[] {
  let composer = '';
  standard ??= WORKS.split('\n').flatMap((line) => {
    if (line.startsWith('*')) composer = line.slice(1).trim();
    const [names = [], identifications] = line
      .split('|')
      .map((list) => list.split(';').flatMap((each) => each.trim() || []));
    return identifications ? workOf(composer, names, identifications) : [];
  });
  return standard;
}

/** The works that the typed words name. Of one composer's, a whole name wins over a part, and a long one over one within it. */
export function worksNamed(works: readonly KnownWork[], typed: readonly string[], allowsSlips: boolean): Named[] {
  const words = tellingWords(typed).flatMap((word) => keysOf(word).map((key) => ({ word, key })));
  const keys = new Set(words.map(({ key }) => key));
  const open = [...keys].filter((key) => !entryFor(key));
  const unfinished = open.find((key) => key === words.at(-1)?.key && key.length >= LEAST_UNFINISHED);
  const doubtful = allowsSlips ? open.filter((key) => key.length >= LEAST_MISSPELLED) : [];
  const resembles = (typedKey: string, key: string): boolean =>
    (typedKey === unfinished && key.startsWith(unfinished)) ||
    (key[0] === typedKey[0] && doubtful.includes(typedKey) && misspelling(typedKey, key) <= (key.length > 6 ? 2 : 1));
  const isTyped = (key: string): boolean => keys.has(key) || open.some((typedKey) => resembles(typedKey, key));
  const initials = new Set([...keys].map((key) => key.charAt(0)));
  const fits = ({ initial, core }: Name): boolean => initials.has(initial) && core.every(isTyped);
  const isWhole = (name: Name): boolean => name.keys.every(isTyped);

  const named = works
    .filter(({ names }) => names.some(fits))
    .map((work) => {
      const [name] = work.names
        .filter(fits)
        .sort((a, b) => Number(isWhole(b)) - Number(isWhole(a)) || b.keys.length - a.keys.length) as [Name];
      const isOurs = ({ key }: { key: string }): boolean =>
        work.names.some((each) =>
          each.keys.some(
            (own) => own === key || resembles(key, own) || (doubtful.includes(key) && soundsAlike(key, own)),
          ),
        );
      // A wrong instrument is never near, so the words of a generic name must still be in the record.
      const accounted = new Set(name.isGeneric ? [] : words.filter(isOurs).map(({ word }) => word));
      return {
        work,
        name,
        needsComposer: name.isGeneric || !isWhole(name),
        words: accounted,
        isSure: name.core.every((key) => keys.has(key)),
      };
    });
  const givesWay = (name: Name, other: Name): boolean =>
    isWhole(other) &&
    (!isWhole(name) || (name.keys.length < other.keys.length && name.keys.every((key) => other.keys.includes(key))));
  return named.filter(
    ({ work, name }) =>
      !named.some((other) => other.isSure && other.work.composer === work.composer && givesWay(name, other.name)),
  );
}
