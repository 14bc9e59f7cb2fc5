import type { FileLister } from '../../../model/ports/exchange.js';
import { valueIn } from '../../../model/tables/row.js';
import { declareField } from '../../../model/tables/table.js';
import { filePicking } from '../../screens/form/file-settings.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { ask } from '../../screens/question/question.js';
import { closeDialogs, returnToFirst } from '../../shell/navigation.js';
import { whileSaving } from '../../shell/saving.js';
import type { Session } from '../../shell/session.js';

async function confirmRestore(session: Session, path: string): Promise<void> {
  const plan = await session.library.exchange.planRestore(path);
  const run = async (): Promise<void> => {
    await whileSaving(session, plan.restore, (done) => done);
    closeDialogs(session);
    // A list of a table that the backup lacks would have nothing behind it.
    returnToFirst(session);
  };
  ask(session, {
    title: 'Replace the whole library?',
    text: plan.preview,
    answers: [{ label: 'No, go back' }, { label: 'Yes, restore the backup', run }],
    yes: 1,
  });
}

export function askForBackup(
  session: Session,
  files: FileLister,
  button: string,
  proceed: (path: string) => Promise<void>,
): void {
  askInForm(session, {
    name: 'restore',
    title: 'Restore from a backup',
    instruction: 'Name the backup, or press Enter to pick it from a list. Then press Ctrl+S.',
    fields: [declareField('file', { required: true })],
    ...filePicking(session, 'read', files),
    button,
    submit: (values) => proceed(valueIn(values, 'file')),
  });
}

export function openRestore(session: Session): Promise<void> {
  return leavingForm(session, () => {
    closeDialogs(session);
    askForBackup(session, session.library.exchange, 'Next', (path) => confirmRestore(session, path));
  });
}
