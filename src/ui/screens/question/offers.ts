import { keyLabel } from '../../input/key.js';
import { runOrExplain } from '../../shell/dispatch.js';
import { topScreen } from '../../shell/navigation.js';
import type { Button, Command, Session } from '../../shell/session.js';
import { ask } from './question.js';

/** Asks which of several related commands is meant, as one entry of a menu. Those that cannot be used now are left out. */
export function askWhich(
  session: Session,
  title: string,
  choices: readonly (readonly [string, Command] | false | undefined)[],
): void {
  const { state } = session;
  const answers = choices.flatMap((choice) => {
    if (!choice || choice[1].whyNot?.(state, topScreen(state)) !== undefined) return [];
    const [label, command] = choice;
    const [key] = command.keys;
    return {
      label: key ? `${label} (${keyLabel(key)})` : label,
      run: () => runOrExplain(session, command, { name: '' }),
    };
  });
  ask(session, { title, text: [], answers });
}

/** Says what is lacking, and offers to see to it. */
export function offerRemedy(session: Session, message: string, remedy: Button): void {
  ask(session, { title: 'One thing first', text: [message], answers: [remedy, { label: 'Not now' }], yes: 0 });
}
