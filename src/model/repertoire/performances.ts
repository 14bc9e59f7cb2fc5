import { today } from '../circulation/loans.js';
import { forcesFields, storedLinks } from '../links/links.js';
import { memoizeRecent } from '../memoize.js';
import { groupBy } from '../multimap.js';
import { presentBuiltIn } from '../store/built-in-tables.js';
import type { Derivation, DerivedField } from '../store/derived-field.js';
import { always } from '../store/derived-field.js';
import type { Digest, Overview, Store } from '../store/store.js';
import { allRows, isReadable } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { LINK, valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { COMPOSER, declareField, titleField } from '../tables/table.js';
import { compareKeys } from '../text/filing-order.js';
import { piecesOf } from './programme.js';
import { CONCERTS, concertOf, dateOfConcert, isInterval, PROGRAMMES } from './tables.js';
import { keyOfEntry, linkOfEntry, Works } from './works.js';

/** One work in one concert. */
export interface Performance {
  readonly entry: Row;
  readonly concert: Row;
  readonly date: string;
}

/** The rows of a table by a key. Reading them is most of the cost of a search on performances, so they are not sorted. */
function rowsBy<Key>(keyOf: (row: Row) => Key): Digest<ReadonlyMap<Key, readonly Row[]>> {
  return {
    read: async (store, { name }) => groupBy(await allRows(store.select({ table: name, isUnordered: true })), keyOf),
    follow: () => undefined,
  };
}

const MOST_COMPOSERS = 200;
const CONCERTS_BY_ID = rowsBy(({ id }) => Number(id));
const ENTRIES_BY_WORK = rowsBy(keyOfEntry);

const LATEST = new WeakMap<Store, { readonly revision: unknown; readonly performances: Performances }>();

/** From its link. An entry that version 0.2 made has none, and its record is looked up. */
async function forcesOfEntries(store: Store, entries: readonly Row[]): Promise<Map<Row, string | undefined>> {
  if (forcesFields((await store.overview()).catalog).every((field) => !field)) return new Map();
  const links = await storedLinks(store);
  const linked = entries.map((entry) => ({
    entry,
    forces: linkOfEntry(entry, links.get(valueIn(entry, LINK)))?.forces,
  }));
  const others = await piecesOf(
    store,
    entries.filter((entry) => entry.kind === 'record' && !entry[LINK]),
  );
  return new Map([...linked, ...others].flatMap(({ entry, forces }) => (forces ? [[entry, forces]] : [])));
}

/** Every work of every programme, past and planned. */
export class Performances {
  private constructor(
    private readonly works: Works,
    private readonly concerts: ReadonlyMap<number, readonly Row[]>,
    private readonly byWork: ReadonlyMap<string, readonly Row[]>,
    private readonly forces: ReadonlyMap<Row, string | undefined>,
  ) {}

  static async of(store: Store): Promise<Performances> {
    const { revision } = store;
    const known = LATEST.get(store);
    const performances = known && known.revision === revision ? known.performances : await Performances.read(store);
    LATEST.set(store, { revision, performances });
    return performances;
  }

  private static async read(store: Store): Promise<Performances> {
    const overview = await store.overview();
    const read = async <Key>(
      builtIn: Table,
      digest: Digest<ReadonlyMap<Key, readonly Row[]>>,
    ): Promise<ReadonlyMap<Key, readonly Row[]>> => {
      const table = presentBuiltIn(overview, builtIn);
      return table && isReadable(overview, table.name) ? store.digestOf(table.name, digest) : new Map();
    };
    const byWork = await read(PROGRAMMES, ENTRIES_BY_WORK);
    const forces = await forcesOfEntries(store, [...byWork.values()].flat());
    return new Performances(new Works(overview.catalog), await read(CONCERTS, CONCERTS_BY_ID), byWork, forces);
  }

  /** In date order. */
  get all(): Performance[] {
    return this.inDateOrder([...this.byWork.values()].flat());
  }

  /** In date order. A work that comes twice in one concert counts once. */
  ofRecord(record: Row): Performance[] {
    const entries = this.byWork.get(this.works.keyOf(record)) ?? [];
    const fitting = this.inDateOrder(
      entries.filter((entry) => this.works.isSameWork(entry, record, this.forces.get(entry))),
    );
    return fitting.filter(({ concert }, index) => concert !== fitting[index - 1]?.concert);
  }

  derivation(usual: string, valueFor: (past: readonly Performance[]) => string): Derivation {
    if (this.byWork.size === 0) return always(usual);
    const { works, byWork } = this;
    const day = today();
    const forces = this.forces.size > 0 ? forcesFields(works.catalog).filter((field) => !!field) : [];
    const title = titleField(works.catalog).name;
    const workedOut = (record: Row): string =>
      byWork.has(works.keyOf(record)) ? valueFor(this.ofRecord(record).filter(({ date }) => date <= day)) : usual;
    // By the names as they are written, since folding them again for each record would be most of the work.
    const values = memoizeRecent(() => new Map<string, string>(), MOST_COMPOSERS);
    return {
      inputs: [...works.fields, ...forces],
      usual,
      unusual: works.query(Array.from(byWork.values(), ([first = {}]) => first)),
      valueFor: (record) => {
        const known = values(valueIn(record, COMPOSER));
        let key = record.arranger ? `${record[title]}\n${record.arranger}` : valueIn(record, title);
        for (const { name } of forces) key += `\t${record[name]}`;
        let value = known.get(key);
        if (value === undefined) {
          value = workedOut(record);
          known.set(key, value);
        }
        return value;
      },
    };
  }

  private inDateOrder(entries: readonly Row[]): Performance[] {
    const performances: Performance[] = [];
    for (const entry of entries) {
      const concert = isInterval(entry) ? undefined : this.concerts.get(concertOf(entry))?.[0];
      const date = concert && dateOfConcert(concert);
      if (date) performances.push({ entry, concert, date });
    }
    return performances.sort(
      (a, b) =>
        compareKeys(a.date, b.date) ||
        concertOf(a.entry) - concertOf(b.entry) ||
        Number(a.entry.position) - Number(b.entry.position),
    );
  }
}

export function hasConcerts(overview: Overview): boolean {
  return !!presentBuiltIn(overview, CONCERTS);
}

export const PERFORMED: DerivedField = {
  field: declareField('performed', { type: 'date', width: 10 }),
  isEmptyLeast: true,
  isInUse: hasConcerts,
  derive: async (store) => (await Performances.of(store)).derivation('', (past) => past.at(-1)?.date ?? ''),
};

export const PERFORMANCES: DerivedField = {
  field: declareField('performances', { type: 'int', width: 5 }),
  isInUse: hasConcerts,
  derive: async (store) => (await Performances.of(store)).derivation('0', (past) => String(past.length)),
};
