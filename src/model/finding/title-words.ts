import { termOf } from '../query/pattern-term.js';
import type { Query, TextTerm } from '../query/query.js';
import { NOTHING, wantedTerms } from '../query/query.js';
import { GAP, VALUE_END, VALUE_START } from '../query/word-pattern.js';
import type { Field } from '../tables/table.js';
import { LETTER } from '../text/fold.js';
import { NUMBER_WORD } from './numbers.js';
import { AT_WORD_END, all, anyOf, either, not, within } from './patterns.js';

const SMALL = anyOf('the an? of and in for der die das le la les l il el s'.split(' '));
/** What a title has besides its name: keys, catalogs and numbers. */
const INCIDENTAL = anyOf(
  `[a-z] [a-h]?[ie]s as [a-g]b flat sharp major minor maj min dur moll majeur mineur maggiore minore ${NUMBER_WORD} op opus
  posth kv bwv hwv rv hob woo wwv wab sz trv [ivx]+[ab]? two three four five six seven eight nine ten twelve string`.split(
    /\s+/,
  ),
);

/** Not after a word that is too long for an article. One short lookbehind keeps a pattern quick. */
const AFTER_ARTICLE = '(?<![a-z,]{4} )';

/** How much of a title some searched words make up. */
export class TitleWords {
  private readonly terms: readonly TextTerm[];
  private readonly any: string;

  constructor(
    queries: readonly Query[],
    private readonly title: Field,
  ) {
    const terms = queries.flatMap((query) => wantedTerms(within(query, [title])));
    this.terms = terms.flatMap((term) => (term.kind === 'text' && !term.isSlow ? term : []));
    this.any = anyOf(this.terms.map(({ pattern }) => pattern.source));
  }

  /** The title has no other word, but for small ones. */
  areAll(): Query {
    // Quick over a whole catalog, and leaves few titles to be tried one by one.
    const firstTwo = this.terms.map(({ pattern, clues, isWholeClue }) => {
      const rest = `(?=[a-z]{0,2}(?:${VALUE_END}|${GAP}*${anyOf([this.any, SMALL + AT_WORD_END])}))`;
      return termOf(`${AFTER_ARTICLE}(?:${pattern.source})${rest}`, [this.title], { clues, isWholeClue });
    });
    return all(either(...firstTwo), this.hasNoneBut(SMALL, '0-9'));
  }

  areAllButIncidental(): Query {
    return all(this.tried(this.any), this.hasNoneBut(anyOf([SMALL, INCIDENTAL]), ''));
  }

  begin(): Query {
    return this.tried(`${VALUE_START}${GAP}*(?:${SMALL}${GAP}+)?${this.any}`);
  }

  private tried(pattern: string): Query {
    return this.terms.length > 0 ? termOf(pattern, [this.title], { isSlow: true }) : NOTHING;
  }

  private hasNoneBut(allowed: string, digits: string): Query {
    return not(this.tried(`(?<![${LETTER}0-9])(?!${this.any}|${allowed}${AT_WORD_END})[${LETTER}${digits}]`));
  }
}
