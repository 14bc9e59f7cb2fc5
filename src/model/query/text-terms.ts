import type { Field } from '../tables/table.js';
import { isNumeric, typedKey, typeOf } from '../tables/values.js';
import { fold, LETTER, wordsOfFolded } from '../text/fold.js';
import { type Recognized, recognizeKey } from './musical-key.js';
import { compile } from './pattern-term.js';
import type { Span, Term, TextTerm } from './query.js';
import {
  clueIn,
  GAP,
  isNumber,
  literalPattern,
  VALUE_END,
  VALUE_START,
  type WordRules,
  wordsPattern,
} from './word-pattern.js';
import { recognizeWorkNumber } from './work-number.js';

/** One thing that a search asks for: a key or work number, or words that were typed without a space between them. */
interface Unit {
  readonly music?: Recognized;
  readonly words: readonly string[];
}

type Fields = readonly Field[] | undefined;

const LEADING_GAP = new RegExp(`^${GAP}+`);
const CHUNK = new RegExp(`^[${LETTER}0-9]+(?:[^${LETTER}0-9 ]+[${LETTER}0-9]+)*`);
const WORD = new RegExp(`^(?:[${LETTER}]+|[0-9]+)`);
/** "de la rue" finds Delarue. */
const MOST_NAME_PARTS = 3;

function unitsOf(text: string, plain: RegExp): Unit[] {
  const units: Unit[] = [];
  for (let rest = fold(text).replace(LEADING_GAP, ''); rest; rest = rest.replace(LEADING_GAP, '')) {
    const music = recognizeKey(rest) ?? recognizeWorkNumber(rest, units.at(-1)?.words.at(-1));
    const length = music?.length ?? plain.exec(rest)?.[0].length ?? 1;
    units.push({ music, words: wordsOfFolded(rest.slice(0, length)) });
    rest = rest.slice(length);
  }
  return units;
}

function textTerm(fields: Fields, patternFor: (name: boolean) => string, span?: Span, first?: Unit): TextTerm {
  const pattern = compile(patternFor(false));
  const namePattern = compile(patternFor(true));
  const clue = first && !first.music ? clueIn(first.words) : undefined;
  return {
    kind: 'text',
    fields,
    pattern,
    namePattern,
    span,
    clues: clue === undefined ? first?.music?.clues : [clue],
  };
}

/** Each way to read the unit at `index` as part of one name together with the plain words around it. */
function namesAround(units: readonly Unit[], index: number): string[] {
  const names: string[] = [];
  for (let first = Math.max(0, index - MOST_NAME_PARTS + 1); first <= index; first++) {
    for (let last = index; last < Math.min(units.length, first + MOST_NAME_PARTS); last++) {
      const run = units.slice(first, last + 1);
      const words = run.flatMap((unit) => unit.words);
      if (first === last || !(run.some((unit) => unit.music) || words.some(isNumber))) {
        names.push(wordsPattern(words, { open: true, name: true }));
      }
    }
  }
  return names;
}

/** One term for each word, key and work number in the text. */
export function wordTerms(text: string, fields?: Fields, span?: Span): TextTerm[] {
  const units = unitsOf(text, CHUNK);
  return units.map(({ music, words }, index) => {
    const patternFor = (name: boolean): string => {
      const asWord = name ? namesAround(units, index).join('|') : wordsPattern(words, { open: true });
      if (!music) return asWord;
      return music.orWord ? `${music.pattern}|${asWord}` : music.pattern;
    };
    const stem = !music && words.length === 1 && !words.some(isNumber) ? words[0] : undefined;
    return {
      ...textTerm(fields, patternFor, span, { music, words }),
      stem,
      guard: music?.guard,
      words,
      isMusic: !!music,
    };
  });
}

function sequencePattern(units: readonly Unit[], rules: WordRules): string {
  const patterns: string[] = [];
  let words: string[] = [];
  for (const unit of units) {
    if (unit.music) {
      if (words.length > 0) patterns.push(wordsPattern(words, { ...rules, open: false }));
      patterns.push(
        unit.music.orWord ? `(?:${unit.music.pattern}|${wordsPattern(unit.words, rules)})` : unit.music.pattern,
      );
      words = [];
    } else words.push(...unit.words);
  }
  if (words.length > 0) patterns.push(wordsPattern(words, rules));
  return patterns.join(`${GAP}*`);
}

/** The words in that order. When `open`, the last may be unfinished. */
export function phraseTerms(text: string, fields: Fields, open: boolean, span?: Span): TextTerm[] {
  const units = unitsOf(text, WORD);
  return units.length === 0 ? [] : [textTerm(fields, (name) => sequencePattern(units, { open, name }), span, units[0])];
}

function literalTerm(text: string, fields: readonly Field[]): TextTerm {
  const literal = fold(text.trim()).replace(/[^ ]/g, '\\$&');
  return textTerm(fields, () => `${VALUE_START} *${literal} *(?![^|\\n])`);
}

/** The whole value. */
export function valueTerm(text: string, fields: readonly Field[], span?: Span): Term {
  if (!text.trim()) return { kind: 'empty', fields };
  // A shelf mark or a barcode only looks like a work number: K 12 is not KV 12.
  const isCode = fields.some((field) => field.unique || field.key || typeOf(field).comparison !== 'prose');
  const words = wordsOfFolded(fold(text));
  if (words.length === 0) return literalTerm(text, fields);
  const units = isCode ? [{ words }] : unitsOf(text, WORD);
  const isSigned = fields.every(isNumeric);
  const lead = isSigned ? ` *${text.trim().startsWith('-') ? '-' : '\\+?'}` : `${GAP}*`;
  const body = (name: boolean): string => sequencePattern(units, { name, exactNumbers: true });
  return textTerm(fields, (name) => VALUE_START + lead + body(name) + VALUE_END, span, units[0]);
}

/** Values that begin with the text. */
export function startTerm(text: string, field: Field): TextTerm {
  const start = literalPattern(fold(text));
  const first = /^[a-z]/.test(start) ? { words: wordsOfFolded(fold(text)) } : undefined;
  return { ...textTerm([field], () => VALUE_START + start, undefined, first), stem: `|${start}` };
}

/** Equal for texts that a search takes to be the same, whatever their spelling of keys and work numbers. */
export function meaningOf(text: string): string {
  const units = unitsOf(text, WORD).map(({ music, words }) =>
    music && !music.orWord ? `<${music.pattern}>` : words.join(' '),
  );
  return (
    units
      .join(' ')
      .replace(/(?<!\d) | (?!\d)/g, '')
      .replace(/(?:nr|number|no)(?=\d)/g, 'no') || text.trim()
  );
}

/** Rows that may clash with this value in a key or unique field. A whole-number key goes by value: 007 is 7. */
export function clashTerm(value: string, field: Field): Term {
  return field.key && typeOf(field).keyForm && typedKey(field, value) !== undefined
    ? { kind: 'range', fields: [field], from: value, to: value }
    : valueTerm(value, [field]);
}
