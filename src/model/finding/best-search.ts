import { requireBarcodeField } from '../circulation/items/barcodes.js';
import { looseBarcodeTerm } from '../circulation/items/loose-barcodes.js';
import { composerOfVariant, NAMES, withVariants } from '../composers/variants.js';
import { queryFor, selectIn } from '../derived/select.js';
import { matches } from '../query/match.js';
import type { ParseOptions } from '../query/parse.js';
import { parseQuery } from '../query/parse.js';
import type { Query } from '../query/query.js';
import { isEverything, NOTHING, wantedTerms } from '../query/query.js';
import { valueTerm } from '../query/text-terms.js';
import { builtInRows } from '../store/built-in-tables.js';
import { keepingFirstRows, lazily } from '../store/rows-selection.js';
import type { Selection, Sort, Store } from '../store/store.js';
import { hasMoreThan } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import type { Field, Table } from '../tables/table.js';
import { COMPOSER, fieldNamed, RECORDS, requireField, titleField } from '../tables/table.js';
import { wordsOf } from '../text/fold.js';
import { ComposerWords } from './composer-words.js';
import { describeForgiven } from './forgiven.js';
import type { Repertoire } from './named-works.js';
import { namedRecords } from './named-works.js';
import { ownNicknames } from './nicknames.js';
import { all, either, wholeWords } from './patterns.js';
import { ranked } from './ranked-selection.js';
import type { Criterion } from './ranking.js';
import { criteriaFor } from './ranking.js';
import { ReadingTree } from './reading-tree.js';
import type { Context, Way } from './readings.js';
import { queryOf } from './readings.js';
import { isDoubtful, LENIENCIES, nearReadings } from './slips.js';
import { standardWorks, workOf } from './standard-works.js';

/** What a forgiving search found. */
export interface Found {
  readonly query: Query;
  /** The best match first, unless it is sorted. */
  readonly selection: Selection;
  /** Absent where nothing can have been forgiven. */
  readonly forgiveness?: Forgiveness;
}

export interface Forgiveness {
  /** What the exact search finds of it, in that search's order. */
  readonly exactRows: Selection;
  isExact(row: Row): boolean;
  /** A few words on what was forgiven in these rows, if anything was. */
  describe(rows: readonly Row[]): string | undefined;
}

export interface BestOptions extends Pick<ParseOptions, 'forgiving'> {
  readonly sort?: Sort;
  readonly signal?: AbortSignal;
}

/** One way to read the words, and what it finds. */
interface Attempt {
  readonly way: Way;
  readonly query: Query;
  readonly matching: Selection;
  criteria(): Criterion[];
}

/** Shorter, it is more likely a year or a work's number. */
const SHORTEST_SCAN = 5;
/** Nobody types more than this from memory, and the ranking's patterns grow with the square of the words. */
const MOST_FORGIVEN = 16;
const LONGEST_FORGIVEN = 200;

/** The terms for a search that may be a scanned barcode: the barcode itself, and those that it loosely fits. */
function scanIn(text: string, table: Table): { readonly own?: Query; readonly loose: Query } | undefined {
  const loose = looseBarcodeTerm(text, table);
  const own =
    loose && !/\s/.test(text) && text.length >= SHORTEST_SCAN
      ? valueTerm(text, [requireBarcodeField(table)])
      : undefined;
  return loose && { loose, own: own?.kind === 'text' ? { ...own, isSlow: true } : undefined };
}

async function repertoireOf(store: Store, table: Table, variants: readonly Row[]): Promise<Repertoire | undefined> {
  if (table.name !== RECORDS) return undefined;
  const own = (await ownNicknames(store)).map((row) =>
    workOf(
      composerOfVariant(variants, valueIn(row, COMPOSER)) ?? valueIn(row, COMPOSER),
      [valueIn(row, 'nickname')],
      [valueIn(row, 'work')],
    ),
  );
  return {
    works: own.concat(standardWorks()),
    composers: ComposerWords.of(await store.groups('composer')),
    composerField: requireField(table, COMPOSER),
    title: titleField(table),
  };
}

function contextOf(table: Table, repertoire: Repertoire | undefined, text: string): Context {
  return {
    title: titleField(table),
    composer: repertoire?.composerField,
    alikeComposers(word, fields) {
      const isSought = repertoire && (fields?.includes(repertoire.composerField) ?? true);
      if (!isSought) return [];
      const { composers, composerField } = repertoire;
      const alike = composers.alike(word);
      return [
        ...(alike.length > 0 ? [wholeWords(alike, [composerField])] : []),
        ...composers.withInitials(word, wordsOf(text)).map((name) => valueTerm(name, [composerField])),
      ];
    },
  };
}

/** "grade 3" is the field Grade, where there is one, or those very words. "number 5" is a work's number. */
function withFieldsNamed(table: Table, text: string): string {
  if (/["“”/():]/.test(text)) return text;
  return text.replace(/(?<!\S)(\p{L}+) +(\d+(?:\.\d)?)(?!\S)/gu, (both, word: string, value: string) => {
    const name = fieldNamed(table, word)?.name;
    return name && ![COMPOSER, 'title', 'number'].includes(name) ? `(${name}:${value} OR "${both}")` : both;
  });
}

/** Searches forgivingly. Each word becomes its other readings, and the stores find those as they find any terms. */
export async function searchBest(
  store: Store,
  table: Table,
  typed: string,
  { sort, signal, forgiving }: BestOptions = {},
): Promise<Found> {
  const text = withFieldsNamed(table, typed);
  const exact = await queryFor(store, table, text, { forgiving });
  const plainly = (query: Query): Selection => selectIn(store, table, { query, sort }, signal);
  const select = (query: Query): Selection => {
    const selection = plainly(query);
    return selection.hasMoreThan ? selection : keepingFirstRows(selection);
  };
  if (isEverything(exact) || text.length > LONGEST_FORGIVEN || wantedTerms(exact).length > MOST_FORGIVEN)
    return { query: exact, selection: plainly(exact) };
  const scan = scanIn(text, table);
  // A record's own barcode needs no forgiving, which on a server would read every row.
  if (scan?.own && (await hasMoreThan(select(all(exact, scan.own)), 0)))
    return { query: exact, selection: ranked(table, select, exact, sort ? [] : [{ query: scan.own }]) };

  const variants = table.name === RECORDS ? await builtInRows(store, NAMES) : [];
  const repertoire = await repertoireOf(store, table, variants);
  const tree = new ReadingTree(exact, contextOf(table, repertoire, text));
  const attempt = (way: Way, allowsSlips: boolean, surer?: Query): Attempt => {
    const named = repertoire && namedRecords(tree, repertoire, way, allowsSlips);
    const query = either(tree.with(way), named?.all ?? NOTHING);
    const criteria = (): Criterion[] => [...(surer ? [{ query: surer }] : []), ...criteriaFor(tree, table, named, way)];
    return { way, query, criteria, matching: select(query) };
  };
  let found = attempt(queryOf, false);
  if (scan && !(await hasMoreThan(found.matching, 0)))
    found = attempt((word) => either(queryOf(word), scan.loose), false);
  for (const leniency of LENIENCIES) {
    if (await hasMoreThan(found.matching, leniency.upTo)) break;
    const hasMatches = await hasMoreThan(found.matching, 0);
    const doubtful = tree.words.filter((word) => isDoubtful(word, leniency, hasMatches));
    if (doubtful.length === 0) continue;
    const vocabulary = await store.words(table.name, signal, true);
    const near = new Map(doubtful.map((word) => [word, nearReadings(word, tree.words, vocabulary, leniency)]));
    found = attempt(
      (word) => either(queryOf(word), near.get(word) ?? NOTHING),
      !hasMatches,
      hasMatches ? found.query : undefined,
    );
  }

  const { way, query, criteria, matching } = found;
  const holds = (term: Query, row: Row): boolean => matches(withVariants(term, variants), row);
  const isRanked = !sort && (await hasMoreThan(matching, 1));
  return {
    query,
    selection: isRanked ? ranked(table, select, query, withVariantsIn(criteria(), variants), matching) : matching,
    forgiveness: {
      exactRows: lazily(() => plainly(all(exact, query))),
      isExact: (row) => holds(exact, row),
      describe: (rows) => describeForgiven(tree, way, table, rows, holds),
    },
  };
}

/** A store adds the recorded variants of names by itself, and rows that are ranked here must be judged alike. */
function withVariantsIn(criteria: readonly Criterion[], variants: readonly Row[]): Criterion[] {
  const expanded = new Map<Criterion, Criterion>();
  for (const each of criteria)
    expanded.set(each, {
      ...each,
      query: withVariants(each.query, variants),
      needs: each.needs?.flatMap((needed) => expanded.get(needed) ?? []),
    });
  return [...expanded.values()];
}

/** Words as the forgiving search reads them, short of near spellings, which take a pass over the whole catalog. */
export async function forgivingQuery(table: Table, words: string, field?: Field): Promise<Query> {
  const text = words.replace(/["“”„«»():<>=/]|(?<!\S)-/g, ' ');
  const exact = await parseQuery(field ? `${field.name}:(${text})` : text, table, { forgiving: true });
  return new ReadingTree(exact, contextOf(table, undefined, text)).with(queryOf);
}
