import type { Recipient } from '../../../model/circulation/desk.js';
import type { ListScreen } from '../../screens/list/list-screen.js';
import { setListData } from '../../screens/list/list-screen.js';
import { NO_ROWS } from '../../screens/list/row-list.js';
import type { Session } from '../../shell/session.js';

/** What became of one scan. */
export interface DeskLine {
  readonly scan: string;
  readonly result: 'lent' | 'returned' | 'refused' | 'undone';
  readonly text: string;
  /** The history's entry. */
  readonly change?: number;
}

export interface Desk {
  readonly isReturning: boolean;
  readonly recipient?: Recipient;
  /** Whose card was scanned while returning. */
  readonly bringer?: Recipient;
  readonly due: string;
  /** Newest first. */
  readonly lines: readonly DeskLine[];
  /** Shown in place of the lines while a name is typed. */
  readonly choices: readonly Recipient[];
}

export type DeskScreen = ListScreen<Desk, DeskLine | Recipient>;

const MOST_KEPT = 500;

export function changeDesk(session: Session, screen: DeskScreen, change: Partial<Desk>): void {
  setListData(session, screen, { ...session.latest(screen).data, ...change });
  session.change(screen, { list: NO_ROWS });
}

export function addLine(session: Session, screen: DeskScreen, line: DeskLine): void {
  changeDesk(session, screen, { lines: [line, ...session.latest(screen).data.lines].slice(0, MOST_KEPT) });
}
