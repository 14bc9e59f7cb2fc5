import type { Field } from '../../../model/tables/table.js';
import { fold } from '../../../model/text/fold.js';
import { edit, editorOf } from '../../input/editor.js';
import type { Key } from '../../input/key.js';
import { positionsBeginning } from '../../shell/choice.js';
import type { Session } from '../../shell/session.js';
import { ask } from '../question/question.js';
import type { FormScreen } from './form-state.js';
import { fillIn, withEditor } from './form-state.js';

/** After this long, a letter that continues no choice begins a new one. */
const TYPING_PAUSE_MS = 1000;

export function choicesBeginning({ choices = [] }: Field, typed = ''): string[] {
  return positionsBeginning(choices, typed).map((position) => choices[position] as string);
}

function isWhole(field: Field, text: string): boolean {
  return !!field.choices?.some((choice) => fold(choice) === fold(text));
}

function stepped(form: FormScreen, field: Field, step: 1 | -1, from: string): FormScreen {
  const mayBeEmpty = form.purpose === 'row' && !field.required && !field.key && !form.typed;
  const matches = choicesBeginning(field, form.typed?.text);
  // Past the only match, the arrows go on through all the choices.
  const typed = matches.some((choice) => choice !== from) ? form.typed : undefined;
  const choices = typed ? matches : [...(mayBeEmpty ? [''] : []), ...(field.choices ?? [])];
  const index = choices.indexOf(from);
  const choice = choices.at(step > 0 ? (index + 1) % choices.length : Math.max(0, index) - 1) ?? '';
  return { ...withEditor(form, editorOf(choice)), typed, suggestion: undefined };
}

/** Typing narrows the choices, and Left and Right go through those that remain. */
export function typeInChoice(form: FormScreen, field: Field, key: Key): FormScreen {
  const editor = form.editors[form.focus] ?? editorOf('');
  const earlier = form.typed?.text ?? '';
  const shown = form.suggestion ?? editor.text;
  const matching = (text: string): string[] => choicesBeginning(field, text);
  if (key.name === 'right' && form.suggestion) return withEditor(form, editorOf(form.suggestion));
  if (key.name === 'left') return stepped(form, field, -1, shown);
  if (key.name === 'right' || (key.name === 'space' && !earlier)) return stepped(form, field, 1, shown);
  let { text } = edit(key.text === undefined ? editorOf(editor.text) : editorOf(earlier), key);
  if (key.text !== undefined && form.typed && matching(text).length === 0) {
    if (key.text === earlier && matching(earlier).length > 0) return stepped(form, field, 1, shown);
    if (Date.now() - form.typed.at > TYPING_PAUSE_MS) text = key.text;
  }
  if (key.text === undefined && text === editor.text) return form;
  const matches = text || form.purpose === 'settings' ? matching(text) : [];
  // A first letter leads away from the choice that was there.
  const next = earlier ? matches.find((choice) => choice === shown) : matches[matches.indexOf(shown) + 1];
  const suggestion = isWhole(field, text) ? undefined : (next ?? matches[0]);
  return { ...withEditor(form, editorOf(text)), typed: text ? { text, at: Date.now() } : undefined, suggestion };
}

/** As the field is left. A record's value is never guessed, so there it must be the only match. */
export function withChoiceTaken(form: FormScreen): FormScreen {
  const field = form.table.fields[form.focus];
  if (!field?.choices || !form.suggestion) return form;
  const isClear = form.purpose === 'settings' || choicesBeginning(field, form.typed?.text).length === 1;
  return isClear ? withEditor(form, editorOf(form.suggestion)) : form;
}

/** All the choices of the field that has the cursor, as a list to pick from. */
export function listChoices(session: Session, _: Key, form: FormScreen): void {
  const { label = '', choices = [] } = form.table.fields[form.focus] ?? {};
  session.change(form, { typed: undefined });
  ask(session, {
    title: label,
    text: [],
    answers: choices.map((choice) => ({ label: choice, run: () => fillIn(session, choice) })),
    selected: Math.max(0, choices.indexOf(form.suggestion ?? form.editors[form.focus]?.text ?? '')),
  });
}
