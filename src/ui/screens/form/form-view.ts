import { valueIn } from '../../../model/tables/row.js';
import type { Field } from '../../../model/tables/table.js';
import { flawIn, hintFor, typeOf } from '../../../model/tables/values.js';
import { clip, fit, visible, widthOf, wrap } from '../../../model/text/display.js';
import { fieldLine } from '../../drawing/field-line.js';
import { bodyHeight, formRows, scrolledTo } from '../../drawing/layout.js';
import { boxed, gap, type Line, span } from '../../drawing/line.js';
import { editorOf } from '../../input/editor.js';
import type { UiState } from '../../shell/session.js';
import type { FormScreen } from './form-state.js';
import { isUnsaved, offerIn } from './form-state.js';

const WIDEST_LABEL = 20;
const WIDEST_INPUT = 110;

function understoodIn(form: FormScreen): string | undefined {
  const field = form.table.fields[form.focus];
  const typed = form.editors[form.focus]?.text.trim();
  if (!field || !typed || form.purpose === 'view') return undefined;
  return form.describe?.(field, typed) ?? typeOf(field).describe?.(typed);
}

function instructionFor(form: FormScreen, width: number): string {
  const field = form.table.fields[form.focus];
  if (form.suggestion) return 'Press Right to accept the suggestion, or go on typing.';
  const offer = offerIn(form);
  if (offer) return `Right fills in ${offer.label}: ${offer.text}`;
  const understood = understoodIn(form);
  if (understood) return understood;
  if (field && valueIn(form.hints, field.name)) return valueIn(form.hints, field.name);
  if (field?.choices && form.purpose === 'settings') {
    const listed = `Left and Right choose: ${field.choices.join(' · ')}`;
    return widthOf(listed) <= width ? listed : `Left and Right go through the ${field.choices.length} choices.`;
  }
  const hint = field && form.purpose !== 'view' && hintFor(field);
  return hint ? `${field.label} takes ${hint}.` : form.instruction;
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

  const height = Math.min(formRows(size) - Number(isReadOnly), editors.length);
  const top = scrolledTo(Math.min(focus, editors.length - 1), Math.min(form.top, editors.length - height), height);
  const fields = table.fields.slice(top, top + height).map((field, index): Line => {
    const isFocused = top + index === focus && !isReadOnly;
    const label = clip(field.label, labelWidth - 2) + ((field.required || field.key) && !isReadOnly ? '*' : '');
    const editor = editors[top + index] ?? editorOf('');
    const value = isFocused
      ? fieldLine(editor, inputWidth(field), form.suggestion)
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
  const scrollHint = (count: number, arrow: string): Line =>
    count > 0 ? [gap(labelWidth + 2), span(`${arrow} ${count} more`, 'faint')] : [];
  // A long reading runs on into the next line, where that is free.
  const instruction = instructionFor(form, size.columns - 4);
  const mayRunOn = top === 0 && widthOf(instruction) > size.columns - 4 && instruction === understoodIn(form);
  const [first = '', ...rest] = mayRunOn ? wrap(instruction, size.columns - 4) : [instruction];
  const textLine = (text: string): Line => [gap(1), span(clip(text, size.columns - 4))];
  const lines = [
    textLine(first),
    mayRunOn ? textLine(rest.join(' ')) : scrollHint(top, '↑'),
    ...fields,
    scrollHint(hiddenBelow, '↓'),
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
