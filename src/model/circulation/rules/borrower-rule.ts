import { groupBy } from '../../multimap.js';
import { Refusal } from '../../refusal.js';
import { presentBuiltIn, withStartedTables } from '../../store/built-in-tables.js';
import type { Change } from '../../store/change-set.js';
import { untouchedBy } from '../../store/row-edits.js';
import type { Objecting, RowFault, Rule } from '../../store/rule.js';
import { warning } from '../../store/rule.js';
import { isReadable } from '../../store/store.js';
import type { Row } from '../../tables/row.js';
import { describeRow, valueIn } from '../../tables/row.js';
import type { Table } from '../../tables/table.js';
import { RECORDS } from '../../tables/table.js';
import { spellingKey } from '../../text/fold.js';
import { quoted } from '../../text/wording.js';
import { BORROWERS, listedBorrowers } from '../borrowers.js';
import { BARCODE, barcodeField, barcodeOf, recordsWithAnyOf } from '../items/barcodes.js';
import { spokenNameKey } from '../person-names.js';

const nameKeyOf = (borrower: Row | undefined): string => spellingKey(valueIn(borrower, 'name'));

function requireOwnNames(borrowers: readonly Row[], changes: readonly Change[], object: Objecting): void {
  const spokenKeyOf = ({ name = '' }: Row): string => spokenNameKey(name);
  const [byName, bySpokenName] = [groupBy(borrowers, nameKeyOf), groupBy(borrowers, spokenKeyOf)];
  for (const { before, after } of changes) {
    if (!after || nameKeyOf(before) === nameKeyOf(after)) continue;
    const [other, turned] = [byName.get(nameKeyOf(after)), bySpokenName.get(spokenKeyOf(after))].map((rows) =>
      rows?.find((row) => row !== after),
    );
    const fact = `There is already a borrower ${quoted(valueIn(other ?? turned, 'name'))}.`;
    if (other) throw new Refusal(`${fact} Add an initial or a word to tell the two apart.`);
    if (turned) object(warning(fact, 'A name in either order is one person, so delete one, or tell the two apart.'));
  }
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

/** No two borrowers have one name, and no card has an item's barcode. */
export const BORROWER_RULE: Rule = {
  async enforce(store, changeSet, object) {
    const overview = await store.overview();
    const { catalog } = overview;
    const table = presentBuiltIn(withStartedTables(overview, changeSet), BORROWERS);
    const changes = changeSet.changes.filter((change) => change.table === table?.name);
    const moves = changeSet.changes.filter(
      ({ table, before, after }) => table === RECORDS && barcodeOf(before) !== barcodeOf(after),
    );
    const labelled = moves.flatMap(({ after }) => (after && barcodeOf(after) ? [after] : []));
    if (!table || changes.length + labelled.length === 0 || !isReadable(overview, table.name)) return changeSet;
    const borrowers = [
      ...untouchedBy(await listedBorrowers(store), changes),
      ...changes.flatMap(({ after }) => (after ? [after] : [])),
    ];
    requireOwnNames(borrowers, changes, object);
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
