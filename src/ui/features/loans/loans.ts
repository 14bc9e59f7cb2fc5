import type { LoanFilter } from '../../../model/circulation/loan-list.js';
import { LOAN_LIST, loanList } from '../../../model/circulation/loan-list.js';
import { LOANS, openLoans } from '../../../model/circulation/loans.js';
import { reminderListing } from '../../../model/print/reminders.js';
import { isReadable } from '../../../model/store/store.js';
import type { Row } from '../../../model/tables/row.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { listKind, switchToList } from '../../screens/list/list.js';
import { onItem, printsAsShown, rowContents } from '../../screens/list/list-screen.js';
import { NO_KEY, whyReadOnly } from '../../shell/commands.js';
import type { Feature, Session } from '../../shell/session.js';
import { lendByBarcode, lendCurrent } from './lend.js';
import { loanNote, OPEN_LOANS } from './open-loans.js';
import { GO_TO_SCANNED_LOAN } from './scan-in-list.js';
import { settleLoan } from './settle-loan.js';

export const LOANS_OUT = listKind<LoanFilter, Row>({
  help: 'Loans',
  scopes: ['list', 'searchable', 'undoable', 'printable'],
  commands: [
    {
      label: 'Return or renew',
      help: 'Return or renew the loan',
      keys: ['enter'],
      footer: 1,
      whyNot: whyReadOnly,
      run: onItem(settleLoan),
    },
    {
      label: 'Lend',
      help: 'Lend by barcode',
      keys: ['ctrl+t', 'ctrl+n'],
      footer: 2,
      whyNot: whyReadOnly,
      run: lendByBarcode,
    },
  ],
  header: {
    kind: 'search',
    commands: [
      GO_TO_SCANNED_LOAN,
      { label: 'Lend', keys: ['ctrl+n'], footer: 20, whyNot: whyReadOnly, run: lendByBarcode },
    ],
  },
  table: () => LOAN_LIST,
  title: ({ onlyOverdue, to }) => (onlyOverdue ? 'Overdue loans' : to ? `Loans to ${to}` : 'Loans'),
  whenEmpty: ({ onlyOverdue }) => (onlyOverdue ? 'Nothing is overdue.' : 'Nothing is on loan. Ctrl+T lends.'),
  load: async ({ store }, filter) => rowContents(LOAN_LIST, await loanList(store, filter)),
  listings: (session, screen) =>
    new Map([
      ...printsAsShown(session, screen),
      ['A reminder for each who is overdue', () => reminderListing(session.store)],
    ]),
});

export function openLoanList(session: Session, filter: LoanFilter): Promise<void> {
  return leavingForm(session, async () => {
    await switchToList(session, LOANS_OUT, filter);
    session.say('Scan a barcode, or type a name, and press Enter to return or renew.');
  });
}

export const LENDING: Feature = {
  commands: [
    {
      label: 'Lend…',
      short: 'Lend',
      help: 'Lend the current record, or a scanned one',
      keys: ['ctrl+t'],
      scopes: ['records', 'searchBox'],
      menu: 'Tools',
      footer: 72,
      whyNot: whyReadOnly,
      run: lendCurrent,
    },
    {
      ...NO_KEY,
      label: 'Loans',
      help: 'Show what is out, to return or renew it',
      menu: 'Tools',
      run: (session) => openLoanList(session, {}),
    },
    {
      ...NO_KEY,
      label: 'Overdue loans',
      help: 'Show what is overdue; Ctrl+P prints it',
      menu: 'Tools',
      run: (session) => openLoanList(session, { onlyOverdue: true }),
    },
  ],
  onLibraryChange: async (session) =>
    OPEN_LOANS.set(
      session,
      isReadable(session.state.overview, LOANS.name) ? await openLoans(session.store) : new Map(),
    ),
  noteOn: loanNote,
};
