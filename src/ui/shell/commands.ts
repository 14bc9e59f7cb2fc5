import { worded } from '../../model/remedy.js';
import { isPopup } from './navigation.js';
import type { Command, Listings, Scope, Screen, SharedCommand, UiState } from './session.js';
import { SCREEN_WORDING } from './wording.js';

export const MOVES = ['up', 'down', 'pageup', 'pagedown', 'home', 'end'];
/** For a command that only a menu runs. */
export const NO_KEY = { keys: [], scopes: [] } as const;
export const ALWAYS = (): boolean => true;

export const NO_LISTINGS = (): Listings => new Map();

/** A condition for one of several commands on the same key, which needs no explaining. */
export function only<S extends Screen>(test: (screen: S, state: UiState) => unknown): Command<S>['whyNot'] {
  return (state, screen) => (test(screen, state) ? undefined : '');
}

export function whyReadOnly({ overview }: UiState): string | undefined {
  return overview.readOnly && worded(overview.readOnly, SCREEN_WORDING);
}

/** For the commands that settle a folder in doubt, which is read-only to all others. */
export function whyBarred(state: UiState): string | undefined {
  return state.overview.readOnly?.remedy?.setting === 'accept' ? undefined : whyReadOnly(state);
}

/** At a public terminal the other commands do not exist: no key, menu or help reaches them. */
export function sharedCommands({ registry, isKiosk }: Pick<UiState, 'registry' | 'isKiosk'>): SharedCommand[] {
  return registry.features.flatMap(({ commands }) => commands.filter((command) => !isKiosk || command.kiosk));
}

export function offeredCommands(state: UiState): SharedCommand[] {
  const hasLibrary = state.overview.tables.length > 0;
  return sharedCommands(state).filter(
    (command) => (hasLibrary || command.scopes.includes('anywhere')) && (command.isOffered?.(state) ?? true),
  );
}

/** The commands whose keys work on a screen, its own first. */
export function commandsOn(state: UiState, screen: Screen): (Command & Partial<SharedCommand>)[] {
  const { commands, scopes } = screen.kind.keyMapOf(screen);
  const isInScope = (scope: Scope): boolean =>
    scope === 'anywhere' || (scope === 'screen' && !isPopup(screen)) || scopes.includes(scope);
  return [...commands, ...offeredCommands(state).filter((command) => command.scopes.some(isInScope))];
}

/** What the footer offers now: for each key and each action, the first command that would work. */
export function footerCommands(state: UiState, screen: Screen): Command[] {
  const usable = commandsOn(state, screen).filter(
    (command) => command.footer && command.keys.length > 0 && command.whyNot?.(state, screen) === undefined,
  );
  return usable
    .filter((command) => usable.find(({ keys, run }) => keys[0] === command.keys[0] || run === command.run) === command)
    .sort((a, b) => (a.footer ?? 0) - (b.footer ?? 0));
}
