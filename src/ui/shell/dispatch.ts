import type { Key } from '../input/key.js';
import { keyLabel } from '../input/key.js';
import { commandsOn } from './commands.js';
import { focusedScreen, topScreen } from './navigation.js';
import type { Command, Session, SharedCommand } from './session.js';

/**
 * A slow line can deliver Esc and the next key together, which reads as a chord with Alt. These keys only open a
 * screen, and if they were dropped, the text typed for that screen would go into the one that Esc was to close.
 */
const OPENS_AFTER_ESC = /^alt\+(\/|ctrl\+[fn])$/;

const COMMAND_KEY = /^(ctrl\+[a-z]|f\d+)$/;

async function runCommand(session: Session, command: Command & Partial<SharedCommand>, key: Key): Promise<void> {
  for (const screen of command.menu && !command.keepsScreens ? session.state.screens : [])
    await screen.kind.beforeLeaving?.(session, screen);
  await command.run(session, key, focusedScreen(session.state));
}

/** For a command that was picked by its name. */
export async function runOrExplain(session: Session, command: Command, key: Key): Promise<void> {
  const reason = command.whyNot?.(session.state, topScreen(session.state));
  if (reason === undefined) await runCommand(session, command, key);
  else session.say(reason, 'problem');
}

export async function dispatch(session: Session, key: Key): Promise<void> {
  const opener = OPENS_AFTER_ESC.exec(key.name)?.[1];
  const focused = focusedScreen(session.state);
  if (opener && !focused.kind.holdsTyping?.(focused)) {
    await dispatch(session, { name: 'escape' });
    return dispatch(session, { name: opener });
  }
  const { keyCount, status } = session.state;
  // A redraw is asked for to see the screen as it is, with its message.
  session.set({ keyCount: keyCount + 1, status: key.name === 'ctrl+l' ? status : undefined });
  const { state } = session;
  const screen = focusedScreen(state);
  const bound = commandsOn(state, screen).filter(({ keys }) => keys.includes(key.name));
  const reasons = bound.map(({ whyNot }) => whyNot?.(state, screen));
  const command = bound[reasons.indexOf(undefined)];
  if (command) return runCommand(session, command, key);
  const reason = reasons.findLast(Boolean);
  if (reason) return session.say(reason, 'problem');
  await screen.kind.keyMapOf(screen).otherKey(session, key, screen);
  if (session.state === state && COMMAND_KEY.test(key.name))
    session.say(`${keyLabel(key.name)} does nothing here. The line below has the keys that work, and Esc goes back.`);
}
