import type { Plan } from '../../../model/changes/save.js';
import { save } from '../../../model/changes/save.js';
import { listedBorrowers } from '../../../model/circulation/borrowers.js';
import { nextFreeBarcode } from '../../../model/circulation/free-barcodes.js';
import { itemState } from '../../../model/circulation/item-state.js';
import { BARCODE, barcodeOf } from '../../../model/circulation/items/barcodes.js';
import { lending } from '../../../model/circulation/lending.js';
import { describeLoans, LOANS, usualDueDate } from '../../../model/circulation/loans.js';
import { Refusal } from '../../../model/refusal.js';
import { hasBuiltInTable } from '../../../model/store/built-in-tables.js';
import { suggestValue } from '../../../model/store/suggestions.js';
import { describeRow, type Row, valueIn } from '../../../model/tables/row.js';
import { declareField, RECORDS, requireField } from '../../../model/tables/table.js';
import { fold } from '../../../model/text/fold.js';
import { editorOf } from '../../input/editor.js';
import { formScreen, withFocus } from '../../screens/form/form-state.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { currentRecord, recordScreen } from '../../screens/list/row-screen.js';
import { ask } from '../../screens/question/question.js';
import { closeDialogs, topScreen } from '../../shell/navigation.js';
import { whileSaving } from '../../shell/saving.js';
import type { Session } from '../../shell/session.js';
import { withBarcodeField } from './barcode-field.js';
import { OPEN_LOANS } from './open-loans.js';

export const DUE = declareField('due', { type: 'date', required: true });
export const COPIES = declareField('copies', { type: 'int', required: true });

/** With a record, for that one or the part that `barcode` names. Without, the form stays open for one scan after another. */
export function askForLoan(session: Session, record?: Row, barcode = valueIn(record, BARCODE)): void {
  const submit = async (values: Row): Promise<void> => {
    const request = {
      barcode: valueIn(values, BARCODE),
      borrower: valueIn(values, 'borrower'),
      due: values.due,
      copies: Number(values.copies),
    };
    const plan: Plan = () => lending(session.store, { ...request, unlabelled: barcodeOf(record) ? undefined : record });
    await whileSaving(
      session,
      (options) => save(session.store, plan, options),
      ({ summary }) => `${summary}.`,
    );
    if (record) return closeDialogs(session);
    const form = formScreen(session);
    session.change(
      form,
      withFocus({ ...form, editors: form.editors.with(0, editorOf('')).with(3, editorOf('1')) }, 0, session.state.size),
    );
  };
  askInForm(session, {
    title: record ? `Lend ${describeRow(session.state.overview.catalog, record)}` : 'Lend',
    instruction: 'Name the borrower. Ctrl+S lends it.',
    hints: { barcode: 'Scan or type the barcode.' },
    table: {
      name: 'a loan',
      fields: [declareField(BARCODE, { required: true }), declareField('borrower', { required: true }), DUE, COPIES],
    },
    values: { barcode, due: usualDueDate(), copies: '1' },
    suggest: (field, typed) => (field.name === 'borrower' ? suggestBorrower(session, typed) : undefined),
    button: 'Lend',
    submit,
  });
  if (record) session.change(formScreen(session), { focus: 1 });
}

export function lendByBarcode(session: Session): Promise<void> | void {
  return withBarcodeField(session, () => askForLoan(session));
}

/** Said before the form is filled in. A question here could be answered by a borrower's name that is typed ahead. */
async function requireSomeIn({ state, store }: Session, record: Row): Promise<void> {
  const out = OPEN_LOANS.of(state).get(barcodeOf(record));
  const item = out && (await itemState(store, barcodeOf(record)));
  if (!item || item.copiesIn > 0) return;
  const next = item.loansByCount.length === 0 ? 'F3 shows its parts' : 'To return or renew it, use Tools, Loans';
  throw new Refusal(`It is already out: ${describeLoans(record, out)}. ${next}.`);
}

export function lendCurrent(session: Session): Promise<void> {
  const lend = async (): Promise<void> => {
    closeDialogs(session);
    const record =
      topScreen(session.state) === recordScreen(session.state) && recordScreen(session.state)?.table.name === RECORDS
        ? currentRecord(session.state)
        : undefined;
    if (record) await requireSomeIn(session, record);
    if (!record || barcodeOf(record)) return askForLoan(session, record);
    const next = await nextFreeBarcode(session.store);
    ask(session, {
      title: `Give it the barcode ${next}?`,
      text: [
        `${describeRow(session.state.overview.catalog, record)} has no barcode, and a loan needs one. This is the next free number; you can scan another in the form.`,
      ],
      answers: [{ label: 'Yes, and lend it', run: () => askForLoan(session, record, next) }, { label: 'No, go back' }],
      yes: 0,
    });
  };
  return leavingForm(session, () => withBarcodeField(session, lend));
}

export function askForDueDate(session: Session, due: string, proceed: (due: string) => Promise<void> | void): void {
  askInForm(session, {
    title: 'Due date',
    instruction: 'Ctrl+S goes on with this date.',
    table: { name: 'a loan', fields: [DUE] },
    values: { due },
    button: 'Go on',
    submit: (values) => {
      closeDialogs(session);
      return proceed(valueIn(values, 'due'));
    },
  });
}

/** A listed borrower, or else an earlier one. */
export async function suggestBorrower({ store, state }: Session, typed: string): Promise<string | undefined> {
  const names = (await listedBorrowers(store)).map((borrower) => valueIn(borrower, 'name'));
  const name = fold(typed).trim() ? names.find((each) => fold(each).startsWith(fold(typed))) : undefined;
  if (name) return name === typed ? undefined : name;
  return hasBuiltInTable(state.overview, LOANS)
    ? suggestValue(store, LOANS, requireField(LOANS, 'borrower'), typed)
    : undefined;
}
