import { headerScorer } from '../../../model/import/mapping.js';
import { type Row, valueIn } from '../../../model/tables/row.js';
import { declareField, RECORDS, type Table } from '../../../model/tables/table.js';
import { completingPaths } from '../../screens/form/file-settings.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { askInForm, choiceField } from '../../screens/form/settings-form.js';
import { openList } from '../../screens/list/list.js';
import { currentTable } from '../../screens/list/row-screen.js';
import { NO_KEY, whyReadOnly } from '../../shell/commands.js';
import { returnToRecords } from '../../shell/navigation.js';
import type { Feature, Session } from '../../shell/session.js';
import { importJob, MAPPING } from './mapping.js';

const INVERT = 'Turn them round, surname first';
const KEEP = 'Add them again';
const SETTINGS: Table = {
  name: 'import from',
  fields: [
    declareField('file', { required: true }),
    choiceField('names', ['Keep them as written', INVERT], 'Composer names'),
    choiceField('held', ['Skip them', KEEP], 'Rows already here'),
    declareField('sheet'),
    declareField('header', { label: 'Header row', type: 'int' }),
    declareField('encoding'),
  ],
};
const HINTS = {
  sheet: 'For a workbook. Leave it empty, and the sheet with the list is found.',
  header: 'Leave it empty to have it found. 0 means that the file has no header.',
  encoding: 'Leave it empty, unless accents come out wrong: windows-1250, macintosh…',
};

function openImport(session: Session): Promise<void> {
  return leavingForm(session, () => {
    returnToRecords(session);
    const table = currentTable(session);
    const submit = async (values: Row): Promise<void> => {
      const given = (name: string): string | undefined => valueIn(values, name) || undefined;
      const options = {
        sheets: values.sheet ? [values.sheet] : undefined,
        encoding: given('encoding'),
        headerScore: headerScorer(table, []),
      };
      const source = await session.runCancellable((signal, report) =>
        session.library.exchange.read(valueIn(values, 'file'), options, { signal, report }),
      );
      const header = given('header') === undefined ? undefined : Number(values.header);
      const choices = { rules: [], header, invertNames: values.names === INVERT, keepDuplicates: values.held === KEEP };
      openList(session, MAPPING, await importJob(session, table, source, choices));
      session.say('Check the columns. Nothing is written until you press Ctrl+S.');
    };
    askInForm(session, {
      title: 'Import',
      instruction: 'Name a spreadsheet, CSV, JSON, XML or MARC file, then press Ctrl+S.',
      hints: HINTS,
      table: { ...SETTINGS, fields: SETTINGS.fields.filter(({ name }) => name !== 'names' || table.name === RECORDS) },
      values: {},
      suggest: completingPaths(session),
      button: 'Read the file',
      submit,
    });
  });
}

export const IMPORTING: Feature = {
  commands: [
    {
      ...NO_KEY,
      label: 'Import…',
      help: 'Add the records of a spreadsheet or another file',
      menu: 'File',
      whyNot: whyReadOnly,
      run: openImport,
    },
  ],
};
