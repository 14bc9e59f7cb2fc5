import { checkRow, type Problems } from '../../model/editing.js';
import { checkValue } from '../../model/field-type.js';
import { type Row, valueIn } from '../../model/row.js';
import { suggestValue } from '../../model/suggestions.js';
import type { Table } from '../../model/table.js';
import { edit, editorOf } from '../editor.js';
import { editorsFor, stepFocus, valuesOf, withEditor, withFocus } from '../form-state.js';
import type { Key } from '../key.js';
import { formRows, movedBy } from '../layout.js';
import type { Session } from '../session.js';
import { type FormScreen, topScreen } from '../state.js';
import { closeFormsAndPagers, leavingForm, push } from './navigation.js';

const SUGGESTION = 'suggestion';

export function formScreen(session: Session): FormScreen {
  return topScreen(session.state) as FormScreen;
}

export function openForm(
  session: Session,
  form: Pick<FormScreen, 'purpose' | 'title' | 'instruction' | 'table' | 'baseline' | 'buttons' | 'snapshot'>,
  values: Row = form.baseline,
): void {
  push(session, {
    kind: 'form',
    id: session.newId(),
    editors: editorsFor(form.table, values),
    focus: 0,
    top: 0,
    problems: {},
    ...form,
  });
}

export function closeForm(session: Session): Promise<void> {
  return leavingForm(session, closeFormsAndPagers);
}

/** Marks the fields and goes to the first. False when there is nothing to mark. */
export function showProblems(session: Session, problems: Problems): boolean {
  const form = formScreen(session);
  const first = form.table.fields.findIndex(({ name }) => valueIn(problems, name));
  const field = form.table.fields[first];
  if (!field) return false;
  session.change(form, withFocus({ ...form, problems }, first, session.state.size));
  session.say(`${form.purpose === 'ask' ? '' : 'Not saved. '}${field.label}: ${problems[field.name]}.`, 'problem');
  return true;
}

export interface Settings {
  readonly title: string;
  readonly instruction: string;
  readonly table: Table;
  readonly values: Row;
  readonly button: string;
  /** Gets the checked values. The form stays open unless this closes it. */
  submit(values: Row): Promise<void> | void;
}

/** Asks for settings in the same form that edits records. */
export function askInForm(session: Session, { values, button, submit, ...form }: Settings): void {
  const run = async (): Promise<void> => {
    const typed = valuesOf(formScreen(session));
    const isBlank = form.table.fields.every((field) => !valueIn(typed, field.name) && 'value' in checkValue(field, ''));
    const { row, problems } = isBlank ? { row: typed, problems: {} } : checkRow(form.table, typed);
    if (!showProblems(session, problems)) await submit(row);
  };
  openForm(session, {
    ...form,
    purpose: 'ask',
    baseline: values,
    buttons: [
      { label: button, run },
      { label: 'Cancel', run: closeForm },
    ],
  });
}

export function stepInForm(session: Session, step: number): void {
  const form = formScreen(session);
  session.cancel(SUGGESTION);
  session.change(form, stepFocus(form, step, session.state.size));
}

export function pageInForm(session: Session, key: Key): void {
  const form = formScreen(session);
  const height = formRows(session.state.size);
  // A read-only form has no cursor, so its paging starts from the edge of what is shown.
  const from = form.purpose === 'delete' ? form.top + (key.name === 'pagedown' ? height - 1 : 0) : form.focus;
  session.cancel(SUGGESTION);
  session.change(
    form,
    withFocus(form, Math.min(form.editors.length - 1, movedBy(key.name, from, height - 1)), session.state.size),
  );
}

export async function enterInForm(session: Session): Promise<void> {
  const form = formScreen(session);
  const button = form.buttons[form.focus - form.editors.length];
  if (button) await button.run(session);
  else stepInForm(session, 1);
}

export async function submitForm(session: Session): Promise<void> {
  session.cancel(SUGGESTION);
  await formScreen(session).buttons[0]?.run(session);
}

function suggestInBackground(session: Session, form: FormScreen, text: string): void {
  const field = form.table.fields[form.focus];
  session.inBackground(SUGGESTION, async (signal) => {
    const isStored = session.state.overview.tables.some(({ name }) => name === form.table.name);
    if (!field || !(isStored || field.choices)) return;
    const suggestion = await suggestValue(session.store, form.table, field, text, signal);
    if (!signal.aborted) session.change(form, { suggestion });
  });
}

export async function typeInForm(session: Session, key: Key): Promise<void> {
  const form = formScreen(session);
  const editor = form.editors[form.focus];
  if (!editor) {
    if (key.name === 'left' || key.name === 'right') stepInForm(session, key.name === 'left' ? -1 : 1);
    return;
  }
  if (key.name === 'right' && editor.cursor === editor.text.length) {
    await session.finished(SUGGESTION);
    const { suggestion } = session.latest(form);
    if (suggestion) session.change(form, withEditor(form, editorOf(suggestion)));
    return;
  }
  const edited = edit(editor, key);
  session.change(form, withEditor(form, edited));
  if (edited.text !== editor.text) suggestInBackground(session, form, edited.text);
}
