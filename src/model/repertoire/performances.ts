import { today } from '../circulation/loans.js';
import { groupBy } from '../multimap.js';
import { builtInAs, presentBuiltIn } from '../store/built-in-tables.js';
import type { Derivation, DerivedField } from '../store/derived-field.js';
import { always } from '../store/derived-field.js';
import type { Overview, Store } from '../store/store.js';
import { isReadable } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import { declareField } from '../tables/table.js';
import {
  allConcerts,
  CONCERTS,
  concertOf,
  dateOfConcert,
  entriesWhere,
  inDateOrder,
  isInterval,
  PROGRAMMES,
} from './tables.js';
import { keyOfEntry, Works } from './works.js';

/** One work in one concert. */
export interface Performance {
  readonly entry: Row;
  readonly concert: Row;
  readonly date: string;
}

const known = new WeakMap<object, Promise<Performances>>();

/** Every work of every programme, past and planned. */
export class Performances {
  private readonly byWork: ReadonlyMap<string, readonly Performance[]>;

  private constructor(
    private readonly works: Works,
    /** In date order. */
    readonly all: readonly Performance[],
  ) {
    this.byWork = groupBy(all, ({ entry }) => keyOfEntry(entry));
  }

  /** Read once for each revision of the library. */
  static of(store: Store): Promise<Performances> {
    const revision = store.revision as object;
    const reading = known.get(revision) ?? Performances.read(store);
    known.set(revision, reading);
    reading.catch(() => known.delete(revision));
    return reading;
  }

  private static async read(store: Store): Promise<Performances> {
    const overview = await store.overview();
    const areReadable = [CONCERTS, PROGRAMMES].every((table) => isReadable(overview, builtInAs(overview, table).name));
    const programmes = groupBy(areReadable ? await entriesWhere(store, []) : [], concertOf);
    const all = inDateOrder(areReadable ? await allConcerts(store) : []).flatMap((concert) => {
      const date = dateOfConcert(concert);
      const entries = (date && programmes.get(Number(concert.id))) || [];
      return entries.filter((entry) => !isInterval(entry)).map((entry) => ({ entry, concert, date }));
    });
    return new Performances(new Works(overview.catalog), all);
  }

  /** A work that comes twice in one concert counts once. */
  ofRecord(record: Row): Performance[] {
    const fitting =
      this.byWork.get(this.works.keyOf(record))?.filter(({ entry }) => this.works.isSameArrangement(entry, record)) ??
      [];
    return fitting.filter(({ concert }, index) => concert !== fitting[index - 1]?.concert);
  }

  derivation(usual: string, valueFor: (past: readonly Performance[]) => string): Derivation {
    if (this.all.length === 0) return always(usual);
    const { works } = this;
    const day = today();
    const values = new Map<string, string>();
    return {
      inputs: works.fields,
      usual,
      unusual: works.query(Array.from(this.byWork.values(), ([first]) => (first as Performance).entry)),
      valueFor: (record) => {
        const work = works.keyOf(record);
        if (!this.byWork.has(work)) return usual;
        const key = `${work}|${valueIn(record, 'arranger')}`;
        const value = values.get(key) ?? valueFor(this.ofRecord(record).filter(({ date }) => date <= day));
        values.set(key, value);
        return value;
      },
    };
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
