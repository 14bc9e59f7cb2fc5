import type { Store } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { COMPOSER, declareField } from '../tables/table.js';
import { compareKeys } from '../text/filing-order.js';
import { listed } from '../text/wording.js';
import { borrowerName } from './borrowers.js';
import type { ItemState, Part } from './item-state.js';
import { itemStates } from './item-state.js';
import { BARCODE, barcodeOf } from './items/barcodes.js';
import { copiesOf, itemTitle } from './items/works.js';
import { isLentTo, isOverdue, openLoans } from './loans.js';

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

export interface LoanFilter {
  readonly onlyOverdue?: boolean;
  /** A name or a card. */
  readonly to?: string;
}

/** The open loans with their records' titles, the soonest due first. A part's barcode is BARCODE/PART. */
export async function loanList(store: Store, { onlyOverdue, to }: LoanFilter = {}): Promise<Row[]> {
  const borrower = to === undefined ? undefined : await borrowerName(store, to);
  const loans = [...(await openLoans(store)).values()]
    .flat()
    .filter((loan) => (!onlyOverdue || isOverdue(loan)) && (borrower === undefined || isLentTo(loan, borrower)));
  const items = await itemStates(store, loans.map(barcodeOf));
  return loans
    .map((loan): Row => {
      const item = items.get(barcodeOf(loan)) as ItemState;
      const { catalog, records } = item;
      const part = item.partOn(loan);
      const known = {
        ...loan,
        ...(part && { [BARCODE]: item.codeOf(part) }),
        status: isOverdue(loan) ? 'overdue' : 'out',
        title: records.length > 0 ? itemTitle(catalog, records) : '(no record)',
        composer: valueIn(records[0], COMPOSER),
      };
      return Object.fromEntries(LOAN_LIST.fields.map(({ name }) => [name, valueIn(known, name)]));
    })
    .sort((a, b) => compareKeys(valueIn(a, 'due'), valueIn(b, 'due')));
}

export const PART_LIST: Table = {
  name: 'parts of a set',
  fields: [
    declareField('part', { width: 22, key: true }),
    declareField('status', { width: 7, key: true }),
    declareField('borrower', { width: 30, key: true }),
  ],
};

/** A row of `PART_LIST`. */
export function partRow(item: ItemState, part: Part): Row {
  const loans = item.loansHolding(part);
  return {
    part: part.name,
    status: part.isMissing ? 'missing' : loans.length > 0 ? 'out' : 'in',
    borrower: [...new Set(loans.map((loan) => loan.borrower))].join('; '),
  };
}

/** What the list of parts cannot show. */
export function describeLoansByCount({ loansByCount, partsIn }: ItemState): string | undefined {
  const each = loansByCount.map((loan) => `${copiesOf(loan)} to ${loan.borrower}`);
  return each.length > 0 && partsIn > 0 ? `Also out, by count: ${listed(each, 4, '; ')}.` : undefined;
}
