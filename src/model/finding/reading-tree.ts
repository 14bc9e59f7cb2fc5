import type { Query, TextTerm } from '../query/query.js';
import { EVERYTHING } from '../query/query.js';
import type { Field } from '../tables/table.js';
import { typeOf } from '../tables/values.js';
import { withCodes } from './codes.js';
import { isSmallWord } from './glossary.js';
import { NUMBER_WORD } from './numbers.js';
import { all, either } from './patterns.js';
import type { Context, Reading, Way } from './readings.js';
import { readWord, withNeighbours } from './readings.js';

const NUMBER_WORD_ALONE = new RegExp(`^${NUMBER_WORD}$`);

/** A search, and the readings of its plain words. What is quoted, negated or compared has none, and stays exact. */
export class ReadingTree {
  private readonly readings = new Map<Query, Reading | 'dropped'>();

  constructor(
    readonly exact: Query,
    private readonly context: Context,
  ) {
    this.read(exact.kind === 'and' ? exact : { kind: 'and', parts: [exact] });
  }

  private read(query: Query): void {
    if (!('parts' in query)) return;
    const isPlain = (part: Query): part is TextTerm =>
      part.kind === 'text' && !!part.words && (part.fields?.every(isProse) ?? true);
    const own = query.parts.filter(isPlain).map((term) => readWord(term, this.context));
    const readings =
      query.kind === 'and' ? withCodes(withNeighbours(own, this.context)) : own.flatMap((each) => withCodes([each]));
    const isSmall = ({ typed: { words = [] } }: Reading, index: number): boolean =>
      words.length === 1 &&
      (isSmallWord(words[0] ?? '') || (NUMBER_WORD_ALONE.test(words[0] ?? '') && !!readings[index + 1]?.number));
    // A lone letter after "in" is a key, and a search for nothing but small words means them.
    const isKey = ({ typed }: Reading, index: number): boolean =>
      /^[a-g]$/.test(typed.words?.[0] ?? '') && readings[index - 1]?.typed.words?.[0] === 'in';
    const mayDrop = query.kind === 'and' && !readings.every(isSmall);
    for (const [index, reading] of readings.entries())
      this.readings.set(
        reading.typed,
        mayDrop && isSmall(reading, index) && !isKey(reading, index) ? 'dropped' : reading,
      );
    for (const part of query.parts) this.read(part);
  }

  get words(): Reading[] {
    return [...this.readings.values()].filter((reading) => reading !== 'dropped');
  }

  get dropped(): TextTerm[] {
    return [...this.readings].flatMap(([term, reading]) => (reading === 'dropped' ? (term as TextTerm) : []));
  }

  /** The words that every match must have. */
  get required(): Reading[] {
    const parts = this.exact.kind === 'and' ? this.exact.parts : [this.exact];
    return this.words.filter(({ typed }) => parts.includes(typed));
  }

  /** The search with each word read in one way. `otherwise` is for the parts that are no plain words. */
  with(way: Way, otherwise: (part: Query) => Query = (part) => part, query = this.exact): Query {
    const reading = this.readings.get(query);
    if (reading) return reading === 'dropped' ? EVERYTHING : way(reading);
    if (!('parts' in query)) return otherwise(query);
    return (query.kind === 'and' ? all : either)(...query.parts.map((part) => this.with(way, otherwise, part)));
  }
}

function isProse(field: Field): boolean {
  return typeOf(field).comparison === 'prose' && !field.unique;
}
