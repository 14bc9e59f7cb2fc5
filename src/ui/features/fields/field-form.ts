import type { FieldSettings } from '../../../model/changes/field-edits.js';
import { addField, changeField } from '../../../model/changes/field-edits.js';
import { Refusal } from '../../../model/refusal.js';
import { fieldNaming } from '../../../model/tables/naming.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import type { Field, Table } from '../../../model/tables/table.js';
import { declareField, RECORDS, storedFields } from '../../../model/tables/table.js';
import type { TypeName } from '../../../model/tables/types/index.js';
import { TYPE_NAMES, TYPES } from '../../../model/tables/types/index.js';
import { spellingKey } from '../../../model/text/fold.js';
import { quoted } from '../../../model/text/wording.js';
import { editorsFor, formScreen, valuesOf } from '../../screens/form/form-state.js';
import { askInForm, choiceField } from '../../screens/form/settings-form.js';
import { close } from '../../shell/navigation.js';
import { carryOut } from '../../shell/saving.js';
import type { Session } from '../../shell/session.js';

const RULES = {
  required: 'Must be filled in',
  unique: 'No two alike',
  key: 'Key',
  skipArticles: 'Skip articles',
} as const;
const HINTS = {
  label: 'What forms and lists call it, such as Last sung. Ctrl+S saves.',
  type: 'What it holds. Left and Right choose, and Ctrl+O lists the kinds.',
  name: 'For searches, as in sung<2020. It can be left empty.',
  choices: 'For a choice from a list: the allowed values, with commas between.',
  width: 'How many characters a list gives it, at most. It can be left empty.',
  position: 'Its place among the fields. Stored rows move with it.',
  skipArticles: 'Yes files The Bell Tower under B, and Die Amsel under A.',
};

function offered(type: TypeName): string {
  return `${TYPES[type].label}, such as ${TYPES[type].example}`;
}

/** The history names a field and its type as the commands do, and the screen by their labels. */
export function sayByLabel(session: Session, { name, label }: Pick<Field, 'name' | 'label'>): void {
  const { status } = session.state;
  if (!status) return;
  const text = status.text
    .replace(new RegExp(`(?<=^\\w+ the field )${name}\\b(?! to )`), () => quoted(label))
    .replace(/(?<=now of the type )\w+/, (type) => TYPES[type as TypeName].label)
    .replace(
      /; kept as they are, though they break it: (.*)\.$/,
      '. Kept, though they do not fit: $1. Browse, By any field lists them.',
    );
  session.say(text, status.tone);
}

/** A column that has only a number takes its name from its new label. Any other keeps it, since scripts may use it. */
function namingOf(table: Table, old: Field | undefined, values: Row): { name: string; label?: string } {
  const [label, name] = [valueIn(values, 'label'), valueIn(values, 'name')];
  const isRelabelled = label !== old?.label;
  const followsLabel = !name || (name === old?.name && /^field\d+$/.test(name) && isRelabelled);
  const others = { ...table, fields: table.fields.filter((field) => field !== old) };
  return followsLabel ? fieldNaming(others, label) : { name, label };
}

/** A new field needs only a name and a kind. `typed` is what those held when the other settings were asked for. */
export function askForField(session: Session, table: Table, old: Field | undefined, typed?: Row): void {
  const rules = (Object.keys(RULES) as (keyof typeof RULES)[]).filter(
    (rule) => rule !== 'key' || table.name !== RECORDS,
  );
  const stored = storedFields(table);
  const shown: Row = {
    label: old?.label ?? '',
    name: old?.name ?? '',
    type: offered(old?.type ?? 'text'),
    choices: old?.choices?.join(', ') ?? '',
    width: String(old?.width ?? ''),
    position: String(old ? stored.indexOf(old) + 1 : stored.length + 1),
    ...Object.fromEntries(rules.map((rule) => [rule, old?.[rule] ? 'Yes' : 'No'])),
  };
  const isShort = !old && !typed;
  const showAll = (): void => {
    const form = formScreen(session);
    close(session, form);
    askForField(session, table, old, valuesOf(form));
  };
  const submit = async (values: Row): Promise<void> => {
    if (isShort && values.type === offered('choice')) return showAll();

    // Only what was edited, so that a usual name can bring its usual type.
    const edited = <T>(name: string, convert: (text: string) => T): T | undefined =>
      values[name] && values[name] !== shown[name] ? convert(values[name]) : undefined;
    const namesake = table.fields.find(
      (field) => field !== old && spellingKey(field.label) === spellingKey(valueIn(values, 'label')),
    );
    if (namesake && values.label !== old?.label)
      throw new Refusal(
        `There is already a field ${quoted(namesake.label)}. Give another name, or go back and change that one.`,
      );
    const { name, label } = namingOf(table, old, values);
    const settings: FieldSettings = {
      name,
      label,
      type: edited('type', (text) => TYPE_NAMES.find((type) => offered(type) === text)),
      choices: edited('choices', (text) => text.split(',').flatMap((choice) => choice.trim() || [])),
      width: edited('width', Number),
      position: edited('position', Number),
      ...Object.fromEntries(rules.map((rule) => [rule, edited(rule, (text) => text === 'Yes')])),
    };
    await carryOut(session, () =>
      old ? changeField(session.store, table, old.name, settings) : addField(session.store, table, name, settings),
    );
    sayByLabel(session, { name, label: label ?? declareField(name).label });
  };
  const fields = [
    declareField('label', { label: 'Name', required: true }),
    choiceField('type', TYPE_NAMES.map(offered), 'Kind'),
    declareField('choices'),
    declareField('name', { label: 'Short name' }),
    declareField('width', { type: 'int' }),
    declareField('position', { type: 'int' }),
    ...rules.map((rule) => choiceField(rule, ['No', 'Yes'], RULES[rule])),
  ];
  askInForm(session, {
    title: old ? `Modify the field ${quoted(old.label)}` : 'Add a field',
    instruction: 'Ctrl+S saves.',
    hints: HINTS,
    name: 'field',
    about: { table: table.name, field: old?.name ?? '' },
    fields: isShort ? fields.slice(0, 2) : fields,
    values: shown,
    button: 'Save',
    otherButtons: isShort ? [{ label: 'More settings…', run: showAll }] : [],
    submit,
  });
  const form = formScreen(session);
  if (typed) session.change(form, { editors: editorsFor(form.table, { ...shown, ...typed }), focus: 2 });
}
