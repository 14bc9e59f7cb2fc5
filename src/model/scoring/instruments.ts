import { wordsOf } from '../text/fold.js';
import { INSTRUMENT_LIST } from './instrument-list.js';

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
const ITALIAN_PLURAL = /^(?!timpani|tympani|ci$)\w{3,}i\b|^(trombe|arpe|viole|tuben|\w*horner)$/;
let index: Map<string, Instrument> | undefined;

function byName(): Map<string, Instrument> {
  if (index) return index;
  index = new Map();
  let kind: Kind = 'other';
  let family = '';
  for (const [order, line] of INSTRUMENT_LIST.trim().split('\n').entries()) {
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

function singularsOf(words: readonly string[]): string[] {
  const phrase = words.join(' ');
  const endings = phrase.length > 4 ? [/s$/, /es$/, /n$/, /en$/, /e$/] : phrase.length > 2 ? [/s$/] : [];
  // "Oboes d'amore" and "cors anglais" change their first word, and "petites flutes" both.
  return [
    ...endings.map((ending) => phrase.replace(ending, '')),
    phrase.replace(/s /, ' '),
    phrase.replace(/s\b/g, ''),
  ];
}

/** The longest name of an instrument that starts at this one of some folded words. */
export function namingAt(words: readonly string[], start: number): Naming | undefined {
  for (let length = Math.min(LONGEST_NAME, words.length - start); length > 0; length--) {
    const phrase = words.slice(start, start + length);
    const exact = byName().get(phrase.join(' '));
    if (exact) return { instrument: exact, length, isPlural: ITALIAN_PLURAL.test(phrase.join(' ')) };
    for (const singular of singularsOf(phrase)) {
      const instrument = byName().get(singular);
      if (instrument) return { instrument, length, isPlural: true };
    }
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
