import { startTable } from '../../../model/changes/field-edits.js';
import { BORROWERS } from '../../../model/circulation/borrowers.js';
import { LOANS } from '../../../model/circulation/loans.js';
import { PARTS } from '../../../model/circulation/parts.js';
import { NAMES } from '../../../model/composers/variants.js';
import { NICKNAMES } from '../../../model/finding/nicknames.js';
import { LINKS } from '../../../model/links/links.js';
import { CONCERTS, PROGRAMMES } from '../../../model/repertoire/tables.js';
import { STOCKTAKE } from '../../../model/stocktake/paused.js';
import { presentBuiltIn } from '../../../model/store/built-in-tables.js';
import { SETTINGS } from '../../../model/store/settings.js';
import { requireTable } from '../../../model/store/store.js';
import { fieldNaming, nameFor } from '../../../model/tables/naming.js';
import { valueIn } from '../../../model/tables/row.js';
import type { Field } from '../../../model/tables/table.js';
import { declareField, RECORDS, tableLabel } from '../../../model/tables/table.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { askInForm } from '../../screens/form/settings-form.js';
import type { Answer } from '../../screens/question/question.js';
import { ask } from '../../screens/question/question.js';
import { NO_KEY } from '../../shell/commands.js';
import { closeDialogs } from '../../shell/navigation.js';
import { carryOut } from '../../shell/saving.js';
import type { Feature, Session } from '../../shell/session.js';
import { openResults } from '../search/results.js';

const OWN_TABLES = [LOANS, BORROWERS, PARTS, CONCERTS, PROGRAMMES, NAMES, NICKNAMES, STOCKTAKE, SETTINGS, LINKS];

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
    name: 'table',
    fields,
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

/** The program's own tables have screens of their own, so their rows wait behind one more entry. */
function chooseTable(session: Session, isRaw = false): Promise<void> {
  return leavingForm(session, () => {
    closeDialogs(session);
    const { overview } = session.state;
    const builtIn = OWN_TABLES.flatMap((table) => presentBuiltIn(overview, table) ?? []);
    const answers: Answer[] = overview.tables
      .filter((table) => builtIn.includes(table) === isRaw)
      .map((table) => ({
        label: table.name === RECORDS ? 'The catalog' : tableLabel(table),
        run: () => openResults(session, table),
      }));
    if (!isRaw && !overview.readOnly) answers.push({ label: 'Start a new table…', run: askForTable });
    if (!isRaw && builtIn.length > 0)
      answers.push({ label: "The program's own tables…", run: () => chooseTable(session, true) });
    ask(session, { title: 'Open a table', text: [], answers });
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
      run: (session) => chooseTable(session),
    },
  ],
  forms: { table: askForTable },
  remedies: { newTable: { label: 'Start a table…', run: askForTable } },
};
