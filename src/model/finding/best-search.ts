import { requireBarcodeField } from '../circulation/barcodes.js';
import { looseBarcodeTerm } from '../circulation/loose-barcodes.js';
import { NAMES, withVariants } from '../composers/variants.js';
import { matches } from '../query/match.js';
import type { ParseOptions } from '../query/parse.js';
import { parseQuery } from '../query/parse.js';
import type { Query } from '../query/query.js';
import { isEverything, NOTHING } from '../query/query.js';
import { valueTerm } from '../query/text-terms.js';
import { builtInRows } from '../store/built-in-tables.js';
import { lazily } from '../store/rows-selection.js';
import type { Selection, Sort, Store } from '../store/store.js';
import { hasMoreThan } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { COMPOSER, RECORDS, requireField, titleField } from '../tables/table.js';
import { ComposerWords } from './composer-words.js';
import { describeForgiven } from './forgiven.js';
import type { Repertoire } from './named-works.js';
import { namedRecords } from './named-works.js';
import { NearWords } from './near-words.js';
import { ownNicknames } from './nicknames.js';
import { all, either, wholeWords } from './patterns.js';
import { ranked } from './ranked-selection.js';
import type { Criterion } from './ranking.js';
import { criteriaFor } from './ranking.js';
import { ReadingTree } from './reading-tree.js';
import type { Context, Reading } from './readings.js';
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

const LONGEST_YEAR = 4;
const vocabularies = new WeakMap<object, NearWords>();

async function vocabularyOf(store: Store, table: Table, signal?: AbortSignal): Promise<NearWords> {
  const words = await store.words(table.name, signal);
  const vocabulary = vocabularies.get(words) ?? new NearWords(words.keys());
  vocabularies.set(words, vocabulary);
  return vocabulary;
}

async function repertoireOf(store: Store, table: Table): Promise<Repertoire | undefined> {
  if (table.name !== RECORDS) return undefined;
  const own = (await ownNicknames(store)).map((row) =>
    workOf(valueIn(row, COMPOSER), [valueIn(row, 'nickname')], [valueIn(row, 'work')]),
  );
  return {
    works: own.concat(standardWorks()),
    composers: ComposerWords.of(await store.groups('composer')),
    composerField: requireField(table, COMPOSER),
    title: titleField(table),
  };
}

function contextOf(table: Table, repertoire: Repertoire | undefined): Context {
  return {
    title: titleField(table),
    alikeComposers(word, fields) {
      const isSought = repertoire && (fields?.includes(repertoire.composerField) ?? true);
      const alike = isSought ? repertoire.composers.alike(word) : [];
      return repertoire && alike.length > 0 ? [wholeWords(alike, [repertoire.composerField])] : [];
    },
  };
}

/** Searches forgivingly. Each word becomes its other readings, and the stores find those as they find any terms. */
export async function searchBest(
  store: Store,
  table: Table,
  text: string,
  { sort, signal, forgiving }: BestOptions = {},
): Promise<Found> {
  const exact = await parseQuery(text, table, { forgiving });
  const variants = table.name === RECORDS ? await builtInRows(store, NAMES) : [];
  const select = (query: Query): Selection => store.select({ table: table.name, query, sort }, signal);
  if (isEverything(exact)) return { query: exact, selection: select(exact) };
  const scanned = looseBarcodeTerm(text, table);
  const barcode = scanned && valueTerm(text, [requireBarcodeField(table)]);
  // A scan that is a record's own barcode needs no forgiving, which on a server would read every row.
  if (barcode && text.length > LONGEST_YEAR && (await hasMoreThan(select(barcode), 0)))
    return { query: exact, selection: ranked(table, select, exact, sort ? [] : [{ query: barcode }]) };
  const repertoire = await repertoireOf(store, table);
  const tree = new ReadingTree(exact, contextOf(table, repertoire));

  const reading = (way: (word: Reading) => Query, allowsSlips: boolean): { query: Query; criteria: Criterion[] } => {
    const named = repertoire && namedRecords(tree, repertoire, way, allowsSlips);
    const criteria = sort ? [] : [...(barcode ? [{ query: barcode }] : []), ...criteriaFor(tree, table, named, way)];
    return {
      query: either(tree.with(way), named?.all ?? NOTHING, scanned ?? NOTHING),
      criteria: withVariantsIn(criteria, variants),
    };
  };
  let way = queryOf;
  let { query, criteria } = reading(way, false);
  let unranked = select(query);
  let selection = ranked(table, select, query, criteria, unranked);
  for (const leniency of LENIENCIES) {
    if (await hasMoreThan(unranked, leniency.upTo)) break;
    const hasMatches = await hasMoreThan(unranked, 0);
    const doubtful = tree.words.filter((word) => isDoubtful(word, leniency, hasMatches));
    if (doubtful.length === 0) continue;
    const vocabulary = await vocabularyOf(store, table, signal);
    const near = new Map(doubtful.map((word) => [word, nearReadings(word, vocabulary, leniency)]));
    way = (word) => either(queryOf(word), near.get(word) ?? NOTHING);
    const wider = reading(way, !hasMatches);
    criteria = sort || !hasMatches ? wider.criteria : [{ query: withVariants(query, variants) }, ...wider.criteria];
    query = wider.query;
    unranked = select(query);
    selection = ranked(table, select, query, criteria, unranked);
  }
  const holds = (term: Query, row: Row): boolean => matches(withVariants(term, variants), row);
  const forgiveness: Forgiveness = {
    exactRows: lazily(() => select(all(exact, query))),
    isExact: (row) => holds(exact, row),
    describe: (rows) => describeForgiven(tree, (word) => either(way(word), scanned ?? NOTHING), table, rows, holds),
  };
  return { query, selection, forgiveness };
}

/** A store adds the recorded variants of names by itself, and rows that are ranked here must be judged alike. */
function withVariantsIn(criteria: readonly Criterion[], variants: readonly Row[]): Criterion[] {
  const expanded = new Map<Criterion | undefined, Criterion>();
  for (const each of criteria)
    expanded.set(each, {
      query: withVariants(each.query, variants),
      needs: each.needs && (expanded.get(each.needs) ?? each.needs),
    });
  return [...expanded.values()];
}
