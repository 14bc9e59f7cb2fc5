import { fieldRow, removeField } from '../../../model/changes/field-edits.js';
import { review } from '../../../model/changes/save.js';
import { BARCODE } from '../../../model/circulation/items/barcodes.js';
import { requireTable } from '../../../model/store/store.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import {
  declareField,
  type Field,
  RECORDS,
  requireField,
  storedFields,
  type Table,
} from '../../../model/tables/table.js';
import { typeOf } from '../../../model/tables/values.js';
import { counted, quoted } from '../../../model/text/wording.js';
import { listKind, switchToList } from '../../screens/list/list.js';
import { listContents, onItem } from '../../screens/list/list-screen.js';
import { onMarkedItems } from '../../screens/list/marked-work.js';
import { currentTable } from '../../screens/list/row-screen.js';
import { ask } from '../../screens/question/question.js';
import { ALWAYS, NO_KEY, NO_LISTINGS, whyReadOnly } from '../../shell/commands.js';
import { carryOut } from '../../shell/saving.js';
import type { Button, Feature, Session } from '../../shell/session.js';
import { askForField, sayByLabel } from './field-form.js';
import { addUsualField } from './usual-field.js';

const EXAMPLES = 4;
const SHOWN_FIELDS: Table = {
  name: 'the fields',
  fields: [
    declareField('position', { label: 'No.', width: 3, type: 'int', key: true }),
    declareField('title', { label: 'Name', width: 24 }),
    declareField('type', { label: 'Kind', width: 20, key: true }),
    declareField('name', { label: 'Short name', width: 16, key: true }),
  ],
};

async function deleteFields(
  session: Session,
  fields: readonly Field[],
  announcement: readonly string[],
): Promise<void> {
  const changeSet = await removeField(session.store, currentTable(session), ...fields.map(({ name }) => name));
  await review(session.store, changeSet);
  const holding = changeSet.changes.length;
  const [only] = fields.length === 1 ? fields : [];
  const remove = async (): Promise<void> => {
    await carryOut(session, () => changeSet);
    if (only) sayByLabel(session, only);
  };
  ask(session, {
    title: only ? `Remove the field ${quoted(only.label)}?` : `Remove ${counted(fields.length, 'marked field')}?`,
    text: [
      ...announcement,
      holding > 0
        ? `Data in ${counted(holding, 'record')} goes too. Ctrl+Z brings it back.`
        : 'No record has anything there.',
    ],
    answers: [
      { label: `No, keep ${only ? 'it' : 'them'}` },
      { label: `Yes, remove ${only ? 'it' : 'them'}`, run: remove },
    ],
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
  scopes: ['list', 'markable', 'undoable'],
  commands: [
    {
      label: 'Modify',
      help: 'Rename, retype or move the field',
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
      help: 'Remove the field, or the marked ones, after asking',
      keys: ['ctrl+d', 'delete'],
      footer: 3,
      whyNot: whyReadOnly,
      run: onMarkedItems(deleteFields),
    },
  ],
  header: { kind: 'text', text: () => 'Enter changes a field. Every change can be undone.' },
  table: (name, { tables }) => (tables.some((table) => table.name === name) ? SHOWN_FIELDS : undefined),
  title: (name) => (name === RECORDS ? 'Fields of the catalog' : `Fields of ${name}`),
  whenEmpty: () => '',
  load: (session) =>
    listContents(SHOWN_FIELDS, storedFields(currentTable(session)), (field, index) => ({
      position: String(index + 1),
      title: field.label,
      type: typeOf(field).label,
      name: field.name,
    })),
  describe: describeField,
  listings: NO_LISTINGS,
});

function openFields(session: Session): Promise<void> {
  return switchToList(session, FIELD_LIST, currentTable(session).name);
}

function reopenField(session: Session, about: Row): void {
  const table = requireTable(session.state.overview, valueIn(about, 'table'));
  askForField(session, table, about.field ? requireField(table, about.field) : undefined, {});
}

const GO_TO_FIELDS: Button = { label: 'Go to the fields', run: openFields };

export const FIELD_EDITING: Feature = {
  commands: [
    {
      ...NO_KEY,
      label: 'Fields',
      help: 'Add, name, retype, move and remove fields',
      menu: 'Tools',
      isInFront: ALWAYS,
      words: 'columns settings new add delete rename dropdown drop down fixed list of values choices',
      run: openFields,
    },
  ],
  forms: { field: reopenField },
  remedies: {
    fields: GO_TO_FIELDS,
    missingFields: GO_TO_FIELDS,
    shelfField: { label: 'Add a field for shelf marks', run: (session) => addUsualField(session, 'location') },
    barcodeField: { label: 'Add a field for barcodes', run: (session) => addUsualField(session, BARCODE) },
  },
};
