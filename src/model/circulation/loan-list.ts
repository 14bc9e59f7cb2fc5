import { lastKnown, storedLinks } from '../links/links.js';
import { builtInRows } from '../store/built-in-tables.js';
import { keepsValues } from '../store/former-values.js';
import type { Store } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { LINK, valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { COMPOSER, declareField, RECORDS } from '../tables/table.js';
import { compareKeys } from '../text/filing-order.js';
import { listed } from '../text/wording.js';
import { borrowerName } from './borrowers.js';
import type { ItemState, Part } from './item-state.js';
import { itemStates } from './item-state.js';
import { BARCODE, barcodeOf } from './items/barcodes.js';
import { copiesOf, itemTitle } from './items/works.js';
import { isLentTo, isOpen, isOverdue, LOANS, openLoans } from './loans.js';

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

const ENDED_COLUMNS = [
  declareField('returned', { type: 'date', width: 10, key: true }),
  declareField('outcome', { width: 8, key: true }),
];

export const ENDED_LOAN_LIST: Table = {
  name: 'ended loans',
  fields: [...LOAN_LIST.fields.map((field, index) => ({ ...field, key: index > 1 && field.key })), ...ENDED_COLUMNS],
};

export interface LoanFilter {
  readonly onlyOverdue?: boolean;
  /** Those that have ended, instead of the open ones. */
  readonly returned?: boolean;
  /** A name or a card. */
  readonly to?: string;
}

/** For loans that lost their record before there were links: what the history last had under each barcode. */
async function lastHolders(store: Store, barcodes: ReadonlySet<string>): Promise<Map<string, Row>> {
  const { catalog } = await store.overview();
  const found = new Map<string, Row>();
  for await (const entry of barcodes.size > 0 ? store.history() : []) {
    for (const { table, before } of keepsValues(entry) ? [] : await entry.changes())
      if (table === RECORDS && before && barcodes.has(barcodeOf(before)) && !found.has(barcodeOf(before)))
        found.set(barcodeOf(before), lastKnown(catalog, before));
    if (found.size === barcodes.size) break;
  }
  return found;
}

/** Open loans come by their due dates, and ended ones newest first. A part's barcode is BARCODE/PART. */
export async function loanList(store: Store, { onlyOverdue, returned, to }: LoanFilter = {}): Promise<Row[]> {
  const borrower = to === undefined ? undefined : await borrowerName(store, to);
  const all = returned
    ? (await builtInRows(store, LOANS)).filter((loan) => !isOpen(loan)).reverse()
    : [...(await openLoans(store)).values()].flat();
  const loans = all.filter(
    (loan) => (!onlyOverdue || isOverdue(loan)) && (borrower === undefined || isLentTo(loan, borrower)),
  );
  const items = await itemStates(store, loans.map(barcodeOf));
  const lost = loans.filter((loan) => items.get(barcodeOf(loan))?.records.length === 0);
  const links = lost.length > 0 ? await storedLinks(store) : undefined;
  const former = await lastHolders(store, new Set(returned ? lost.filter((loan) => !loan[LINK]).map(barcodeOf) : []));
  const { fields } = returned ? ENDED_LOAN_LIST : LOAN_LIST;
  return loans
    .map((loan): Row => {
      const item = items.get(barcodeOf(loan)) as ItemState;
      const { catalog, records } = item;
      const last = links?.get(valueIn(loan, LINK)) ?? former.get(barcodeOf(loan));
      const part = returned ? loan._part : item.partOn(loan)?.name;
      const barcode =
        last && !last.state ? valueIn(last, BARCODE) : part || returned ? item.barcode || loan.barcode : loan.barcode;
      const outcome = loan._outcome || 'returned';
      const known = {
        ...loan,
        [BARCODE]: part ? `${barcode}/${part}` : (barcode ?? ''),
        status: returned ? outcome : isOverdue(loan) ? 'overdue' : 'out',
        title:
          records.length > 0
            ? itemTitle(catalog, records)
            : returned && last
              ? valueIn(last, 'title')
              : `${last ? `${last.title} ` : ''}(no record)`,
        composer: valueIn(records[0] ?? last, COMPOSER),
        outcome,
      };
      return Object.fromEntries(fields.map(({ name }) => [name, valueIn(known, name)]));
    })
    .sort((a, b) =>
      returned
        ? compareKeys(valueIn(b, 'returned'), valueIn(a, 'returned'))
        : compareKeys(valueIn(a, 'due'), valueIn(b, 'due')),
    );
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
