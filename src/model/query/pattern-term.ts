import { memoizeRecent } from '../memoize.js';
import type { Field } from '../tables/table.js';
import type { TextTerm } from './query.js';

type Hints = Pick<TextTerm, 'clues' | 'isWholeClue' | 'stem' | 'isSlow'>;

/** Each key of a search has most of the patterns of the one before, and compiling them costs more than running them. */
export const compile = memoizeRecent((pattern) => new RegExp(pattern, 'g'), 500);

/** A term from a pattern over folded text, the same for names as for other values. */
export function termOf(pattern: string, fields?: readonly Field[], hints: Hints = {}): TextTerm {
  const compiled = compile(pattern);
  return { kind: 'text', fields, pattern: compiled, namePattern: compiled, ...hints };
}
