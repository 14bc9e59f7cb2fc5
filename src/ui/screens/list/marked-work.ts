import type { Row } from '../../../model/tables/row.js';
import { titleOf } from '../../../model/tables/row.js';
import { grouped, listed, quoted } from '../../../model/text/wording.js';
import type { Action, Command, Session, UiState } from '../../shell/session.js';
import { ask } from '../question/question.js';
import type { ListScreen } from './list-screen.js';
import { markedOn, marksOn, marksOutOfSight } from './marks.js';
import type { RowScreen } from './row-screen.js';
import { highlightedRow, recordScreen, whyNoRecord } from './row-screen.js';

const MOST_NAMED = 4;

/** What to tell a person before acting on a list's marks: those that they cannot see. Empty where they see all. */
export function announceMarks(state: UiState, screen: RowScreen): string[] {
  const hidden = marksOutOfSight(state, screen);
  if (hidden.length === 0) return [];
  const names = listed(
    hidden.map((row) => quoted(titleOf(screen.table, row))),
    MOST_NAMED,
  );
  return [`${grouped(hidden.length)} of the marked ${hidden.length > 1 ? 'are' : 'is'} out of sight: ${names}.`];
}

/** For a command that asks nothing itself: goes on at once, unless some marks are out of sight. */
export function confirmingMarks(
  session: Session,
  question: string,
  announcement: readonly string[],
  proceed: Action,
): Promise<void> | void {
  if (announcement.length === 0) return proceed(session);
  ask(session, {
    title: question,
    text: announcement,
    answers: [{ label: 'No, go back' }, { label: 'Yes', run: proceed }],
    yes: 1,
  });
}

/** A command's `run` that works on the marked items, or with none on the highlighted one. */
export function onMarkedItems<Data, Item>(
  run: (
    session: Session,
    items: readonly Item[],
    announcement: readonly string[],
    screen: ListScreen<Data, Item>,
  ) => Promise<void> | void,
): Command<ListScreen<Data, Item>>['run'] {
  return async (session, _, screen) => {
    const isMarked = !!marksOn(session.state, screen);
    const rows: Row[] = isMarked ? await markedOn(session, screen) : [highlightedRow(screen) ?? []].flat();
    const items = rows.flatMap((row) => screen.contents?.itemOf(row) ?? []);
    if (items.length > 0) await run(session, items, announceMarks(session.state, screen), screen);
  };
}

/** For a command that takes the marked records, or with none the current one. */
export function whyNoRecords(state: UiState): string | undefined {
  const screen = recordScreen(state);
  return screen && marksOn(state, screen) ? undefined : whyNoRecord(state);
}
