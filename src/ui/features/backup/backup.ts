import { worded } from '../../../model/remedy.js';
import { valueIn } from '../../../model/tables/row.js';
import { declareField } from '../../../model/tables/table.js';
import { localTime } from '../../../model/text/wording.js';
import { filePicking, replacing } from '../../screens/form/file-settings.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { NO_KEY, whyBarred } from '../../shell/commands.js';
import { closeDialogs } from '../../shell/navigation.js';
import type { Feature, Session } from '../../shell/session.js';
import { SCREEN_WORDING } from '../../shell/wording.js';
import { openRestore } from './restore.js';

function openBackup(session: Session): Promise<void> {
  return leavingForm(session, () => {
    closeDialogs(session);
    const backUp = (path: string) => async (): Promise<void> => {
      const { summary, warnings } = await session.library.exchange.backUp(path);
      closeDialogs(session);
      session.say(
        [summary, ...warnings.map((warning) => worded(warning, SCREEN_WORDING))].join(' '),
        warnings.length > 0 ? 'problem' : 'done',
      );
    };
    askInForm(session, {
      title: 'Back up the library',
      instruction: 'Name a file that ends in .xml or .json. Ctrl+S writes it.',
      table: { name: 'back up to', fields: [declareField('file', { required: true })] },
      values: { file: `backup-${localTime(new Date().toISOString()).slice(0, 10)}.xml` },
      ...filePicking(session, 'write'),
      button: 'Back up',
      submit: (values) => replacing(session, valueIn(values, 'file'), backUp(valueIn(values, 'file'))),
    });
  });
}

export const BACKUP: Feature = {
  commands: [
    {
      ...NO_KEY,
      label: 'Back up…',
      help: 'Write the whole library to one file',
      menu: 'File',
      words: 'backup save safety copy archive',
      run: openBackup,
    },
    {
      ...NO_KEY,
      label: 'Restore…',
      help: 'Put the whole library back as a backup has it',
      menu: 'File',
      words: 'backup recover',
      whyNot: whyBarred,
      run: openRestore,
    },
  ],
};
