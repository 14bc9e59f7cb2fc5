import { groupBy } from '../multimap.js';
import { valueTerm } from '../query/text-terms.js';
import { Refusal } from '../refusal.js';
import { hasBuiltInTable, startingIfNeeded } from '../store/built-in-tables.js';
import type { Change, ChangeSet } from '../store/change-set.js';
import { allRows, type Store } from '../store/store.js';
import { cleanText } from '../tables/check-row.js';
import { describeRow, type Row, titleOf, valueIn } from '../tables/row.js';
import { COMPOSER, declareField, fieldNamed, RECORDS, requireField, type Table } from '../tables/table.js';
import { uniqueKey } from '../tables/unique-keys.js';
import { parseDate } from '../text/dates.js';
import { compareKeys } from '../text/filing-order.js';
import { spellingKey } from '../text/fold.js';
import { counted, localTime, quoted } from '../text/wording.js';
import { BARCODE, barcodeField, barcodeOf, noSuchBarcode, recordsWithAnyOf, recordsWithBarcode } from './barcodes.js';
import { isLoose, looseNote, scannedItem } from './scans.js';

export const LOANS: Table = {
  name: 'loans',
  fields: [
    declareField('id', { type: 'int', key: true, width: 5 }),
    declareField('barcode', { required: true, width: 10 }),
    declareField('borrower', { required: true }),
    declareField('copies', { type: 'int', width: 6 }),
    declareField('lent', { type: 'date', width: 10 }),
    declareField('due', { type: 'date', width: 10 }),
    declareField('returned', { type: 'date', width: 10 }),
  ],
};

export interface LoanRequest {
  /** As it was scanned. */
  readonly barcode: string;
  readonly borrower: string;
  readonly due?: string;
  readonly copies?: number;
  /** A record that has no barcode, and gets this one in the same change. */
  readonly unlabelled?: Row;
}

const LOAN_DAYS = 28;

export function today(): string {
  return localTime(new Date().toISOString()).slice(0, 10);
}

export function usualDueDate(from = today()): string {
  return new Date(Date.parse(from) + LOAN_DAYS * 86_400_000).toISOString().slice(0, 10);
}

/** How many a record has, or a loan is for. Empty, or anything but a number, means one. */
export function copiesOf(row: Row): number {
  const copies = valueIn(row, 'copies').trim();
  return /^\d+$/.test(copies) ? Number(copies) : 1;
}

export function totalCopies(rows: readonly Row[]): number {
  return rows.reduce((sum, row) => sum + copiesOf(row), 0);
}

export function isOpen(loan: Row): boolean {
  return !valueIn(loan, 'returned').trim();
}

function isOverdue(loan: Row): boolean {
  return !!loan.due && loan.due < today();
}

/** What is out, by `barcodeOf`. */
export async function openLoans(store: Store): Promise<Map<string, Row[]>> {
  if (!hasBuiltInTable(await store.overview(), LOANS)) return new Map();
  const query = valueTerm('', [requireField(LOANS, 'returned')]);
  return groupBy(await allRows(store.select({ table: LOANS.name, query })), barcodeOf);
}

/** "30 of 40, to Choir until 2026-05-01". Without names, for a public terminal. */
export function describeLoans(record: Row, loans: readonly Row[], withNames = true): string {
  const each = loans.map((loan) =>
    [
      loans.length > 1 && copiesOf(loan),
      withNames && `to ${loan.borrower}`,
      loan.due && `until ${loan.due}`,
      withNames && isOverdue(loan) && '(overdue)',
    ]
      .filter(Boolean)
      .join(' '),
  );
  return `${copiesOf(record) > 1 ? `${totalCopies(loans)} of ${copiesOf(record)}, ` : ''}${each.join('; ')}`;
}

function dueDate(text: string | undefined, usual: string): string {
  const checked = text?.trim() ? parseDate(text) : { value: usual };
  if ('problem' in checked) throw new Refusal(`The due date ${quoted(text ?? '')}: ${checked.problem}.`);
  return checked.value;
}

/** A past date is allowed, for a loan that is entered late, but is more often a slip. */
function until(due: string): string {
  return `until ${due}${isOverdue({ due }) ? ', which has already passed' : ''}`;
}

async function nextLoanId(store: Store): Promise<string> {
  if (!hasBuiltInTable(await store.overview(), LOANS)) return '1';
  const highest = await store.select({ table: LOANS.name, sort: { field: 'id', descending: true } }).rows(0, 100);
  return String(Math.max(0, ...highest.map((loan) => Number(loan.id) || 0)) + 1);
}

export async function lending(
  store: Store,
  { barcode, borrower, due, copies = 1, unlabelled }: LoanRequest,
): Promise<ChangeSet> {
  const overview = await store.overview();
  const labelled = unlabelled && { ...unlabelled, [BARCODE]: barcode };
  const records = labelled ? [labelled] : ((await scannedItem(store, barcode))?.records ?? []);
  const [record] = records;
  if (!record) throw noSuchBarcode(barcode);
  const what = describeRow(overview.catalog, record);
  const other = records
    .map((each) => describeRow(overview.catalog, each))
    .find((each) => spellingKey(each) !== spellingKey(what));
  if (other)
    throw new Refusal(
      `Both ${what} and ${other} have the barcode ${quoted(valueIn(record, BARCODE))}. Give one of them another.`,
    );
  if (!borrower.trim()) throw new Refusal("The borrower's name is empty. Give one.");
  if (!(copies >= 1)) throw new Refusal('At least one copy must be lent. Give another number.');
  const id = await nextLoanId(store);
  const out = (await openLoans(store)).get(barcodeOf(record)) ?? [];
  const left = Math.max(0, totalCopies(records) - totalCopies(out));
  if (copies > left) {
    const lent = out.length > 0 ? ` On loan: ${describeLoans(record, out)}.` : '';
    const more = fieldNamed(overview.catalog, 'copies')
      ? 'correct its copies'
      : 'give the catalog a field named copies';
    throw new Refusal(
      `${what} has ${counted(left, 'copy', 'copies')} in.${lent} ${left > 0 ? 'Lend fewer' : 'Return one first'}, or ${more}.`,
    );
  }
  const loan = {
    id,
    barcode: valueIn(record, BARCODE),
    borrower: cleanText(borrower).trim(),
    copies: String(copies),
    lent: today(),
    due: dueDate(due, usualDueDate()),
    returned: '',
  };
  const changes = [
    ...(labelled ? [{ table: RECORDS, before: unlabelled, after: labelled }] : []),
    { table: LOANS.name, after: loan },
  ];
  return {
    action: 'lend',
    summary: `Lent ${copies > 1 ? `${copies} of ` : ''}${what} to ${loan.borrower} ${until(loan.due)}${looseNote(barcode, loan.barcode)}`,
    changes,
    reshapes: startingIfNeeded(overview, LOANS),
  };
}

/** The barcode among the open loans that a scan stands for. Refuses an item that is not out. */
export async function lentBarcode(store: Store, open: ReadonlyMap<string, unknown>, scan: string): Promise<string> {
  // A loan that has lost its record is still returned by its own barcode.
  const isTakenAsItIs = open.has(uniqueKey(scan)) || !barcodeField((await store.overview()).catalog);
  const barcode = isTakenAsItIs ? scan : ((await scannedItem(store, scan))?.barcode ?? scan);
  if (open.has(uniqueKey(barcode))) return barcode;
  const taken = isLoose(scan, barcode) ? `, taken for ${barcode},` : '';
  throw new Refusal(`The barcode ${quoted(scan)}${taken} is not on loan. Check it against the list of loans.`);
}

/** The open loans of a scanned item to one borrower, who must be named where there are several. */
export async function loansOf(store: Store, scan: string, borrower?: string): Promise<Row[]> {
  const open = await openLoans(store);
  const barcode = await lentBarcode(store, open, scan);
  const out = open.get(uniqueKey(barcode)) ?? [];
  const theirs = out.filter(
    (loan) => borrower === undefined || spellingKey(valueIn(loan, 'borrower')) === spellingKey(borrower),
  );
  const borrowers = [...new Set(out.map((loan) => loan.borrower))].join('; ');
  if (new Set(theirs.map((loan) => spellingKey(valueIn(loan, 'borrower')))).size !== 1) {
    throw new Refusal(`The barcode ${quoted(barcode)} is lent to: ${borrowers}.`, { remedy: { setting: 'borrower' } });
  }
  return theirs.sort((a, b) => compareKeys(valueIn(a, 'due'), valueIn(b, 'due')));
}

/** A return or a renewal of the loans that a scan stands for. Its summary says so if the scan was taken loosely. */
export async function settlingScanned(
  store: Store,
  scan: string,
  borrower: string | undefined,
  settle: (loans: readonly Row[]) => Promise<ChangeSet>,
): Promise<ChangeSet> {
  const loans = await loansOf(store, scan, borrower);
  const changeSet = await settle(loans);
  return { ...changeSet, summary: changeSet.summary + looseNote(scan, valueIn(loans[0], BARCODE)) };
}

async function describeLent(store: Store, loan: Row | undefined): Promise<string> {
  const { catalog } = await store.overview();
  const [record] = barcodeField(catalog) ? await recordsWithBarcode(store, valueIn(loan, BARCODE)) : [];
  return record ? describeRow(catalog, record) : `barcode ${loan?.barcode}`;
}

/** Returns all the copies of these loans, or so many of them, the earliest first. */
export async function returning(store: Store, loans: readonly Row[], copies = totalCopies(loans)): Promise<ChangeSet> {
  if (!(copies >= 1 && copies <= totalCopies(loans)))
    throw new Refusal(`From 1 to ${totalCopies(loans)} copies can be returned. Give another number.`);
  const changes: Change[] = [];
  let left = copies;
  for (const before of loans) {
    const back = Math.min(left, copiesOf(before));
    left -= back;
    if (back === copiesOf(before)) changes.push({ table: LOANS.name, before, after: { ...before, returned: today() } });
    else if (back > 0) {
      changes.push({ table: LOANS.name, before, after: { ...before, copies: String(copiesOf(before) - back) } });
      changes.push({
        table: LOANS.name,
        after: { ...before, id: await nextLoanId(store), copies: String(back), returned: today() },
      });
    }
  }
  const stillOut = totalCopies(loans) - copies;
  const summary = `Returned ${copies > 1 || stillOut > 0 ? `${copies} of ` : ''}${await describeLent(store, loans[0])} from ${loans[0]?.borrower}${stillOut > 0 ? `, who still has ${stillOut}` : ''}`;
  return { action: 'return', summary, changes };
}

/** By default for the usual time, counted from the old due date, or from today if that has passed. */
export function renewedDate(loan: Row | undefined): string {
  const checked = parseDate(valueIn(loan, 'due'));
  return usualDueDate('value' in checked && checked.value > today() ? checked.value : today());
}

export async function renewing(store: Store, loans: readonly Row[], dueText?: string): Promise<ChangeSet> {
  const due = dueDate(dueText, renewedDate(loans.at(-1)));
  const changes = loans
    .filter((loan) => loan.due !== due)
    .map((before) => ({ table: LOANS.name, before, after: { ...before, due } }));
  return {
    action: 'renew',
    summary: `Renewed ${await describeLent(store, loans[0])} for ${loans[0]?.borrower} ${until(due)}`,
    changes,
  };
}

export const LOAN_LIST: Table = {
  name: 'loans out',
  fields: [
    declareField('due', { type: 'date', width: 10, key: true }),
    declareField('status', { width: 7, key: true }),
    declareField('borrower', { width: 18, key: true }),
    declareField('title', { width: 30 }),
    declareField(BARCODE, { width: 8, key: true }),
    declareField('copies', { type: 'int', width: 6 }),
    declareField(COMPOSER, { width: 24 }),
    declareField('lent', { type: 'date', width: 10 }),
    declareField('id', { label: 'Loan', type: 'int', width: 5 }),
  ],
};

/** The open loans with their records' titles, the soonest due first. */
export async function loanList(store: Store, onlyOverdue = false): Promise<Row[]> {
  const { catalog } = await store.overview();
  const loans = await openLoans(store);
  const records = groupBy(barcodeField(catalog) ? await recordsWithAnyOf(store, new Set(loans.keys())) : [], barcodeOf);
  return [...loans.values()]
    .flat()
    .filter((loan) => !onlyOverdue || isOverdue(loan))
    .map((loan): Row => {
      const record = records.get(barcodeOf(loan))?.[0];
      const known = {
        ...loan,
        status: isOverdue(loan) ? 'overdue' : 'out',
        title: record ? titleOf(catalog, record) : '(no record)',
        composer: valueIn(record, COMPOSER),
      };
      return Object.fromEntries(LOAN_LIST.fields.map(({ name }) => [name, valueIn(known, name)]));
    })
    .sort((a, b) => compareKeys(valueIn(a, 'due'), valueIn(b, 'due')));
}
