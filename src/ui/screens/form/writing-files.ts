import type { Progress } from '../../../model/pace.js';
import { closeDialogs } from '../../shell/navigation.js';
import type { Action, Session, Status } from '../../shell/session.js';
import { ask } from '../question/question.js';

/** Asks before something is written over a file that is already there. */
export async function replacing(session: Session, path: string, write: Action): Promise<void> {
  if (!(await session.library.exchange.exists(path))) return write(session);
  ask(session, {
    title: 'Replace the file?',
    text: [`${path} is already there.`],
    answers: [{ label: 'No, go back' }, { label: 'Yes, replace it', run: write }],
    yes: 1,
  });
}

/** Runs slow work that ends a form, and says what it did. `path` is the file that it writes, if any. */
export async function writeOut(
  session: Session,
  path: string | undefined,
  write: (progress: Progress) => Promise<string | Status>,
): Promise<void> {
  const done = await session.runCancellable((signal, report) => write({ signal, report }));
  const { text, tone }: Status = typeof done === 'string' ? { text: done, tone: 'done' } : done;
  const command = path === undefined ? undefined : session.library.exchange.fetchCommand(path);
  closeDialogs(session);
  // On a line of its own, so that it can be copied.
  session.say(
    command ? `${text}\nThe file is on the server. To fetch it, run this on your own computer:\n${command}` : text,
    tone,
  );
}
