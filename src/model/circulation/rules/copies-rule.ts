import { Refusal } from '../../refusal.js';
import { hasBuiltInTable, presentBuiltIn, withStartedTables } from '../../store/built-in-tables.js';
import type { Rule } from '../../store/rule.js';
import { describeRow } from '../../tables/row.js';
import { RECORDS } from '../../tables/table.js';
import type { ItemState } from '../item-state.js';
import { itemStates, statesAfter } from '../item-state.js';
import { barcodeField, barcodeOf, noSuchBarcode } from '../items/barcodes.js';
import { describeLoans, isOpen, LOANS, openLoans } from '../loans.js';
import { PARTS } from '../parts.js';

function shortageOf({ copiesOut, copies }: ItemState): number {
  return Math.max(0, copiesOut - copies);
}

/** No change may leave more copies out than there are. A shortage that was there before may stay, or shrink. */
export const COPIES_RULE: Rule = {
  async enforce(store, changeSet) {
    const overview = await store.overview();
    const tables = withStartedTables(overview, changeSet);
    if (!hasBuiltInTable(tables, LOANS) || !barcodeField(overview.catalog)) return changeSet;
    const parts = presentBuiltIn(tables, PARTS)?.name;
    const lent = changeSet.changes.flatMap(({ table, after }) =>
      table === LOANS.name && after && isOpen(after) ? barcodeOf(after) : [],
    );
    const lessened = changeSet.changes.flatMap(({ table, before, after }) =>
      before &&
      (table === parts ||
        (table === RECORDS && (barcodeOf(before) !== barcodeOf(after) || before.copies !== after?.copies)))
        ? barcodeOf(before)
        : [],
    );
    const open = lessened.some(Boolean) ? await openLoans(store) : new Map();
    const barcodes = [...lent, ...lessened.filter((barcode) => open.has(barcode))].filter(Boolean);
    if (barcodes.length === 0) return changeSet;
    const states = await itemStates(store, barcodes);
    for (const [barcode, after] of statesAfter(states, changeSet.changes, parts)) {
      const before = states.get(barcode) as ItemState;
      if (shortageOf(after) <= shortageOf(before)) continue;
      const record = before.records[0] ?? after.records[0];
      if (!record) throw noSuchBarcode(barcode);
      const next =
        before.loans.length > 0
          ? `It is on loan (${describeLoans(record, before.loans)}). Return some first.`
          : 'Lend fewer, or correct its copies.';
      throw new Refusal(`${describeRow(overview.catalog, record)} would have more copies out than it has. ${next}`);
    }
    return changeSet;
  },
};
