import { barcodeOf } from '../../../model/circulation/items/barcodes.js';
import { forgivingQuery } from '../../../model/finding/best-search.js';
import { indexOfStart, placeAmong } from '../../../model/store/grouping.js';
import { describeRow } from '../../../model/tables/row.js';
import { type Field, shelfField, titleField } from '../../../model/tables/table.js';
import { shelfClass } from '../../../model/text/shelf-order.js';
import { quoted } from '../../../model/text/wording.js';
import type { Key } from '../../input/key.js';
import { listHeight, listKeeping, listOf } from '../../screens/list/reloading.js';
import { indexFrom, listAt } from '../../screens/list/row-list.js';
import { aimAt, highlightedRow } from '../../screens/list/row-screen.js';
import { dispatch } from '../../shell/dispatch.js';
import type { Session, UiState } from '../../shell/session.js';
import { openResults } from '../search/results.js';
import { scannedRecord } from '../search/scans.js';
import type { BrowseScreen } from './browse-screen.js';
import { selectGroup, showGroup } from './browse-screen.js';

/** After this long, a letter that continues no name begins a new one. */
const JUMP_PAUSE_MS = 1000;

/** Shelf marks go by their numbers, so the place where LP 1 would stand is what was asked for. */
async function jumpOnShelf(session: Session, screen: BrowseScreen, field: Field, text: string): Promise<boolean> {
  const cursor = await indexFrom(screen.list.selection, field, text);
  session.change(screen, {
    list: await listAt({ ...screen.list, top: cursor - 2 }, cursor, listHeight(session, screen)),
  });
  return true;
}

/** Titles come first, since a number such as 23 is also in many a date. */
async function narrow(session: Session, screen: BrowseScreen, text: string): Promise<boolean> {
  const { table, group } = screen;
  for (const scope of [titleField(table), undefined]) {
    const query = await forgivingQuery(table, text, scope);
    const selection = selectGroup(session, screen, group, query);
    const count = await selection.count();
    if (count === 0 && scope) continue;
    const list = await listAt(listOf(session, screen, selection, count), 0, listHeight(session, screen));
    session.change(screen, { list, narrowed: { text, query } });
    return count > 0;
  }
  return false;
}

/** Shows all the group's records again, with the cursor on the same one. */
export async function widen(session: Session, screen: BrowseScreen): Promise<void> {
  const whole = selectGroup(session, screen, screen.group);
  const list = await listKeeping(session, screen, whole, highlightedRow(screen));
  session.change(screen, { list: { ...list, count: screen.groups[screen.group]?.count }, narrowed: undefined });
}

function shelfOrder({ table, sort }: BrowseScreen): Field | undefined {
  const shelf = shelfField(table);
  return sort?.field === shelf?.name && !sort?.descending ? shelf : undefined;
}

/** Goes to what begins with the text, or to where it would be. False in that case. */
async function jumpTo(session: Session, screen: BrowseScreen, text: string): Promise<boolean> {
  const shelf = shelfOrder(screen);
  if (screen.focus === 'rows') return shelf ? jumpOnShelf(session, screen, shelf, text) : narrow(session, screen, text);
  const { groups, by } = screen;
  const name = by === 'shelf' ? shelfClass(text) : text;
  const found = indexOfStart(groups, by, name);
  const group = found < 0 ? placeAmong(groups, by, name) : found;
  await showGroup(session, screen, group, group - 3);
  return found >= 0 && (name === text || !shelf || jumpOnShelf(session, session.latest(screen), shelf, text));
}

/** The jump that the key before this one typed. Any other key ends it. */
export function jumpUnderWay({ jump }: BrowseScreen, { keyCount }: UiState): BrowseScreen['jump'] {
  return jump?.key === keyCount - 1 ? jump : undefined;
}

export async function typeToJump(session: Session, key: Key, screen: BrowseScreen): Promise<void> {
  const earlier = jumpUnderWay(screen, session.state);
  const typed = key.text?.replace(/\s+/g, ' ').slice(0, 200) ?? '';
  let text =
    key.name === 'backspace'
      ? [...(earlier?.text ?? screen.narrowed?.text ?? '')].slice(0, -1).join('')
      : ((earlier?.text ?? '') + typed).trimStart();
  if (!text && screen.narrowed) return widen(session, screen);
  if (!text || screen.groups.length === 0) return;
  let isFound = await jumpTo(session, screen, text);
  if (!isFound && screen.focus === 'groups' && typed.trim() && earlier && Date.now() - earlier.at > JUMP_PAUSE_MS) {
    text = typed;
    isFound = await jumpTo(session, screen, text);
  }
  session.change(screen, { jump: { text, isFound, at: Date.now(), key: session.state.keyCount } });
  if (session.latest(screen).narrowed)
    session.say(
      isFound
        ? `Only those with ${quoted(text)}. Esc shows all again.`
        : `None here has ${quoted(text)}. Enter searches the whole catalog.`,
    );
  else
    session.say(
      isFound ? `Jump to: ${text}` : `Nothing begins with ${quoted(text)}. Enter searches for it; Backspace erases.`,
    );
}

/** The Enter or Tab that ends some typing. A scanner sends one too, so it must not open a form. False if the key keeps its usual meaning. */
export async function endsTyping(session: Session, screen: BrowseScreen): Promise<boolean> {
  const { text = '', isFound } = screen.jump ?? {};
  const record = await scannedRecord(session, text);
  session.change(screen, { jump: undefined });
  if (!record && isFound) return false;
  if (screen.narrowed) await widen(session, screen);
  if (record && screen.by === 'composer') {
    await aimAt(session, record);
    session.change(screen, { focus: 'rows' });
    session.say(`Barcode ${barcodeOf(record)}: ${describeRow(screen.table, record)}.`);
  } else {
    openResults(session, session.state.overview.catalog, text);
    await session.catchUp();
    await dispatch(session, { name: 'enter' });
  }
  return true;
}
