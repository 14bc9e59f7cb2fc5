import { termOf } from '../query/pattern-term.js';
import type { Query, TextTerm } from '../query/query.js';
import { wordTerms } from '../query/text-terms.js';
import { clueIn, isNumber, JOINER, numberPattern } from '../query/word-pattern.js';
import type { Field } from '../tables/table.js';
import { entryFor, isSmallWord, plainSpelling, singularsOf, splitCompound, termFor } from './glossary.js';
import { numberIn, numberTerms } from './numbers.js';
import { AT_WORD_END, all, either, wholeWords, within } from './patterns.js';

/** The ways to read one typed word. */
export interface Reading {
  /** As the exact search has it. */
  readonly typed: TextTerm;
  /** The same, without a possessive's ending. */
  readonly plain: Query;
  /** As the start of a word. */
  readonly start: Query;
  /** As a whole word. */
  readonly whole: Query;
  /** Whole words that mean the same. */
  readonly others: readonly Query[];
  /** A number, a key or a known term, to which no other word is near. */
  readonly isFixed: boolean;
  readonly number?: number;
  /** It names a form or an instrument. */
  readonly isForm?: boolean;
}

/** Which of a word's readings count. */
export type Way = (reading: Reading) => Query;

export interface Context {
  readonly title: Field;
  readonly composer?: Field;
  /** Composers whose names sound like a folded word. */
  alikeComposers(word: string, fields: readonly Field[] | undefined): Query[];
}

const VOICING = /^s*m*a*t*b+$|^s+a+t*$/;
const LEAST_FOR_UMLAUT = 5;
const MOST_UMLAUTS = 3;

export function queryOf({ start, others }: Reading): Query {
  return either(start, ...others);
}

export function wholeQueryOf({ whole, others }: Reading): Query {
  return either(whole, ...others);
}

/** Folding has made u of ü, which may be stored as ue. Only the first few places are tried, or they would be too many. */
function withUmlauts(word: string, left = MOST_UMLAUTS): string[] {
  const at = word.search(/[aou](?!e|$)/) + 1;
  if (at === 0 || left === 0) return [word];
  return withUmlauts(word.slice(at), left - 1).flatMap((rest) => [
    word.slice(0, at) + rest,
    `${word.slice(0, at)}e${rest}`,
  ]);
}

function spelledEitherWay(word: string, typed: TextTerm, { composer }: Context): Pick<Reading, 'start' | 'whole'> {
  if (!/^[a-z]+$/.test(word))
    return { start: typed, whole: termOf(`${typed.pattern.source}${AT_WORD_END}`, typed.fields) };
  let left = MOST_UMLAUTS;
  const letters = [...word].map((letter, index) =>
    /^[aou][^e]/.test(word.slice(index)) && left-- > 0 ? `${letter}e?` : letter,
  );
  const pattern = `(?<![a-z])${letters.join(JOINER)}`;
  const spellings = withUmlauts(word);
  const start = termOf(pattern, typed.fields, { clues: spellings, stem: `~${word}` });
  return {
    // A name is also found however it is spaced.
    start: either(start, ...(composer ? [within(typed, [composer])] : [])),
    whole: wholeWords(spellings, typed.fields, `~${word}$`),
  };
}

/** The singular, a plural that does not begin with the word, and ü for ue. */
function inflections(word: string, fields: TextTerm['fields']): Query[] {
  const forms = [word, ...singularsOf(word), ...(/..[^aeiou]y$/.test(word) ? [`${word.slice(0, -1)}ies`] : [])];
  const plain = word.length >= LEAST_FOR_UMLAUT ? forms.map(plainSpelling) : [];
  const others = [...new Set([...forms, ...plain])].filter((form) => form !== word);
  return others.length > 0 ? [wholeWords(others, fields)] : [];
}

function asNumber(number: number, { fields, words = [] }: TextTerm, { title }: Context): TextTerm[] {
  const inDigits = words.join() === String(number) ? [] : [termOf(numberPattern(String(number)), fields ?? [title])];
  return [...inDigits, ...numberTerms(number, fields ?? [title])];
}

function readEach(words: readonly string[], typed: TextTerm, context: Context): Reading[] {
  return words.flatMap((word) => wordTerms(word, typed.fields)).map((term) => readWord(term, context));
}

/** "rimsky-korsakoff" and "l'oiseau" also count word by word. "27/2" does not, lest it find 2 and 27 apart. */
function readChunk(typed: TextTerm, words: readonly string[], context: Context): Reading {
  const entry = entryFor(words.join(' '));
  const parts =
    words.filter(isNumber).length > 1
      ? []
      : readEach(
          words.filter((word) => !isSmallWord(word) && !/^n[or]s?$/.test(word)),
          typed,
          context,
        );
  const others = [
    ...(entry ? [termFor(entry, typed.fields)] : []),
    ...(parts.length > 0 && words.every((word) => word.length > 1 || !words.some(isNumber) || isNumber(word))
      ? [all(...parts.map(wholeQueryOf))]
      : []),
  ];
  const number = parts.find((part) => part.number)?.number;
  return { typed, plain: typed, start: typed, whole: typed, others, isFixed: !!entry || words.some(isNumber), number };
}

export function readWord(typed: TextTerm, context: Context): Reading {
  const { words = [], fields, isMusic } = typed;
  const exact = { typed, plain: typed, start: typed, whole: typed, others: [], isFixed: true };
  const [word = ''] = words;
  if (isMusic) return exact;
  const number = numberIn(words);
  if (number !== undefined) {
    const whole = words.length > 1 || isNumber(word) ? typed : wholeWords([word], fields);
    return { ...exact, whole, number, others: asNumber(number, typed, context) };
  }
  if (words.length === 2 && words[1] === 's') {
    const [owner] = readEach([word], typed, context);
    if (owner && !owner.number) return { ...owner, typed, others: [typed, ...owner.others] };
  }
  if (words.length > 1) return readChunk(typed, words, context);
  if (isNumber(word) || !clueIn(words)) return exact;

  const spelled = { ...exact, ...spelledEitherWay(word, typed, context) };
  const entry = entryFor(word);
  if (entry)
    return {
      ...spelled,
      others: [termFor(entry, fields)],
      isForm: entry.kind !== 'others',
    };
  const parts = readEach(splitCompound(word) ?? [], typed, context);
  const composers = [word, ...singularsOf(word)].flatMap((name) => context.alikeComposers(name, fields));
  return {
    ...spelled,
    others: [...inflections(word, fields), ...composers, ...(parts.length > 0 ? [all(...parts.map(queryOf))] : [])],
    isFixed: isSmallWord(word) || VOICING.test(word),
    isForm: parts.length > 0,
  };
}

/** What a word can mean together with its neighbours: "french horn", "twenty five", or "978 1 9999990". */
export function withNeighbours(readings: readonly Reading[], context: Context): Reading[] {
  const wordsAt = (index: number): readonly string[] =>
    readings[index]?.typed.isMusic ? [] : (readings[index]?.typed.words ?? []);
  return readings.map((reading, index) => {
    const { typed } = reading;
    // The first letter that is typed is no numeral.
    if (index === 0 && /^[ivx]$/.test(wordsAt(index).join())) return { ...reading, number: undefined, others: [] };
    // After a form, V is five, and not the start of Vivaldi.
    if (reading.number && /^[ivx]+$/.test(wordsAt(index).join()) && readings[index - 1]?.isForm)
      return { ...reading, start: reading.whole, plain: reading.whole };
    for (const first of [index - 1, index].filter((at) => wordsAt(at).length === 1 && wordsAt(at + 1).length === 1)) {
      const pair = [...wordsAt(first), ...wordsAt(first + 1)];
      const number = pair.some(isNumber) ? undefined : numberIn(pair);
      if (number) return { ...reading, number, others: asNumber(number, typed, context) };
      const entry = entryFor(pair.join(' '));
      // "english horn" is no horn.
      if (entry)
        return {
          ...reading,
          others: [termFor(entry, typed.fields)],
          isFixed: true,
          isForm: true,
        };
    }
    return reading;
  });
}
