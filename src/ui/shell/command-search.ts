import { wordsOf } from '../../model/text/fold.js';
import { misspelling } from '../../model/text/misspelling.js';
import { commandsOn, offeredCommands } from './commands.js';
import { topScreen } from './navigation.js';
import type { Command, SharedCommand, UiState } from './session.js';
import { MENUS } from './session.js';

export type NamedCommand = Command & Partial<SharedCommand>;

const FILLERS = ['a', 'an', 'the', 'to', 'my', 'i'];

/** The shown screen's own commands, those with no key first, and then the menus'. */
function namedCommands(state: UiState): NamedCommand[] {
  const screen = topScreen(state);
  const own = commandsOn(state, screen).filter(
    (command) =>
      (command.help || command.keys.length === 0) &&
      !command.menu &&
      !['Move', 'Menu', 'Back', 'Edit', 'Help', 'Next', 'Previous', 'Page'].includes(command.label) &&
      command.whyNot?.(state, screen) !== '',
  );
  const offered = offeredCommands(state);
  const inMenus = MENUS.flatMap((name) => offered.filter(({ menu }) => menu === name));
  // Among records, the menus have what a person came for.
  const comesFirst = (command: NamedCommand): boolean => !command.scopes && screen.kind.layer === 'list';
  const first = own.filter(comesFirst).sort((a, b) => Number(a.keys.length > 0) - Number(b.keys.length > 0));
  return [...first, ...inMenus, ...own.filter((command) => !comesFirst(command))];
}

/** Lower is better: the name, then the other words for it, then what it does, and last a slip of typing. */
function costOf(typed: string, { label, words = '', help = '', menu }: NamedCommand): number {
  const name = wordsOf(label);
  const places = [name.slice(0, 1), name, wordsOf(words), wordsOf(`${help} ${menu ?? ''}`)];
  const place = places.findIndex((each) => each.some((word) => word.startsWith(typed) || typed === `${word}s`));
  if (place >= 0) return place;
  const isSlip = [...name, ...wordsOf(words)].some((word) => Number.isFinite(misspelling(typed, word)));
  return isSlip ? places.length : Number.POSITIVE_INFINITY;
}

/** The commands that have every typed word, or failing that any, the best first. */
export function findCommands(state: UiState, text: string): NamedCommand[] {
  const all = wordsOf(text);
  const meant = all.filter((word) => !FILLERS.includes(word));
  const typed = meant.length > 0 ? meant : all;
  const scored = namedCommands(state).map((command) => {
    const costs = typed.map((word) => costOf(word, command)).filter(Number.isFinite);
    const isWhole = wordsOf(command.label).join() === all.join();
    return { command, found: costs.length, cost: costs.reduce((sum, cost) => sum + cost, isWhole ? -1 : 0) };
  });
  const most = Math.max(Math.min(1, typed.length), ...scored.map(({ found }) => found));
  return scored
    .filter(({ found }) => found === most)
    .sort((a, b) => a.cost - b.cost)
    .map(({ command }) => command);
}
