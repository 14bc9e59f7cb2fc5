import { isPlaceholder, peopleIn, readCredit } from '../../composers/credit.js';
import { isFamousSurname, isOrdinaryWord } from '../../composers/known-names.js';
import { beginsAsPerson, invertedName, isEnsemble } from '../../composers/name-forms.js';
import type { Group } from '../../store/grouping.js';
import { spellingKey, wordsOf } from '../../text/fold.js';
import type { SourceRow } from '../source/source.js';

/** A column of the file, and what it holds. */
export interface SourceColumn {
  readonly header: string;
  /** Its first value; absent when it has none. */
  readonly example?: string;
  /** The share of the rows in which it has a value. */
  readonly filled: number;
  /** Some of its values, from all over the file. */
  readonly sample: readonly string[];
  readonly isHandedDown?: boolean;
}

/** Whether a folded surname is a composer's, in this library or anywhere. */
export type SurnameTest = (surname: string) => boolean;

const SAMPLED_ROWS = 400;
const LONGEST_SAMPLE = 200;
export const YEAR = /^(1[4-9]|20)\d\d(\.0)?$/;
export const NUMERIC = /^[\d\s.,:/-]+$/;

export function profileColumns(headers: readonly string[], rows: readonly SourceRow[]): SourceColumn[] {
  const counts: number[] = headers.map(() => 0);
  const samples: string[][] = [];
  const step = Math.ceil(rows.length / SAMPLED_ROWS);
  rows.forEach(({ cells }, index) => {
    for (let position = 0; position < cells.length; position++) {
      const cell = cells[position]?.trim();
      if (!cell) continue;
      counts[position] = (counts[position] ?? 0) + 1;
      samples[position] ??= [];
      if (index % step === 0 || counts[position] === 1) samples[position]?.push(cell.slice(0, LONGEST_SAMPLE));
    }
  });
  return Array.from(counts, (count = 0, position) => ({
    header: headers[position] ?? '',
    example: samples[position]?.[0],
    filled: count / Math.max(1, rows.length),
    sample: samples[position] ?? [],
  }));
}

/** The average over the values, where true counts as 1. */
export function shareOf(values: readonly string[], score: (value: string) => boolean | number): number {
  return values.reduce((sum, value) => sum + Number(score(value)), 0) / Math.max(1, values.length);
}

export function distinctShare(values: readonly string[]): number {
  return new Set(values).size / Math.max(1, values.length);
}

function surnameIn(name: string): string {
  return spellingKey((invertedName(name) ?? name).split(',')[0] ?? '');
}

export function knownSurnames(composers: readonly Group[]): SurnameTest {
  let own: ReadonlySet<string> | undefined;
  return (surname) => {
    own ??= new Set(composers.map(({ name }) => spellingKey(name.split(',')[0] ?? '')));
    return isFamousSurname(surname) || own.has(surname);
  };
}

function firstPersonIn(value: string): string {
  const { composers, arranger } = readCredit(value);
  return peopleIn(composers || arranger)[0] ?? '';
}

export function namesKnownComposer(value: string, isKnown: SurnameTest): boolean {
  const name = firstPersonIn(value);
  return !!name && (isKnown(surnameIn(name)) || /^(anon|trad)(\b|ymous|itional)/i.test(name));
}

function hasOrdinaryWord(value: string): boolean {
  return wordsOf(value).some((word) => word.length > 1 && isOrdinaryWord(word));
}

/** From 0 to 1: how much a value looks like a composer. */
export function nameLikeness(value: string, isKnown: SurnameTest): number {
  if (namesKnownComposer(value, isKnown)) return 1;
  const name = firstPersonIn(value);
  if (isPlaceholder(name)) return 0.3;
  const [surname = '', forenames] = name.split(/,\s*/);
  const isPlain = /^\p{Lu}[\p{L}\p{M}'’. -]*$/u.test(surname) && surname.split(' ').length <= 4;
  if (!isPlain) return 0;
  if (forenames && beginsAsPerson(forenames)) return 1;
  if (invertedName(name) && beginsAsPerson(name)) return 0.9;
  if (isEnsemble(name) && /(band|orchestra|choir|ensemble|singers)$/i.test(name)) return 0.6;
  if (hasOrdinaryWord(name)) return 0;
  if (forenames) return /^\p{Lu}\S*( \S+)?$/u.test(forenames) ? 0.8 : 0;
  return invertedName(name) ? 0.5 : /\s|\p{Lu}{2}/u.test(name) ? 0 : 0.3;
}

/** From 0 to 1: how much a column looks like the titles of a list. */
export function titleLikeness({ sample, filled }: SourceColumn, isKnown: SurnameTest): number {
  const isText = (value: string): boolean => /\p{L}{3}|\p{Lo}/u.test(value) && !/^https?:|^[SATB\s]+$/.test(value);
  const wordy = shareOf(sample, (value) => isText(value) && 1 - nameLikeness(value, isKnown) * 0.8);
  return filled * wordy * distinctShare(sample) ** 0.5 * (0.5 + shareOf(sample, hasOrdinaryWord) / 2);
}
