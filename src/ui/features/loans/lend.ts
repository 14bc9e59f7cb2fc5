import type { Plan } from '../../../model/changes/save.js';
import { save } from '../../../model/changes/save.js';
import { listedBorrowers } from '../../../model/circulation/borrowers.js';
import { nextFreeBarcode } from '../../../model/circulation/free-barcodes.js';
import { itemState } from '../../../model/circulation/item-state.js';
import { BARCODE, barcodeOf } from '../../../model/circulation/items/barcodes.js';
import { lending, lendingRecords } from '../../../model/circulation/lending.js';
import { describeLoans, LOANS, usualDueDate } from '../../../model/circulation/loans.js';
import { Refusal } from '../../../model/refusal.js';
import { hasBuiltInTable } from '../../../model/store/built-in-tables.js';
import { suggestValue } from '../../../model/store/suggestions.js';
import { describeRow, type Row, valueIn } from '../../../model/tables/row.js';
import { declareField, RECORDS, requireField } from '../../../model/tables/table.js';
import { fold } from '../../../model/text/fold.js';
import { counted } from '../../../model/text/wording.js';
import { editorOf } from '../../input/editor.js';
import { formScreen, valuesOf, withFocus } from '../../screens/form/form-state.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { announceMarks } from '../../screens/list/marked-work.js';
import { markedOn, markOnly, marksOn } from '../../screens/list/marks.js';
import type { RowScreen } from '../../screens/list/row-screen.js';
import { currentRecord, recordScreen } from '../../screens/list/row-screen.js';
import { ask } from '../../screens/question/question.js';
import { closeDialogs, topScreen } from '../../shell/navigation.js';
import { carryOut, whileSaving } from '../../shell/saving.js';
import type { Session, UiState } from '../../shell/session.js';
import { withBarcodeField } from './barcode-field.js';
import { OPEN_LOANS } from './open-loans.js';

const BORROWER = declareField('borrower', { required: true });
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
    const next = { ...form, editors: form.editors.with(0, editorOf('')).with(3, editorOf('1')) };
    session.change(form, withFocus({ ...next, baseline: valuesOf(next) }, 0, session.state.size));
  };
  askInForm(session, {
    title: record ? `Lend ${describeRow(session.state.overview.catalog, record)}` : 'Lend',
    instruction: 'Name the borrower. Ctrl+S lends it.',
    hints: { barcode: 'Scan or type the barcode.' },
    name: 'loan',
    about: record,
    fields: [declareField(BARCODE, { required: true }), BORROWER, DUE, COPIES],
    values: { barcode, due: usualDueDate(), copies: '1' },
    suggest: (field, typed) => (field.name === 'borrower' ? suggestBorrower(session, typed) : undefined),
    button: 'Lend',
    submit,
  });
  if (record) session.change(formScreen(session), { focus: 1 });
}

async function askToLendMarked(session: Session, screen: RowScreen): Promise<void> {
  const records = await markedOn(session, screen);
  const lacking = records.filter((record) => !barcodeOf(record)).length;
  const labelling =
    lacking > 0 ? [`${counted(lacking, 'of them has', 'of them have')} no barcode, and will get the next free.`] : [];
  const announcement = [...announceMarks(session.state, screen), ...labelling];
  askInForm(session, {
    title: `Lend ${counted(records.length, 'marked record')}`,
    // In the form, since a question could be answered by a borrower's name that is typed ahead.
    instruction: [...announcement, 'Name the borrower. Ctrl+S lends.'].join(' '),
    name: 'loan of the marked',
    fields: [BORROWER, DUE, { ...COPIES, label: 'Copies of each' }],
    values: { due: usualDueDate(), copies: '1' },
    suggest: (field, typed) => (field === BORROWER ? suggestBorrower(session, typed) : undefined),
    button: 'Lend',
    async submit({ borrower = '', due, copies }) {
      await carryOut(session, () => lendingRecords(session.store, records, { borrower, due, copies: Number(copies) }));
      markOnly(session, screen.table, []);
    },
  });
}

export function lendByBarcode(session: Session): Promise<void> | void {
  return withBarcodeField(session, () => askForLoan(session));
}

/** Said before the form is filled in. A question here could be answered by a borrower's name that is typed ahead. */
async function requireSomeIn({ state, store }: Session, record: Row): Promise<void> {
  const out = OPEN_LOANS.of(state).get(barcodeOf(record));
  const item = out && (await itemState(store, barcodeOf(record)));
  if (!item || item.copiesIn > 0) return;
  const next = item.loansByCount.length === 0 ? 'F3 shows its parts' : 'Ctrl+E returns or renews it';
  throw new Refusal(`It is already out: ${describeLoans(record, out)}. ${next}.`);
}

/** The list of the catalog's records, if that is what the screen shows. */
export function shownCatalog(state: UiState): RowScreen | undefined {
  const screen = recordScreen(state);
  return screen === topScreen(state) && screen.table.name === RECORDS ? screen : undefined;
}

export function lendCurrent(session: Session): Promise<void> {
  const lend = async (): Promise<void> => {
    closeDialogs(session);
    const screen = shownCatalog(session.state);
    if (screen && marksOn(session.state, screen)) return askToLendMarked(session, screen);
    const record = screen && currentRecord(session.state);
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

export function askForDueDate(
  session: Session,
  due: string,
  proceed: (due: string) => Promise<void> | void,
  purpose?: string,
): void {
  askInForm(session, {
    title: purpose ?? 'Due date',
    instruction: 'Ctrl+S goes on with this date.',
    name: 'due date',
    fields: [DUE],
    values: { due },
    button: purpose ?? 'Go on',
    submit: (values) => {
      closeDialogs(session);
      return proceed(valueIn(values, 'due'));
    },
  });
}

/** A listed borrower, or else an earlier one. */
async function suggestBorrower({ store, state }: Session, typed: string): Promise<string | undefined> {
  const names = (await listedBorrowers(store)).map((borrower) => valueIn(borrower, 'name'));
  const name = fold(typed).trim() ? names.find((each) => fold(each).startsWith(fold(typed))) : undefined;
  if (name) return name === typed ? undefined : name;
  return hasBuiltInTable(state.overview, LOANS)
    ? suggestValue(store, LOANS, requireField(LOANS, 'borrower'), typed)
    : undefined;
}
