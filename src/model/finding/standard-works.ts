import { wordsOf } from '../text/fold.js';
import { misspelling } from '../text/misspelling.js';
import { entryFor, isSmallWord, plainSpelling, singularsOf } from './glossary.js';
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
  /** Its words, by `keyOf`. */
  readonly keys: readonly string[];
  /** Of its first key. It rules out most names at once. */
  readonly initial: string;
  /** "violin concerto" means one work only together with the composer. */
  readonly isGeneric: boolean;
}

/** A work that some of the typed words name. */
export interface Named {
  readonly work: KnownWork;
  readonly isGeneric: boolean;
  /** The typed words that its names account for. */
  readonly words: ReadonlySet<string>;
  /** False where a word was unfinished or misspelled. */
  readonly isSure: boolean;
}

const LEAST_UNFINISHED = 5;
const LEAST_MISSPELLED = 6;
const KEY_WORD = /^([a-h]|[a-g]i?s|major|minor|dur|moll|flat|sharp|no|#\d+)$/;

function keyOf(word: string): string {
  const number = numberIn([word]);
  return number ? `#${number}` : (entryFor(word)?.name ?? plainSpelling(singularsOf(word)[0] ?? word));
}

function tellingWords(words: readonly string[]): string[] {
  return words.filter((word) => !isSmallWord(word) && word !== 's');
}

export function workOf(composer: string, names: readonly string[], identifications: readonly string[]): KnownWork {
  const nameOf = (text: string): Name => {
    const words = tellingWords(wordsOf(text));
    const keys = words.map(keyOf);
    return {
      text,
      keys,
      initial: keys[0]?.charAt(0) ?? '',
      isGeneric: words.every((word, index) => entryFor(word) || KEY_WORD.test(keys[index] ?? '')),
    };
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

/** The works of which all the words of one name were typed. Of one composer's, a longer name wins over one within it. */
export function worksNamed(works: readonly KnownWork[], typed: readonly string[], allowsSlips: boolean): Named[] {
  const words = tellingWords(typed).map((word) => ({ word, key: keyOf(word) }));
  const keys = new Set(words.map(({ key }) => key));
  const open = words.flatMap(({ key }) => (entryFor(key) ? [] : key));
  const unfinished = open.find((key) => key === words.at(-1)?.key && key.length >= LEAST_UNFINISHED);
  const doubtful = allowsSlips ? open.filter((key) => key.length >= LEAST_MISSPELLED) : [];
  const resembles = (typedKey: string, key: string): boolean =>
    (typedKey === unfinished && key.startsWith(unfinished)) ||
    (key[0] === typedKey[0] && doubtful.includes(typedKey) && misspelling(typedKey, key) <= (key.length > 6 ? 2 : 1));
  const loose = [...(unfinished ? [unfinished] : []), ...doubtful];
  const isTyped = (key: string): boolean => keys.has(key) || loose.some((typedKey) => resembles(typedKey, key));
  const initials = new Set(words.map(({ key }) => key.charAt(0)));
  const candidates = works.filter(({ names }) =>
    names.some(({ initial, keys: own }) => initials.has(initial) && own.every(isTyped)),
  );
  const named = candidates.flatMap((work) => {
    const [name] = work.names.filter((each) => each.keys.every(isTyped)).sort((a, b) => b.keys.length - a.keys.length);
    if (!name) return [];
    const isOurs = ({ key }: { key: string }): boolean =>
      name.keys.some((own) => resembles(key, own)) || work.names.some((each) => each.keys.includes(key));
    const accounted = new Set(words.filter(isOurs).map(({ word }) => word));
    return { work, name, isGeneric: name.isGeneric, words: accounted, isSure: name.keys.every((key) => keys.has(key)) };
  });
  const isWithin = (short: Name, long: Name): boolean =>
    short.keys.length < long.keys.length && short.keys.every((key) => long.keys.includes(key));
  return named.filter(
    ({ work, name }) =>
      !named.some((other) => other.isSure && other.work.composer === work.composer && isWithin(name, other.name)),
  );
}
