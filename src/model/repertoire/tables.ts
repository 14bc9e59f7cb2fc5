import type { Query } from '../query/query.js';
import { Refusal } from '../refusal.js';
import { builtInAs, builtInRows, presentBuiltIn } from '../store/built-in-tables.js';
import type { Store } from '../store/store.js';
import { allRows } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { COMPOSER, declareField, requireField } from '../tables/table.js';
import { parseDate, storedForm } from '../text/dates.js';
import { compareKeys } from '../text/filing-order.js';
import { spokenDate } from '../text/spoken-dates.js';
import { listed, quoted } from '../text/wording.js';

export const CONCERTS: Table = {
  name: 'concerts',
  fields: [
    declareField('id', { type: 'int', key: true, width: 5 }),
    declareField('date', { type: 'date', required: true, width: 10 }),
    declareField('title', { required: true, width: 36 }),
    declareField('venue', { width: 24 }),
  ],
};

/**
 * A row for each entry of a programme. It names its work as the catalog does, and the barcode and shelf mark say which
 * of several copies. A duration here comes before the record's.
 */
export const PROGRAMMES: Table = {
  name: 'programmes',
  fields: [
    declareField('concert', { type: 'int', key: true, width: 7 }),
    declareField('position', { type: 'int', key: true, width: 8 }),
    declareField(COMPOSER, { width: 24 }),
    declareField('title', { required: true, width: 40 }),
    declareField('arranger'),
    declareField('publisher'),
    declareField('duration', { width: 8 }),
    declareField('barcode', { width: 10 }),
    declareField('location', { label: 'Shelf mark', width: 12 }),
    // Empty for an entry that came as text, and stands for any record of that name.
    declareField('kind', { type: 'choice', choices: ['record', 'deleted', 'interval'], width: 8 }),
  ],
};

export function isInterval(entry: Row): boolean {
  return entry.kind === 'interval';
}

/** An id as a number, so that 07 is 7. */
export function concertOf(entry: Row | undefined): number {
  return Number(entry?.concert);
}

export async function allConcerts(store: Store): Promise<Row[]> {
  return builtInRows(store, builtInAs(await store.overview(), CONCERTS));
}

/** By concert and position. `test` may read the `fields`. */
export async function entriesWhere(
  store: Store,
  fields: readonly string[],
  test?: (entry: Row) => boolean,
): Promise<Row[]> {
  const table = presentBuiltIn(await store.overview(), PROGRAMMES);
  if (!table) return [];
  const query: Query | undefined = test && {
    kind: 'row',
    fields: fields.map((name) => requireField(table, name)),
    test,
  };
  return allRows(store.select({ table: table.name, query }));
}

export function entriesOf(store: Store, concert: Row): Promise<Row[]> {
  return entriesWhere(store, ['concert'], (entry) => concertOf(entry) === Number(concert.id));
}

/** `"Carols" (2026-12-24)`. */
export function describeConcert(concert: Row): string {
  return `${quoted(valueIn(concert, 'title'))} (${concert.date})`;
}

/** As it is stored, even where another program has written it otherwise. Empty for no date. */
export function dateOfConcert(concert: Row): string {
  const date = valueIn(concert, 'date');
  return /^\d{4}-\d\d-\d\d$/.test(date) ? date : (storedForm(parseDate(date)) ?? '');
}

export function inDateOrder(concerts: readonly Row[]): Row[] {
  return concerts.toSorted((a, b) => compareKeys(dateOfConcert(a), dateOfConcert(b)) || Number(a.id) - Number(b.id));
}

/** By its id, or by a date that has one concert. */
export async function requireConcert(store: Store, given: string): Promise<Row> {
  const concerts = await allConcerts(store);
  const date = /^\d{1,7}$/.test(given.trim())
    ? undefined
    : (spokenDate(given, 'concert') ?? storedForm(parseDate(given)));
  const found = concerts.filter((concert) =>
    date ? dateOfConcert(concert) === date : Number(concert.id) === Number(given),
  );
  const [only, other] = found;
  if (other)
    throw new Refusal(
      `${date} has ${found.length} concerts: ${listed(
        found.map(({ id, title }) => `${id}, ${title}`),
        6,
        '; ',
      )}. Give the id of one.`,
    );
  if (!only)
    throw new Refusal(
      `There is no concert ${date ? `on ${date}` : quoted(given)}. Give an id or a date from the list of concerts.`,
    );
  return only;
}
