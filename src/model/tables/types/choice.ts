import type { Checked } from '../../text/dates.js';
import { storedForm } from '../../text/dates.js';
import { spellingKey } from '../../text/fold.js';
import type { FieldType, TypedField } from './field-type.js';

function checkChoice(text: string, { choices = [] }: TypedField): Checked {
  const value =
    choices.find((choice) => choice === text) ?? choices.find((choice) => spellingKey(choice) === spellingKey(text));
  return value === undefined ? { problem: `Must be one of: ${choices.join(', ')}` } : { value };
}

export const choice: FieldType = {
  label: 'Choice from a list',
  example: 'CD or LP',
  check: checkChoice,
  sortKey: (value, field) => {
    const position = field.choices?.indexOf(storedForm(checkChoice(value, field)) ?? '') ?? -1;
    return position < 0 ? undefined : String(position).padStart(6, '0');
  },
  comparison: 'words',
  alignment: 'left',
};
