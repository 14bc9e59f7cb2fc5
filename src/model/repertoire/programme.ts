import type { HandOutRequest } from '../circulation/hand-out.js';
import { handingOut } from '../circulation/hand-out.js';
import type { ItemState } from '../circulation/item-state.js';
import { itemStates } from '../circulation/item-state.js';
import { barcodeOf } from '../circulation/items/barcodes.js';
import { today, usualDueDate } from '../circulation/loans.js';
import { statusOf } from '../circulation/status.js';
import { forcesOf, storedLinks, valuesKey } from '../links/links.js';
import { groupBy } from '../multimap.js';
import { Refusal } from '../refusal.js';
import type { ChangeSet } from '../store/change-set.js';
import type { Store } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { LINK, valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { COMPOSER, declareField, fieldOfKind } from '../tables/table.js';
import { durationText, secondsIn } from '../tables/types/duration.js';
import { daysAfter } from '../text/dates.js';
import { counted, listed, quoted } from '../text/wording.js';
import {
  allConcerts,
  concertOf,
  dateOfConcert,
  describeConcert,
  entriesOf,
  entriesWhere,
  inDateOrder,
  isInterval,
} from './tables.js';
import { keyOfEntry, linkOfEntry, Works } from './works.js';

const DAYS_TO_RETURN = 7;

/** An entry of a programme, with what the catalog has for it. */
export interface Piece {
  readonly entry: Row;
  /** Absent for an interval, and for a work that the catalog has not. */
  readonly record?: Row;
  readonly seconds?: number;
  /** Its voicing and scoring, which tell it from other works of its name. */
  readonly forces?: string;
}

export async function piecesOf(store: Store, entries: readonly Row[]): Promise<Piece[]> {
  const { catalog } = await store.overview();
  const works = new Works(catalog);
  const records = await works.recordsFor(store, entries);
  const duration = fieldOfKind(catalog, 'duration')?.name ?? '';
  const links = await storedLinks(store);
  return entries.map((entry) => {
    const link = linkOfEntry(entry, links.get(valueIn(entry, LINK)));
    const namesakes = (!isInterval(entry) && records.get(keyOfEntry(entry))) || [];
    const likeliest = works.likeliest(entry, namesakes, link);
    const timed = likeliest.find((each) => valueIn(each, duration));
    const own = link && namesakes.find((each) => valuesKey(each) === link.values);
    const record = own ?? timed ?? likeliest[0];
    const time =
      valueIn(entry, 'duration') ||
      valueIn(record, duration) ||
      valueIn(timed, duration) ||
      valueIn(record ? {} : link, 'duration');
    const forces = link?.forces ?? (record && likeliest.length === 1 ? forcesOf(catalog, record) : '');
    return { entry, record, seconds: secondsIn(time), forces };
  });
}

export async function programmeOf(store: Store, concert: Row): Promise<Piece[]> {
  return piecesOf(store, await entriesOf(store, concert));
}

export function worksIn(pieces: readonly Piece[]): Piece[] {
  return pieces.filter(({ entry }) => !isInterval(entry));
}

/** With the intervals. Empty where no duration is known. */
export function totalOf(pieces: readonly Piece[]): string {
  const known = pieces.flatMap(({ seconds }) => seconds ?? []);
  return known.length > 0 ? durationText(known.reduce((sum, seconds) => sum + seconds)) : '';
}

/** "Running time: 1:12:30, with 20:00 of interval; 2 works have no duration". */
export function describeRunningTime(pieces: readonly Piece[]): string {
  const intervals = totalOf(pieces.filter(({ entry }) => isInterval(entry)));
  const unknown = worksIn(pieces).filter(({ seconds }) => seconds === undefined).length;
  const lacking = unknown > 0 ? `; ${counted(unknown, 'work has', 'works have')} no duration` : '';
  return `Running time: ${totalOf(pieces) || 'not known'}${intervals && `, with ${intervals} of interval`}${lacking}`;
}

export const PROGRAMME_LIST: Table = {
  name: 'programme',
  fields: [
    declareField('position', { label: 'No.', type: 'int', width: 3, key: true }),
    declareField(COMPOSER, { width: 24 }),
    declareField('title', { width: 36 }),
    declareField('duration', { type: 'duration', width: 8, key: true }),
  ],
};

/** A row of `PROGRAMME_LIST`. Positions count from 1 without gaps, whatever is stored. */
export function pieceRow({ entry, seconds }: Piece, index: number): Row {
  return {
    position: String(index + 1),
    [COMPOSER]: valueIn(entry, COMPOSER),
    title: valueIn(entry, 'title'),
    duration: seconds === undefined ? '' : durationText(seconds),
  };
}

export const CONCERT_LIST: Table = {
  name: 'list of concerts',
  fields: [
    declareField('id', { type: 'int', width: 5, key: true }),
    declareField('date', { type: 'date', width: 10, key: true }),
    declareField('title', { width: 36 }),
    declareField('works', { type: 'int', width: 5, key: true }),
    declareField('duration', { type: 'duration', width: 8, key: true }),
  ],
};

/** Each concert in date order, with the fields of `CONCERT_LIST` beside its own. */
export async function concertList(store: Store): Promise<{ concert: Row; row: Row }[]> {
  const entries = await entriesWhere(store, []);
  const isTimed = !!fieldOfKind((await store.overview()).catalog, 'duration');
  // Without durations, the catalog need not be read.
  const pieces = isTimed
    ? await piecesOf(store, entries)
    : entries.map((entry) => ({ entry, seconds: secondsIn(valueIn(entry, 'duration')) }));
  const programmes = groupBy<number, Piece>(pieces, ({ entry }) => concertOf(entry));
  return inDateOrder(await allConcerts(store)).map((concert) => {
    const programme = programmes.get(Number(concert.id)) ?? [];
    const { id = '', date = '', title = '' } = concert;
    return {
      concert,
      row: { id, date, title, works: String(worksIn(programme).length), duration: totalOf(programme) },
    };
  });
}

/** The items of the pieces that have a barcode, by `barcodeOf`. */
export function itemsOf(store: Store, pieces: readonly Piece[]): Promise<Map<string, ItemState>> {
  return itemStates(store, pieces.map(({ record }) => barcodeOf(record)).filter(Boolean));
}

/** What stands between a piece and its rehearsal, in a few words. Empty for nothing. */
export function describeWant({ entry, record }: Piece, items: ReadonlyMap<string, ItemState>): string {
  if (!record) return isInterval(entry) ? '' : 'not in the catalog';
  const item = items.get(barcodeOf(record));
  const missing = item?.missing.map(({ name }) => name) ?? [];
  return [item?.loans.length && statusOf(item), missing.length > 0 && `missing ${listed(missing, 6)}`]
    .filter(Boolean)
    .join(', ');
}

/** One part of each of the programme's sets for each member of a group. */
export async function handingOutProgramme(store: Store, concert: Row, request: HandOutRequest): Promise<ChangeSet> {
  const pieces = worksIn(await programmeOf(store, concert));
  const items = await itemsOf(store, pieces);
  const sets = [...items.values()].filter(({ isSet }) => isSet);
  if (sets.length === 0)
    throw new Refusal(
      `No work of ${describeConcert(concert)} is a set. Give its records a barcode, and several copies or named parts.`,
    );
  const changeSet = await handingOut(
    store,
    sets,
    `${counted(sets.length, 'set')} for ${describeConcert(concert)}`,
    request,
  );
  const others = pieces
    .filter(({ record }) => !items.get(barcodeOf(record))?.isSet)
    .map(({ entry }) => quoted(valueIn(entry, 'title')));
  return others.length > 0
    ? {
        ...changeSet,
        summary: `${changeSet.summary}; left out ${listed(others, 3)}, as a set needs a barcode and several copies or named parts`,
      }
    : changeSet;
}

/** A week after the concert, or the usual time if that has passed. */
export function dueAfter(concert: Row): string {
  const date = dateOfConcert(concert);
  return date >= today() ? daysAfter(date, DAYS_TO_RETURN) : usualDueDate();
}
