import { borrowerFinder, groupsOfBorrower, listedBorrowers } from '../circulation/borrowers.js';
import { BARCODE } from '../circulation/items/barcodes.js';
import { LOAN_LIST, loanList } from '../circulation/loan-list.js';
import { groupBy } from '../multimap.js';
import { selectRows } from '../store/rows-selection.js';
import { libraryName } from '../store/settings.js';
import { allRows, type Store, type Wanted } from '../store/store.js';
import { type Row, valueIn } from '../tables/row.js';
import { COMPOSER, declareField, type Field, requireField, type Table } from '../tables/table.js';
import { widthOf } from '../text/display.js';
import { compareKeys } from '../text/filing-order.js';
import { spellingKey } from '../text/fold.js';
import { counted } from '../text/wording.js';
import type { Listing } from './printout.js';
import type { Section } from './sections.js';

/** An export has all that a mail merge needs. */
const REMINDERS: Table = {
  name: 'reminders',
  fields: [
    ...LOAN_LIST.fields,
    declareField('group', { width: 16 }),
    declareField('email', { label: 'E-mail', width: 28 }),
  ],
};

const WIDEST_CODE = 32;

/** They fit in 80 columns, unless the barcodes' column widens so as not to break a long code. */
function columnsFor(loans: readonly Row[]): Field[] {
  const longestCode = loans.reduce((most, loan) => Math.max(most, widthOf(valueIn(loan, BARCODE))), 0);
  const widths = { title: 25, [COMPOSER]: 18, [BARCODE]: Math.min(WIDEST_CODE, longestCode), due: 10, copies: 6 };
  return Object.entries(widths).map(([name, width]) => ({ ...requireField(REMINDERS, name), width }));
}

function reminderOf(loans: readonly Row[]): Section {
  const [first] = loans;
  const plea =
    loans.length === 1
      ? 'Our records show that this is overdue. Please return or renew it soon.'
      : 'Our records show that these are overdue. Please return or renew them soon.';
  return {
    size: loans.length,
    heading: valueIn(first, 'borrower'),
    above: [...[valueIn(first, 'group'), valueIn(first, 'email')].filter(Boolean), '', plea],
    below: ['Thank you.'],
  };
}

/** The overdue loans, in a section for each borrower. `wanted` narrows and sorts them by the fields of `LOAN_LIST`. */
export async function reminderListing(store: Store, wanted: Pick<Wanted, 'query' | 'sort'> = {}): Promise<Listing> {
  const overdue = await allRows(selectRows(LOAN_LIST, await loanList(store, { onlyOverdue: true }), wanted));
  const listedAs = borrowerFinder(await listedBorrowers(store));
  const byBorrower = [...groupBy(overdue, ({ borrower = '' }) => spellingKey(listedAs(borrower)?.name ?? borrower))]
    .sort(([a], [b]) => compareKeys(a, b))
    .map(([, loans]) => {
      const listed = listedAs(valueIn(loans[0], 'borrower')) ?? {};
      const person = {
        borrower: valueIn(listed, 'name') || valueIn(loans[0], 'borrower'),
        group: groupsOfBorrower(listed).join(', '),
        email: valueIn(listed, 'email'),
      };
      return loans.map((loan): Row => ({ ...loan, ...person, copies: valueIn(loan, 'copies') || '1' }));
    });
  return {
    title: `${await libraryName(store)}: reminder`,
    table: REMINDERS,
    selection: selectRows(REMINDERS, byBorrower.flat()),
    sections: byBorrower.map(reminderOf),
    usualColumns: columnsFor(overdue),
    summary: overdue.length > 0 ? counted(byBorrower.length, 'reminder') : 'no loan is overdue',
  };
}
