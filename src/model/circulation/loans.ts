import { groupBy } from '../multimap.js';
import { valueTerm } from '../query/text-terms.js';
import { Refusal } from '../refusal.js';
import { hasBuiltInTable } from '../store/built-in-tables.js';
import type { Change } from '../store/change-set.js';
import { FORGOTTEN } from '../store/erasure.js';
import { FormerValues } from '../store/former-values.js';
import { rowsDigest } from '../store/rows-digest.js';
import type { Digest, Store } from '../store/store.js';
import { type Row, valueIn } from '../tables/row.js';
import { declareField, requireField, type Table } from '../tables/table.js';
import { daysAfter, parseDate } from '../text/dates.js';
import { spellingKey } from '../text/fold.js';
import { counted, localTime, quoted } from '../text/wording.js';
import { barcodeOf } from './items/barcodes.js';
import { copiesOf, totalCopies } from './items/works.js';
import { isSamePerson } from './person-names.js';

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

const LOAN_DAYS = 28;
const MOST_DESCRIBED = 3;
const IDS_KEPT = 100;

export function today(): string {
  return localTime(new Date().toISOString()).slice(0, 10);
}

export function usualDueDate(from = today()): string {
  return daysAfter(from, LOAN_DAYS);
}

export function isOpen(loan: Row): boolean {
  return !valueIn(loan, 'returned').trim();
}

export function isOverdue(loan: Row): boolean {
  return !!loan.due && loan.due < today();
}

const OPEN_LOANS = rowsDigest((table) => valueTerm('', [requireField(table, 'returned')]));

/** What is out, by `barcodeOf`. */
export async function openLoans(store: Store): Promise<Map<string, Row[]>> {
  if (!hasBuiltInTable(await store.overview(), LOANS)) return new Map();
  return groupBy(await store.digestOf(LOANS.name, OPEN_LOANS), barcodeOf);
}

/** "30 of 40, to Choir until 2026-05-01". Without names, for a public terminal. */
export function describeLoans(record: Row, loans: readonly Row[], withNames = true): string {
  const share = copiesOf(record) > 1 ? `${totalCopies(loans)} of ${copiesOf(record)}, ` : '';
  if (loans.length > MOST_DESCRIBED) {
    const borrowers = new Set(loans.map((loan) => spellingKey(valueIn(loan, 'borrower')))).size;
    const due = loans
      .map((loan) => valueIn(loan, 'due'))
      .sort()
      .at(-1);
    const late = withNames ? loans.filter(isOverdue).length : 0;
    return `${share}to ${counted(borrowers, 'borrower')}${due ? ` until ${due}` : ''}${late > 0 ? ` (${late} overdue)` : ''}`;
  }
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
  return share + each.join('; ');
}

export function dueDate(text: string | undefined, usual: string): string {
  const checked = text?.trim() ? parseDate(text) : { value: usual };
  if ('problem' in checked) throw new Refusal(`The due date ${quoted(text ?? '')}: ${checked.problem}.`);
  return checked.value;
}

/** A past date is allowed, for a loan that is entered late, but is more often a slip. */
export function until(due: string): string {
  return `until ${due}${isOverdue({ due }) ? ', which has already passed' : ''}`;
}

function idOf(loan: Row): number {
  return Number(loan.id) || 0;
}

/** The highest ids, the highest first. It holds several, so that an undone loan leaves the next one known. */
const HIGHEST_IDS: Digest<readonly number[]> = {
  async read(store) {
    const loans = await store.select({ table: LOANS.name, sort: { field: 'id', descending: true } }).rows(0, IDS_KEPT);
    // Malformed ids are listed first, whatever number they make.
    const lowest = idOf(loans.at(-1) ?? {});
    return loans
      .map(idOf)
      .filter((id) => id >= lowest)
      .sort((a, b) => b - a);
  },
  follow(earlier, changes) {
    const ids = [...earlier];
    // Below this, ids may be taken that are not in the list.
    const lowest = earlier.at(-1) ?? 0;
    for (const { before, after } of changes) {
      if (before && ids.includes(idOf(before))) ids.splice(ids.indexOf(idOf(before)), 1);
      if (after && idOf(after) >= lowest) ids.push(idOf(after));
    }
    return ids.length > 0 ? ids.sort((a, b) => b - a).slice(0, IDS_KEPT) : undefined;
  },
};

const FORMER_IDS = new FormerValues((table, { id }) => table === LOANS.name && id, 'lend');

export async function nextLoanId(store: Store): Promise<number> {
  const ids = hasBuiltInTable(await store.overview(), LOANS) ? await store.digestOf(LOANS.name, HIGHEST_IDS) : [];
  return Math.max(await FORMER_IDS.highestIn(store), ...ids) + 1;
}

export function isLentTo(loan: Row, borrower: string): boolean {
  return loan.borrower !== FORGOTTEN && isSamePerson(valueIn(loan, 'borrower'), borrower);
}

export function endOfLoan(before: Row, outcome: 'lost' | '' = ''): Change {
  return { table: LOANS.name, before, after: { ...before, returned: today(), _outcome: outcome } };
}
