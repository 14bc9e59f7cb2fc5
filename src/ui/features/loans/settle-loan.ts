import { barcodeOf } from '../../../model/circulation/items/barcodes.js';
import { copiesOf } from '../../../model/circulation/items/works.js';
import { renewedDate, renewing, returning } from '../../../model/circulation/settling.js';
import type { ChangeSet } from '../../../model/store/change-set.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import { counted } from '../../../model/text/wording.js';
import { editorOf } from '../../input/editor.js';
import { askInForm } from '../../screens/form/settings-form.js';
import type { ListScreen } from '../../screens/list/list-screen.js';
import { ask } from '../../screens/question/question.js';
import { carryOut } from '../../shell/saving.js';
import type { Session } from '../../shell/session.js';
import { COPIES, DUE } from './lend.js';
import { OPEN_LOANS } from './open-loans.js';

export function settleLoan(session: Session, listed: Row, screen: ListScreen): void {
  const loans = [...OPEN_LOANS.of(session.state).values()].flat().filter(({ id }) => id === listed.id);
  // Another program may have repeated an id, and the list gives a part as BARCODE/PART.
  const loan = loans.find((each) => barcodeOf(each) === barcodeOf(listed)) ?? loans[0];
  if (!loan) return;
  const { store } = session;
  const then = (plan: () => Promise<ChangeSet>) => async (): Promise<void> => {
    await carryOut(session, plan);
    // Ready for the next scan.
    session.change(screen, { input: editorOf(''), focus: 'input' });
  };
  const askFor =
    (title: string, field: typeof DUE, value: string, plan: (typed: string) => Promise<ChangeSet>) => (): void =>
      askInForm(session, {
        title: `${title}: ${listed.title}`,
        instruction: 'Ctrl+S saves.',
        hints: {
          [field.name]: `${counted(copiesOf(loan), 'copy', 'copies')} lent to ${loan.borrower} until ${loan.due}.`,
        },
        table: { name: 'a loan', fields: [field] },
        values: { [field.name]: value },
        button: 'Save',
        submit: (values) => then(() => plan(valueIn(values, field.name)))(),
      });
  const isSet = copiesOf(loan) > 1;
  ask(session, {
    title: 'Return it?',
    text: [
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
      { label: 'Go back' },
    ],
    yes: 0,
  });
}
