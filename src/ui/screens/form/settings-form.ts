import type { Draft } from '../../../model/ports/drafts.js';
import { messageOf } from '../../../model/refusal.js';
import { checkFields } from '../../../model/tables/check-row.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import type { Field, Table } from '../../../model/tables/table.js';
import { declareField } from '../../../model/tables/table.js';
import { quoted } from '../../../model/text/wording.js';
import { push, topScreen } from '../../shell/navigation.js';
import type { Button, ScreenKind, Session, UiState } from '../../shell/session.js';
import { FORM, showProblems, startingForm } from './form.js';
import type { FormScreen } from './form-state.js';
import { formScreen, isEdited, isForm, valuesOf, withFocus } from './form-state.js';
import { closeForm } from './leaving.js';

export interface Settings extends Pick<FormScreen, 'suggest' | 'hints' | 'describe' | 'offers' | 'pickers'> {
  /** Under this name a feature's `forms` opens it again, for its draft. */
  readonly name: string;
  /** The row that it is opened for, which its draft keeps. */
  readonly about?: Row;
  /** What is typed must not reach the disk, so it has no draft. */
  readonly isSecret?: boolean;
  readonly title: string;
  readonly instruction: string;
  readonly fields: readonly Field[];
  readonly values?: Row;
  /** The table whose values are suggested. */
  readonly suggestsFrom?: Table;
  readonly button: string;
  /** Between that button and Cancel. */
  readonly otherButtons?: readonly Button[];
  /** Gets the checked values. The form stays open unless this closes it. */
  submit(values: Row): Promise<void> | void;
}

export interface SettingsForm extends FormScreen, Pick<Settings, 'name' | 'about' | 'isSecret'> {}

/** No table can have this name, so no release takes such a draft for a row. */
export const FORM_DRAFT = '#form';

function draftOf(form: SettingsForm, { overview }: UiState): Draft | undefined {
  if (form.isSecret || overview.readOnly || !isEdited(form)) return undefined;
  const values = { ...valuesOf(form), [FORM_DRAFT]: form.name, '#title': form.title };
  return { table: FORM_DRAFT, values, before: form.about };
}

export const SETTINGS_FORM: ScreenKind<SettingsForm> = { ...FORM, draft: draftOf };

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
export function askInForm(
  session: Session,
  { fields, values, suggestsFrom, button, otherButtons = [], submit, ...form }: Settings,
): void {
  const table = { name: suggestsFrom?.name ?? FORM_DRAFT, fields };
  const run = async (): Promise<void> => {
    const shown = formScreen(session);
    const { row, problems } = checkFields(table, valuesOf(shown));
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
  const start = startingForm({
    ...form,
    table,
    purpose: 'settings',
    baseline: { ...Object.fromEntries(fields.map(({ name, choices }) => [name, choices?.[0] ?? ''])), ...values },
    buttons: [{ label: button, run }, ...otherButtons, { label: 'Cancel', run: closeForm }],
  });
  push<SettingsForm>(session, { ...form, ...start, kind: SETTINGS_FORM });
  session.change(formScreen(session), withFocus(formScreen(session), 0, session.state.size));
}
