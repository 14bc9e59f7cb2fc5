import { termOf } from '../query/pattern-term.js';
import { combine, type Query, type Span } from '../query/query.js';
import { clueIn, literalPattern } from '../query/word-pattern.js';
import { GROUPINGS } from '../store/grouping.js';
import type { Field } from '../tables/table.js';
import { typedKey, typeOf } from '../tables/values.js';
import { fold, wordsOfFolded } from '../text/fold.js';
import type { NamedField } from './named-fields.js';

// Which values a cell holds, and which of them are the same.

function holdsSeveral({ name }: Field): boolean {
  return /^performer\d*$/.test(name);
}

/** None for an empty cell. */
export function valuesInCell(field: Field, cell: string): string[] {
  const names = holdsSeveral(field) ? GROUPINGS.performer.namesIn(cell) : [];
  const whole = cell.trim();
  return names.length > 0 || !whole ? names : [whole];
}

/** Equal for values that count as one. A sharp, and the break between two numbers, are more than punctuation. */
export function valueKey(field: Field, value: string): string {
  const type = typeOf(field);
  const folded = fold(value).trim();
  const typed =
    type.sql || field.choices
      ? typedKey(field, field.choices || type.comparison === 'value' ? value : folded)
      : undefined;
  if (typed !== undefined) return `=${type.keyForm?.(folded) ?? typed}`;
  const words = wordsOfFolded(folded.replace(/\b([a-g])#/g, '$1 sharp'));
  return words.join(' ').replace(/(?<!\d) | (?!\d)/g, '') || (value && `'${folded || value}`);
}

function spellingTerm({ field, columns }: NamedField, folded: string): Query {
  const inside = holdsSeveral(field) && !folded.includes(';') ? '[^|\\n;]' : '[^|\\n]';
  const pattern = `(?<!${inside})[ \\t\\r]*${literalPattern(folded)}[ \\t\\r]*(?!${inside})`;
  const clue = clueIn(wordsOfFolded(folded).sort((a, b) => b.length - a.length));
  return termOf(pattern, columns, { clues: clue === undefined ? undefined : [clue] });
}

/** The rows that hold one of the spellings of a value. */
export function holdingTerm(named: NamedField, spellings: readonly string[]): Query {
  const { field, columns: fields } = named;
  const [first = ''] = spellings;
  if (!first) return { kind: 'empty', fields };
  if (fold(first).trim()) {
    const folded = new Set(spellings.map((spelling) => fold(spelling).trim()));
    return combine(
      'or',
      Array.from(folded, (spelling) => spellingTerm(named, spelling)),
    );
  }
  // Symbols such as stars all fold to spaces.
  const find = (cell: string): Span | undefined =>
    valuesInCell(field, cell).includes(first) ? { start: 0, end: cell.length } : undefined;
  return { kind: 'regex', fields, find };
}
