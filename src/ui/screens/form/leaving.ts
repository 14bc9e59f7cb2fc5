import { close, closeDialogs } from '../../shell/navigation.js';
import type { Action, Session } from '../../shell/session.js';
import { ask } from '../question/question.js';
import { isEdited, isForm } from './form-state.js';

export const RETURN_TO_EDITOR = { label: 'Go back to the form' };

/** Does what would close a form that has been typed in, but only after asking. */
export async function leavingForm(session: Session, proceed: Action, verb = 'Leave'): Promise<void> {
  const unsaved = session.state.screens.filter(isForm).find((form) => isEdited(form) && !form.isSubmitting);
  if (!unsaved) return proceed(session);
  const discard: Action = async () => {
    closeDialogs(session);
    // A form with a list above it, such as an import's preview, would otherwise ask again.
    close(session, unsaved);
    try {
      await proceed(session);
    } finally {
      unsaved.kind.afterDiscarding?.(session, unsaved);
    }
  };
  const isRow = unsaved.purpose === 'row';
  ask(session, {
    title: isRow ? `${verb} without saving?` : `${verb} and lose what you typed?`,
    text: [isRow ? 'The form has changes that are not saved.' : 'To use it, go back and press Ctrl+S.'],
    answers: [
      RETURN_TO_EDITOR,
      { label: `${verb} and discard the changes`, run: discard },
      ...(isRow ? unsaved.buttons.slice(0, 1) : []),
    ],
    yes: 1,
    isGuarded: true,
  });
}

export function closeForm(session: Session): Promise<void> {
  return leavingForm(session, closeDialogs);
}
