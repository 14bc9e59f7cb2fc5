import { groupBy } from '../multimap.js';
import { meaningOf } from '../query/text-terms.js';
import { Refusal } from '../refusal.js';
import { hasBuiltInTable } from '../store/built-in-tables.js';
import type { Change, ChangeSet } from '../store/change-set.js';
import { LaterChanges } from '../store/later-changes.js';
import { losesField } from '../store/reshape.js';
import type { Rule } from '../store/rule.js';
import { Objection } from '../store/rule.js';
import type { Store } from '../store/store.js';
import { isReadable } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { composerName, describeRow, titleOf, valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { RECORDS } from '../tables/table.js';
import { spellingKey } from '../text/fold.js';
import { counted, quoted } from '../text/wording.js';
import { BARCODE, barcodeField, barcodeOf, noSuchBarcode, recordsWithAnyOf } from './barcodes.js';
import { copiesOf, describeLoans, isOpen, LOANS, openLoans, today, totalCopies } from './loans.js';
import { withOwnBarcodes } from './scanned-loans.js';

/** The fields of the catalog that loans find by name. */
const NEEDED_FIELDS = [BARCODE, 'copies'];

function copiesOut(loan: Row | undefined): number {
  return loan && isOpen(loan) ? copiesOf(loan) : 0;
}

function isSameWork(catalog: Table, a: Row, b: Row): boolean {
  return (
    spellingKey(composerName(a)) === spellingKey(composerName(b)) &&
    meaningOf(titleOf(catalog, a)) === meaningOf(titleOf(catalog, b))
  );
}

/** One change set's effect on the loans. */
class LoanCheck {
  private readonly recordChanges: readonly Change[];
  private loanChanges: readonly Change[];
  private open?: Promise<ReadonlyMap<string, Row[]>>;

  constructor(
    private readonly store: Store,
    private readonly catalog: Table,
    private readonly changeSet: ChangeSet,
  ) {
    this.loanChanges = changeSet.changes.filter(({ table }) => table === LOANS.name);
    this.recordChanges = changeSet.changes.filter(
      ({ table, before, after }) =>
        table === RECORDS && (!before || !after || NEEDED_FIELDS.some((name) => before[name] !== after[name])),
    );
  }

  async requireNeededFields(): Promise<void> {
    for (const reshape of this.changeSet.reshapes ?? []) {
      const needed = { [RECORDS]: NEEDED_FIELDS, [LOANS.name]: LOANS.fields.map(({ name }) => name) }[reshape.table];
      const lost = Array.isArray(needed) && needed.find((name) => losesField(reshape, name));
      if (lost && (await this.openLoans()).size > 0)
        throw new Refusal(
          `Loans need the field ${lost} under that name. Change its label instead, or return everything first.`,
        );
    }
  }

  /** The changes that make loans follow a record's new barcode, or end with a deleted record. */
  async follow(object: (objection: Objection) => void): Promise<Change[]> {
    const changedIds = new Set(this.loanChanges.map(({ before }) => valueIn(before, 'id')));
    const following: Change[] = [];
    const deleted: { record: Row; loans: Row[] }[] = [];
    for (const [barcode, { before: record = {}, after }] of await this.lastHoldersLeaving()) {
      const loans = (await this.openLoans()).get(barcode)?.filter((loan) => !changedIds.has(valueIn(loan, 'id'))) ?? [];
      if (loans.length === 0) continue;
      if (after && !barcodeOf(after))
        throw new Refusal(`${describeRow(this.catalog, record)} is on loan, so it needs its barcode. Return it first.`);
      if (!after) deleted.push({ record, loans });
      const update: Row = after ? { [BARCODE]: valueIn(after, BARCODE) } : { returned: today() };
      for (const loan of loans) following.push({ table: LOANS.name, before: loan, after: { ...loan, ...update } });
    }
    const [first, ...rest] = deleted;
    if (first) {
      const others = rest.length > 0 ? `, as ${rest.length === 1 ? 'is' : 'are'} ${counted(rest.length, 'other')}` : '';
      const fact = `${describeRow(this.catalog, first.record)} is on loan (${describeLoans(first.record, first.loans)})${others}.`;
      object(
        new Objection({
          fact,
          advice: 'Return it first',
          consequence: 'Deleting ends the loan.',
          override: 'delete it and end the loan',
        }),
      );
    }
    this.loanChanges = this.loanChanges.concat(following);
    return following;
  }

  /** A loan that an undo reopens knows its record only by the barcode, which may have passed to another since. */
  async requireSameRecords(): Promise<void> {
    const { reverses } = this.changeSet;
    if (reverses === undefined) return;
    const reopened = new Set(
      this.loanChanges.flatMap(({ before, after }) => (copiesOut(after) && !copiesOut(before) ? barcodeOf(after) : [])),
    );
    for (const { after } of this.recordChanges) reopened.delete(barcodeOf(after));
    if (reopened.size === 0) return;
    const later = await LaterChanges.since(this.store, reverses);
    const obstacle = barcodeField(this.catalog)
      ? await later.findChanging(
          ({ table, before, after }) =>
            table === RECORDS && reopened.has(barcodeOf(before)) && barcodeOf(before) !== barcodeOf(after),
        )
      : later.findReshaping(RECORDS);
    if (obstacle) throw later.inTheWay(obstacle);
  }

  /** No change may leave more copies out than there are. A shortage that was there before may stay, or shrink. */
  async requireEnoughCopies(): Promise<void> {
    const added = this.netCopies(this.recordChanges, (row) => (row ? copiesOf(row) : 0));
    const lent = this.netCopies(this.loanChanges, copiesOut);
    const tighter = [...new Set([...added.keys(), ...lent.keys()])].filter(
      (barcode) => (lent.get(barcode) ?? 0) > (added.get(barcode) ?? 0),
    );
    if (tighter.length === 0 || !barcodeField(this.catalog)) return;
    const open = await this.openLoans();
    const outAfter = (barcode: string): number => totalCopies(open.get(barcode) ?? []) + (lent.get(barcode) ?? 0);
    const barcodes = new Set(tighter.filter((barcode) => outAfter(barcode) > 0));
    const holders = groupBy(await recordsWithAnyOf(this.store, barcodes), barcodeOf);
    for (const barcode of barcodes) {
      const stored = holders.get(barcode) ?? [];
      if (outAfter(barcode) <= totalCopies(stored) + (added.get(barcode) ?? 0)) continue;
      const record = stored[0] ?? this.recordChanges.find(({ after }) => barcodeOf(after) === barcode)?.after;
      if (!record) throw noSuchBarcode(barcode);
      const out = open.get(barcode);
      const next = out
        ? `It is on loan (${describeLoans(record, out)}). Return some first.`
        : 'Lend fewer, or correct its copies.';
      throw new Refusal(`${describeRow(this.catalog, record)} would have more copies out than it has. ${next}`);
    }
  }

  private openLoans(): Promise<ReadonlyMap<string, Row[]>> {
    this.open ??= openLoans(this.store);
    return this.open;
  }

  /** For each barcode, by how much the changes raise a count. */
  private netCopies(changes: readonly Change[], count: (row: Row | undefined) => number): Map<string, number> {
    const net = new Map<string, number>();
    const add = (barcode: string, copies: number): unknown =>
      barcode && net.set(barcode, (net.get(barcode) ?? 0) + copies);
    for (const { before, after } of changes) {
      add(barcodeOf(before), -count(before));
      add(barcodeOf(after), count(after));
    }
    return net;
  }

  /** By barcode, the change in which a lent barcode leaves its last record, and passes to no successor. */
  private async lastHoldersLeaving(): Promise<Map<string, Change>> {
    const moves = this.recordChanges.filter(({ before, after }) => barcodeOf(before) !== barcodeOf(after));
    const leaving = groupBy(
      moves.filter(({ before }) => barcodeOf(before)),
      ({ before }) => barcodeOf(before),
    );
    const found = new Map<string, Change>();
    if (leaving.size === 0) return found;
    const open = await this.openLoans();
    const lent = new Set([...leaving.keys()].filter((barcode) => open.has(barcode)));
    if (lent.size === 0) return found;
    const holders = groupBy(await recordsWithAnyOf(this.store, lent), barcodeOf);
    const arriving = groupBy(moves, ({ after }) => barcodeOf(after));
    for (const barcode of lent) {
      const changes = leaving.get(barcode) ?? [];
      const change = changes.at(-1) as Change;
      const hasSuccessor = arriving.get(barcode)?.some(({ after }) => this.succeeds(after as Row, change));
      if (!hasSuccessor && (holders.get(barcode)?.length ?? 0) <= changes.length) found.set(barcode, change);
    }
    return found;
  }

  /** A record that takes a deleted one's barcode takes its loans, as in a merge. An undo knows no such intent. */
  private succeeds(record: Row, { before, after }: Change): boolean {
    return this.changeSet.reverses === undefined ? !after : isSameWork(this.catalog, before as Row, record);
  }
}

/** Every open loan has its record, and no more copies are out than there are. */
export const LOAN_RULE: Rule = {
  async enforce(store, planned, object) {
    const overview = await store.overview();
    const started = planned.reshapes?.flatMap(({ before, after }) => (!before && after) || []) ?? [];
    if (!hasBuiltInTable({ tables: [...overview.tables, ...started] }, LOANS)) return planned;
    const lost = overview.troubles?.find(({ table }) => table === LOANS.name);
    // Until the loans are settled, nobody knows which copies are out.
    if (lost && planned.reverses === undefined && planned.changes.some(({ table }) => table === LOANS.name))
      throw new Refusal(lost.message, { remedy: lost.remedy });
    const changeSet = await withOwnBarcodes(store, planned);
    const check = new LoanCheck(store, overview.catalog, changeSet);
    await check.requireNeededFields();
    await check.requireSameRecords();
    const following = await check.follow(object);
    await check.requireEnoughCopies();
    return following.length > 0 ? { ...changeSet, changes: changeSet.changes.concat(following) } : changeSet;
  },

  async faults(store) {
    if (!isReadable(await store.overview(), LOANS.name)) return [];
    const open = await openLoans(store);
    const records = barcodeField((await store.overview()).catalog)
      ? await recordsWithAnyOf(store, new Set(open.keys()))
      : [];
    for (const record of records) open.delete(barcodeOf(record));
    return [...open.values()].flat().map((row) => ({
      table: LOANS.name,
      row,
      problem: `loan ${row.id}, to ${row.borrower}, has no record: none has the barcode ${quoted(valueIn(row, BARCODE))}. Return it, or give its record that barcode`,
    }));
  },
};
