import { parseQuery } from '../../../model/query/parse.js';
import { combine } from '../../../model/query/query.js';
import { isNumber } from '../../../model/query/word-pattern.js';
import { indexOfStart, placeAmong } from '../../../model/store/grouping.js';
import { pagesOf } from '../../../model/store/store.js';
import { valueIn } from '../../../model/tables/row.js';
import { type Field, fieldNamed, shelfField, titleField } from '../../../model/tables/table.js';
import { withoutArticle } from '../../../model/text/articles.js';
import { titleKey } from '../../../model/text/filing-order.js';
import { spellingKey, wordsOf } from '../../../model/text/fold.js';
import { shelfClass } from '../../../model/text/shelf-order.js';
import { quoted } from '../../../model/text/wording.js';
import type { Key } from '../../input/key.js';
import { listHeight } from '../../screens/list/reloading.js';
import { indexFrom, listAt } from '../../screens/list/row-list.js';
import type { Session, UiState } from '../../shell/session.js';
import type { BrowseScreen } from './browse-screen.js';
import { showGroup } from './browse-screen.js';

/** After this long, a letter that continues no name begins a new one. */
const JUMP_PAUSE_MS = 1000;

/** With its article or without, and with Book 4 for Book IV. */
function beginsWith(value: string, typed: string): boolean {
  const [spelling, key] = [spellingKey(typed), titleKey(typed)];
  return [value, withoutArticle(value)].some(
    (form) => spellingKey(form).startsWith(spelling) || (key !== '' && titleKey(form).startsWith(key)),
  );
}

/** The first row that begins with the text, wherever it files, or -1. A search for its words spares reading them all. */
async function indexFiledElsewhere(
  session: Session,
  screen: BrowseScreen,
  field: Field,
  text: string,
): Promise<number> {
  const { table, by, groups, sort, list } = screen;
  const words = wordsOf(text);
  // A search takes a number only whole, and the one being typed may not be.
  const clues = words.some((word) => !isNumber(word)) ? words.filter((word) => !isNumber(word)) : words;
  const name = groups[screen.group]?.name;
  if (clues.length === 0 || name === undefined) return -1;
  const parts = await Promise.all(clues.map((word) => parseQuery(`${field.name}:${word}`, table)));
  const query = combine('and', parts);
  const candidates =
    typeof by === 'object' ? list.selection : session.store.select({ group: { by, name }, sort, query });
  for await (const rows of pagesOf(candidates)) {
    const row = rows.find((candidate) => beginsWith(valueIn(candidate, field.name), text));
    if (row) return list.selection.indexOf(row);
  }
  return -1;
}

async function jumpInRows(session: Session, screen: BrowseScreen, text: string): Promise<boolean> {
  const field = (screen.sort && fieldNamed(screen.table, screen.sort.field)) ?? titleField(screen.table);
  if (screen.sort?.descending) return false;
  const { selection } = screen.list;
  const place = await indexFrom(selection, field, text);
  const [there] = await selection.rows(place, 1);
  // Shelf marks go by their numbers, so the place where LP 1 would stand is what was asked for.
  const isThere = field === shelfField(screen.table) || beginsWith(valueIn(there, field.name), text);
  const elsewhere = isThere ? -1 : await indexFiledElsewhere(session, screen, field, text);
  const cursor = elsewhere < 0 ? place : elsewhere;
  const list = await listAt({ ...screen.list, top: cursor - 2 }, cursor, listHeight(session, screen));
  session.change(screen, { list });
  return isThere || elsewhere >= 0;
}

/** Goes to what begins with the text, or to where it would be. False in that case. */
async function jumpTo(session: Session, screen: BrowseScreen, text: string): Promise<boolean> {
  if (screen.focus === 'rows') return jumpInRows(session, screen, text);
  const { groups, by } = screen;
  const name = by === 'shelf' ? shelfClass(text) : text;
  const found = indexOfStart(groups, by, name);
  const group = found < 0 ? placeAmong(groups, by, name) : found;
  await showGroup(session, screen, group, group - 3);
  return found >= 0 && (name === text || jumpInRows(session, session.latest(screen), text));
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
      ? [...(earlier?.text ?? '')].slice(0, -1).join('')
      : ((earlier?.text ?? '') + typed).trimStart();
  if (!text || screen.groups.length === 0) return;
  let isFound = await jumpTo(session, screen, text);
  if (!isFound && typed.trim() && earlier && Date.now() - earlier.at > JUMP_PAUSE_MS) {
    text = typed;
    isFound = await jumpTo(session, screen, text);
  }
  session.change(screen, { jump: { text, at: Date.now(), key: session.state.keyCount } });
  session.say(
    isFound ? `Jump to: ${text}` : `Nothing begins with ${quoted(text)}. Use Backspace, or pause and retype.`,
  );
}
