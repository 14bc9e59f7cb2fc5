import { declareField } from '../../../model/tables/table.js';
import { filePicking } from '../../screens/form/file-settings.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { isList } from '../../screens/list/list-screen.js';
import { currentTable } from '../../screens/list/row-screen.js';
import { ALWAYS, NO_KEY, whyReadOnly } from '../../shell/commands.js';
import { closeDialogs, returnToRecords, topScreen } from '../../shell/navigation.js';
import type { Feature, Session } from '../../shell/session.js';
import { importJob } from './import-job.js';
import { openMapping } from './mapping.js';

export function openImport(session: Session): Promise<void> {
  return leavingForm(session, () => {
    closeDialogs(session);
    const shown = topScreen(session.state);
    const own = isList(shown) ? shown.kind.spec.importsInto : undefined;
    if (!own) returnToRecords(session);
    const table = own ?? currentTable(session);
    askInForm(session, {
      title: own ? `Import a ${own.name}` : 'Import',
      instruction:
        'Name a spreadsheet, list, web page or MARC file, or press Enter to pick it from a list. Ctrl+S shows a preview.',
      name: 'import',
      fields: [declareField('file', { required: true })],
      ...filePicking(session, 'read'),
      button: 'Read the file',
      submit: async ({ file: path = '' }) =>
        openMapping(session, await importJob(session, { path, table, reading: {}, choices: { rules: [] } })),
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
      isInFront: ALWAYS,
      words: 'load read open spreadsheet excel csv xlsx marc',
      whyNot: whyReadOnly,
      run: openImport,
    },
  ],
  forms: { import: openImport },
  remedies: { import: { label: 'Import it…', run: openImport } },
};
