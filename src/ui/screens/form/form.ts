import type { Problems } from '../../../model/tables/check-row.js';
import { type Row, valueIn } from '../../../model/tables/row.js';
import { EDITING_KEYS, editorOf } from '../../input/editor.js';
import type { Key } from '../../input/key.js';
import { NO_LISTINGS, only } from '../../shell/commands.js';
import { push } from '../../shell/navigation.js';
import type { KeyMap, ScreenKind, Session } from '../../shell/session.js';
import { listChoices } from './choice-fields.js';
import { pageInForm, SUGGESTION, stepInForm, typeInForm } from './form-editing.js';
import type { Form, FormScreen } from './form-state.js';
import { editorsFor, formScreen, isEdited, offerIn, pickerIn, withEditor, withFocus } from './form-state.js';
import { formView } from './form-view.js';
import { closeForm } from './leaving.js';
import { withFieldSettled } from './leaving-a-field.js';

/** Marks the fields and goes to the first. False when there is nothing to mark. */
export function showProblems(session: Session, problems: Problems): boolean {
  const form = formScreen(session);
  const first = form.table.fields.findIndex(({ name }) => valueIn(problems, name));
  const field = form.table.fields[first];
  if (!field) return false;
  session.change(form, withFocus({ ...form, problems }, first, session.state.size));
  session.say(`${form.purpose === 'settings' ? '' : 'Not saved. '}${field.label}: ${problems[field.name]}.`, 'problem');
  return true;
}

function pressButton(session: Session, form: FormScreen, position: number): Promise<void> | void {
  session.cancel(SUGGESTION);
  session.change(form, withFieldSettled(form));
  return form.buttons[position]?.run(session);
}

function pick(session: Session, _: Key, form: FormScreen): Promise<void> | void {
  return pickerIn(form)?.run(session);
}

export const FORM_KEYS: KeyMap<FormScreen> = {
  help: { title: 'Form', entries: [['Typing, Left Right', 'In a choice: narrow the choices, and go through them']] },
  kiosk: true,
  scopes: [],
  commands: [
    {
      label: 'Save',
      labelOn: ({ buttons }) => buttons[0]?.label,
      help: 'Save',
      keys: ['ctrl+s'],
      footer: 1,
      run: (session, _, form) => pressButton(session, form, 0),
    },
    {
      label: 'Pick',
      keys: ['space'],
      whyNot: only((form) => pickerIn(form) && !form.editors[form.focus]?.text),
      run: pick,
    },
    {
      label: 'Pick',
      keys: ['enter'],
      whyNot: only(
        (form) => pickerIn(form) && form.table.fields[form.focus]?.required && !form.editors[form.focus]?.text,
      ),
      run: pick,
    },
    {
      label: 'Press',
      keys: ['enter'],
      footer: 2,
      whyNot: only((form) => form.focus >= form.editors.length),
      run: (session, _, form) => pressButton(session, form, form.focus - form.editors.length),
    },
    {
      label: 'Pick',
      labelOn: (form) => pickerIn(form)?.label,
      help: 'Pick a file, a choice or columns from a list',
      keys: ['ctrl+o'],
      footer: 2,
      whyNot: only(pickerIn),
      run: pick,
    },
    {
      label: 'List',
      keys: ['ctrl+o'],
      footer: 2,
      whyNot: only((form) => form.purpose !== 'view' && form.table.fields[form.focus]?.choices?.length),
      run: listChoices,
    },
    {
      label: 'Next',
      short: 'Next field',
      help: 'Go to the next field, on to the buttons and round',
      keys: ['tab', 'enter', 'down'],
      footer: 3,
      run: (session) => stepInForm(session, 1),
    },
    {
      label: 'Previous',
      help: 'Go to the previous field',
      keys: ['shift+tab', 'up'],
      footer: 45,
      run: (session) => stepInForm(session, -1),
    },
    {
      label: 'Accept',
      help: 'At the end of the text, accept the suggestion',
      keys: ['right'],
      footer: 4,
      whyNot: only((form) => form.suggestion || offerIn(form)),
      run(session, key, form) {
        const offer = offerIn(form);
        return offer ? session.change(form, withEditor(form, editorOf(offer.text))) : typeInForm(session, key);
      },
    },
    { label: 'Page', help: 'Move a page of fields', keys: ['pageup', 'pagedown'], run: pageInForm },
    { label: 'Back', keys: ['escape'], footer: 91, run: closeForm },
    ...EDITING_KEYS.map(({ keys, help }) => ({ label: 'Edit', help, keys, run: typeInForm })),
  ],
  otherKey: (session, key) => (key.text === undefined ? undefined : typeInForm(session, key)),
};

export const FORM: ScreenKind<FormScreen> = {
  layer: 'dialog',
  keyMaps: [FORM_KEYS],
  keyMapOf: () => FORM_KEYS,
  view: formView,
  holdsTyping: isEdited,
  listings: NO_LISTINGS,
};

/** A form's state as it opens. */
export function startingForm(form: Form, values: Row = form.baseline): Omit<FormScreen, 'id' | 'kind'> {
  return { ...form, editors: editorsFor(form.table, values), focus: 0, top: 0, problems: {} };
}

export function openForm(session: Session, form: Form): void {
  push<FormScreen>(session, { kind: FORM, ...startingForm(form) });
}
