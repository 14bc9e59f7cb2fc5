import { isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';
import { libraryOn } from '../../src/api/library.js';
import { openBackend } from '../../src/io/open-backend.js';
import { loanList } from '../../src/model/circulation/loan-list.js';
import { allRows } from '../../src/model/store/store.js';

const comparable = (row) => ({
  ...Object.fromEntries(Object.entries(row).filter(([, value]) => value)),
  composer: row.composer.toLowerCase(),
});
const sorted = (items) =>
  items.map((item) => JSON.stringify(item, Array.isArray(item) ? undefined : Object.keys(item).sort())).sort();

/** One library, opened by two writers, neither of whom is told of the other's changes. */
export class LibraryUnderTest {
  writer = 0;
  wasEmptied = false;
  /** What was stored after each change, by its id. */
  readonly snapshots = [];
  hadLineDeleted = false;
  private readonly connections = [];
  private readonly apis;

  constructor(
    readonly target,
    readonly stores,
  ) {
    this.apis = stores.map((store) => libraryOn(store));
  }

  static async open(target) {
    return new LibraryUnderTest(target, [
      await openBackend(target, { user: 'ann', quiet: 0 }),
      await openBackend(target, { user: 'ann', quiet: 0 }),
    ]);
  }

  get store() {
    return this.stores[this.writer];
  }

  get api() {
    return this.apis[this.writer];
  }

  async sql(statement, values?) {
    this.connections[this.writer] ??= await this.api.connect({ write: true });
    await this.connections[this.writer].run(statement, values);
  }

  async rows(table = 'records') {
    await this.store.catchUp();
    return this.store.tables.some(({ name }) => name === table) ? allRows(this.store.select({ table })) : [];
  }

  /** The stored row for one of the oracle's. */
  async find(wanted) {
    return (await this.rows()).find((row) => isDeepStrictEqual(comparable(row), wanted));
  }

  /** All that the oracle knows too, in the form of `contentsOf`. */
  async contents() {
    return {
      records: sorted((await this.rows()).map(comparable)),
      fields: this.store.tables[0].fields.slice(1).map(({ name, skipArticles }) => [name, !!skipArticles]),
      loans: sorted(
        (await this.rows('loans')).map((loan) => [
          Number(loan.id),
          loan.borrower,
          Number(loan.copies || 1),
          loan.due,
          !loan.returned && loan.barcode,
        ]),
      ),
      parts: sorted(
        (await this.rows('parts')).map(({ barcode, part, missing, loan }) => [barcode, part, !!missing, Number(loan)]),
      ),
      borrowers: sorted((await this.rows('borrowers')).map(({ name, number }) => [name, number])),
      forces: (await this.rows('settings'))[0]?.value,
      concerts: sorted((await this.rows('concerts')).map(({ id, date }) => [Number(id), date])),
      entries: sorted(
        (await this.rows('programmes')).map(({ concert, position, composer, title }) => [
          `${concert}/${position}`,
          composer.toLowerCase(),
          title,
        ]),
      ),
      names: sorted(
        (await this.rows('names')).map(({ variant, composer }) => [variant.toLowerCase(), composer.toLowerCase()]),
      ),
      members:
        this.store.tables.some(({ name }) => name === 'members') &&
        (await this.rows('members')).map(({ name }) => name).sort(),
      scans: (await this.rows('stocktake')).map(({ barcode }) => barcode).sort(),
      changes: (await this.store.overview()).lastChange,
    };
  }

  /** Each ended loan names its own item, or where that has gone, a record that was on it. */
  async expectEndedLoans(oracle) {
    for (const { id, barcode, title } of oracle.hasKeptBarcodeField
      ? await loanList(this.store, { returned: true })
      : []) {
      const { item } = oracle.state.loans.get(Number(id));
      const versions = oracle.states.flatMap(({ records }) => [...records]);
      const ids = new Set(versions.flatMap(([each, record]) => (record.item === item ? each : [])));
      if (oracle.barcodeOn(item)) expect(barcode.split('/')[0], `loan ${id}`).toBe(oracle.barcodeOn(item));
      else
        expect(
          versions.flatMap(([each, record]) => (ids.has(each) ? record.title : [])),
          `loan ${id}`,
        ).toContain(title.replace(/ \(\+\d+\)$/, ''));
    }
  }

  /** The catalog's bytes and the tables, as a copy to a file would have them. */
  async stored() {
    await this.store.catchUp();
    const { texts } = (await this.store.whole()).contents;
    // An option that was switched off is read back as absent.
    const declared = (table) => JSON.parse(JSON.stringify(table, (_, value) => (value === false ? undefined : value)));
    return [...texts]
      .sort(([a], [b]) => a.localeCompare(b))
      .map(([name, text]) => [name, declared(text.columns.table), Buffer.concat(text.toFile()).toString()]);
  }

  async close() {
    for (const closable of [...this.connections, ...this.apis]) await closable?.close();
  }
}

export function contentsOf(oracle) {
  oracle.noteNames();
  const { records, fields, loans, parts, borrowers, concerts, entries, names, hasMembers, members, scans } =
    oracle.state;
  return {
    records: sorted([...records.values()].map((record) => oracle.rowOf(record))),
    fields: fields.map(({ name, skipArticles }) => [name, !!skipArticles]),
    loans: sorted(
      [...loans].map(([id, loan]) => [
        id,
        loan.borrower,
        loan.copies,
        loan.due,
        loan.isOpen && oracle.barcodeOn(loan.item),
      ]),
    ),
    parts: sorted(
      [...parts.values()].map(({ item, name, isMissing, loan = 0 }) => [
        oracle.barcodeOn(item),
        name,
        !!isMissing,
        loan,
      ]),
    ),
    borrowers: sorted([...borrowers]),
    forces: oracle.state.settings.get('forces'),
    concerts: sorted([...concerts]),
    entries: sorted([...entries].map(([key, id]) => [key, ...oracle.lastNames.get(id)])),
    names: sorted([...names]),
    members: hasMembers && [...members.keys()].sort(),
    scans: [...scans.keys()].sort(),
    changes: oracle.history.length,
  };
}
