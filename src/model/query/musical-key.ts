import { LATIN_END, LATIN_START } from './word-pattern.js';

type Accidental = 'natural' | 'sharp' | 'flat';
type Mode = 'major' | 'minor';

interface Pitch {
  /** As English and the Romance languages write it. */
  readonly common: string;
  readonly german: string;
  readonly accidental: Accidental;
}

const SPACE = '[-. ]';
const SOLFEGE = { c: 'do|ut', d: 're', e: 'mi', f: 'fa', g: 'sol', a: 'la', b: 'si' } as const;
const SIGNS: Readonly<Record<Accidental, string>> = {
  natural: `(?:${SPACE}+natural)?`,
  sharp: `(?: ?#(?![0-9])|${SPACE}*(?:sharp|diese|dieze|diesis|sostenido))`,
  flat: `(?:b|${SPACE}*(?:flat|bemolle|bemol))`,
};
const MODES: Readonly<Record<Mode, { readonly common: string; readonly german: string }>> = {
  major: { common: 'major|majeur|maggiore|mayor|maj|magg', german: 'dur' },
  minor: { common: 'minore|minor|mineur|menor|min', german: 'moll' },
};
/** German B is B-flat, and English B is H. */
const IRREGULAR_GERMAN: Readonly<Record<string, string>> = {
  'b natural': 'h',
  'b sharp': 'his',
  'b flat': 'b',
  'a flat': 'as',
  'e flat': 'es',
};
const GERMAN_ENDINGS: Readonly<Record<Accidental, string>> = { natural: '', sharp: 'is', flat: 'es' };

const PITCHES: readonly Pitch[] = Object.entries(SOLFEGE).flatMap(([letter, syllables]) =>
  (['natural', 'sharp', 'flat'] as const).map((accidental) => ({
    accidental,
    common: `(?:${letter}|${syllables})${SIGNS[accidental]}`,
    german: IRREGULAR_GERMAN[`${letter} ${accidental}`] ?? letter + GERMAN_ENDINGS[accidental],
  })),
);

function keyPattern({ common, german }: Pitch, mode: Mode): string {
  // A space must follow a letter, or the name Amin would be A minor.
  const inCommon = `${common}(?:${SPACE}+|(?<=#))(?:${MODES[mode].common})`;
  return `${LATIN_START}(?:${inCommon}|${german}${SPACE}*${MODES[mode].german})${LATIN_END}`;
}

function pitchPattern({ common, german }: Pitch): string {
  // "as", "es" and "b" are notes only before Dur or Moll.
  return `${LATIN_START}(?:${common}(?:(?<=#)|${LATIN_END})|${german}(?=${SPACE}*(?:dur|moll)${LATIN_END}))`;
}

/** Something that a search names in one spelling, with the pattern of all its spellings. */
export interface Recognized {
  /** How much of the folded search text it takes. */
  readonly length: number;
  readonly pattern: string;
  /** It could as well be the start of an ordinary word, as "bb" is of "BBC". */
  readonly orWord?: boolean;
  /** See `TextTerm`. */
  readonly guard?: string;
  readonly clues?: readonly string[];
}

const ANY_MODE = /maj|magg|mayor|min|menor|dur|moll/;
const ANY_PITCH = /^(?:[a-g]|do|ut|re|mi|fa|sol|la|si)(?: ?#|b|[-. ]*(?:sharp|flat|die|sost|bemol))/;

/** Tries each pattern at the start of the text. They are compiled when first needed, as most searches name no key. */
function recognizer(patternsOf: () => string[]): (folded: string) => Recognized | undefined {
  let compiled: { pattern: string; atStart: RegExp }[] | undefined;
  return (folded) => {
    compiled ??= patternsOf().map((pattern) => ({ pattern, atStart: new RegExp(`^${pattern}`) }));
    for (const { pattern, atStart } of compiled) {
      const found = atStart.exec(folded);
      if (found) return { length: found[0].length, pattern };
    }
    return undefined;
  };
}

const keyAtStart = recognizer(() =>
  PITCHES.flatMap((pitch) => [keyPattern(pitch, 'major'), keyPattern(pitch, 'minor')]),
);
const pitchAtStart = recognizer(() => PITCHES.filter(({ accidental }) => accidental !== 'natural').map(pitchPattern));

/** The key ("cis-moll") or the sharp or flat note ("c#") with which folded search text begins. */
export function recognizeKey(folded: string): Recognized | undefined {
  const key = ANY_MODE.test(folded.slice(0, 40)) ? keyAtStart(folded) : undefined;
  if (key) return key;
  // Not des, dis or his, which are more often words.
  const word = /^(?:[cfg]is|[cg]es)(?![a-z])/.exec(folded)?.[0];
  const inGerman = PITCHES.find(({ german }) => german === word);
  if (word && inGerman) return { length: word.length, pattern: pitchPattern(inGerman), orWord: true };
  if (!ANY_PITCH.test(folded)) return undefined;
  const pitch = pitchAtStart(folded);
  return pitch && { ...pitch, orWord: /^[a-z]+$/.test(folded.slice(0, pitch.length)) };
}
