import { Refusal } from '../refusal.js';
import { builtInAs, startingIfNeeded } from '../store/built-in-tables.js';
import type { Change, ChangeSet } from '../store/change-set.js';
import type { Store } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { describeRow } from '../tables/row.js';
import { fieldNamed, RECORDS } from '../tables/table.js';
import { spellingKey } from '../text/fold.js';
import { counted, listed, quoted } from '../text/wording.js';
import { borrowerName } from './borrowers.js';
import { freeBarcodes } from './free-barcodes.js';
import type { Part } from './item-state.js';
import { ItemState, itemStates } from './item-state.js';
import { BARCODE, barcodeOf } from './items/barcodes.js';
import { looseNote } from './items/scans.js';
import { shelfOf } from './items/works.js';
import { describeLoans, dueDate, LOANS, nextLoanId, today, until, usualDueDate } from './loans.js';
import { changeOfPart, PARTS } from './parts.js';
import type { Scanned } from './scanned-parts.js';
import { requireScanned } from './scanned-parts.js';

export interface LoanRequest {
  /** As it was scanned. It may name a part. */
  readonly barcode: string;
  /** A name or a card. */
  readonly borrower: string;
  readonly due?: string;
  readonly copies?: number;
  /** A record that has no barcode, and gets this one in the same change. */
  readonly unlabelled?: Row;
}

/** One loan that is to be made. */
export interface Grant {
  readonly item: ItemState;
  readonly borrower: string;
  readonly part?: Part;
  readonly copies?: number;
}

/** The loans, and the rows of their parts. */
export async function granting(
  store: Store,
  grants: readonly Grant[],
  due: string,
): Promise<Omit<ChangeSet, 'summary'>> {
  const overview = await store.overview();
  const parts = builtInAs(overview, PARTS);
  const firstId = await nextLoanId(store);
  const changes = grants.flatMap(({ item: { barcode }, borrower, part, copies = 1 }, index): Change[] => {
    const id = String(firstId + index);
    const after = { id, barcode, borrower, copies: String(copies), lent: today(), due, returned: '' };
    const onPart = part ? [changeOfPart(parts, part.row, { barcode, ...part.row, part: part.name, loan: id })] : [];
    return [{ table: LOANS.name, after }, ...onPart];
  });
  const needed = grants.some(({ part }) => part) ? [LOANS, parts] : [LOANS];
  const reshapes = needed.flatMap((table) => startingIfNeeded(overview, table) ?? []);
  return { action: 'lend', changes, reshapes: reshapes.length > 0 ? reshapes : undefined };
}

export function requireOneItem({ catalog, records, barcode }: ItemState): void {
  const [record] = records;
  const what = describeRow(catalog, record);
  const other = records.find(
    (each) =>
      shelfOf(catalog, each) !== shelfOf(catalog, record) &&
      spellingKey(describeRow(catalog, each)) !== spellingKey(what),
  );
  if (other)
    throw new Refusal(
      `Both ${what} and ${describeRow(catalog, other)} have the barcode ${quoted(barcode)}. Give one of them another.`,
    );
}

function requireCopiesIn(item: ItemState, copies: number): void {
  const { catalog, records, loans, copiesIn, missing } = item;
  if (copies <= copiesIn) return;
  const lent = loans.length > 0 ? ` On loan: ${describeLoans(records[0] ?? {}, loans)}.` : '';
  const lost =
    missing.length > 0 && !item.isNamed
      ? ` Missing: ${listed(
          missing.map(({ name }) => name),
          8,
        )}.`
      : '';
  const more = fieldNamed(catalog, 'copies') ? 'correct its copies' : 'give the catalog a field named copies';
  throw new Refusal(
    `${item.description} has ${counted(copiesIn, 'copy', 'copies')} in.${lent}${lost} ${copiesIn > 0 ? 'Lend fewer' : 'Return one first'}, or ${more}.`,
  );
}

export function requirePartIn(item: ItemState, part: Part): void {
  const what = `${item.isNamed ? '' : 'Copy '}${part.name} of ${item.description}`;
  if (part.isMissing) throw new Refusal(`${what} is missing. Mark it as found first.`);
  const holding = item.loansHolding(part);
  if (holding.length > 0) throw new Refusal(`${what} is already out: ${describeLoans({}, holding)}. Return it first.`);
}

function requireBorrowerAndCopies(borrower: string, copies: number): void {
  if (!borrower.trim()) throw new Refusal("The borrower's name is empty. Give one.");
  if (!(copies >= 1)) throw new Refusal('At least one copy must be lent. Give another number.');
}

export async function lending(
  store: Store,
  { barcode, borrower: typed, due: dueText, copies = 1, unlabelled }: LoanRequest,
): Promise<ChangeSet> {
  const { catalog } = await store.overview();
  const labelled = unlabelled && { ...unlabelled, [BARCODE]: barcode };
  const { item, part, barcodeScan }: Scanned = labelled
    ? { item: new ItemState(catalog, [labelled], [], []), barcodeScan: barcode }
    : await requireScanned(store, barcode);
  requireOneItem(item);
  requireBorrowerAndCopies(typed, copies);
  if (part && copies > 1) throw new Refusal(`${quoted(barcode)} is one part. Leave out the number of copies.`);
  if (part) requirePartIn(item, part);
  else requireCopiesIn(item, copies);
  const borrower = await borrowerName(store, typed);
  const due = dueDate(dueText, usualDueDate());
  const granted = await granting(store, [{ item, borrower, part, copies }], due);
  const what = part ? item.describePart(part) : `${copies > 1 ? `${copies} of ` : ''}${item.description}`;
  return {
    ...granted,
    summary: `Lent ${what} to ${borrower} ${until(due)}${looseNote(barcodeScan, item.barcode)}`,
    changes: [...(labelled ? [{ table: RECORDS, before: unlabelled, after: labelled }] : []), ...granted.changes],
  };
}

/** Lends the items of these records, each once. A record without a barcode gets the next free one. */
export async function lendingRecords(
  store: Store,
  records: readonly Row[],
  { borrower: typed, due: dueText, copies = 1 }: Omit<LoanRequest, 'barcode' | 'unlabelled'>,
): Promise<ChangeSet> {
  const { catalog } = await store.overview();
  const lacking = records.filter((record) => !barcodeOf(record));
  const free = lacking.length > 0 ? await freeBarcodes(store, lacking.length) : [];
  const labellings = lacking.map((before, index) => ({
    table: RECORDS,
    before,
    after: { ...before, [BARCODE]: free[index] as string },
  }));
  const items = [
    ...(await itemStates(store, records.map(barcodeOf).filter(Boolean))).values(),
    ...labellings.map(({ after }) => new ItemState(catalog, [after], [], [])),
  ];
  requireBorrowerAndCopies(typed, copies);
  for (const item of items) {
    requireOneItem(item);
    requireCopiesIn(item, copies);
  }
  const borrower = await borrowerName(store, typed);
  const due = dueDate(dueText, usualDueDate());
  const granted = await granting(
    store,
    items.map((item) => ({ item, borrower, copies })),
    due,
  );
  return {
    ...granted,
    summary: `Lent ${copies > 1 ? `${copies} each of ` : ''}${counted(items.length, 'item')} to ${borrower} ${until(due)}`,
    changes: [...labellings, ...granted.changes],
  };
}
