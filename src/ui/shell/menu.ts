import type { Choice } from '../drawing/frame.js';
import { bodyHeight } from '../drawing/layout.js';
import { span } from '../drawing/line.js';
import type { Key } from '../input/key.js';
import { keyLabel } from '../input/key.js';
import type { ChoiceScreen } from './choice.js';
import { hasOneMatch, jumpHighlight, moveHighlight, shownItems, takeChoice, typeToNarrow } from './choice.js';
import { commandsOn, NO_KEY, NO_LISTINGS, offeredCommands, only, sharedCommands } from './commands.js';
import { dispatch, runOrExplain } from './dispatch.js';
import { close, isPopup, push, screenOf, topScreen } from './navigation.js';
import type { Command, KeyMap, MenuName, ScreenKind, Session, SharedCommand, UiState } from './session.js';
import { MENUS } from './session.js';

interface MenuScreen extends ChoiceScreen {
  /** Which of the menus. */
  readonly index: number;
  /** More… has been chosen. */
  readonly isExpanded?: boolean;
}

const MORE: SharedCommand = { ...NO_KEY, label: 'More…', help: 'Show the rest of this menu', run: () => undefined };

export function menusFor(state: UiState): MenuName[] {
  const commands = sharedCommands(state);
  return MENUS.filter((name) => commands.some((command) => command.menu === name));
}

/** A menu's commands: those in front, those that More… holds, and those that only typing shows. */
export function menuParts(state: UiState, index: number): Record<'front' | 'rest' | 'unlisted', SharedCommand[]> {
  const name = menusFor(state)[index];
  const all = offeredCommands(state).filter((command) => name && command.menu === name);
  const front = all.filter((command) => command.isInFront?.(state));
  const unlisted = all.filter(({ isUnlisted }) => isUnlisted);
  const rest = all.filter((command) => !front.includes(command) && !command.isUnlisted);
  return { front, rest, unlisted };
}

function menuItems(state: UiState, { index, isExpanded, narrowed }: MenuScreen): SharedCommand[] {
  const { front, rest, unlisted } = menuParts(state, index);
  if (narrowed) return [...front, ...rest, ...unlisted];
  return isExpanded || rest.length === 0 ? [...front, ...rest] : [...front, MORE];
}

export function openedMenu(state: UiState): MenuScreen | undefined {
  return screenOf(state, MENU);
}

/** Why the command cannot be used, or else what it does. */
export function commandHint(state: UiState, command: Command | undefined): string | undefined {
  return command && (command.whyNot?.(state, topScreen(state)) ?? command.help);
}

export function closeMenu(session: Session): void {
  const menu = openedMenu(session.state);
  if (menu) close(session, menu);
}

function openMenu(session: Session, index: number): void {
  const { length } = menusFor(session.state);
  closeMenu(session);
  push<MenuScreen>(session, { kind: MENU, index: (index + length) % length, selected: 0, jumps: 0 });
}

function openFirstMenu(session: Session): void {
  openMenu(session, 0);
}

/** Ends the narrowing, with the highlighted entry still in view if the menu lists it. */
function widen(session: Session, menu: MenuScreen): void {
  const { front, rest } = menuParts(session.state, menu.index);
  const selected = menu.selected < front.length + rest.length ? menu.selected : 0;
  session.change(menu, { isExpanded: menu.isExpanded || selected >= front.length });
  jumpHighlight(session, menu, selected);
}

function move(session: Session, { name }: Key, menu: MenuScreen): Promise<void> | void {
  if (!['up', 'down', 'home', 'end'].includes(name))
    return openMenu(session, menu.index + (name === 'left' || name === 'shift+tab' ? -1 : 1));
  if (hasOneMatch(menu) || (menu.narrowed && (name === 'home' || name === 'end'))) widen(session, menu);
  const shown = session.latest(menu);
  if (name === 'up' || name === 'down') return moveHighlight(session, shown, name);
  jumpHighlight(session, shown, name === 'home' ? 0 : menuItems(session.state, shown).length - 1);
}

async function choose(session: Session, key: Key, menu: MenuScreen): Promise<void> {
  const position = await takeChoice(session, menu);
  const command = menuItems(session.state, menu)[position];
  if (command === MORE) push<MenuScreen>(session, { ...menu, isExpanded: true, selected: position });
  else if (command) await runOrExplain(session, command, key);
}

/** Typing narrows the whole menu. Any other key that an entry shows works as it would beneath. */
function otherKey(session: Session, key: Key, menu: MenuScreen): Promise<void> | void {
  const { state } = session;
  const isTyping = key.name === 'space' || (key.text !== undefined && menu.narrowed);
  if (!isTyping && commandsOn(state, topScreen(state)).some((each) => each.menu && each.keys[0] === key.name)) {
    close(session, menu);
    return dispatch(session, key);
  }
  typeToNarrow(session, menu, Object.values(menuParts(state, menu.index)).flat(), key);
  if (menu.narrowed && !session.latest(menu).narrowed) widen(session, session.latest(menu));
}

function menuBox(menu: MenuScreen, state: UiState): Choice {
  const commands = menuItems(state, menu);
  const labelWidth = Math.max(...commands.map(({ label }) => label.length));
  const items = commands.map(({ label, keys: [key], whyNot }) => [
    span(label.padEnd(labelWidth), whyNot?.(state, topScreen(state)) === undefined ? 'plain' : 'faint'),
    span(`  ${(key ? keyLabel(key) : '').padStart(6)}`, 'faint'),
  ]);
  const width = labelWidth + 12;
  const underName = menusFor(state)
    .slice(0, menu.index)
    .reduce((column, name) => column + name.length + 2, 0);
  return {
    ...shownItems(menu, items),
    x: Math.min(state.size.columns - width, underName),
    y: 1,
    width,
    height: Math.min(bodyHeight(state.size), (menu.narrowed?.positions.length ?? items.length) + 2),
    text: [],
  };
}

/** The help can lie over a question. */
export function whyQuestionWaits({ screens }: UiState): string | undefined {
  return screens.some((screen) => isPopup(screen) && screen.kind !== MENU)
    ? 'Press Esc, and answer the question first.'
    : undefined;
}

const OPEN_BY_LETTER: SharedCommand = {
  label: 'Menu',
  help: 'Open the menu of that letter',
  keys: MENUS.slice(0, -1).map((name) => `alt+${name.charAt(0).toLowerCase()}`),
  scopes: ['screen'],
  kiosk: true,
  whyNot: whyQuestionWaits,
  run: (session, key) =>
    openMenu(
      session,
      Math.max(
        0,
        menusFor(session.state).findIndex((name) => key.name.endsWith(name.charAt(0).toLowerCase())),
      ),
    ),
};

export const MENU_COMMANDS: readonly SharedCommand[] = [
  {
    label: 'Menu',
    help: 'Open the menus',
    keys: ['f10'],
    scopes: ['screen'],
    footer: 42,
    kiosk: true,
    whyNot: whyQuestionWaits,
    run: openFirstMenu,
  },
  OPEN_BY_LETTER,
];

/** For the screen that has nothing to go back to. */
export const ESCAPE_TO_MENU: Command = { label: 'Menu', keys: ['escape'], footer: 91, run: openFirstMenu };

const MENU_KEYS: KeyMap<MenuScreen> = {
  help: { title: 'Menu', entries: [] },
  kiosk: true,
  scopes: [],
  commands: [
    OPEN_BY_LETTER,
    { label: 'Choose', keys: ['tab'], whyNot: only(hasOneMatch), run: choose },
    { label: 'Move', keys: ['up', 'down', 'left', 'tab', 'shift+tab', 'home', 'end'], run: move },
    { label: 'Next menu', keys: ['right'], footer: 2, run: move },
    { label: 'Choose', keys: ['enter'], footer: 1, run: choose },
    { label: 'Back', keys: ['escape', 'f10'], footer: 91, run: closeMenu },
  ],
  otherKey,
};

const MENU: ScreenKind<MenuScreen> = {
  layer: 'popup',
  keyMaps: [MENU_KEYS],
  keyMapOf: () => MENU_KEYS,
  view: menuBox,
  hint: (menu, state) => commandHint(state, menuItems(state, menu)[menu.selected]),
  listings: NO_LISTINGS,
};
