import type { Problems } from '../../../model/tables/check-row.js';
import { type Row, valueIn } from '../../../model/tables/row.js';
import type { Field, Table } from '../../../model/tables/table.js';
import { checkValue } from '../../../model/tables/values.js';
import type { Size } from '../../drawing/layout.js';
import { formRows, scrolledTo } from '../../drawing/layout.js';
import { type Editor, editorOf, selected } from '../../input/editor.js';
import { topScreen } from '../../shell/navigation.js';
import type { Button, Screen, Session } from '../../shell/session.js';

export interface Offer {
  readonly label: string;
  readonly text: string;
}

/** What a form shows and does. */
export interface Form {
  /** To edit a `row` of the library, to give a command's `settings`, or only to `view`. */
  readonly purpose: 'row' | 'settings' | 'view';
  readonly title: string;
  readonly instruction: string;
  readonly table: Table;
  /** The values with which the form has nothing unsaved. */
  readonly baseline: Row;
  /** Suggests values that do not come from the library. */
  suggest?(field: Field, typed: string): Promise<string | undefined> | undefined;
  /** How typed text was understood, where the field's own type does not say. */
  describe?(field: Field, typed: string): string | undefined;
  /** How many of the first fields matter most, where the rest are set apart. */
  readonly leading?: number;
  /** What to type, by field name. */
  readonly hints?: Row;
  /** By field name, a value that Right fills in while the field is empty. */
  readonly offers?: Readonly<Record<string, Offer>>;
  /** By field name, a list to pick its value from. */
  readonly pickers?: Readonly<Record<string, Button>>;
  /** Ctrl+S presses the first. */
  readonly buttons: readonly Button[];
}

export interface FormScreen extends Screen, Form {
  readonly editors: readonly Editor[];
  /** A field, or past the fields a button. */
  readonly focus: number;
  readonly top: number;
  readonly problems: Problems;
  readonly suggestion?: string;
  /** Its button is at work, and may close it without a question. */
  readonly isSubmitting?: boolean;
  /** What has been typed to pick a choice, and when. */
  readonly typed?: { readonly text: string; readonly at: number };
}

/** For an action that a form's button, or a question over the form, has started. */
export function formScreen(session: Session): FormScreen {
  return topScreen(session.state) as FormScreen;
}

export function editorsFor(table: Table, row: Row): Editor[] {
  return table.fields.map((field) => editorOf(valueIn(row, field.name)));
}

/** What the form holds. Spaces around a value are dropped only where it was edited. */
export function valuesOf({ table, editors, baseline }: FormScreen): Row {
  return Object.fromEntries(
    table.fields.map(({ name }, index) => {
      const text = editors[index]?.text ?? '';
      return [name, text === valueIn(baseline, name) ? text : text.trim()];
    }),
  );
}

/** The entry for the field that has the cursor. A field may be called "constructor", which every object inherits. */
function ofFocused<T>({ table, focus }: FormScreen, byName: Readonly<Record<string, T>> = {}): T | undefined {
  const name = table.fields[focus]?.name;
  return name && Object.hasOwn(byName, name) ? byName[name] : undefined;
}

export function offerIn(form: FormScreen): Offer | undefined {
  return form.editors[form.focus]?.text ? undefined : ofFocused(form, form.offers);
}

export function pickerIn(form: FormScreen): Button | undefined {
  return ofFocused(form, form.pickers);
}

/** Puts a picked value in the field that has the cursor. */
export function fillIn(session: Session, text: string): void {
  const form = formScreen(session);
  session.change(form, withEditor(form, editorOf(text)));
}

export function isEdited(form: FormScreen): boolean {
  const values = valuesOf(form);
  return Object.keys(values).some((name) => values[name] !== valueIn(form.baseline, name));
}

export function isUnsaved(form: FormScreen): boolean {
  return form.purpose === 'row' && isEdited(form);
}

export function isForm(screen: Screen): screen is FormScreen {
  return 'editors' in screen;
}

export function withFocus(form: FormScreen, focus: number, size: Size): FormScreen {
  const field = Math.min(focus, form.editors.length - 1);
  const { name = '', type } = form.table.fields[focus] ?? {};
  // Nobody adds to a date or a count that the form has offered, so typing replaces it.
  const isOffered = (text: string): boolean =>
    form.purpose === 'settings' && (type === 'date' || type === 'int') && text === valueIn(form.baseline, name);
  const editors = form.editors.map((editor, index) => {
    if (index === focus && isOffered(editor.text)) return selected(editor.text);
    return index === focus || editor.isSelected ? editorOf(editor.text) : editor;
  });
  return {
    ...form,
    editors,
    focus,
    suggestion: undefined,
    typed: undefined,
    top: scrolledTo(field, form.top, formRows(size)),
  };
}

/** Moves through the fields, on to the buttons and round. A value that breaks its type is marked as it is left. */
export function stepFocus(form: FormScreen, step: number, size: Size): FormScreen {
  const stops = form.editors.length + form.buttons.length;
  const field = form.table.fields[form.focus];
  const text = form.editors[form.focus]?.text.trim();
  const checked =
    field && text && text !== valueIn(form.baseline, field.name).trim() ? checkValue(field, text) : undefined;
  const problems =
    field && checked && 'problem' in checked ? { ...form.problems, [field.name]: checked.problem } : form.problems;
  return withFocus({ ...form, problems }, (form.focus + step + stops) % stops, size);
}

export function withEditor(form: FormScreen, editor: Editor): FormScreen {
  const editors = form.editors.with(form.focus, editor);
  if (editor.text === form.editors[form.focus]?.text) return { ...form, editors };
  const name = form.table.fields[form.focus]?.name;
  const problems = Object.fromEntries(Object.entries(form.problems).filter(([field]) => field !== name));
  return { ...form, editors, problems, suggestion: undefined };
}
