import { barcodeOf } from '../../../model/circulation/items/barcodes.js';
import { copiesOf } from '../../../model/circulation/items/works.js';
import { isLentTo } from '../../../model/circulation/loans.js';
import { renewedDate, renewing, renewingAll, returning, returningAll } from '../../../model/circulation/settling.js';
import { groupBy } from '../../../model/multimap.js';
import type { ChangeSet } from '../../../model/store/change-set.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import { counted } from '../../../model/text/wording.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { ask } from '../../screens/question/question.js';
import { carryOut } from '../../shell/saving.js';
import type { Action, Session, UiState } from '../../shell/session.js';
import { askForDueDate, COPIES, DUE } from './lend.js';
import { OPEN_LOANS } from './open-loans.js';

const MOST_LISTED = 5;

/** The open loans that these rows of the list stand for. */
function loansOf(state: UiState, listed: readonly Row[]): Row[] {
  const byId = groupBy([...OPEN_LOANS.of(state).values()].flat(), ({ id }) => id);
  // Another program may have repeated an id, and the list gives a part as BARCODE/PART.
  const loanOf = (row: Row): Row | undefined =>
    byId.get(row.id)?.find((each) => barcodeOf(each) === barcodeOf(row)) ?? byId.get(row.id)?.[0];
  return listed.map(loanOf).filter((loan) => loan !== undefined);
}

function settleMany(
  session: Session,
  listed: readonly Row[],
  announcement: readonly string[],
  afterwards: Action,
): void {
  const loans = loansOf(session.state, listed);
  const then = async (plan: () => ChangeSet): Promise<void> => {
    await carryOut(session, plan);
    await afterwards(session);
  };
  const what = counted(loans.length, 'loan');
  const each = listed
    .slice(0, MOST_LISTED)
    .map(
      ({ title, borrower, barcode = '' }) =>
        `${title}${barcode.includes('/') ? ` (${barcode})` : ''}, from ${borrower}`,
    );
  ask(session, {
    title: `Return ${what}?`,
    text: [
      ...announcement,
      ...each,
      ...(listed.length > MOST_LISTED ? [`and ${listed.length - MOST_LISTED} more`] : []),
    ],
    answers: [
      { label: `Return ${what}`, run: () => then(() => returningAll(loans)) },
      {
        label: 'Renew them…',
        run: () =>
          askForDueDate(
            session,
            renewedDate(loans.at(-1)),
            (due) => then(() => renewingAll(loans, due)),
            `Renew ${what}`,
          ),
      },
      { label: 'Go back' },
    ],
    yes: 0,
  });
}

function settleOne(session: Session, listed: Row, announcement: readonly string[], afterwards: Action): void {
  const [loan] = loansOf(session.state, [listed]);
  if (!loan) return;
  const { store } = session;
  const then = (plan: () => Promise<ChangeSet>) => async (): Promise<void> => {
    await carryOut(session, plan);
    await afterwards(session);
  };
  const askFor =
    (title: string, field: typeof DUE, value: string, plan: (typed: string) => Promise<ChangeSet>) => (): void =>
      askInForm(session, {
        title: `${title}: ${listed.title}`,
        instruction: 'Ctrl+S saves.',
        hints: {
          [field.name]: `${counted(copiesOf(loan), 'copy', 'copies')} lent to ${loan.borrower} until ${loan.due}.`,
        },
        name: 'renewal',
        fields: [field],
        values: { [field.name]: value },
        button: 'Save',
        submit: (values) => then(() => plan(valueIn(values, field.name)))(),
      });
  const theirs = [...OPEN_LOANS.of(session.state).values()]
    .flat()
    .filter((each) => isLentTo(each, valueIn(loan, 'borrower')));
  const isSet = copiesOf(loan) > 1;
  ask(session, {
    title: 'Return it?',
    text: [
      ...announcement,
      `${listed.title} (${listed.composer})`,
      `${isSet ? `${loan.copies} copies lent` : 'Lent'} to ${loan.borrower} until ${loan.due}.`,
    ],
    answers: [
      { label: isSet ? 'Return them all' : 'Return it', run: then(() => returning(store, [loan])) },
      ...(isSet
        ? [
            {
              label: 'Return some…',
              run: askFor('Return some', COPIES, '', (typed) => returning(store, [loan], Number(typed))),
            },
          ]
        : []),
      { label: 'Renew it…', run: askFor('Renew', DUE, renewedDate(loan), (typed) => renewing(store, [loan], typed)) },
      ...(theirs.length > 1
        ? [
            {
              label: `Return all ${theirs.length} loans of ${loan.borrower}`,
              run: then(async () => returningAll(theirs)),
            },
          ]
        : []),
      { label: 'Go back' },
    ],
    yes: 0,
  });
}

/** Asks whether to return or renew these rows of the list of loans. */
export function settleLoans(
  session: Session,
  rows: readonly Row[],
  announcement: readonly string[],
  afterwards: Action,
): void {
  if (rows.length > 1) settleMany(session, rows, announcement, afterwards);
  else settleOne(session, rows[0] ?? {}, announcement, afterwards);
}
