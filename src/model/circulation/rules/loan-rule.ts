import { Refusal } from '../../refusal.js';
import { hasBuiltInTable, withStartedTables } from '../../store/built-in-tables.js';
import type { Change, ChangeSet } from '../../store/change-set.js';
import { withChanges } from '../../store/change-set.js';
import { losesField } from '../../store/reshape.js';
import type { Rule } from '../../store/rule.js';
import { Objection } from '../../store/rule.js';
import type { Store } from '../../store/store.js';
import { isReadable } from '../../store/store.js';
import type { Row } from '../../tables/row.js';
import { describeRow, valueIn } from '../../tables/row.js';
import { RECORDS } from '../../tables/table.js';
import { counted, quoted } from '../../text/wording.js';
import { BARCODE, barcodeField, barcodeOf, recordsWithAnyOf } from '../items/barcodes.js';
import { describeLoans, isOpen, LOANS, openLoans, today } from '../loans.js';
import { barcodeMoves, departures, requireSameRecords } from './departures.js';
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

/** The changes that make loans follow a record's new barcode, or end with a deleted record. */
async function following(
  store: Store,
  changeSet: ChangeSet,
  object: (objection: Objection) => void,
): Promise<Change[]> {
  if (!barcodeMoves(changeSet).some(({ before }) => barcodeOf(before))) return [];
  const { catalog } = await store.overview();
  const open = await openLoans(store);
  const changedIds = new Set(
    changeSet.changes.flatMap(({ table, before }) => (table === LOANS.name ? valueIn(before, 'id') : [])),
  );
  const changes: Change[] = [];
  const deleted: { record: Row; loans: Row[] }[] = [];
  for (const [barcode, { before: record = {}, after }] of await departures(store, changeSet, (each) =>
    open.has(each),
  )) {
    const loans = open.get(barcode)?.filter((loan) => !changedIds.has(valueIn(loan, 'id'))) ?? [];
    if (loans.length === 0) continue;
    if (after && !barcodeOf(after))
      throw new Refusal(`${describeRow(catalog, record)} is on loan, so it needs its barcode. Return it first.`);
    if (!after) deleted.push({ record, loans });
    const update: Row = after ? { [BARCODE]: valueIn(after, BARCODE) } : { returned: today() };
    for (const loan of loans) changes.push({ table: LOANS.name, before: loan, after: { ...loan, ...update } });
  }
  const [first, ...rest] = deleted;
  if (first) {
    const others = rest.length > 0 ? `, as ${rest.length === 1 ? 'is' : 'are'} ${counted(rest.length, 'other')}` : '';
    object(
      new Objection({
        fact: `${describeRow(catalog, first.record)} is on loan (${describeLoans(first.record, first.loans)})${others}.`,
        advice: 'Return it first',
        consequence: 'Deleting ends the loan.',
        override: 'delete it and end the loan',
      }),
    );
  }
  return changes;
}

function reopenedBarcodes({ changes }: ChangeSet): string[] {
  return changes.flatMap(({ table, before, after }) =>
    table === LOANS.name && after && isOpen(after) && !(before && isOpen(before)) ? barcodeOf(after) : [],
  );
}

/** Every open loan has its record. */
export const LOAN_RULE: Rule = {
  async enforce(store, planned, object) {
    const overview = await store.overview();
    if (!hasBuiltInTable(withStartedTables(overview, planned), LOANS)) return planned;
    const lost = overview.troubles?.find(({ table }) => table === LOANS.name);
    // Until the loans are settled, nobody knows which copies are out.
    if (lost && planned.reverses === undefined && planned.changes.some(({ table }) => table === LOANS.name))
      throw new Refusal(lost.message, { remedy: lost.remedy });
    const changeSet = await withOwnBarcodes(store, planned);
    await requireNeededFields(store, changeSet);
    await requireSameRecords(store, changeSet, reopenedBarcodes(changeSet));
    return withChanges(changeSet, await following(store, changeSet, object));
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
