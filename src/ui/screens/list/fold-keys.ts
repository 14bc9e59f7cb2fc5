import { only } from '../../shell/commands.js';
import type { Command, Session } from '../../shell/session.js';
import { isClosedFold, isInOpenFold } from './folded-lines.js';
import { listHeight } from './reloading.js';
import { listAt, withFold } from './row-list.js';
import type { RowScreen } from './row-screen.js';
import { highlightedLine } from './row-screen.js';

async function toggleFold(session: Session, screen: RowScreen): Promise<void> {
  const { list } = screen;
  const line = highlightedLine(screen);
  if (!line?.fold) return;
  const { start, records } = line.fold;
  const height = listHeight(session, screen);
  const opens = isClosedFold(line);
  const fits = list.lines.indexOf(line) + records.length <= height;
  const top = opens && !fits ? start : list.top;
  session.change(screen, { list: await listAt({ ...withFold(list, line.row, opens), top }, start, height) });
}

/** They come before a list's own commands on the same keys. */
export const FOLD_KEYS: readonly Command<RowScreen>[] = [
  {
    label: 'Open',
    help: 'Show the records of a title that has a count, such as (12)',
    words: 'unfold expand',
    keys: ['enter', 'right'],
    footer: 10,
    whyNot: only((screen) => isClosedFold(highlightedLine(screen))),
    run: (session, _, screen) => toggleFold(session, screen),
  },
  {
    label: 'Close',
    help: 'Show those records as one row again',
    words: 'fold collapse',
    keys: ['escape', 'left'],
    footer: 91,
    whyNot: only((screen) => isInOpenFold(highlightedLine(screen))),
    run: (session, _, screen) => toggleFold(session, screen),
  },
];
