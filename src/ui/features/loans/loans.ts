import { barcodeOf } from '../../../model/circulation/items/barcodes.js';
import type { LoanFilter } from '../../../model/circulation/loan-list.js';
import { ENDED_LOAN_LIST, LOAN_LIST, loanList } from '../../../model/circulation/loan-list.js';
import { LOANS, openLoans } from '../../../model/circulation/loans.js';
import { reminderListing } from '../../../model/print/reminders.js';
import { Refusal } from '../../../model/refusal.js';
import { hasBuiltInTable } from '../../../model/store/built-in-tables.js';
import { isReadable } from '../../../model/store/store.js';
import type { Row } from '../../../model/tables/row.js';
import { describeRow } from '../../../model/tables/row.js';
import { COMPOSER } from '../../../model/tables/table.js';
import { editorOf } from '../../input/editor.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { listKind, switchToList } from '../../screens/list/list.js';
import { printsAsShown, rowContents } from '../../screens/list/list-screen.js';
import { announceMarks, onMarkedItems } from '../../screens/list/marked-work.js';
import { markedOn, markOnly, markPlace, marksOn } from '../../screens/list/marks.js';
import { currentRecord } from '../../screens/list/row-screen.js';
import { askWhich } from '../../screens/question/offers.js';
import { ALWAYS, NO_KEY, whyReadOnly } from '../../shell/commands.js';
import { closeDialogs } from '../../shell/navigation.js';
import type { Feature, Session, SharedCommand } from '../../shell/session.js';
import { askForLoan, lendByBarcode, lendCurrent, shownCatalog } from './lend.js';
import { loanNote, OPEN_LOANS } from './open-loans.js';
import { GO_TO_SCANNED_LOAN } from './scan-in-list.js';
import { settleLoans } from './settle-loan.js';

export const LOANS_OUT = listKind<LoanFilter, Row>({
  help: 'Loans',
  scopes: ['list', 'markable', 'searchable', 'undoable', 'printable'],
  commands: [
    {
      label: 'Return or renew',
      help: 'Return or renew the loan, or the marked ones',
      keys: ['enter', 'ctrl+e'],
      footer: 1,
      whyNot: whyReadOnly,
      run: onMarkedItems((session, loans, announcement, screen) =>
        settleLoans(session, loans, announcement, () => {
          markOnly(session, markPlace(screen), []);
          // Ready for the next scan.
          session.change(screen, { input: editorOf(''), focus: 'input' });
        }),
      ),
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

export const ENDED_LOANS = listKind<undefined, Row>({
  help: 'Loans',
  scopes: ['list', 'markable', 'searchable', 'printable'],
  commands: [],
  header: { kind: 'search' },
  table: () => ENDED_LOAN_LIST,
  title: () => 'Ended loans',
  whenEmpty: () => 'Nothing has come back yet.',
  load: async ({ store }) => rowContents(ENDED_LOAN_LIST, await loanList(store, { returned: true })),
  listings: printsAsShown,
});

export function openLoanList(session: Session, filter: LoanFilter): Promise<void> {
  return leavingForm(session, async () => {
    await switchToList(session, LOANS_OUT, filter);
    session.say('Scan a barcode, or type a name, and press Enter. Then Space marks several.');
  });
}

/** For the marked records or the current one. With neither, the loans are listed. */
function returnCurrent(session: Session): Promise<void> {
  return leavingForm(session, async () => {
    closeDialogs(session);
    const { state, store } = session;
    const screen = shownCatalog(state);
    const current = currentRecord(state);
    const records = screen && marksOn(state, screen) ? await markedOn(session, screen) : current && [current];
    if (!screen || !records) return openLoanList(session, {});
    const barcodes = new Set(records.map(barcodeOf));
    const ids = new Set(
      [...barcodes].flatMap((barcode) => OPEN_LOANS.of(state).get(barcode) ?? []).map(({ id }) => id),
    );
    const loans = (await loanList(store)).filter(({ id }) => ids.has(id));
    if (loans.length === 0)
      throw new Refusal(
        `${records.length > 1 ? 'None of the marked records is' : `${describeRow(screen.table, records[0])} is not`} on loan. `,
        { remedy: { setting: 'borrower' } },
      );
    settleLoans(session, loans, announceMarks(state, screen), () => markOnly(session, screen.table, []));
  });
}

const SHOW_LOANS: SharedCommand = {
  ...NO_KEY,
  label: 'Loans',
  help: 'Show what is out, to return or renew it',
  menu: 'Loans',
  isUnlisted: true,
  words: 'out borrowed who has lent',
  run: (session) => openLoanList(session, {}),
};

const SHOW_OVERDUE: SharedCommand = {
  ...NO_KEY,
  label: 'Overdue loans',
  help: 'Show what is overdue; Ctrl+P prints it',
  menu: 'Loans',
  isUnlisted: true,
  words: 'late reminders due',
  run: (session) => openLoanList(session, { onlyOverdue: true }),
};

const SHOW_ENDED: SharedCommand = {
  ...SHOW_LOANS,
  label: 'Ended loans',
  help: 'Show what has come back, or was lost',
  words: 'returned past earlier who had',
  run: (session) => switchToList(session, ENDED_LOANS, undefined),
};

const LEND: SharedCommand = {
  label: 'Lend…',
  short: 'Lend',
  help: 'Lend the current or the marked records, or a scanned one',
  keys: ['ctrl+t'],
  scopes: ['records', 'searchBox'],
  menu: 'Loans',
  isUnlisted: true,
  words: 'loan borrow check out checkout issue give',
  footer: 72,
  whyNot: whyReadOnly,
  run: lendCurrent,
};

const RETURN: SharedCommand = {
  label: 'Return…',
  short: 'Return',
  help: 'Return or renew the current or the marked records',
  keys: ['ctrl+e'],
  scopes: ['records'],
  menu: 'Loans',
  isUnlisted: true,
  words: 'bring give take hand back check in checkin renew extend',
  footer: 73,
  whyNot: whyReadOnly,
  run: returnCurrent,
};

function chooseLoanJob(session: Session): void {
  const hasLoans = OPEN_LOANS.of(session.state).size > 0;
  const isOut = OPEN_LOANS.of(session.state).has(barcodeOf(currentRecord(session.state)));
  askWhich(session, 'Loans', [
    isOut && ['Return or renew', RETURN],
    ['Lend', LEND],
    hasLoans && !isOut && ['Return or renew', RETURN],
    ['See what is out', SHOW_LOANS],
    hasLoans && ['See what is overdue', SHOW_OVERDUE],
    hasBuiltInTable(session.state.overview, LOANS) && ['See what has come back', SHOW_ENDED],
  ]);
}

export const LENDING: Feature = {
  commands: [
    {
      ...NO_KEY,
      label: 'Lend or return…',
      help: 'Lend, return, renew, or see what is out',
      menu: 'Loans',
      isInFront: ALWAYS,
      run: chooseLoanJob,
    },
    SHOW_LOANS,
    SHOW_OVERDUE,
    SHOW_ENDED,
    LEND,
    RETURN,
  ],
  forms: { loan: (session, about) => askForLoan(session, about[COMPOSER] ? about : undefined) },
  remedies: { borrower: { label: 'Pick it from the loans', run: (session) => openLoanList(session, {}) } },
  onLibraryChange: async (session) =>
    OPEN_LOANS.set(
      session,
      isReadable(session.state.overview, LOANS.name) ? await openLoans(session.store) : new Map(),
    ),
  noteOn: loanNote,
};
