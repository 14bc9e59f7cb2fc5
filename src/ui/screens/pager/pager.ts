import { headOf, visible, wrap } from '../../../model/text/display.js';
import type { Size } from '../../drawing/layout.js';
import { movedBy, pagerRows } from '../../drawing/layout.js';
import type { Line } from '../../drawing/line.js';
import { boxed, gap, span } from '../../drawing/line.js';
import type { Key } from '../../input/key.js';
import { MOVES, NO_LISTINGS, only } from '../../shell/commands.js';
import { close, push, topScreen } from '../../shell/navigation.js';
import type { Button, Command, KeyMap, Screen, ScreenKind, Session, UiState } from '../../shell/session.js';

interface PagerOptions {
  /** Where lines must not be broken, the first column shown. */
  readonly left?: number;
  /** How many of the first lines stay in view. */
  readonly fixed?: number;
  /** What Enter does. */
  readonly again?: Button;
  /** What a preview leads to. */
  readonly confirm?: Button;
  /** Called when it has gone, by whatever means. */
  onClosed?(): void;
}

export interface PagerScreen extends Screen, PagerOptions {
  readonly title: string;
  /** The text, broken to a window of this size. */
  linesFor(size: Size): readonly string[];
  readonly top: number;
}

/** A line goes on under its last column, or at its own indent. The result for the latest width is cached. */
function wrapping(lines: readonly string[]): PagerScreen['linesFor'] {
  let cached: { width: number; lines: readonly string[] } | undefined;
  const wrapLine = (line: string, width: number): string[] => {
    const indent = /^(.* {2})?/.exec(line.slice(0, width / 2))?.[0].length ?? 0;
    return wrap(line.slice(indent), width - indent).map(
      (part, index) => (index ? ' '.repeat(indent) : line.slice(0, indent)) + part,
    );
  };
  return ({ columns }) => {
    const width = Math.max(20, columns - 4);
    if (cached?.width !== width) cached = { width, lines: lines.flatMap((line) => wrapLine(line, width)) };
    return cached.lines;
  };
}

function pagerView(screen: PagerScreen, { size }: UiState): Line[] {
  const all = screen.linesFor(size);
  const height = pagerRows(size);
  const top = Math.max(0, Math.min(screen.top, all.length - height));
  const isHeading = (index: number): boolean =>
    screen.left === undefined && /^\S/.test(all[index] ?? '') && /^ {2}\S/.test(all[index + 1] ?? '');
  const fromColumn = (text: string): string => visible(text).slice(headOf(visible(text), screen.left ?? 0).length);
  const lines = [...all.slice(0, screen.fixed ?? 0), ...all.slice(top + (screen.fixed ?? 0), top + height)].map(
    (text, index) => [gap(1), span(fromColumn(text), isHeading(top + index) ? 'key' : 'plain')],
  );
  const more = top + height < all.length ? '↓ more' : undefined;
  return boxed(lines, height, { width: size.columns, title: screen.title, active: true }, more);
}

function scroll(session: Session, key: Key, pager: PagerScreen): void {
  const { size } = session.state;
  const height = pagerRows(size);
  const last = Math.max(0, pager.linesFor(size).length - height);
  session.change(pager, {
    top: Math.min(last, movedBy(key.name, Math.min(pager.top, last), height - 1 - (pager.fixed ?? 0))),
  });
}

/** For a question that lies over the text. */
export function pageInPager(session: Session, key: Key): void {
  const pager = topScreen(session.state) as PagerScreen;
  const step = key.name === 'pageup' ? -1 : 1;
  const height = pagerRows(session.state.size);
  const last = Math.max(0, pager.linesFor(session.state.size).length - height);
  session.change(pager, { top: Math.max(0, Math.min(last, pager.top + step * (height >> 1))) });
}

function scrollSideways(session: Session, key: Key, pager: PagerScreen): void {
  const { size } = session.state;
  const step = Math.floor(size.columns / 2);
  const farthest = pager.linesFor(size).reduce((most, line) => Math.max(most, line.length), 0) - size.columns + 4;
  session.change(pager, {
    left: Math.max(0, Math.min(farthest, (pager.left ?? 0) + (key.name === 'left' ? -step : step))),
  });
}

function buttonCommand(
  keys: readonly string[],
  footer: number,
  buttonOf: (pager: PagerScreen) => Button | undefined,
): Command<PagerScreen> {
  return {
    label: 'Go',
    labelOn: (pager) => buttonOf(pager)?.label,
    keys,
    footer,
    whyNot: only(buttonOf),
    run: (session, _, pager) => buttonOf(pager)?.run(session),
  };
}

const closePager: Command<PagerScreen>['run'] = (session, _, pager) => close(session, pager);

const PAGER_KEYS: KeyMap<PagerScreen> = {
  help: { title: 'Text', entries: [] },
  kiosk: true,
  scopes: [],
  commands: [
    buttonCommand(['ctrl+s'], 1, ({ confirm }) => confirm),
    buttonCommand(['ctrl+p'], 0, ({ confirm }) => (confirm?.label === 'Print' ? confirm : undefined)),
    buttonCommand(['enter'], 2, ({ again }) => again),
    {
      label: 'Sideways',
      keys: ['right', 'left'],
      footer: 3,
      whyNot: only(({ left }) => left !== undefined),
      run: scrollSideways,
    },
    { label: 'Close', keys: ['enter'], whyNot: only(({ confirm }) => !confirm), run: closePager },
    { label: 'Scroll', keys: ['down', ...MOVES, 'space'], footer: 1, run: scroll },
    { label: 'Back', keys: ['escape', 'q'], footer: 91, run: closePager },
  ],
  otherKey(session, key, { confirm }) {
    if (confirm && key.name === 'enter') session.say(`${confirm.label}: press Ctrl+S. Esc goes back.`);
  },
};

export const PAGER: ScreenKind<PagerScreen> = {
  layer: 'dialog',
  keyMaps: [PAGER_KEYS],
  keyMapOf: () => PAGER_KEYS,
  view: pagerView,
  afterClosing: (_, pager) => pager.onClosed?.(),
  listings: NO_LISTINGS,
};

export function openPager(
  session: Session,
  title: string,
  lines: readonly string[],
  options: PagerOptions = {},
  kind = PAGER,
): void {
  const linesFor = options.left === undefined ? wrapping(lines) : () => lines;
  push<PagerScreen>(session, { kind, title, linesFor, top: 0, ...options });
}
