import { groupBy } from '../../multimap.js';
import { Refusal } from '../../refusal.js';
import { presentBuiltIn, withStartedTables } from '../../store/built-in-tables.js';
import type { Change, ChangeSet } from '../../store/change-set.js';
import { withChanges } from '../../store/change-set.js';
import { LaterChanges } from '../../store/later-changes.js';
import type { RowFault, Rule } from '../../store/rule.js';
import type { Store } from '../../store/store.js';
import { isReadable } from '../../store/store.js';
import type { Row } from '../../tables/row.js';
import { describeRow, valueIn } from '../../tables/row.js';
import type { Table } from '../../tables/table.js';
import { spellingKey } from '../../text/fold.js';
import { quoted } from '../../text/wording.js';
import { BORROWERS, listedBorrowers } from '../borrowers.js';
import { BARCODE, barcodeField, barcodeOf, recordsWithAnyOf } from '../items/barcodes.js';
import { untouchedBy } from '../items/works.js';
import { everyLoanTo, isLentTo, LOANS } from '../loans.js';
import { barcodeMoves } from './departures.js';

const nameKeyOf = (borrower: Row | undefined): string => spellingKey(valueIn(borrower, 'name'));

function requireOwnNames(borrowers: readonly Row[], changes: readonly Change[]): void {
  const byName = groupBy(borrowers, nameKeyOf);
  for (const { before, after } of changes) {
    const other =
      after && nameKeyOf(before) !== nameKeyOf(after) && byName.get(nameKeyOf(after))?.find((row) => row !== after);
    if (other)
      throw new Refusal(
        `There is already a borrower ${quoted(valueIn(other, 'name'))}. Add an initial or a word to tell the two apart.`,
      );
  }
}

/** A borrower's loans, the returned ones too, take their new name. */
async function followingNames(store: Store, changeSet: ChangeSet, changes: readonly Change[]): Promise<Change[]> {
  const changedLoans = changeSet.changes.filter(({ table }) => table === LOANS.name);
  const following: Change[] = [];
  for (const { before, after } of changes) {
    if (!before || !after || before.name === after.name) continue;
    const borrower = valueIn(after, 'name');
    for (const loan of untouchedBy(await everyLoanTo(store, valueIn(before, 'name')), changedLoans))
      if (loan.borrower !== borrower) following.push({ table: LOANS.name, before: loan, after: { ...loan, borrower } });
  }
  return following;
}

/** An undo changes only its own rows, and would leave a later loan under the name that it takes away. */
async function requireNoLaterLoans(store: Store, undone: number, changes: readonly Change[]): Promise<void> {
  const names = changes.flatMap(({ before, after }) =>
    before && after && nameKeyOf(before) !== nameKeyOf(after) ? valueIn(before, 'name') : [],
  );
  if (names.length === 0) return;
  const later = await LaterChanges.since(store, undone);
  const obstacle = await later.findChanging(
    ({ table, after }) => table === LOANS.name && !!after && names.some((name) => isLentTo(after, name)),
  );
  if (obstacle) throw later.inTheWay(obstacle);
}

/** The desk tells a card from an item by its barcode alone. */
function sharedCards(catalog: Table, table: Table, borrowers: readonly Row[], records: readonly Row[]): RowFault[] {
  const items = groupBy(records, barcodeOf);
  return borrowers.flatMap((row) => {
    const [record] = (barcodeOf(row) && items.get(barcodeOf(row))) || [];
    const problem = `the barcode ${quoted(valueIn(row, BARCODE))} is both a borrower's card and ${describeRow(catalog, record)}. Give one of them another`;
    return record ? { table: table.name, row, problem } : [];
  });
}

/** No two borrowers have one name, loans follow a new one, and no card has an item's barcode. */
export const BORROWER_RULE: Rule = {
  async enforce(store, changeSet) {
    const overview = await store.overview();
    const { catalog } = overview;
    const table = presentBuiltIn(withStartedTables(overview, changeSet), BORROWERS);
    const changes = changeSet.changes.filter((change) => change.table === table?.name);
    const moves = barcodeMoves(changeSet);
    const labelled = moves.flatMap(({ after }) => (after && barcodeOf(after) ? [after] : []));
    if (!table || changes.length + labelled.length === 0 || !isReadable(overview, table.name)) return changeSet;
    const borrowers = [
      ...untouchedBy(await listedBorrowers(store), changes),
      ...changes.flatMap(({ after }) => (after ? [after] : [])),
    ];
    requireOwnNames(borrowers, changes);
    const cards = changes.flatMap(({ before, after }) =>
      barcodeOf(before) !== barcodeOf(after) ? barcodeOf(after) : [],
    );
    const holders = barcodeField(catalog) ? untouchedBy(await recordsWithAnyOf(store, cards), moves) : [];
    // An import keeps a repeated barcode, and `check` lists it.
    const [shared] = sharedCards(
      catalog,
      table,
      borrowers,
      changeSet.action === 'import' ? holders : [...holders, ...labelled],
    );
    if (shared) throw new Refusal(`Nothing was changed: after it, ${shared.problem}.`);
    if (changeSet.reverses === undefined)
      return withChanges(changeSet, await followingNames(store, changeSet, changes));
    await requireNoLaterLoans(store, changeSet.reverses, changes);
    return changeSet;
  },

  async faults(store) {
    const overview = await store.overview();
    const table = presentBuiltIn(overview, BORROWERS);
    if (!table || !isReadable(overview, table.name) || !barcodeField(overview.catalog)) return [];
    const borrowers = await listedBorrowers(store);
    return sharedCards(overview.catalog, table, borrowers, await recordsWithAnyOf(store, borrowers.map(barcodeOf)));
  },
};
