import { valueIn } from '../../../model/tables/row.js';
import type { Field } from '../../../model/tables/table.js';
import { flawIn, typeOf } from '../../../model/tables/values.js';
import { clip, fit, visible, widthOf } from '../../../model/text/display.js';
import { quoted } from '../../../model/text/wording.js';
import { wrapAdvice } from '../../drawing/advice.js';
import { fieldLine } from '../../drawing/field-line.js';
import { bodyHeight, formRows, scrolledTo } from '../../drawing/layout.js';
import { boxed, gap, type Line, span } from '../../drawing/line.js';
import type { Editor } from '../../input/editor.js';
import { editorOf } from '../../input/editor.js';
import type { UiState } from '../../shell/session.js';
import { choicesBeginning } from './choice-fields.js';
import type { FormScreen } from './form-state.js';
import { isUnsaved, offerIn } from './form-state.js';

const WIDEST_LABEL = 20;
const WIDEST_INPUT = 110;
const INSTRUCTION_LINES = 2;
const MOST_INSTRUCTION_LINES = 4;

function understoodIn(form: FormScreen): string | undefined {
  const field = form.table.fields[form.focus];
  const typed = form.editors[form.focus]?.text.trim();
  if (!field || !typed || form.purpose === 'view') return undefined;
  return form.describe?.(field, typed) ?? typeOf(field).describe?.(typed);
}

function choicesLine(form: FormScreen, field: Field, room: number): string {
  const matches = choicesBeginning(field, form.typed?.text);
  if (matches.length === 0) return 'No choice begins so. Backspace erases; Left and Right go through the choices.';
  const listed = `Left and Right choose: ${matches.join(' · ')}`;
  if (matches.length === 1 && form.typed) return `Tab or Enter takes ${matches[0]}`;
  return widthOf(listed) <= room
    ? listed
    : `Left and Right go through the ${matches.length} choices, and Ctrl+O lists them.`;
}

function instructionFor(form: FormScreen, width: number): string {
  const field = form.table.fields[form.focus];
  const hint = field ? valueIn(form.hints, field.name) : '';
  if (field?.choices && form.purpose !== 'view' && (form.typed || !hint)) return choicesLine(form, field, 1.8 * width);
  if (form.suggestion)
    return `Press Right to accept the suggestion. Otherwise it is just ${quoted(form.editors[form.focus]?.text ?? '')}.`;
  const offer = offerIn(form);
  if (offer) return `Right fills in ${offer.label}: ${offer.text}`;
  const typeHint = field && form.purpose !== 'view' && typeOf(field).hint;
  return understoodIn(form) || hint || (typeHint ? `${field.label} takes ${typeHint}.` : form.instruction);
}

function buttonLine({ buttons, focus, editors }: FormScreen, indent: number): Line {
  const shown = buttons.flatMap(({ label }, index) =>
    focus - editors.length === index
      ? [span('▸'), span(`[ ${label} ]`, 'selected'), gap(1)]
      : [gap(1), span(`[ ${label} ]`), gap(1)],
  );
  return [gap(indent - 1), ...shown];
}

export function formView(form: FormScreen, { size }: UiState): Line[] {
  const { table, editors, focus, problems, purpose } = form;
  const isReadOnly = purpose === 'view';
  const labelWidth = Math.min(WIDEST_LABEL, Math.max(...table.fields.map(({ label }) => widthOf(visible(label))))) + 2;
  const room = size.columns - labelWidth - 5;
  const flawOf = (field: Field): string | undefined =>
    purpose === 'row' ? flawIn(field, editors[table.fields.indexOf(field)]?.text ?? '') : undefined;
  const problemOf = (field: Field): string =>
    clip(valueIn(problems, field.name) || (flawOf(field) ?? ''), Math.floor(room * 0.6));
  const inputWidth = (field: Field): number =>
    Math.min(WIDEST_INPUT, room - (problemOf(field) ? widthOf(problemOf(field)) + 1 : 0));

  // It is told from the others by its start.
  const isLongChoice = (field: Field, { text }: Editor): boolean =>
    !!field.choices && widthOf(text) >= inputWidth(field);
  const focused = table.fields[focus];
  const problem = focused ? valueIn(problems, focused.name) : '';
  // The field's own line may be too short for all of its problem.
  const advice =
    focused && problem !== '' && problemOf(focused).endsWith('…') ? problem : instructionFor(form, size.columns - 4);
  const instruction = wrapAdvice(advice, size.columns - 4, MOST_INSTRUCTION_LINES);
  const borrowed = Math.max(0, instruction.length - INSTRUCTION_LINES);
  const height = Math.min(formRows(size) - Number(isReadOnly) - borrowed, editors.length);
  const top = scrolledTo(Math.min(focus, editors.length - 1), Math.min(form.top, editors.length - height), height);
  const fields = table.fields.slice(top, top + height).map((field, index): Line => {
    const isFocused = top + index === focus && !isReadOnly;
    const label = clip(field.label, labelWidth - 2) + ((field.required || field.key) && !isReadOnly ? '*' : '');
    const editor = editors[top + index] ?? editorOf('');
    const value = isFocused
      ? fieldLine(isLongChoice(field, editor) ? { ...editor, cursor: 0 } : editor, inputWidth(field), form.suggestion)
      : [span(fit(editor.text, inputWidth(field)))];
    return [
      span(isFocused ? '▸' : ' '),
      span(fit(label, labelWidth), isFocused ? 'key' : 'label'),
      gap(1),
      ...value,
      gap(1),
      // Half a value is often not understood, which is no cause for alarm.
      span(problemOf(field), isFocused && !valueIn(problems, field.name) ? 'faint' : 'problem'),
    ];
  });
  const hiddenBelow = editors.length - top - height;
  const hidden = [top > 0 && `↑ ${top} more`, hiddenBelow > 0 && `↓ ${hiddenBelow} more`].filter(Boolean).join('   ');
  const lines = [
    ...Array.from({ length: Math.max(INSTRUCTION_LINES, instruction.length) }, (_, index) => [
      gap(1),
      span(instruction[index] ?? ''),
    ]),
    ...fields,
    [gap(labelWidth + 2), span(hidden, 'faint')],
    buttonLine(form, labelWidth + 2),
  ];
  const frame = {
    width: size.columns,
    title: form.title,
    note: isUnsaved(form) ? 'not saved' : undefined,
    active: true,
  };
  return boxed(lines, bodyHeight(size) - 2, frame);
}
