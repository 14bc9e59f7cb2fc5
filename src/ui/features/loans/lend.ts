import type { Plan } from '../../../model/changes/save.js';
import { save } from '../../../model/changes/save.js';
import { BARCODE, barcodeOf, nextBarcode, recordsWithBarcode } from '../../../model/circulation/items/barcodes.js';
import { totalCopies } from '../../../model/circulation/items/works.js';
import { lending } from '../../../model/circulation/lending.js';
import { describeLoans, LOANS, usualDueDate } from '../../../model/circulation/loans.js';
import { Refusal } from '../../../model/refusal.js';
import { hasBuiltInTable } from '../../../model/store/built-in-tables.js';
import { suggestValue } from '../../../model/store/suggestions.js';
import { describeRow, type Row, valueIn } from '../../../model/tables/row.js';
import { declareField, RECORDS } from '../../../model/tables/table.js';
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

/** With a record, for that one. Without, the form stays open for one scan after another. */
function askForLoan(session: Session, record?: Row, newBarcode?: string): void {
  const barcode = newBarcode ?? valueIn(record, BARCODE);
  const submit = async (values: Row): Promise<void> => {
    const request = {
      barcode: valueIn(values, BARCODE),
      borrower: valueIn(values, 'borrower'),
      due: values.due,
      copies: Number(values.copies),
    };
    const plan: Plan = () => lending(session.store, { ...request, unlabelled: newBarcode ? record : undefined });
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
    suggest: (field, typed) =>
      field.name === 'borrower' && hasBuiltInTable(session.state.overview, LOANS)
        ? suggestValue(session.store, LOANS, field, typed)
        : undefined,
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
  if (out && totalCopies(out) >= totalCopies(await recordsWithBarcode(store, barcodeOf(record))))
    throw new Refusal(`It is already out: ${describeLoans(record, out)}. To return or renew it, use Tools, Loans.`);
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
    const next = await nextBarcode(session.store);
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
