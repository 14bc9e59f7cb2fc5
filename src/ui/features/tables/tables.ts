import { startTable } from '../../../model/changes/field-edits.js';
import { requireTable } from '../../../model/store/store.js';
import { fieldNaming, nameFor } from '../../../model/tables/naming.js';
import { valueIn } from '../../../model/tables/row.js';
import type { Field } from '../../../model/tables/table.js';
import { declareField, RECORDS } from '../../../model/tables/table.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { ask } from '../../screens/question/question.js';
import { NO_KEY } from '../../shell/commands.js';
import { closeDialogs } from '../../shell/navigation.js';
import { carryOut } from '../../shell/saving.js';
import type { Feature, Session } from '../../shell/session.js';
import { openResults } from '../search/results.js';

function askForTable(session: Session): void {
  const fields = [
    declareField('name', { required: true }),
    declareField('key', { label: 'Key field', required: true }),
    declareField('others', { label: 'Other fields' }),
  ];
  askInForm(session, {
    title: 'Start a table',
    instruction: 'What it lists, such as Instruments or Suppliers.',
    hints: {
      key: 'The field that tells the rows apart, such as number. Several make one key.',
      others: 'With commas between, such as Maker, Last serviced. Tools, Fields changes them.',
    },
    table: { name: 'a table', fields },
    values: {},
    button: 'Start it',
    submit: async (values) => {
      const fields: Field[] = [];
      for (const setting of ['key', 'others'])
        for (const typed of valueIn(values, setting)
          .split(',')
          .flatMap((each) => each.trim() || [])) {
          const { name, label } = fieldNaming({ name: '', fields }, typed);
          fields.push(declareField(name, { key: setting === 'key', ...(label && { label }) }));
        }
      const table = { name: nameFor(valueIn(values, 'name'), [], 'table'), fields };
      await carryOut(session, () => startTable(session.store, table));
      openResults(session, requireTable(await session.store.overview(), table.name));
    },
  });
}

function chooseTable(session: Session): Promise<void> {
  return leavingForm(session, () => {
    closeDialogs(session);
    const { tables, readOnly } = session.state.overview;
    const answers = tables.map((table) => ({
      label: table.name === RECORDS ? 'records (the catalog)' : table.name,
      run: () => openResults(session, table),
    }));
    ask(session, {
      title: 'Open a table',
      text: [],
      answers: readOnly ? answers : [...answers, { label: 'Start a new table…', run: askForTable }],
    });
  });
}

export const TABLES: Feature = {
  commands: [
    {
      ...NO_KEY,
      label: 'Tables…',
      help: 'Open or start another table',
      menu: 'Tools',
      words: 'other lists',
      run: chooseTable,
    },
  ],
};
