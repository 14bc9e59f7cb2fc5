import type { ItemState, Part } from '../../../model/circulation/item-state.js';
import { partRow } from '../../../model/circulation/loan-list.js';
import { whatWasScanned } from '../../../model/circulation/scanned-parts.js';
import { partsInList } from '../../../model/circulation/settling.js';
import { Refusal } from '../../../model/refusal.js';
import { valueIn } from '../../../model/tables/row.js';
import { listed, quoted } from '../../../model/text/wording.js';
import { edit, editorOf } from '../../input/editor.js';
import type { Key } from '../../input/key.js';
import { moveInRows } from '../../screens/list/list-keys.js';
import { showRows } from '../../screens/list/list-loading.js';
import type { ListScreen } from '../../screens/list/list-screen.js';
import { markOnly, markPlace, marksIn } from '../../screens/list/marks.js';
import { listHeight } from '../../screens/list/reloading.js';
import { listAt } from '../../screens/list/row-list.js';
import type { RowScreen } from '../../screens/list/row-screen.js';
import { hasRows } from '../../screens/list/row-screen.js';
import type { Session, UiState } from '../../shell/session.js';

/** Opened with the set as it was then. */
export type PartsScreen = ListScreen<ItemState, Part>;

/** The set's list is the nearest one whenever its parts are marked. */
export function partsPlace(state: UiState): ReturnType<typeof markPlace> {
  return markPlace(state.screens.findLast(hasRows) as RowScreen);
}

function markedNames(state: UiState): Set<string> {
  return new Set(Array.from(marksIn(state, partsPlace(state))?.values() ?? [], (row) => valueIn(row, 'part')));
}

export function markedParts(state: UiState, item: ItemState): Part[] {
  const names = markedNames(state);
  return item.parts.filter(({ name }) => names.has(name));
}

export function markParts(session: Session, item: ItemState, parts: readonly Part[]): void {
  markOnly(session, partsPlace(session.state), [
    ...new Map(parts.map((part) => [part.name, partRow(item, part)])).values(),
  ]);
}

export async function toggleMark(session: Session, part: Part, screen: PartsScreen): Promise<void> {
  const marked = markedParts(session.state, screen.data);
  const others = marked.filter(({ name }) => name !== part.name);
  markParts(session, screen.data, others.length < marked.length ? others : [...marked, part]);
  await moveInRows(session, { name: 'down' }, screen);
}

async function typedParts({ store }: Session, item: ItemState, text: string): Promise<Part[]> {
  const scanned = text.includes('/') && !item.partNamed(text) ? await whatWasScanned(store, text) : undefined;
  if (!scanned) return partsInList(item, text);
  if (scanned.part && scanned.item.barcode === item.barcode) return [scanned.part];
  throw new Refusal(`${quoted(text)} is not of this set, but of ${scanned.item.description}.`);
}

/** A scan only marks, so that nothing is collected until all have been scanned and counted. */
async function markTyped(session: Session, screen: PartsScreen, text: string): Promise<void> {
  session.change(screen, { input: editorOf('') });
  const item = screen.data;
  const parts: Part[] = [];
  try {
    for (const line of text.split(/[\r\n]+/)) parts.push(...(await typedParts(session, item, line.trim())));
  } catch (error) {
    session.terminal.bell();
    throw error;
  }
  markParts(session, item, [...markedParts(session.state, item), ...parts]);
  const position = item.parts.findIndex(({ name }) => name === parts.at(-1)?.name);
  await showRows(session, screen, await listAt(screen.list, Math.max(0, position), listHeight(session, screen)));
  session.say(`Marked: ${listed([...markedNames(session.state)], 12)}. Ctrl+E collects these, or all but these.`);
}

export function typePart(session: Session, key: Key, screen: PartsScreen): Promise<void> | void {
  const input = edit(screen.input, key);
  const isComplete = ['enter', 'tab'].includes(key.name) || /[\r\n]/.test(key.text ?? '');
  return isComplete ? markTyped(session, screen, input.text) : session.change(screen, { input });
}
