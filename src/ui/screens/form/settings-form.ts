import { messageOf } from '../../../model/refusal.js';
import { checkFields } from '../../../model/tables/check-row.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import type { Field, Table } from '../../../model/tables/table.js';
import { declareField } from '../../../model/tables/table.js';
import { quoted } from '../../../model/text/wording.js';
import { topScreen } from '../../shell/navigation.js';
import type { Button, Session } from '../../shell/session.js';
import { openForm, showProblems } from './form.js';
import type { FormScreen } from './form-state.js';
import { formScreen, isForm, valuesOf, withFocus } from './form-state.js';
import { closeForm } from './leaving.js';

export interface Settings extends Pick<FormScreen, 'suggest' | 'hints' | 'describe' | 'offers' | 'pickers'> {
  readonly title: string;
  readonly instruction: string;
  readonly table: Table;
  readonly values: Row;
  readonly button: string;
  /** Between that button and Cancel. */
  readonly otherButtons?: readonly Button[];
  /** Gets the checked values. The form stays open unless this closes it. */
  submit(values: Row): Promise<void> | void;
}

/** A setting to pick from a list. It starts on the first choice. */
export function choiceField(name: string, choices: readonly string[], label?: string): Field {
  return declareField(name, { type: 'choice', choices, ...(label ? { label } : {}) });
}

/** Goes to the setting whose text a refusal names, so that it can be corrected at once. */
function focusOnCause(session: Session, values: Row, message: string): void {
  const form = topScreen(session.state);
  if (!isForm(form)) return;
  const isNamed = (value: string): boolean =>
    message.includes(quoted(value)) || (value.length > 2 && message.includes(value));
  const cause = form.table.fields.findIndex(
    ({ name, choices }) => !choices && values[name] && isNamed(valueIn(values, name)),
  );
  if (cause >= 0) session.change(form, withFocus(form, cause, session.state.size));
}

/** Asks for settings in the same form that edits records. */
export function askInForm(session: Session, { values, button, otherButtons = [], submit, ...form }: Settings): void {
  const run = async (): Promise<void> => {
    const shown = formScreen(session);
    const { row, problems } = checkFields(form.table, valuesOf(shown));
    if (showProblems(session, problems)) return;
    session.change(shown, { isSubmitting: true });
    try {
      await submit(row);
    } catch (error) {
      focusOnCause(session, row, messageOf(error));
      throw error;
    } finally {
      session.change(shown, { isSubmitting: false });
    }
  };
  openForm(session, {
    ...form,
    purpose: 'settings',
    baseline: {
      ...Object.fromEntries(form.table.fields.map(({ name, choices }) => [name, choices?.[0] ?? ''])),
      ...values,
    },
    buttons: [{ label: button, run }, ...otherButtons, { label: 'Cancel', run: closeForm }],
  });
}
