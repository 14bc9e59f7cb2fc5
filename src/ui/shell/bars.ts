import { worded } from '../../model/remedy.js';
import { clip } from '../../model/text/display.js';
import { counted } from '../../model/text/wording.js';
import { wrapAdvice } from '../drawing/advice.js';
import { fitLine, gap, type Line, lineWidth, span, styled } from '../drawing/line.js';
import { keyLabel } from '../input/key.js';
import { footerCommands } from './commands.js';
import { menusFor, openedMenu } from './menu.js';
import { focusedScreen, isPopup } from './navigation.js';
import type { Command, Status, UiState } from './session.js';
import { SCREEN_WORDING } from './wording.js';

const MOST_STATUS_LINES = 6;
/** The count of records gives way, to leave the catalog's name this much. */
const SHORTEST_NAME = 10;
/** Footer entries from this number on are never left out. */
const KEPT = 90;
const STANDING_TIP = 'F10 opens the menus. In the keys below, ^ means Ctrl.';

export function menubar(state: UiState): Line {
  const { overview, size } = state;
  const menu = openedMenu(state);
  if (overview.tables.length === 0) return styled(fitLine([span(' musiclib-tui')], size.columns), 'selected');
  const entries = menusFor(state).flatMap((name, index) => {
    const entry = [gap(1), span(name.charAt(0), 'field'), span(`${name.slice(1)} `)];
    return styled(entry, menu?.index === index ? 'strong' : 'selected');
  });
  const room = size.columns - lineWidth(entries) - 2;
  const isReadOnly = !!overview.readOnly && !state.isKiosk;
  const warnings = [isReadOnly && 'read-only', !!overview.troubles && !state.isKiosk && 'at risk'];
  const joined = (...parts: readonly (string | false)[]): string => parts.filter(Boolean).join(' · ');
  const withCount = joined(counted(overview.records, 'record'), ...warnings);
  const facts = withCount.length + SHORTEST_NAME <= room ? withCount : joined(...warnings);
  const nameRoom = room - (facts ? facts.length + 3 : 0);
  const about = [span(clip(joined(nameRoom > 3 && clip(overview.name, nameRoom), facts), room)), gap(1)];
  return [...entries, ...styled([gap(size.columns - lineWidth([...entries, ...about])), ...about], 'selected')];
}

export function standingTrouble(state: UiState): string | undefined {
  const [trouble] = state.overview.troubles ?? [];
  return trouble
    ? worded(trouble, SCREEN_WORDING)
    : state.registry.features.flatMap(({ notice }) => notice?.(state) ?? [])[0];
}

function statusLines(state: UiState): Line[] {
  const progress = state.busy ?? (state.isWorking ? 'Working…' : undefined);
  const screen = focusedScreen(state);
  const hint = screen.kind.hint?.(screen, state);
  // A trouble stays for as long as it lasts, whenever there is nothing newer to say. A visitor can do nothing about it.
  const trouble = hint || state.isKiosk ? undefined : standingTrouble(state);
  const standing = state.outage ?? trouble;
  const status: Status =
    state.status ?? (standing ? { text: standing, tone: 'problem' } : { text: hint ?? '', tone: 'plain' });
  const tip = !status.text && screen.kind.layer === 'records' ? STANDING_TIP : undefined;
  const text = progress ?? tip ?? status.text;
  const style = progress ? 'strong' : tip ? 'faint' : status.tone;
  return wrapAdvice(text, state.size.columns - 2, MOST_STATUS_LINES).map((line) =>
    fitLine([gap(1), span(line, style)], state.size.columns),
  );
}

function footer(state: UiState): Line {
  const screen = focusedScreen(state);
  const commands: Omit<Command, 'run'>[] = state.busy
    ? [{ keys: ['escape'], label: 'Stop', footer: KEPT }]
    : footerCommands(state, screen);
  const entries = commands.map(({ keys: [key = ''], label, short, labelOn, footer = 0 }) => {
    const line = [gap(2), span(keyLabel(key, true), 'key'), span(` ${labelOn?.(screen) ?? short ?? label}`)];
    return { line, width: lineWidth(line), mayGo: footer < KEPT };
  });
  // The first entry has one space before it, not two.
  while (entries.reduce((sum, { width }) => sum + width, -1) > state.size.columns)
    entries.splice(
      Math.max(
        0,
        entries.findLastIndex(({ mayGo }) => mayGo),
      ),
      1,
    );
  return [gap(1), ...entries.flatMap(({ line }) => line).slice(1)];
}

/** The status and the keys. A long status lies over the foot of the panes, whose `bottom` border moves up above it. */
export function footLines(state: UiState, bottom: Line | undefined): Line[] {
  const status = statusLines(state);
  return [...(bottom && status.length > 1 && !state.screens.some(isPopup) ? [bottom] : []), ...status, footer(state)];
}
