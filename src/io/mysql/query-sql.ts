import { escape as literal } from 'mysql2';
import { rangeBound, valueTest } from '../../model/query/match.js';
import type { Query, RangeTerm, Term, TextTerm } from '../../model/query/query.js';
import { isNumber } from '../../model/query/word-pattern.js';
import { COMPOSER, type Field } from '../../model/tables/table.js';
import { EMPTY_SORT_KEY, isNumeric } from '../../model/tables/values.js';
import { NUMBER } from '../../model/text/filing-order.js';
import type { Columns } from '../text/cells.js';
import { linesMatching } from '../text/search/matching-lines.js';
import { foldedNamesOf } from '../text/search/search-cache.js';
import type { ServerComposer } from './server-composers.js';
import { keyBytes, sortKeySql } from './server-tables.js';
import { INDEX_KINDS, nameDigest, wordIndexKey } from './stored-row.js';

/** A server's regular expressions have a size limit. A longer one is matched here instead. */
const LONGEST_PATTERN = 6000;

function namedBy({ namePattern }: TextTerm, composers: readonly ServerComposer[]): ServerComposer[] {
  return linesMatching(foldedNamesOf(composers), 0, namePattern).flatMap((line) => composers[line] ?? []);
}

function startsWith(sql: string, start: Buffer): string {
  return `${sql} >= ${literal(start)} AND ${sql} < ${literal(Buffer.concat([start, Buffer.from([0xff])]))}`;
}

/** Selects the ids of the rows that have one of the clues. */
function withWords(clues: readonly string[]): string {
  const numbers = clues.filter(isNumber).map(wordIndexKey);
  const marked = [
    ...(numbers.length > 0 ? [`mark IN (${literal(numbers)})`] : []),
    ...clues.flatMap((clue) => (isNumber(clue) ? [] : startsWith('mark', wordIndexKey(clue)))),
  ];
  return `SELECT row_id AS id FROM musiclib_marks WHERE kind = '${INDEX_KINDS.word}' AND (${marked.join(' OR ') || 'FALSE'})`;
}

/** Turns a search into SQL over the rows, `r`. What the server cannot decide it lets through, to be matched here. */
export class QuerySql {
  /** False once a term has been let through. */
  isExact = true;

  constructor(
    private readonly columns: Columns,
    private readonly composers: readonly ServerComposer[],
    private readonly skipsPatterns: boolean,
  ) {}

  where(query: Query, isWanted = true): string {
    if (query.kind === 'not') return `NOT (${this.where(query.part, !isWanted)})`;
    if ('parts' in query)
      return `(${query.parts.map((part) => this.where(part, isWanted)).join(` ${query.kind} `) || (query.kind === 'and' ? 'TRUE' : 'FALSE')})`;
    if (query.kind === 'row') return this.letThrough(isWanted);
    const cells = query.fields?.filter((field) => this.columns.positionOf(field.name) >= 0);
    const isTooCostly = query.kind === 'text' && (this.skipsPatterns || query.pattern.source.length > LONGEST_PATTERN);
    if (cells?.length !== 0 && (query.kind === 'regex' || isTooCostly)) return this.letThrough(isWanted);
    const tests =
      query.kind === 'text' && !cells
        ? [this.matching(query, '')]
        : (cells ?? []).map((field) => this.inField(query, field));
    const byComposer = this.byComposer(query);
    return `(${[...(byComposer ? [byComposer] : []), ...tests].join(query.kind === 'empty' ? ' AND ' : ' OR ')})`;
  }

  /** Ways to narrow the search on an index: each is some SELECTs of row ids that together cover every match. */
  narrowings(query: Query): string[][] {
    if (query.kind === 'and') return query.parts.flatMap((part) => this.narrowings(part));
    if (query.kind === 'or') {
      const each = query.parts.map((part) => this.narrowings(part)[0]);
      return each.length > 0 && each.every((selects) => selects !== undefined) ? [each.flat()] : [];
    }
    if (query.kind === 'row') return query.clues ? [[withWords(query.clues)]] : [];
    if (query.kind !== 'text') return [];
    const byComposer = this.byComposer(query);
    const ofComposers = byComposer ? [`SELECT r.id FROM musiclib_rows r WHERE ${byComposer}`] : [];
    if (query.fields?.every((field) => this.columns.positionOf(field.name) < 0)) return [ofComposers];
    return query.clues ? [[withWords(query.clues), ...ofComposers]] : [];
  }

  private letThrough(isWanted: boolean): string {
    this.isExact = false;
    return String(isWanted);
  }

  /** The list of composers is at hand, so their names are matched here. */
  private byComposer(term: Term): string | undefined {
    if (!this.columns.hasComposer || term.fields?.every(({ name }) => name !== COMPOSER)) return undefined;
    const test = valueTest(term, COMPOSER);
    const matching =
      term.kind === 'text' ? namedBy(term, this.composers) : this.composers.filter(({ name }) => test(name));
    return matching.length > 0 ? `r.composer IN (${literal(matching.map(({ name }) => nameDigest(name)))})` : 'FALSE';
  }

  private matching({ pattern }: TextTerm, lead: string): string {
    return `r.folded REGEXP ${literal(`${lead}(?:${pattern.source.replaceAll('\\x80-\\uffff', '\\x{80}-\\x{10ffff}')})`)}`;
  }

  private inField(term: Term, field: Field): string {
    const position = this.columns.positionOf(field.name);
    if (term.kind === 'text') return this.matching(term, `^(?:[^|]*+\\|){${position}}[^|]*?`);
    return term.kind === 'range'
      ? this.inRange(term, field, sortKeySql(position))
      : `${sortKeySql(position)} = '${EMPTY_SORT_KEY}'`;
  }

  private inRange({ from, to }: RangeTerm, field: Field, key: string): string {
    const [low = '', high] = [from, to].map((bound) => bound && rangeBound(field, bound));
    const numbersOnly = !isNumeric(field) && low.startsWith(NUMBER) && high === undefined;
    const end = Buffer.concat([keyBytes(`1${high ?? (numbersOnly ? NUMBER : '')}`), Buffer.from([0xff])]);
    return `(${key} >= ${literal(keyBytes(`1${low}`))} AND ${key} < ${literal(end)})`;
  }
}
