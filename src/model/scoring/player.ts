import type { Instrument } from './instruments.js';

/** One entry of a scoring, such as "2 oboes (2nd also English horn)". */
export interface Player {
  instrument: Instrument;
  /** Undefined where the text gives none, as in "flutes". */
  count: number | undefined;
  doublings: Instrument[];
  /** What may play in its place. */
  alternatives: Instrument[];
  isOptional?: boolean;
  isSolo?: boolean;
  /** A colon or a bracket follows, as in "Orchestra: 2 oboes". */
  isHeading?: boolean;
  /** Tells entries for one instrument apart: a key, a size, a place off stage. Without it, the second restates the first. */
  variant?: string;
}

export interface Scoring {
  readonly players: readonly Player[];
  /** The entries that were not understood. */
  readonly unknown: readonly string[];
}

export function playerOf(instrument: Instrument, count: number | undefined): Player {
  return { instrument, count, doublings: [], alternatives: [] };
}
