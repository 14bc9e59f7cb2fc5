import { undo } from '../../../model/changes/undo.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { ask } from '../../screens/question/question.js';
import { ALWAYS, NO_KEY, whyBarred, whyReadOnly } from '../../shell/commands.js';
import { whileSaving } from '../../shell/saving.js';
import type { Feature, Session, UiState } from '../../shell/session.js';
import { reverse } from './changes.js';

/** Newest first, so that each undo meets the library as its loss left it. */
function losses({ overview }: UiState): number[] {
  return overview.troubles?.flatMap(({ remedy }) => (remedy?.setting === 'undo' ? remedy.change : [])) ?? [];
}

function acceptable({ overview }: UiState): string[] {
  return (overview.troubles ?? []).flatMap(({ message, isUnreadable }) => (isUnreadable ? [] : message));
}

function undoLosses(session: Session): Promise<void> {
  const ids = losses(session.state);
  return leavingForm(session, async () => {
    for (const id of ids) await reverse(session, (options) => undo(session.store, session.library.user, id, options));
    if (ids.length > 1)
      session.say(`Brought back all that was lost, in ${ids.length} steps. Ctrl+R lists them.`, 'done');
  });
}

function confirmAccepting(session: Session): void {
  const run = (): Promise<void> =>
    whileSaving(
      session,
      async (options) => session.store.accept?.(options),
      () => 'Accepted the library as it is. The history still lists what changed.',
    );
  ask(session, {
    title: 'Accept the library as it is?',
    text: acceptable(session.state),
    answers: [{ label: 'No, go back' }, { label: 'Yes, that was meant', run }],
    yes: 1,
  });
}

export const LOSSES: Feature = {
  commands: [
    {
      label: 'Undo the loss',
      help: 'Bring back what another program removed',
      keys: ['f8'],
      scopes: ['screen'],
      menu: 'Tools',
      isInFront: ALWAYS,
      words: 'recover lost',
      isOffered: (state) => losses(state).length > 0,
      whyNot: whyReadOnly,
      run: undoLosses,
    },
    {
      ...NO_KEY,
      label: 'Accept as it is…',
      help: 'Keep what another program did, and end the warning',
      menu: 'Tools',
      isInFront: ALWAYS,
      isOffered: (state) => acceptable(state).length > 0,
      whyNot: whyBarred,
      run: confirmAccepting,
    },
  ],
};
