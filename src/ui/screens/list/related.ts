import { setTimeout as sleep } from 'node:timers/promises';
import type { Overview } from '../../../model/store/store.js';
import type { Row } from '../../../model/tables/row.js';
import { sameRow } from '../../../model/tables/row.js';
import type { Session, UiState } from '../../shell/session.js';
import { Slot } from '../../shell/slot.js';
import type { ListLine } from './folded-lines.js';
import { isClosedFold } from './folded-lines.js';
import type { RowScreen } from './row-screen.js';
import { highlightedLine, holdsRecords } from './row-screen.js';

/** What the features have found out about the row whose details are shown. */
const RELATED = new Slot<{ readonly row?: Row; readonly overview?: Overview; readonly values?: Row }>({});
export const LOOKING_UP = 'related rows';
/** In a catalog this large, the look-up waits until the cursor rests. */
const LARGE = 20_000;
const REST_MS = 250;

/** While a search is typed, the first result is shown, so that a scanned barcode needs no further key. */
export function detailedLine(screen: RowScreen): ListLine | undefined {
  return screen.focus === 'input' && screen.list.picked ? screen.list.lines[0] : highlightedLine(screen);
}

export function relatedValues(state: UiState, row: Row | undefined): Row {
  const related = RELATED.of(state);
  return (sameRow(related.row, row) && related.values) || {};
}

export function lookUpRelated(session: Session, screen: RowScreen): void {
  const { overview, registry } = session.state;
  const line = detailedLine(screen);
  const row = holdsRecords(screen) && !isClosedFold(line) ? line?.row : undefined;
  const known = RELATED.of(session.state);
  session.cancel(LOOKING_UP);
  if (!row || (known.overview === overview && sameRow(known.row, row))) return;
  session.inBackground(LOOKING_UP, async (signal) => {
    if (overview.records > LARGE) await sleep(REST_MS, undefined, { signal });
    const found = await Promise.all(
      registry.features.map((feature) => feature.relatedTo?.(session, screen.table, row, signal)),
    );
    if (!signal.aborted) RELATED.set(session, { row, overview, values: Object.assign({}, ...found) });
  });
}
