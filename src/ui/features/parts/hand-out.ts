import { borrowerGroups, listedBorrowers } from '../../../model/circulation/borrowers.js';
import type { HandOutRequest } from '../../../model/circulation/hand-out.js';
import { Shortfall } from '../../../model/circulation/hand-out.js';
import { usualDueDate } from '../../../model/circulation/loans.js';
import { Refusal } from '../../../model/refusal.js';
import type { ChangeSet } from '../../../model/store/change-set.js';
import { ask } from '../../screens/question/question.js';
import { carryOut } from '../../shell/saving.js';
import type { Session } from '../../shell/session.js';
import { askForDueDate } from '../loans/lend.js';

/** Asks for a group, and hands out to it. Too few parts are asked about. */
export async function askToHandOut(
  session: Session,
  what: string,
  plan: (request: HandOutRequest) => Promise<ChangeSet>,
  due = usualDueDate(),
): Promise<void> {
  const groups = borrowerGroups(await listedBorrowers(session.store));
  if (groups.size === 0) throw new Refusal('No borrower is in a group yet.', { remedy: { setting: 'borrowers' } });
  const handOut = async (request: HandOutRequest): Promise<void> => {
    try {
      await carryOut(session, () => plan(request));
    } catch (error) {
      if (!(error instanceof Shortfall)) throw error;
      ask(session, {
        title: 'Hand out what there is?',
        text: [error.fact],
        answers: [
          { label: 'No, go back' },
          { label: 'Yes, hand those out', run: () => handOut({ ...request, mayFallShort: true }) },
        ],
        yes: 1,
      });
    }
  };
  const changeDate = (): void => askForDueDate(session, due, (date) => askToHandOut(session, what, plan, date));
  ask(session, {
    title: 'Hand out to',
    text: [
      `One copy or part of ${what} for each who has none, until ${due}.`,
      'Each gets the one under their Number among the borrowers, or else the first that is in.',
    ],
    answers: [
      ...Array.from(groups, ([group, members]) => ({
        label: `${group} (${members.length})`,
        run: () => handOut({ group, due }),
      })),
      { label: 'Another due date…', run: changeDate },
    ],
  });
}
