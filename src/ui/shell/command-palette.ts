import { fit } from '../../model/text/display.js';
import type { Choice } from '../drawing/frame.js';
import { bodyHeight, movedBy } from '../drawing/layout.js';
import { type Line, span } from '../drawing/line.js';
import type { Key } from '../input/key.js';
import { keyLabel } from '../input/key.js';
import type { ChoiceScreen } from './choice.js';
import { jumpHighlight, moveHighlight, shownItems, takeChoice } from './choice.js';
import type { NamedCommand } from './command-search.js';
import { findCommands } from './command-search.js';
import { MOVES, NO_LISTINGS, only } from './commands.js';
import { runOrExplain } from './dispatch.js';
import { commandHint, whyQuestionWaits } from './menu.js';
import { close, push, topScreen } from './navigation.js';
import type { KeyMap, ScreenKind, Session, SharedCommand, UiState } from './session.js';

interface PaletteScreen extends ChoiceScreen {
  readonly typed: string;
}

const WIDTH = 52;
const ROWS = 12;

function found(state: UiState, { typed }: PaletteScreen): NamedCommand[] {
  return findCommands(state, typed).filter((command) => command !== OPEN_PALETTE);
}

function commandLine(state: UiState, command: NamedCommand): Line {
  const {
    label,
    menu = '',
    keys: [key = ''],
    whyNot,
  } = command;
  const screen = topScreen(state);
  const isTaken = !!menu && screen.kind.keyMapOf(screen).commands.some((own) => own.help && own.keys.includes(key));
  return [
    span(fit(label, 28), whyNot?.(state, screen) === undefined ? 'plain' : 'faint'),
    span(fit(menu, 10), 'faint'),
    span(fit(isTaken ? '' : keyLabel(key), 9, 'right'), 'key'),
  ];
}

function paletteBox(palette: PaletteScreen, state: UiState): Choice {
  const items = found(state, palette).map((command) => commandLine(state, command));
  return {
    ...shownItems(palette, items),
    x: Math.floor((state.size.columns - WIDTH) / 2),
    y: 1,
    width: WIDTH,
    height: Math.min(bodyHeight(state.size), ROWS + 4),
    title: 'Find a command',
    input: palette.typed,
    text: [
      [span(' I want to: ', 'label')],
      items.length > 0 ? [] : [span(' No such command. To find music: Esc, then /')],
    ],
  };
}

async function type(session: Session, key: Key, palette: PaletteScreen): Promise<void> {
  const typed = await session.terminal.typeInChoice(session.state, key);
  if (typed !== palette.typed) session.change(palette, { typed, selected: 0, jumps: palette.jumps + 1 });
}

function move(session: Session, { name }: Key, palette: PaletteScreen): Promise<void> | void {
  if (name === 'up' || name === 'shift+tab') return moveHighlight(session, palette, 'up');
  if (name === 'down' || name === 'tab') return moveHighlight(session, palette, 'down');
  jumpHighlight(
    session,
    palette,
    Math.min(found(session.state, palette).length - 1, movedBy(name, palette.selected, ROWS)),
  );
}

async function choose(session: Session, _: Key, palette: PaletteScreen): Promise<void> {
  const command = found(session.state, palette)[await takeChoice(session, palette)];
  if (command) await runOrExplain(session, command, { name: command.keys[0] ?? '' });
}

const withAny = only<PaletteScreen>((palette, state) => found(state, palette).length > 0);

const PALETTE_KEYS: KeyMap<PaletteScreen> = {
  help: { title: 'Find a command', entries: [['Typing', 'Its name, or a plain word for it: remove, excel']] },
  kiosk: true,
  scopes: [],
  commands: [
    { label: 'Do it', help: 'Run the highlighted command', keys: ['enter'], footer: 1, whyNot: withAny, run: choose },
    {
      label: 'Do it',
      keys: ['tab'],
      whyNot: only((palette, state) => found(state, palette).length === 1),
      run: choose,
    },
    { label: 'Move', keys: ['down', ...MOVES, 'tab', 'shift+tab'], footer: 2, whyNot: withAny, run: move },
    { label: 'Erase', keys: ['backspace', 'ctrl+u', 'ctrl+w'], run: type },
    { label: 'Back', keys: ['escape', 'ctrl+k'], footer: 91, run: (session, _, palette) => close(session, palette) },
  ],
  otherKey: (session, key, palette) => (key.text === undefined ? undefined : type(session, key, palette)),
};

export const PALETTE: ScreenKind<PaletteScreen> = {
  layer: 'popup',
  keyMaps: [PALETTE_KEYS],
  keyMapOf: () => PALETTE_KEYS,
  view: paletteBox,
  hint: (palette, state) => commandHint(state, found(state, palette)[palette.selected]),
  listings: NO_LISTINGS,
};

const OPEN_PALETTE: SharedCommand = {
  label: 'Find a command',
  short: 'More',
  help: 'Find any command by a word for it',
  keys: ['ctrl+k'],
  scopes: ['screen'],
  menu: 'Search',
  kiosk: true,
  keepsScreens: true,
  whyNot: whyQuestionWaits,
  run: (session) => push<PaletteScreen>(session, { kind: PALETTE, typed: '', selected: 0, jumps: 0 }),
};

const inFooter = { ...OPEN_PALETTE, help: undefined, menu: undefined };

export const PALETTE_COMMANDS: readonly SharedCommand[] = [
  OPEN_PALETTE,
  // Early in the footer of a screen that has commands with no key, since nothing else leads to them.
  {
    ...inFooter,
    footer: 5.5,
    whyNot: only((screen) => screen.kind.keyMapOf(screen).commands.some(({ keys }) => keys.length === 0)),
  },
  { ...inFooter, scopes: ['list', 'searchBox'], footer: 66 },
];
