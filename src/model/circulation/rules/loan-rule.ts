import { Refusal } from '../../refusal.js';
import { builtInAs, hasBuiltInTable, withStartedTables } from '../../store/built-in-tables.js';
import type { ChangeSet } from '../../store/change-set.js';
import { losesField } from '../../store/reshape.js';
import type { Rule } from '../../store/rule.js';
import type { Store } from '../../store/store.js';
import { isReadable } from '../../store/store.js';
import { LINK, valueIn } from '../../tables/row.js';
import { RECORDS } from '../../tables/table.js';
import { quoted } from '../../text/wording.js';
import { BARCODE, barcodeField, barcodeOf, recordsWithAnyOf } from '../items/barcodes.js';
import { LOANS, openLoans } from '../loans.js';
import { PARTS } from '../parts.js';
import { withOwnBarcodes } from './scanned-loans.js';

/** The fields of the catalog that loans find by name. */
const NEEDED_FIELDS = [BARCODE, 'copies'];

async function requireNeededFields(store: Store, { reshapes = [] }: ChangeSet): Promise<void> {
  for (const reshape of reshapes) {
    const needed = { [RECORDS]: NEEDED_FIELDS, [LOANS.name]: LOANS.fields.map(({ name }) => name) }[reshape.table];
    const lost = Array.isArray(needed) && needed.find((name) => losesField(reshape, name));
    if (lost && (await openLoans(store)).size > 0)
      throw new Refusal(
        `Loans need the field ${lost} under that name. Change its label instead, or return everything first.`,
      );
  }
}

/** Every open loan has its record. */
export const LOAN_RULE: Rule = {
  async enforce(store, planned) {
    const overview = await store.overview();
    const tables = [LOANS.name, builtInAs(overview, PARTS).name];
    const lost = overview.troubles?.find(({ table = '' }) => tables.includes(table));
    // Until the loans and parts are settled, nobody knows which copies are out.
    if (lost && planned.reverses === undefined && planned.changes.some(({ table }) => tables.includes(table)))
      throw new Refusal(lost.message, { remedy: lost.remedy });
    if (!hasBuiltInTable(withStartedTables(overview, planned), LOANS)) return planned;
    const changeSet = await withOwnBarcodes(store, planned);
    await requireNeededFields(store, changeSet);
    return changeSet;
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
      problem: `loan ${row.id}, to ${row.borrower}, has no record: ${row[LINK] ? 'it has lost the one that had' : 'none has'} the barcode ${quoted(valueIn(row, BARCODE))}. Return it, or give its record that barcode`,
    }));
  },
};
