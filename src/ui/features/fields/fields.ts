import {
  addField,
  changeField,
  FIELDS_TABLE,
  type FieldSettings,
  fieldRow,
  removeField,
} from '../../../model/changes/field-edits.js';
import { review } from '../../../model/changes/save.js';
import { type Row, valueIn } from '../../../model/tables/row.js';
import { declareField, type Field, RECORDS, storedFields, type Table } from '../../../model/tables/table.js';
import type { TypeName } from '../../../model/tables/types/index.js';
import { TYPE_NAMES } from '../../../model/tables/types/index.js';
import { counted } from '../../../model/text/wording.js';
import { askInForm, choiceField } from '../../screens/form/settings-form.js';
import { listKind, switchToList } from '../../screens/list/list.js';
import { listContents, onItem, printsAsShown } from '../../screens/list/list-screen.js';
import { currentTable } from '../../screens/list/row-screen.js';
import { ask } from '../../screens/question/question.js';
import { NO_KEY, whyReadOnly } from '../../shell/commands.js';
import { carryOut } from '../../shell/saving.js';
import type { Feature, Session } from '../../shell/session.js';

const RULES = ['required', 'unique', 'key', 'skipArticles'] as const;
const HINTS = {
  name: 'One word in plain letters, used in searches: voicing, hall, born.',
  label: 'What forms and lists show. Leave it empty to follow the name.',
  choices: 'For the type choice: the allowed values, with commas between.',
  position: 'Its place among the fields. Stored rows move with it.',
  skipArticles: 'Yes files The Bell Tower under B, and Die Amsel under A.',
};
const EXAMPLES = 4;

function askForField(session: Session, table: Table, old: Field | undefined): void {
  const rules = RULES.filter((rule) => rule !== 'key' || table.name !== RECORDS);
  const stored = storedFields(table);
  const shown: Row = {
    name: old?.name ?? '',
    label: old?.label ?? '',
    type: old?.type ?? 'text',
    choices: old?.choices?.join(', ') ?? '',
    width: String(old?.width ?? ''),
    position: String(old ? stored.indexOf(old) + 1 : stored.length + 1),
    ...Object.fromEntries(rules.map((rule) => [rule, old?.[rule] ? 'Yes' : 'No'])),
  };
  const submit = async (values: Row): Promise<void> => {
    // Only what was edited, so that a new name can bring its usual label and type.
    const edited = <T>(name: string, convert: (text: string) => T): T | undefined =>
      values[name] && values[name] !== shown[name] ? convert(values[name]) : undefined;
    const settings: FieldSettings = {
      name: values.name,
      label: edited('label', String),
      type: edited('type', (text) => text as TypeName),
      choices: edited('choices', (text) => text.split(',').flatMap((choice) => choice.trim() || [])),
      width: edited('width', Number),
      position: edited('position', Number),
      ...Object.fromEntries(rules.map((rule) => [rule, edited(rule, (text) => text === 'Yes')])),
    };
    await carryOut(session, () =>
      old
        ? changeField(session.store, table, old.name, settings)
        : addField(session.store, table, valueIn(values, 'name'), settings),
    );
  };
  const fields = [
    declareField('name', { required: true }),
    declareField('label'),
    choiceField('type', TYPE_NAMES),
    declareField('choices'),
    declareField('width', { type: 'int' }),
    declareField('position', { type: 'int' }),
    ...rules.map((rule) => choiceField(rule, ['No', 'Yes'], rule === 'skipArticles' ? 'Skip articles' : undefined)),
  ];
  const title = old ? `Modify the field ${old.name}` : 'Add a field';
  askInForm(session, {
    title,
    instruction: 'Ctrl+S saves.',
    hints: HINTS,
    table: { name: 'a field', fields },
    values: shown,
    button: 'Save',
    submit,
  });
}

async function deleteField(session: Session, field: Field): Promise<void> {
  const changeSet = await removeField(session.store, currentTable(session), field.name);
  await review(session.store, changeSet);
  const holding = changeSet.changes.length;
  ask(session, {
    title: `Remove the field ${field.name}?`,
    text: [
      holding > 0
        ? `It holds data in ${counted(holding, 'record')}, which goes with it. Ctrl+Z brings it back.`
        : 'It is empty in every record.',
    ],
    answers: [{ label: 'No, keep it' }, { label: 'Yes, remove it', run: () => carryOut(session, () => changeSet) }],
    yes: 1,
  });
}

async function describeField(session: Session, field: Field): Promise<string[]> {
  const rows = await session.store.select({ table: currentTable(session).name }).rows(0, 500);
  const examples = [...new Set(rows.map((row) => valueIn(row, field.name)))].filter(Boolean).slice(0, EXAMPLES);
  const { width, rules } = fieldRow(field, 0);
  return [
    `Width ${width}${rules && `; ${rules}`}. ${examples.length > 0 ? 'It holds, for example:' : ''}`,
    ...examples,
  ];
}

/** Opened with a table's name. */
export const FIELD_LIST = listKind<string, Field>({
  help: 'Fields',
  scopes: ['list', 'undoable'],
  commands: [
    {
      label: 'Modify',
      help: 'Rename, relabel, retype or move the field',
      keys: ['enter'],
      footer: 1,
      whyNot: whyReadOnly,
      run: onItem((session, field) => askForField(session, currentTable(session), field)),
    },
    {
      label: 'Add',
      help: 'Add a field',
      keys: ['ctrl+n'],
      footer: 2,
      whyNot: whyReadOnly,
      run: (session) => askForField(session, currentTable(session), undefined),
    },
    {
      label: 'Remove',
      help: 'Remove the field, after asking',
      keys: ['ctrl+d', 'delete'],
      footer: 3,
      whyNot: whyReadOnly,
      run: onItem(deleteField),
    },
  ],
  header: { kind: 'text', text: () => 'Enter names, retypes or moves a field. Every change can be undone.' },
  table: (name, { tables }) => (tables.some((table) => table.name === name) ? FIELDS_TABLE : undefined),
  title: (name) => (name === RECORDS ? 'Fields of the catalog' : `Fields of ${name}`),
  whenEmpty: () => '',
  load: (session) => listContents(FIELDS_TABLE, storedFields(currentTable(session)), fieldRow),
  describe: describeField,
  listings: printsAsShown,
});

export const FIELD_EDITING: Feature = {
  commands: [
    {
      ...NO_KEY,
      label: 'Fields',
      help: 'Add, name, retype, move and remove fields',
      menu: 'Tools',
      run: (session) => switchToList(session, FIELD_LIST, currentTable(session).name),
    },
  ],
};
