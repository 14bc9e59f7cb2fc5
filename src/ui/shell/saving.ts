import type { Plan } from '../../model/changes/save.js';
import { save } from '../../model/changes/save.js';
import type { Progress } from '../../model/pace.js';
import type { ChangeSet } from '../../model/store/change-set.js';
import type { Objection } from '../../model/store/rule.js';
import type { SaveOptions } from '../../model/store/store.js';
import { closeDialogs } from './navigation.js';
import type { Session } from './session.js';

/** More than this take long enough to be announced. */
const MANY_CHANGES = 500;

/** Runs a save where Esc can stop its waiting, and then says what was done. */
export async function whileSaving<T>(
  session: Session,
  write: (options: SaveOptions & Progress) => Promise<T>,
  done: (result: T) => string | undefined,
): Promise<T> {
  let warning: string | undefined;
  const result = await session.runCancellable((signal, report) =>
    write({
      signal,
      report,
      onWait: (waited, waitingFor = 'someone else to finish saving') =>
        report(`Waiting for ${waitingFor}… ${Math.ceil(waited / 1000)} s`),
      onWarning: (text) => {
        warning = text;
      },
    }),
  );
  const text = warning?.startsWith('Warning') ? `${done(result) ?? ''} ${warning}` : (warning ?? done(result));
  if (text) session.say(text, warning ? 'problem' : 'done');
  return result;
}

/** Saves a plan, says what it did, and closes the form or preview that led to it. */
export async function carryOut(session: Session, plan: Plan, overruled?: readonly Objection[]): Promise<void> {
  const announced = (report: Progress['report']) => async (): Promise<ChangeSet> => {
    const changeSet = await plan();
    if (changeSet.changes.length > MANY_CHANGES) report?.('Saving…');
    return changeSet;
  };
  await whileSaving(
    session,
    (options) => save(session.store, announced(options.report), { ...options, overruled }),
    ({ summary }) => `${summary}.`,
  );
  closeDialogs(session);
}

/** What to tell a person before they overrule the rules. */
export function warningsOf(objections: readonly Objection[]): string[] {
  return objections.map(({ fact, consequence }) => `${fact} ${consequence}`);
}
