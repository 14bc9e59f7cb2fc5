import { suggestValue } from '../../../model/store/suggestions.js';
import { valueIn } from '../../../model/tables/row.js';
import { formRows, movedBy } from '../../drawing/layout.js';
import { edit, editorOf } from '../../input/editor.js';
import type { Key } from '../../input/key.js';
import type { Session } from '../../shell/session.js';
import { typeInChoice } from './choice-fields.js';
import type { FormScreen } from './form-state.js';
import { formScreen, stepFocus, withEditor, withFocus } from './form-state.js';
import { withFieldSettled } from './leaving-a-field.js';

export const SUGGESTION = 'suggestion';

export function stepInForm(session: Session, step: number): void {
  const form = formScreen(session);
  session.cancel(SUGGESTION);
  const stepped = stepFocus(withFieldSettled(form), step, session.state.size);
  session.change(form, stepped);
  // In full, since the field's own line may cut it short.
  const left = form.table.fields[form.focus];
  const problem = left && valueIn(stepped.problems, left.name);
  if (problem) session.say(`${left.label}: ${problem}.`, 'problem');
}

export function pageInForm(session: Session, key: Key): void {
  const form = formScreen(session);
  const height = formRows(session.state.size);
  // A read-only form has no cursor, so its paging starts from the edge of what is shown.
  const from = form.purpose === 'view' ? form.top + (key.name === 'pagedown' ? height - 1 : 0) : form.focus;
  session.cancel(SUGGESTION);
  session.change(
    form,
    withFocus(
      withFieldSettled(form),
      Math.min(form.editors.length - 1, movedBy(key.name, from, height - 1)),
      session.state.size,
    ),
  );
}

function suggestInBackground(session: Session, form: FormScreen, text: string): void {
  const field = form.table.fields[form.focus];
  session.inBackground(SUGGESTION, async (signal) => {
    const isStored = session.state.overview.tables.some(({ name }) => name === form.table.name);
    if (!field) return;
    const suggestion = await (form.suggest?.(field, text) ??
      (isStored ? suggestValue(session.store, form.table, field, text, signal) : undefined));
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
  const field = form.table.fields[form.focus];
  if (field?.choices && form.purpose !== 'view') return session.change(form, typeInChoice(form, field, key));
  if (key.name === 'right' && editor.cursor === editor.text.length && !editor.isSelected) {
    await session.finished(SUGGESTION);
    const { suggestion } = session.latest(form);
    if (suggestion) session.change(form, withEditor(form, editorOf(suggestion)));
    return;
  }
  const edited = edit(editor, key);
  session.change(form, withEditor(form, edited));
  if (edited.text !== editor.text) suggestInBackground(session, form, edited.text);
}
