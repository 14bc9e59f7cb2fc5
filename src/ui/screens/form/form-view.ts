import { valueIn } from '../../../model/tables/row.js';
import type { Field } from '../../../model/tables/table.js';
import { flawIn, typeOf } from '../../../model/tables/values.js';
import { parseDate, storedForm } from '../../../model/text/dates.js';
import { clip, fit, visible, widthOf } from '../../../model/text/display.js';
import { describeDay } from '../../../model/text/spoken-dates.js';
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
import { typedDate } from './leaving-a-field.js';

const WIDEST_LABEL = 20;
const WIDEST_INPUT = 110;
const INSTRUCTION_LINES = 2;
const MOST_INSTRUCTION_LINES = 4;

function understoodIn(form: FormScreen): string | undefined {
  const field = form.table.fields[form.focus];
  const typed = form.editors[form.focus]?.text.trim();
  if (!field || !typed || form.purpose === 'view') return undefined;
  const date = field.type === 'date' && (typedDate(typed, field.name) ?? storedForm(parseDate(typed)));
  return date ? `${describeDay(date)}.` : (form.describe?.(field, typed) ?? typeOf(field).describe?.(typed));
}

function choicesLine(form: FormScreen, field: Field, room: number): string {
  const matches = choicesBeginning(field, form.typed?.text);
  if (matches.length === 0) return 'No choice begins so. Backspace erases; Left and Right go through the choices.';
  if (matches.length === 1 && form.typed) return `Tab or Enter takes ${matches[0]}`;
  const listing = (count: number): string =>
    `Left and Right choose: ${matches.slice(0, count).join(' · ')}${count < matches.length ? ` · Ctrl+O lists all ${matches.length}` : ''}`;
  let count = Math.min(matches.length, room);
  while (count > 1 && widthOf(listing(count)) > room) count--;
  return listing(count);
}

function instructionFor(form: FormScreen, width: number): string {
  const field = form.table.fields[form.focus];
  const hint = field ? valueIn(form.hints, field.name) : '';
  if (field?.choices && form.purpose !== 'view' && (form.typed || !hint))
    return choicesLine(form, field, Math.floor(1.8 * width));
  if (form.suggestion)
    return `Press Right to accept the suggestion. Otherwise it is just ${quoted(form.editors[form.focus]?.text ?? '')}.`;
  const { text = '', isSelected } = form.editors[form.focus] ?? {};
  if (isSelected) return `Enter keeps ${quoted(text)}. To give another, just type it.`;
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
  const { table, editors, focus, problems, purpose, leading = editors.length } = form;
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
  const own = wrapAdvice(advice, size.columns - 4, MOST_INSTRUCTION_LINES);
  const hasRoom =
    own.length === 1 && !advice.endsWith(form.instruction) && widthOf(form.instruction) <= size.columns - 4;
  const instruction = hasRoom ? [...own, visible(form.instruction)] : own;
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
      span(fit(label, labelWidth), isFocused ? 'key' : top + index < leading ? 'label' : 'plain'),
      gap(1),
      ...value,
      gap(1),
      // Half a value is often not understood, which is no cause for alarm.
      span(problemOf(field), isFocused && !valueIn(problems, field.name) ? 'faint' : 'problem'),
    ];
  });
  // Only where no field has to give up its row for it.
  if (leading < editors.length && editors.length < formRows(size) - borrowed)
    fields.splice(leading, 0, [gap(labelWidth + 2), span('More, if you know it:', 'faint')]);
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
