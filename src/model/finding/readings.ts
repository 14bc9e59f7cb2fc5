import type { Query, TextTerm } from '../query/query.js';
import { wordTerms } from '../query/text-terms.js';
import { clueIn, isNumber } from '../query/word-pattern.js';
import type { Field } from '../tables/table.js';
import { entryFor, isSmallWord, plainSpelling, singularsOf, splitCompound } from './glossary.js';
import { numberIn, numberPatterns } from './numbers.js';
import { AT_WORD_END, all, anyOf, either, termOf, wholeWords } from './patterns.js';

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

export interface Context {
  readonly title: Field;
  /** Composers whose names sound like a folded word. */
  alikeComposers(word: string, fields: readonly Field[] | undefined): Query[];
}

const VOICING = /^s*m*a*t*b+$|^s+a+t*$/;
const JOINER = "[-'`.]?";
const LEAST_FOR_UMLAUT = 5;
const MOST_UMLAUTS = 3;

export function queryOf({ start, others }: Reading): Query {
  return either(start, ...others);
}

export function wholeQueryOf({ whole, others }: Reading): Query {
  return either(whole, ...others);
}

/** Folding has made u of ü, which may be stored as ue. The first few places give an index enough clues. */
function umlautClues(word: string, left = MOST_UMLAUTS): string[] {
  const at = word.search(/[aou](?!e|$)/) + 1;
  if (at === 0) return [word];
  if (left === 0) return [word.slice(0, at)];
  return umlautClues(word.slice(at), left - 1).flatMap((rest) => [
    word.slice(0, at) + rest,
    `${word.slice(0, at)}e${rest}`,
  ]);
}

function spelledEitherWay(word: string, typed: TextTerm): Pick<Reading, 'start' | 'whole'> {
  if (!/^[a-z]+$/.test(word))
    return { start: typed, whole: termOf(`${typed.pattern.source}${AT_WORD_END}`, typed.fields) };
  const letters = [...word].map((letter, index) => (/^[aou][^e]/.test(word.slice(index)) ? `${letter}e?` : letter));
  const pattern = `(?<![a-z])${letters.join(JOINER)}`;
  const clues = umlautClues(word);
  const start = termOf(pattern, typed.fields, { clues, stem: `~${word}` });
  return {
    start: { ...start, namePattern: new RegExp(`${pattern}|${typed.namePattern.source}`, 'g') },
    whole: termOf(pattern + AT_WORD_END, typed.fields, { clues, stem: `~${word}$` }),
  };
}

/** The singular, a plural that does not begin with the word, and ü for ue. */
function inflections(word: string, fields: TextTerm['fields']): Query[] {
  const forms = [word, ...singularsOf(word), ...(/..[^aeiou]y$/.test(word) ? [`${word.slice(0, -1)}ies`] : [])];
  const plain = word.length >= LEAST_FOR_UMLAUT ? forms.map(plainSpelling) : [];
  const others = [...new Set([...forms, ...plain])].filter((form) => form !== word);
  return others.length > 0 ? [wholeWords(others, fields)] : [];
}

export function numberTerm(number: number, typed: TextTerm, { title }: Context): TextTerm {
  return termOf(anyOf(numberPatterns(number)), typed.fields ?? [title]);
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
    ...(entry ? [termOf(entry.pattern, typed.fields, { clues: entry.clues })] : []),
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
    return { ...exact, whole, number, others: [numberTerm(number, typed, context)] };
  }
  if (words.length === 2 && words[1] === 's') {
    const [owner] = readEach([word], typed, context);
    if (owner && !owner.number) return { ...owner, typed, others: [typed, ...owner.others] };
  }
  if (words.length > 1) return readChunk(typed, words, context);
  if (isNumber(word) || !clueIn(words)) return exact;

  const spelled = { ...exact, ...spelledEitherWay(word, typed) };
  const entry = entryFor(word);
  if (entry)
    return {
      ...spelled,
      others: [termOf(entry.pattern, fields, { clues: entry.clues })],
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
    // After a form, V is five, and not the start of Vivaldi.
    if (reading.number && /^[ivx]+$/.test(wordsAt(index).join()) && readings[index - 1]?.isForm)
      return { ...reading, start: reading.whole, plain: reading.whole };
    for (const first of [index - 1, index].filter((at) => wordsAt(at).length === 1 && wordsAt(at + 1).length === 1)) {
      const pair = [...wordsAt(first), ...wordsAt(first + 1)];
      const number = pair.some(isNumber) ? undefined : numberIn(pair);
      if (number) return { ...reading, number, others: [numberTerm(number, typed, context)] };
      const entry = entryFor(pair.join(' '));
      // "english horn" is no horn.
      if (entry)
        return {
          ...reading,
          others: [termOf(entry.pattern, typed.fields, { clues: entry.clues })],
          isFixed: true,
          isForm: true,
        };
    }
    return reading;
  });
}
