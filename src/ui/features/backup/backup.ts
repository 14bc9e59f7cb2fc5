import { today } from '../../../model/circulation/loans.js';
import { worded } from '../../../model/remedy.js';
import { declareField } from '../../../model/tables/table.js';
import { filePicking } from '../../screens/form/file-settings.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { replacing, writeOut } from '../../screens/form/writing-files.js';
import { NO_KEY, whyBarred } from '../../shell/commands.js';
import { closeDialogs } from '../../shell/navigation.js';
import type { Feature, Session } from '../../shell/session.js';
import { SCREEN_WORDING } from '../../shell/wording.js';
import { openRestore } from './restore.js';

function backUp(session: Session, path: string): Promise<void> {
  return writeOut(session, path, async () => {
    const { summary, warnings } = await session.library.exchange.backUp(path);
    const text = [summary, ...warnings.map((warning) => worded(warning, SCREEN_WORDING))].join(' ');
    return { text, tone: warnings.length > 0 ? 'problem' : 'done' };
  });
}

function openBackup(session: Session): Promise<void> {
  return leavingForm(session, async () => {
    closeDialogs(session);
    askInForm(session, {
      name: 'backup',
      title: 'Back up the library',
      instruction: 'Name a file that ends in .xml or .json. Ctrl+S writes it.',
      fields: [declareField('file', { required: true })],
      values: { file: `${await session.library.exchange.writableFolder()}backup-${today()}.xml` },
      ...filePicking(session, 'write'),
      button: 'Back up',
      submit: ({ file = '' }) => replacing(session, file, () => backUp(session, file)),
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
  forms: { backup: openBackup, restore: openRestore },
  remedies: { restore: { label: 'Restore from a backup…', run: openRestore } },
};
