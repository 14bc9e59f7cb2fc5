import { keyLabel } from '../input/key.js';
import { sharedCommands } from './commands.js';
import type { Command, HelpSection, KeyMap, Screen, UiState } from './session.js';

type Place = Pick<KeyMap<Screen>, 'help' | 'scopes' | 'commands'>;

const WIDEST_KEYS = 22;

const SHARED_PLACES: readonly Place[] = [
  {
    help: { title: 'Anywhere', entries: [['Esc', 'Go back; with nothing to go back to, open the menus']] },
    scopes: ['anywhere', 'screen'],
    commands: [],
  },
  {
    help: { title: 'Lists', entries: [] },
    scopes: ['list', 'records', 'main', 'searchable', 'undoable', 'printable'],
    commands: [],
  },
];

/** Every key that has help, under the first section in which it works. */
export function keyHelp(state: Pick<UiState, 'registry' | 'isKiosk'>): HelpSection[] {
  const keyMaps = state.registry.screens.flatMap((kind) => kind.keyMaps).filter(({ kiosk }) => kiosk || !state.isKiosk);
  const shared = sharedCommands(state);
  const listed = new Set<Command>();
  const sections = new Map<string, HelpSection['entries'][number][]>();
  for (const { help, scopes, commands } of [...SHARED_PLACES, ...keyMaps]) {
    const entries = [...(sections.get(help.title) ?? []), ...help.entries];
    for (const command of [
      ...shared.filter((each) => each.scopes.some((scope) => scopes.includes(scope))),
      ...commands,
    ]) {
      const keys = command.keys.filter((key) => !/^[A-Z]$/.test(key)).map((key) => keyLabel(key));
      if (command.help && !listed.has(command))
        entries.push([keys.join(' ') || `Ctrl+K, ${command.label.replace('…', '')}`, command.help]);
      listed.add(command);
    }
    sections.set(help.title, entries);
  }
  return Array.from(sections, ([title, entries]) => ({ title, entries })).filter(({ entries }) => entries.length > 0);
}

function linesOf({ title, entries }: HelpSection): string[] {
  const width = Math.min(WIDEST_KEYS, Math.max(...entries.map(([keys]) => keys.length)));
  const entryLines = ([keys, does]: readonly [string, string]): string[] =>
    keys.length > width ? [`  ${keys}`, `  ${' '.repeat(width)}  ${does}`] : [`  ${keys.padEnd(width)}  ${does}`];
  return [title, ...entries.flatMap(entryLines), ''];
}

/** The everyday tasks, and then all the keys, beginning with this screen's. */
export function helpFor(state: UiState, screen: Screen): string[] {
  const { help, helpStart = help.title } = screen.kind.keyMapOf(screen);
  const tasks = state.registry.tasks.filter(({ kiosk }) => kiosk || !state.isKiosk);
  const keys = [...keyHelp(state), ...state.registry.features.flatMap((feature) => feature.help ?? [])].sort(
    (a, b) => Number(b.title === helpStart) - Number(a.title === helpStart),
  );
  const entries = tasks.map(({ title, steps }) => [title, steps] as const);
  return [{ title: 'What do you want to do?', entries }, ...keys].flatMap(linesOf);
}
