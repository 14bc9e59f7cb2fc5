import { RUN, type Section } from '../section.js';
import type { RunFlags } from './run-flags.js';

// What every kind of scan works on and gives back.

export interface Run {
  readonly section: Section;
  /** The section's place in the file. */
  readonly position: number;
  /** See `runId`. */
  readonly id: number;
  readonly number: number;
  /** Its folded text. */
  folded(): string;
}

export interface Scan {
  /** Returns the matching records, among the candidates or else the whole run. Records are numbered within the section. */
  (run: Run, candidates?: readonly number[]): readonly number[];
  /** Where earlier searches have shown that nothing matches. */
  readonly ruledOut?: RunFlags;
}

export const NONE: readonly number[] = [];

export function recordsIn({ section, number }: Run): number[] {
  const records: number[] = [];
  for (let record = number * RUN, end = Math.min(section.count, record + RUN); record < end; record++)
    records.push(record);
  return records;
}

/** The records that are, or are not, among `others`. Both lists ascend. */
export function sift(records: readonly number[], others: readonly number[], among: boolean): number[] {
  let next = 0;
  return records.filter((record) => {
    while (next < others.length && (others[next] as number) < record) next++;
    return (others[next] === record) === among;
  });
}
