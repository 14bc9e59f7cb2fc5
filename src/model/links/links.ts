import { presentBuiltIn } from '../store/built-in-tables.js';
import type { Change } from '../store/change-set.js';
import type { Digest, Store } from '../store/store.js';
import { allRows, isReadable } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { composerName, sameRow, shownRow, titleOf, valueIn } from '../tables/row.js';
import type { Field, Table } from '../tables/table.js';
import { COMPOSER, declareField, fieldOfKind, shelfField } from '../tables/table.js';
import { spellingKey } from '../text/fold.js';
import { quoted } from '../text/wording.js';

/**
 * The lasting identity of a record that other rows refer to: an id, and the record as it was last known. A loan or a
 * part needs one only while its record has no barcode or has gone, and `item` is then the barcode that it still has.
 */
export const LINKS: Table = {
  name: 'record_links',
  fields: [
    declareField('id', { key: true, width: 8 }),
    // Another program took away a `missing` record, and may have rewritten an `unclear` one. Empty while it is there.
    declareField('state', { type: 'choice', choices: ['deleted', 'missing', 'unclear'], width: 8 }),
    ...[COMPOSER, 'title', 'arranger', 'barcode', 'location', 'publisher', 'duration', 'forces', 'values', 'item'].map(
      (name) => declareField(name),
    ),
  ],
};

export function isLinkTable(name: string): boolean {
  return name.endsWith(LINKS.name);
}

/** Without the fields' names and order, so that a change of fields leaves it as it is. */
export function valuesKey({ [COMPOSER]: composer = '', ...others }: Row): string {
  return JSON.stringify([spellingKey(composer), ...Object.values(others).filter(Boolean).sort()]);
}

/** How many of the link's last known values the record has, as a share of them. */
export function likeness(link: Row, record: Row): number {
  const valuesIn = (key: string): string[] => key.match(/"(?:[^"\\]|\\.)*"/g) ?? [];
  const [known, present] = [valuesIn(valueIn(link, 'values')), valuesIn(valuesKey(record))];
  return known.filter((value) => present.includes(value)).length / known.length;
}

export function forcesFields(catalog: Table): (Field | undefined)[] {
  return [fieldOfKind(catalog, 'voicing'), fieldOfKind(catalog, 'scoring')];
}

export function forcesOf(catalog: Table, record: Row): string {
  const forces = forcesFields(catalog).map((field) => valueIn(record, field?.name ?? ''));
  return forces.some(Boolean) ? forces.map(spellingKey).join('/') : '';
}

/** A voicing or scoring that only one of the two gives is no difference. */
export function areOtherForces(one = '', other = ''): boolean {
  const others = other.split('/');
  return one.split('/').some((each, index) => each && others[index] && each !== others[index]);
}

/** What a link keeps of its record. */
export function lastKnown(catalog: Table, record: Row): Row {
  return {
    [COMPOSER]: composerName(record),
    title: titleOf(catalog, record),
    arranger: valueIn(record, 'arranger'),
    barcode: valueIn(record, 'barcode'),
    location: valueIn(record, shelfField(catalog)?.name ?? ''),
    publisher: valueIn(record, 'publisher'),
    duration: valueIn(record, fieldOfKind(catalog, 'duration')?.name ?? ''),
    forces: forcesOf(catalog, record),
    values: valuesKey(record),
  };
}

/** `"Gloria" (Vivaldi)`. */
export function describeLink(link: Row): string {
  return `${quoted(valueIn(link, 'title'))} (${link[COMPOSER]})`;
}

const LINKS_BY_ID: Digest<ReadonlyMap<string, Row>> = {
  async read(store, { name }) {
    const links = await allRows(store.select({ table: name, isUnordered: true }));
    return new Map(links.map((link) => [valueIn(link, 'id'), link]));
  },
  follow: () => undefined,
};

/** By id. Where they cannot be read, rows go by the names that they keep. */
export async function storedLinks(store: Store): Promise<ReadonlyMap<string, Row>> {
  const overview = await store.overview();
  const table = presentBuiltIn(overview, LINKS);
  return table && isReadable(overview, table.name) ? store.digestOf(table.name, LINKS_BY_ID) : new Map();
}

/** The changes as a person sees them, without the links and the hidden values. */
export function shownChanges(changes: readonly Change[]): Change[] {
  return changes.flatMap((change) => {
    const [before, after] = [change.before, change.after].map((row) => row && shownRow(row));
    if (isLinkTable(change.table)) return [];
    if (before === change.before && after === change.after) return change;
    return sameRow(before, after) ? [] : { ...change, before, after };
  });
}
