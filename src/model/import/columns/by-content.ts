import {
  distinctShare,
  nameLikeness,
  namesKnownComposer,
  type SourceColumn,
  type SurnameTest,
  shareOf,
  titleLikeness,
  YEAR,
} from './profile.js';
import { headerWords } from './synonyms.js';

/** Columns with their positions. */
export type Candidates = readonly (readonly [number, SourceColumn])[];

export interface Guess {
  readonly position: number;
  /** Another column is about as likely, or the evidence is thin. */
  readonly isDoubtful: boolean;
}

const CLEAR_LEAD = 0.1;
const UNTELLING_HEADER =
  /^(names?|nom|navn|namn|naam|nombre|nome|by|group|sheet|who)?$|\b(musi[ck]|(sub)?heading|category|parent name)\b/;
/** What a column with no header is, where nearly all its values are so. */
const SHAPES: readonly { readonly meaning: string; readonly shape: RegExp; readonly isUnique?: boolean }[] = [
  { meaning: 'year', shape: YEAR },
  { meaning: 'barcode', shape: /^\d{8,14}$/, isUnique: true },
  { meaning: 'duration', shape: /^\d{1,3}(:\d\d){1,2}$/ },
  { meaning: 'voicing', shape: /^(?=[SATB]{2})S*A*T*B*\b|^(unison|\d[- ]part)\b/i },
  { meaning: 'location', shape: /^\p{Lu}\p{L}{0,4}[ .-]?\d{1,4}([ ./-]+\w{1,5}){0,3}$/u, isUnique: true },
];

function best(candidates: Candidates, score: (column: SourceColumn) => number, enough: number): Guess | undefined {
  const [first, second] = candidates
    .map(([position, column]) => ({ position, score: score(column) }))
    .sort((a, b) => b.score - a.score);
  if (!first || first.score <= 0) return undefined;
  const isClose = !!second && first.score - second.score < CLEAR_LEAD;
  return { position: first.position, isDoubtful: first.score < enough || isClose };
}

/** A header that says something else, such as "Donor", gives way only to names that are known as composers'. */
export function guessComposer(candidates: Candidates, isKnown: SurnameTest): Guess | undefined {
  const score = ({ header, sample, filled }: SourceColumn): number => {
    const known = shareOf(sample, (value) => namesKnownComposer(value, isKnown));
    if (known < 0.4 && !UNTELLING_HEADER.test(headerWords(header).join(' '))) return 0;
    const likeness = shareOf(sample, (value) => nameLikeness(value, isKnown));
    // Composers repeat, and titles hardly do.
    const repeats = likeness >= 0.45 ? (1 - distinctShare(sample)) / 2 : 0;
    return likeness < 0.3 ? 0 : (likeness + known / 2 + repeats) * Math.min(1, 0.5 + filled);
  };
  return best(candidates, score, 0.45);
}

export function guessTitle(candidates: Candidates, isKnown: SurnameTest): Guess | undefined {
  // In a row or two, any text is as varied as titles are.
  const isShort = candidates.every(([, { sample }]) => sample.length < 3);
  const own = candidates.filter(([, { isHandedDown }]) => !isHandedDown);
  return best(own, (column) => titleLikeness(column, isKnown), isShort ? 0.45 : 0.28);
}

export function meaningByShape({ sample }: SourceColumn): string | undefined {
  return SHAPES.find(
    ({ shape, isUnique }) =>
      shareOf(sample, (value) => shape.test(value)) >= 0.8 && (!isUnique || distinctShare(sample) >= 0.8),
  )?.meaning;
}
