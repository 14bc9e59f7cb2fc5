import type { ForgetRequest } from '../../../model/forgetting/forget.js';
import { Refusal } from '../../../model/refusal.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import { declareField } from '../../../model/tables/table.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { openPager } from '../../screens/pager/pager.js';
import { ask } from '../../screens/question/question.js';
import { closeDialogs } from '../../shell/navigation.js';
import { whileSaving } from '../../shell/saving.js';
import type { Session } from '../../shell/session.js';

async function confirmForgetting(session: Session, request: ForgetRequest): Promise<void> {
  const { forget } = await import('../../../model/forgetting/forget.js');
  const trial = await forget(session.store, request, { isTrial: true });
  if (!trial.isFound) throw new Refusal([trial.message, ...trial.warnings].join(' '));
  const run = async (): Promise<void> => {
    const { message, warnings } = await whileSaving(
      session,
      (options) => forget(session.store, request, options),
      (done) => done.message,
    );
    closeDialogs(session);
    // The status line would cut these short, and lose them at the next key.
    if (warnings.length > 0) openPager(session, 'What could not be erased', warnings.concat('', message));
  };
  ask(session, {
    title: 'name' in request ? 'Forget this borrower?' : 'Forget these names?',
    text: [trial.message],
    answers: [{ label: 'No, go back' }, { label: 'Yes, erase for good', run }],
    isGuarded: true,
  });
}

function requestOf(values: Row): ForgetRequest {
  const name = valueIn(values, 'name').trim();
  const before = valueIn(values, 'before');
  if (!name === !before) throw new Refusal('Give either a name or a date.');
  return name ? { name } : { before };
}

/** Erases a borrower after a question. Without a name, it first asks for one, or for a date. */
export function askToForget(session: Session, name?: string): Promise<void> | void {
  if (name !== undefined) return confirmForgetting(session, { name });
  askInForm(session, {
    title: 'Forget borrowers',
    instruction: 'Give a name or a date. Ctrl+S shows what would be erased.',
    hints: {
      name: 'A name or a card. The person goes from the loans and the history.',
      before: 'The loans returned by this day lose their names.',
    },
    name: 'forget',
    fields: [declareField('name'), declareField('before', { type: 'date', label: 'Returned by' })],
    button: 'Next',
    submit: (values) => confirmForgetting(session, requestOf(values)),
  });
}
