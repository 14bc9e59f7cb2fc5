import type { Plan } from '../../../model/changes/save.js';
import { save } from '../../../model/changes/save.js';
import { undo } from '../../../model/changes/undo.js';
import { listedBorrowers } from '../../../model/circulation/borrowers.js';
import type { Recipient } from '../../../model/circulation/desk.js';
import { lendingAtDesk, recipientMeant, recipientsFor, returningAtDesk } from '../../../model/circulation/desk.js';
import { requireScanned } from '../../../model/circulation/scanned-parts.js';
import { messageOf, Refusal } from '../../../model/refusal.js';
import type { Wording } from '../../../model/remedy.js';
import { worded } from '../../../model/remedy.js';
import { edit, editorOf } from '../../input/editor.js';
import type { Key } from '../../input/key.js';
import { whileSaving } from '../../shell/saving.js';
import type { Session } from '../../shell/session.js';
import { SCREEN_WORDING } from '../../shell/wording.js';
import type { DeskScreen } from './desk-state.js';
import { addLine, changeDesk } from './desk-state.js';

const AT_DESK: Partial<Wording> = {
  ...SCREEN_WORDING,
  borrower: 'Scan the card and then the item, or scan the part.',
  fallShort: 'To hand out what there is, press F3.',
};

async function serve(session: Session, screen: DeskScreen, scan: string, picked?: Recipient): Promise<void> {
  const { store } = session;
  const meant = await recipientMeant(store, scan, picked);
  const { isReturning, recipient, bringer, due } = session.latest(screen).data;
  if (meant) {
    // A card never switches to lending, or what they bring back would be lent to them again.
    changeDesk(session, screen, { recipient: meant, bringer: isReturning ? meant : undefined });
    const who = meant.name + (meant.note && ` (${meant.note})`);
    return session.say(
      isReturning ? `Returning from ${who}. To lend to them, press Tab.` : `Lending to ${who}. Scan what they take.`,
      'done',
    );
  }
  if (!isReturning && !recipient) {
    await requireScanned(store, scan);
    throw new Refusal('Nobody is picked. Scan a card or type a name first, or press Tab to take returns.');
  }
  const plan: Plan = () =>
    recipient && !isReturning ? lendingAtDesk(store, scan, recipient, due) : returningAtDesk(store, scan, bringer);
  const { id, summary } = await whileSaving(
    session,
    (options) => save(store, plan, options),
    (entry) => `${entry.summary}.`,
  );
  addLine(session, screen, { scan, result: isReturning ? 'returned' : 'lent', text: summary, change: id });
}

/** A refusal never stops the next scan, and nothing asks a question that a scanner would answer. */
async function takeScan(session: Session, screen: DeskScreen, scan: string, picked?: Recipient): Promise<void> {
  try {
    await serve(session, screen, scan, picked);
  } catch (error) {
    session.terminal.bell();
    const text = error instanceof Refusal ? worded(error, AT_DESK) : messageOf(error);
    addLine(session, screen, { scan, result: 'refused', text });
    if (!(error instanceof Refusal)) throw error;
    session.say(text, 'problem');
  }
}

export async function typeAtDesk(session: Session, key: Key, screen: DeskScreen): Promise<void> {
  const input = edit(screen.input, key);
  const isComplete = ['enter', 'tab'].includes(key.name) || /[\r\n]/.test(key.text ?? '');
  const choicesFor = async (text: string): Promise<Recipient[]> =>
    /\p{L}/u.test(text) ? recipientsFor(await listedBorrowers(session.store), text) : [];
  const choices = isComplete ? [] : await choicesFor(input.text);
  session.change(screen, { input: isComplete ? editorOf('') : input });
  if (choices.length + screen.data.choices.length > 0) changeDesk(session, screen, { choices });
  if (!isComplete) return;
  for (const line of input.text.split(/[\r\n]+/).filter((each) => each.trim())) {
    const picked = line === screen.input.text ? screen.data.choices[screen.list.cursor] : (await choicesFor(line))[0];
    await takeScan(session, screen, line.trim(), picked);
  }
}

/** Only what was done here, and never an older edit of the catalog. */
export async function takeBack(session: Session, _: Key, screen: DeskScreen): Promise<void> {
  const { lines } = screen.data;
  const last = lines.find(({ change, result }) => change && result !== 'undone');
  if (!last) throw new Refusal('There is no scan to take back.');
  await whileSaving(
    session,
    (options) => undo(session.store, session.library.user, last.change, options),
    ({ summary }) => `${summary}.`,
  );
  changeDesk(session, screen, { lines: lines.map((line) => (line === last ? { ...line, result: 'undone' } : line)) });
}
