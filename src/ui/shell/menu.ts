import type { Choice } from '../drawing/frame.js';
import { bodyHeight } from '../drawing/layout.js';
import { span } from '../drawing/line.js';
import type { Key } from '../input/key.js';
import { keyLabel } from '../input/key.js';
import type { ChoiceScreen } from './choice.js';
import { hasOneMatch, jumpHighlight, moveHighlight, shownItems, takeChoice, typeToNarrow } from './choice.js';
import { commandsOn, NO_LISTINGS, offeredCommands, only, sharedCommands } from './commands.js';
import { dispatch, runOrExplain } from './dispatch.js';
import { close, isPopup, push, screenOf, topScreen } from './navigation.js';
import type { Command, KeyMap, MenuName, ScreenKind, Session, SharedCommand, UiState } from './session.js';
import { MENUS } from './session.js';

interface MenuScreen extends ChoiceScreen {
  /** Which of the menus. */
  readonly index: number;
}

export function menusFor(state: UiState): MenuName[] {
  const commands = sharedCommands(state);
  return MENUS.filter((name) => commands.some((command) => command.menu === name));
}

export function menuItems(state: UiState, index: number): SharedCommand[] {
  const name = menusFor(state)[index];
  return offeredCommands(state).filter((command) => name && command.menu === name);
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

function move(session: Session, { name }: Key, menu: MenuScreen): Promise<void> | void {
  if (name === 'up' || name === 'down') return moveHighlight(session, menu, name);
  if (name === 'home' || name === 'end')
    return jumpHighlight(session, menu, name === 'home' ? 0 : menuItems(session.state, menu.index).length - 1);
  openMenu(session, menu.index + (name === 'left' || name === 'shift+tab' ? -1 : 1));
}

async function choose(session: Session, key: Key, menu: MenuScreen): Promise<void> {
  const command = menuItems(session.state, menu.index)[await takeChoice(session, menu)];
  if (command) await runOrExplain(session, command, key);
}

/** A key that a menu shows beside an entry works while the menu is open, if it would work beneath. */
function otherKey(session: Session, key: Key, menu: MenuScreen): Promise<void> | void {
  const { state } = session;
  if (!commandsOn(state, topScreen(state)).some((command) => command.menu && command.keys[0] === key.name))
    return typeToNarrow(session, menu, menuItems(state, menu.index), key);
  close(session, menu);
  return dispatch(session, key);
}

function menuBox(menu: MenuScreen, state: UiState): Choice {
  const commands = menuItems(state, menu.index);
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
    height: Math.min(bodyHeight(state.size), items.length + 2),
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
  help: 'Open one menu; in text, Alt+F and Alt+B move by a word',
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
    footer: 60,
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
    { label: 'Move', keys: ['up', 'down', 'left', 'right', 'tab', 'shift+tab', 'home', 'end'], run: move },
    { label: 'Choose', keys: ['enter'], footer: 1, run: choose },
    { label: 'Back', keys: ['escape', 'f10'], footer: 91, run: closeMenu },
  ],
  otherKey,
};

export const MENU: ScreenKind<MenuScreen> = {
  layer: 'popup',
  keyMaps: [MENU_KEYS],
  keyMapOf: () => MENU_KEYS,
  view: menuBox,
  hint: (menu, state) => commandHint(state, menuItems(state, menu.index)[menu.selected]),
  listings: NO_LISTINGS,
};
