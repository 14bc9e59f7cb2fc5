import { memoize } from '../memoize.js';
import { valueTest } from '../query/match.js';
import type { ParseOptions } from '../query/parse.js';
import { parseQuery } from '../query/parse.js';
import type { Query, RowTerm } from '../query/query.js';
import { EVERYTHING } from '../query/query.js';
import type { Derivation, DerivedField } from '../store/derived-field.js';
import { lazily, oneAfterAnother, selectRows } from '../store/rows-selection.js';
import type { Selection, Sort, Store, Wanted } from '../store/store.js';
import { allRows, sortOf } from '../store/store.js';
import type { Row } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { requireField } from '../tables/table.js';
import { EMPTY_SORT_KEY, sortKey } from '../tables/values.js';
import { compareKeys, firstNotBefore } from '../text/filing-order.js';
import { derivedAmong, derivedFieldsOf, deriving, withDerivedFields } from './fields.js';

// The stores know nothing of derived fields. A term on one becomes a test of stored fields, and a sort is done here.

const MOST_REMEMBERED = 100_000;

/** The records whose value passes the test. */
function whereDerived({ inputs, valueFor, usual, unusual }: Derivation, test: (value: string) => boolean): Query {
  const passes = memoize(test, MOST_REMEMBERED);
  const isUsualWanted = passes(usual);
  const term: RowTerm = { kind: 'row', fields: inputs, test: (record) => passes(valueFor(record)) !== isUsualWanted };
  // Another test of each row would narrow nothing, but for its clues.
  const differing: Query =
    unusual.kind === 'row'
      ? {
          ...term,
          get clues() {
            return unusual.clues;
          },
        }
      : { kind: 'and', parts: [unusual, term] };
  return isUsualWanted ? { kind: 'not', part: differing } : differing;
}

async function resolved(
  store: Store,
  query: Query,
  derivations: Map<DerivedField, Promise<Derivation>>,
): Promise<Query> {
  if (query.kind === 'not') return { kind: 'not', part: await resolved(store, query.part, derivations) };
  if ('parts' in query)
    return {
      kind: query.kind,
      parts: await Promise.all(query.parts.map((part) => resolved(store, part, derivations))),
    };
  const [derived] = derivedAmong(query.fields ?? []);
  if (!derived || query.kind === 'row') return query;
  const derivation = derivations.get(derived) ?? derived.derive(store);
  derivations.set(derived, derivation);
  const test = valueTest(query, derived.field.name);
  const takesEmpty = !!derived.isEmptyLeast && query.kind === 'range' && query.from === undefined;
  return whereDerived(await derivation, (value) => test(value) || (takesEmpty && !value));
}

/** The query, with its terms on derived fields in a form that the stores take. */
export function onStoredFields(store: Store, query: Query): Promise<Query> {
  return resolved(store, query, new Map());
}

/** A typed search of one of the library's tables, as the stores take it. */
export async function queryFor(store: Store, table: Table, text: string, options?: ParseOptions): Promise<Query> {
  return onStoredFields(store, await parseQuery(text, withDerivedFields(table), options));
}

/** Only the records with an unusual value are read and sorted. The rest tie, and come from the store as they are needed. */
async function sortedBy(
  store: Store,
  { field, isEmptyLeast, derive }: DerivedField,
  { sort, query = EVERYTHING, ...wanted }: Wanted,
  signal?: AbortSignal,
): Promise<Selection> {
  const derivation = await derive(store);
  const { usual, valueFor } = derivation;
  const isUnusual = whereDerived(derivation, (value) => value !== usual);
  const among = (part: Query): Selection =>
    store.select({ ...wanted, query: { kind: 'and', parts: [query, part] } }, signal);
  const keyOf = memoize((value) => (isEmptyLeast && !value ? '' : sortKey(field, value)), MOST_REMEMBERED);
  const direction = sort?.descending ? -1 : 1;
  const order = (a: string, b: string): number =>
    Number(a === EMPTY_SORT_KEY) - Number(b === EMPTY_SORT_KEY) || direction * compareKeys(a, b);
  const keyed = (await allRows(among(isUnusual))).map((row) => ({ row, key: keyOf(valueFor(row)) }));
  keyed.sort((a, b) => order(a.key, b.key));
  const split = firstNotBefore(keyed, ({ key }) => order(key, keyOf(usual)) < 0);
  const { catalog } = await store.overview();
  const inMemory = (some: typeof keyed): Selection =>
    selectRows(
      catalog,
      some.map(({ row }) => row),
    );
  return oneAfterAnother(
    inMemory(keyed.slice(0, split)),
    oneAfterAnother(among({ kind: 'not', part: isUnusual }), inMemory(keyed.slice(split))),
  );
}

/** As `Store.select`, and also in the order of a derived field. */
export function selectIn(store: Store, table: Table, wanted: Omit<Wanted, 'table'>, signal?: AbortSignal): Selection {
  const derived = wanted.sort && derivedFieldsOf(table).find(({ field }) => field.name === wanted.sort?.field);
  return derived
    ? lazily(() => sortedBy(store, derived, wanted, signal))
    : store.select({ ...wanted, table: table.name }, signal);
}

/** The exact search, as the commands and the API are given it. */
export async function selectMatching(
  store: Store,
  table: Table,
  text: string,
  sort?: string,
  isLast?: boolean,
): Promise<Selection> {
  const order = sortOf(withDerivedFields(table), sort);
  return selectIn(store, table, { query: await queryFor(store, table, text), sort: order, isLast });
}

/** Rows that are at hand, in the order of any field. */
export async function sortedInMemory(store: Store, table: Table, rows: readonly Row[], sort: Sort): Promise<Selection> {
  const all = withDerivedFields(table);
  const derive = await deriving(store, [requireField(all, sort.field)]);
  const stored = new Map(rows.map((row) => [derive({ ...row }), row]));
  return selectRows(
    table,
    (await allRows(selectRows(all, [...stored.keys()], { sort }))).map((row) => stored.get(row) as Row),
  );
}
