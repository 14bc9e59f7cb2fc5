import { valueIn } from '../../../model/tables/row.js';
import { relativeDate } from '../../../model/text/dates.js';
import { spokenDate } from '../../../model/text/spoken-dates.js';
import { editorOf } from '../../input/editor.js';
import { withChoiceTaken } from './choice-fields.js';
import type { FormScreen } from './form-state.js';
import { withEditor } from './form-state.js';

/** What is typed in short is written out as the field is left: a choice by its start, and a date such as "in 2 weeks". */
export function withFieldSettled(form: FormScreen): FormScreen {
  const text = form.editors[form.focus]?.text ?? '';
  const field = form.table.fields[form.focus];
  const isTyped = field?.type === 'date' && text !== valueIn(form.baseline, field.name);
  const date = isTyped ? typedDate(text, field.name) : undefined;
  return date ? withEditor(form, editorOf(date)) : withChoiceTaken(form);
}

export function typedDate(text: string, name: string): string | undefined {
  return spokenDate(text, name) ?? relativeDate(`in ${text.trim()}`);
}
