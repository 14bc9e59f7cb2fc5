import { startTable } from '../../../model/changes/field-edits.js';
import { BORROWERS } from '../../../model/circulation/borrowers.js';
import { loanList } from '../../../model/circulation/loan-list.js';
import { LOANS } from '../../../model/circulation/loans.js';
import { builtInAs, hasBuiltInTable, presentBuiltIn } from '../../../model/store/built-in-tables.js';
import { valueIn } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { currentRecord, recordScreen, whyNoRecord } from '../../screens/list/row-screen.js';
import { ask } from '../../screens/question/question.js';
import { NO_KEY, whyReadOnly } from '../../shell/commands.js';
import { closeDialogs } from '../../shell/navigation.js';
import { carryOut } from '../../shell/saving.js';
import type { Feature, Session, UiState } from '../../shell/session.js';
import { openLoanList } from '../loans/loans.js';
import { openResults } from '../search/results.js';
import { askToForget } from './forget.js';

function isBorrowers({ overview }: UiState, table: Table | undefined): boolean {
  return !!table && table.name === presentBuiltIn(overview, BORROWERS)?.name;
}

function areShown(state: UiState): boolean {
  return isBorrowers(state, recordScreen(state)?.table);
}

function openBorrowers(session: Session): Promise<void> {
  const open = (): void => {
    openResults(session, builtInAs(session.state.overview, BORROWERS));
    session.say('Ctrl+N adds a borrower; File, Import reads a list. F3 shows what one has.');
  };
  const start = async (): Promise<void> => {
    await carryOut(session, () => startTable(session.store, builtInAs(session.state.overview, BORROWERS)));
    await session.catchUp();
    open();
  };
  return leavingForm(session, () => {
    if (presentBuiltIn(session.state.overview, BORROWERS)) return open();
    ask(session, {
      title: 'Start a list of borrowers?',
      text: [
        'It keeps their groups, numbers, e-mail addresses and cards, so that a set can be handed out in one step.',
      ],
      answers: [{ label: 'Yes, start it', run: start }, { label: 'No, go back' }],
      yes: 0,
    });
  });
}

function forgetCurrent(session: Session): Promise<void> {
  return leavingForm(session, () => {
    closeDialogs(session);
    const { state } = session;
    return askToForget(session, areShown(state) ? currentRecord(state)?.name : undefined);
  });
}

export const BORROWING: Feature = {
  commands: [
    {
      ...NO_KEY,
      label: 'Borrowers',
      help: 'List the borrowers, with their groups and cards',
      menu: 'Loans',
      isInFront: ({ overview }) => !!presentBuiltIn(overview, BORROWERS),
      words: 'members people singers players patrons groups',
      run: openBorrowers,
    },
    {
      ...NO_KEY,
      label: 'Forget a borrower…',
      help: 'Erase a name from the loans and the history, for good',
      menu: 'Loans',
      words: 'privacy gdpr erase anonymize',
      isOffered: ({ overview }) => hasBuiltInTable(overview, LOANS) || !!presentBuiltIn(overview, BORROWERS),
      whyNot: whyReadOnly,
      run: forgetCurrent,
    },
    {
      label: 'Their loans',
      help: 'Among the borrowers, show what one has',
      keys: ['f3'],
      scopes: ['record'],
      footer: 32,
      whyNot: (state) => (areShown(state) ? whyNoRecord(state) : ''),
      run: (session) => openLoanList(session, { to: valueIn(currentRecord(session.state), 'name') }),
    },
  ],
  async relatedTo({ store, state }, table, row) {
    const loans = isBorrowers(state, table) ? await loanList(store, { to: valueIn(row, 'name') }) : [];
    const each = loans.map(
      ({ title, barcode, status }) => `${title} (${barcode}${status === 'overdue' ? ', overdue' : ''})`,
    );
    return { [`Has ${loans.length} (F3)`]: each.join('; ') };
  },
  forms: { forget: (session) => askToForget(session) },
  remedies: { borrowers: { label: 'Go to the borrowers', run: openBorrowers } },
};
