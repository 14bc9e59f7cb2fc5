import { fold } from '../../model/text/fold.js';
import type { Choice } from '../drawing/frame.js';
import type { Line } from '../drawing/line.js';
import type { Key } from '../input/key.js';
import { close } from './navigation.js';
import type { Screen, Session } from './session.js';

/** A popup with a list to choose from. The list itself moves its highlight and makes the choice. */
export interface ChoiceScreen extends Screen {
  /** The highlighted item, by its position among all of them. */
  readonly selected: number;
  /** How often the highlight was sent elsewhere, which the list can do only by starting afresh. */
  readonly jumps: number;
  /** Where typing has narrowed the list: that text, and the positions of the items that begin with it. */
  readonly narrowed?: { readonly typed: string; readonly positions: readonly number[] };
}

/** The positions of the labels that begin with the text, whatever its case and accents. */
export function positionsBeginning(labels: readonly string[], typed: string): number[] {
  const prefix = fold(typed);
  return labels.flatMap((label, position) => (fold(label).startsWith(prefix) ? position : []));
}

/** Where no label begins so, a later word may, as in a file's name. */
function positionsFor(labels: readonly string[], typed: string): number[] {
  const positions = positionsBeginning(labels, typed);
  const hasWord = (label: string): boolean =>
    fold(label)
      .replace(/[_-]/g, ' ')
      .includes(` ${fold(typed)}`);
  return positions.length > 0 ? positions : labels.flatMap((label, position) => (hasWord(label) ? position : []));
}

/** The part of a popup's box that typing and moving change. */
export function shownItems(
  { id, jumps, selected, narrowed }: ChoiceScreen,
  items: readonly Line[],
): Pick<Choice, 'key' | 'items' | 'selected' | 'note'> {
  const key = `${id} ${jumps}`;
  if (!narrowed) return { key, items, selected };
  const { typed, positions } = narrowed;
  return {
    key,
    items: positions.map((position) => items[position] ?? []),
    selected: positions.indexOf(selected),
    note: `${typed}…`,
  };
}

async function pressInList(
  session: Session,
  { narrowed }: ChoiceScreen,
  key: 'up' | 'down' | 'enter',
): Promise<number> {
  const position = await session.terminal.pressInChoice(session.state, key);
  return narrowed?.positions[position] ?? position;
}

export async function moveHighlight(session: Session, screen: ChoiceScreen, key: 'up' | 'down'): Promise<void> {
  // Past the only match, the arrows go on through the whole list.
  if (hasOneMatch(screen)) jumpHighlight(session, screen, screen.selected);
  session.change(screen, { selected: await pressInList(session, session.latest(screen), key) });
}

export function jumpHighlight(
  session: Session,
  screen: ChoiceScreen,
  selected: number,
  narrowed?: ChoiceScreen['narrowed'],
): void {
  session.change(screen, { selected, narrowed, jumps: screen.jumps + 1 });
}

export function hasOneMatch({ narrowed }: ChoiceScreen): boolean {
  return narrowed?.positions.length === 1;
}

/**
 * Typing only narrows the list, so that a stray scan never runs anything. After one letter, another that continues no
 * label begins afresh, so the same letter again goes to the next that has it. After more, it is passed over.
 */
export function typeToNarrow(
  session: Session,
  screen: ChoiceScreen,
  items: readonly { readonly label: string }[],
  key: Key,
): void {
  const labels = items.map(({ label }) => label);
  const earlier = screen.narrowed?.typed ?? '';
  const narrow = (typed: string, from: number): boolean => {
    const positions = typed.trim() ? positionsFor(labels, typed) : [];
    const selected = positions.find((position) => position >= from) ?? positions[0];
    if (selected !== undefined) jumpHighlight(session, screen, selected, { typed, positions });
    return selected !== undefined;
  };
  if (key.name === 'backspace') {
    if (!narrow([...earlier].slice(0, -1).join(''), screen.selected)) jumpHighlight(session, screen, screen.selected);
  } else if (key.text !== undefined && !(earlier && narrow(earlier + key.text, screen.selected)) && earlier.length < 2)
    narrow(key.text, earlier ? screen.selected + 1 : 0);
}

/** Closes the popup, and returns the position of the item that its list chose. */
export async function takeChoice(session: Session, screen: ChoiceScreen): Promise<number> {
  const chosen = await pressInList(session, screen, 'enter');
  close(session, screen);
  return chosen;
}
