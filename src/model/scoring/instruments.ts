import { memoizeRecent } from '../memoize.js';
import { wordsOf } from '../text/fold.js';
import { misspelling } from '../text/misspelling.js';
import INSTRUMENTS from './words/instruments.txt?raw';

// instruments.txt is in score order. `[kind]` starts a kind, and each other line is `Name (short name): other names`,
// folded and singular. A line with `+` counts with the last one without, as a piccolo does with the flutes.

export type Kind =
  'woodwind' | 'brass' | 'percussion' | 'plucked' | 'keyboard' | 'other' | 'voice' | 'string' | 'ensemble';

export interface Instrument {
  readonly name: string;
  readonly short: string;
  readonly kind: Kind;
  /** The name of the instrument that it counts with, which may be its own. */
  readonly family: string;
  /** Its place in a score. */
  readonly order: number;
}

export interface Naming {
  readonly instrument: Instrument;
  /** In words. */
  readonly length: number;
  readonly isPlural: boolean;
}

const LONGEST_NAME = 4;
const SHORTEST_RESPELLED = 6;
const ITALIAN_PLURAL = /^(?!timpani|tympani|ci$)\w{3,}i\b|voices$|^(trombe|arpe|viole|tuben|\w*horner)$/;
let index: Map<string, Instrument> | undefined;

function byName(): Map<string, Instrument> {
  if (index) return index;
  index = new Map();
  let kind: Kind = 'other';
  let family = '';
  for (const [order, line] of INSTRUMENTS.trim().split('\n').entries()) {
    const [, plus, name, short = '', others = ''] = /^(\+?)(.+) \((.+)\): (.+)$/.exec(line) ?? [];
    if (!name) {
      kind = line.slice(1, -1) as Kind;
      continue;
    }
    if (!plus) family = name;
    const instrument = { name, short, kind, family, order };
    for (const each of [name, short, ...others.split(', ')]) index.set(wordsOf(each).join(' '), instrument);
  }
  // An opera's cast is commoner than the castanets' short name.
  index.set('cast', instrumentCalled('Solo voices'));
  return index;
}

/** For a name that the list is known to have. */
export function instrumentCalled(name: string): Instrument {
  return byName().get(wordsOf(name).join(' ')) as Instrument;
}

export function isWind({ kind }: Instrument): boolean {
  return kind === 'woodwind' || kind === 'brass';
}

function singularsOf(phrase: string): string[] {
  const endings = phrase.length > 4 ? [/s$/, /es$/, /n$/, /en$/, /e$/] : phrase.length > 2 ? [/s$/] : [];
  // "Oboes d'amore" and "cors anglais" change their first word, and "petites flutes" both.
  return [
    ...endings.map((ending) => phrase.replace(ending, '')),
    phrase.replace(/s /, ' '),
    phrase.replace(/s\b/g, ''),
  ];
}

const namingOf = memoizeRecent((phrase): Naming | undefined => {
  const words = phrase.split(' ');
  const exact = byName().get(phrase);
  const instrument =
    exact ??
    singularsOf(phrase)
      .map((singular) => byName().get(singular))
      .find(Boolean);
  return instrument && { instrument, length: words.length, isPlural: !exact || ITALIAN_PLURAL.test(phrase) };
}, 20_000);

/** The name that a long word is one slip away from, or else the word. */
export const respelled = memoizeRecent((word): string => {
  if (word.length < SHORTEST_RESPELLED || namingOf(word)) return word;
  const isMeant = (name: string): boolean =>
    name.length >= SHORTEST_RESPELLED && Math.abs(name.length - word.length) < 2 && misspelling(word, name) <= 1;
  for (const name of byName().keys()) for (const form of [name, `${name}s`]) if (isMeant(form)) return form;
  return word;
}, 2000);

/** The longest name of an instrument that starts at this one of some folded words. */
export function namingAt(words: readonly string[], start: number): Naming | undefined {
  if (/^\d/.test(words[start] ?? '')) return undefined;
  for (let length = Math.min(LONGEST_NAME, words.length - start); length > 0; length--) {
    const naming = namingOf(words.slice(start, start + length).join(' '));
    if (naming) return naming;
  }
  return undefined;
}

/** All that some text names, in order. */
export function instrumentsIn(text: string): Instrument[] {
  const words = wordsOf(text);
  const found: Instrument[] = [];
  for (let at = 0; at < words.length; ) {
    const naming = namingAt(words, at);
    if (naming) found.push(naming.instrument);
    at += naming?.length ?? 1;
  }
  return found;
}

/** The instrument of which this text is a name, and no more. */
export function instrumentNamed(text: string): Instrument | undefined {
  const words = wordsOf(text);
  const naming = namingAt(words, 0);
  return naming?.length === words.length ? naming.instrument : undefined;
}
