import { describeChanges } from '../../../model/changes/history.js';
import { redo, undo } from '../../../model/changes/undo.js';
import { shownChanges } from '../../../model/links/links.js';
import type { HistoryEntry } from '../../../model/store/change-set.js';
import type { SaveOptions } from '../../../model/store/store.js';
import { localTime } from '../../../model/text/wording.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { aimAt, recordScreen } from '../../screens/list/row-screen.js';
import { openPager } from '../../screens/pager/pager.js';
import { ask } from '../../screens/question/question.js';
import { whyReadOnly } from '../../shell/commands.js';
import { closeDialogs } from '../../shell/navigation.js';
import { whileSaving } from '../../shell/saving.js';
import type { Session } from '../../shell/session.js';
import { Slot } from '../../shell/slot.js';

/** Larger changes are read only on request, so that moving past an import stays quick. */
const LARGEST_GLANCED = 2000;

async function describeEntry(session: Session, entry: HistoryEntry): Promise<string[]> {
  const changes = shownChanges(await entry.changes());
  const lines = describeChanges(changes, session.state.overview, true);
  // The summary already names a single record.
  return [entry.summary, ...lines.slice(Number(changes.length === 1))];
}

export function glanceAtEntry(session: Session, entry: HistoryEntry): Promise<string[]> | string[] {
  return entry.count > LARGEST_GLANCED ? [entry.summary, 'Enter shows the records.'] : describeEntry(session, entry);
}

export async function showEntry(session: Session, entry: HistoryEntry): Promise<void> {
  openPager(
    session,
    `Change ${entry.id}, by ${entry.user} on ${localTime(entry.time)}`,
    await describeEntry(session, entry),
    whyReadOnly(session.state)
      ? {}
      : { confirm: { label: 'Undo this change…', run: () => confirmUndo(session, entry) } },
  );
}

export const HAS_UNDONE = new Slot(false);

/** The history says "Undid: Deleted …". The screen says what that did. */
function describeReversal({ summary }: HistoryEntry): string {
  const plain = summary
    .replace(/^Undid: Deleted /, 'Brought back ')
    .replace(/^Undid: Added (?=\d|")/, 'Took out ')
    .replace(/^Undid: Modified /, 'Took back the change to ');
  return `${plain}.`;
}

export async function reverse(session: Session, work: (options: SaveOptions) => Promise<HistoryEntry>): Promise<void> {
  closeDialogs(session);
  const entry = await whileSaving(session, work, describeReversal);
  HAS_UNDONE.set(session, true);
  const table = recordScreen(session.state)?.table.name;
  const restored =
    entry.count <= LARGEST_GLANCED && (await entry.changes()).find((change) => change.table === table && change.after);
  if (restored) await aimAt(session, restored.after);
}

export function undoLatest(session: Session): Promise<void> {
  return leavingForm(session, () =>
    reverse(session, (options) => undo(session.store, session.library.user, undefined, options)),
  );
}

export function redoLatest(session: Session): Promise<void> {
  return leavingForm(session, () => reverse(session, (options) => redo(session.store, session.library.user, options)));
}

export function confirmUndo(session: Session, entry: HistoryEntry): void {
  const run = (): Promise<void> =>
    reverse(session, (options) => undo(session.store, session.library.user, entry.id, options));
  ask(session, {
    title: `Undo change ${entry.id}?`,
    text: [`${entry.user}, ${localTime(entry.time)}: ${entry.summary}`],
    answers: [{ label: 'No, leave it' }, { label: 'Yes, undo it', run }],
    yes: 1,
  });
}
