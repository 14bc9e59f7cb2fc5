import { BARCODE, barcodeOf } from '../circulation/items/barcodes.js';
import { shelfOf } from '../circulation/items/works.js';
import { areOtherForces, forcesOf } from '../links/links.js';
import { memoizeRecent } from '../memoize.js';
import { groupBy } from '../multimap.js';
import type { Query } from '../query/query.js';
import { valueTerm } from '../query/text-terms.js';
import { clueIn } from '../query/word-pattern.js';
import type { Store } from '../store/store.js';
import { allRows } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { composerName, UNKNOWN_COMPOSER, valueIn } from '../tables/row.js';
import type { Field, Table } from '../tables/table.js';
import { COMPOSER, titleField } from '../tables/table.js';
import { uniqueKey } from '../tables/unique-keys.js';
import { fold, spellingKey, wordsOf, wordsOfFolded } from '../text/fold.js';
import { isInterval } from './tables.js';

// An entry of a programme finds records by composer and title, and its link says which of them is its own.

const MOST_REMEMBERED = 50_000;
/** Up to this many, a search for each composer leaves few records to be tried. */
const MOST_COMPOSERS = 8;
const MOST_CLUES = 20_000;

const composerKey = memoizeRecent((name) => spellingKey(name.trim() || UNKNOWN_COMPOSER), MOST_REMEMBERED);

/** Case, accents and punctuation make no difference, but a sharp does. */
const titleKeyOf = memoizeRecent(
  (title) => wordsOfFolded(fold(title).replace(/\b([a-g])#/g, '$1 sharp')).join(' ') || title.trim(),
  MOST_REMEMBERED,
);

export function keyOfEntry(entry: Row): string {
  return `${composerKey(valueIn(entry, COMPOSER))}|${titleKeyOf(valueIn(entry, 'title'))}`;
}

/** Another program may have given the entry other names, and left the link. */
export function linkOfEntry(entry: Row, link: Row | undefined): Row | undefined {
  return link && keyOfEntry(link) === keyOfEntry(entry) ? link : undefined;
}

function cluesFor(entries: readonly Row[]): string[] | undefined {
  if (entries.length > MOST_CLUES) return undefined;
  const clues = entries.map(({ title = '' }) =>
    clueIn(
      wordsOf(title)
        .filter((word) => word !== 'sharp')
        .sort((a, b) => b.length - a.length),
    ),
  );
  return clues.every((clue) => clue !== undefined) ? [...new Set(clues)] : undefined;
}

/** How one catalog's records and the entries of programmes fit each other. */
export class Works {
  private readonly title: string;
  private readonly hasArranger: boolean;
  /** What tells one work from another. */
  readonly fields: readonly Field[];

  constructor(readonly catalog: Table) {
    this.title = titleField(catalog).name;
    this.fields = catalog.fields.filter(({ name }) => [COMPOSER, this.title, 'arranger'].includes(name));
    this.hasArranger = this.fields.some(({ name }) => name === 'arranger');
  }

  keyOf(record: Row): string {
    return `${composerKey(valueIn(record, COMPOSER))}|${titleKeyOf(valueIn(record, this.title))}`;
  }

  /** For the same composer and title. An entry that came as text, with no arranger, is of every arrangement. */
  isSameWork(entry: Row, record: Row, forces?: string): boolean {
    const arranger = valueIn(entry, 'arranger');
    if (forces && areOtherForces(forces, forcesOf(this.catalog, record))) return false;
    if (!this.hasArranger || (!arranger && !entry.kind)) return true;
    return (
      arranger === valueIn(record, 'arranger') || spellingKey(arranger) === spellingKey(valueIn(record, 'arranger'))
    );
  }

  /** Among records of the entry's composer and title, those of its work that are likeliest to be its own copy. */
  likeliest(entry: Row, records: readonly Row[], link?: Row): Row[] {
    const fitting = records.filter((record) => this.isSameWork(entry, record, link?.forces));
    if (!entry.kind) return fitting;
    const score = (record: Row): number =>
      2 * Number(barcodeOf(record) === uniqueKey(valueIn(entry, BARCODE))) +
      Number(shelfOf(this.catalog, record) === uniqueKey(valueIn(entry, 'location')));
    const best = fitting.reduce((most, record) => Math.max(most, score(record)), 0);
    return fitting.filter((record) => score(record) === best);
  }

  /** The records with the composer and title of one of the entries. */
  query(entries: readonly Row[]): Query {
    const works = new Map(entries.map((entry) => [keyOfEntry(entry), entry]));
    const term: Query = {
      kind: 'row',
      fields: this.fields.filter(({ name }) => name !== 'arranger'),
      test: (record) => works.has(this.keyOf(record)),
      // Only a server asks.
      get clues() {
        return cluesFor([...works.values()]);
      },
    };
    const composers = new Set(Array.from(works.values(), composerName));
    if (composers.size > MOST_COMPOSERS) return term;
    const byComposer = Array.from(composers, (name) => valueTerm(name, this.catalog.fields.slice(0, 1)));
    return { kind: 'and', parts: [{ kind: 'or', parts: byComposer }, term] };
  }

  /** By `keyOfEntry`. */
  async recordsFor(store: Store, entries: readonly Row[]): Promise<Map<string, Row[]>> {
    const works = entries.filter((entry) => !isInterval(entry));
    const records = works.length > 0 ? await allRows(store.select({ query: this.query(works) })) : [];
    return groupBy(records, (record) => this.keyOf(record));
  }
}
