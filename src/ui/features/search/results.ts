import { searchBest } from '../../../model/finding/best-search.js';
import type { Listing } from '../../../model/print/printout.js';
import type { Row } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { RECORDS, tableLabel } from '../../../model/tables/table.js';
import { counted } from '../../../model/text/wording.js';
import { FOLD_KEYS } from '../../screens/list/fold-keys.js';
import { listKind, openList } from '../../screens/list/list.js';
import { RECORD_LIST_SCOPES, shownRows } from '../../screens/list/row-screen.js';
import { returnToFirst } from '../../shell/navigation.js';
import type { Session } from '../../shell/session.js';
import { noteVisit } from '../visits/visit-log.js';
import { GO_TO_SCANNED } from './scans.js';

/** Opened with a table's name. */
export const RESULTS = listKind<string, Row>({
  help: 'Search',
  helpStart: '',
  kiosk: true,
  holdsRecords: true,
  scopes: [...RECORD_LIST_SCOPES, 'record', 'markable'],
  commands: FOLD_KEYS,
  header: {
    kind: 'search',
    commands: [GO_TO_SCANNED],
    onSearched(session, { table, input }) {
      if (input.text.trim()) noteVisit(session, { table, search: input.text.trim() });
    },
  },
  table: (name, { tables }) => tables.find((table) => table.name === name),
  title: (name) => (name === RECORDS ? 'Results' : tableLabel({ name })),
  whenEmpty: () => 'There are no records yet. Ctrl+N adds one.',
  load: ({ store }, table) => ({
    select: (wanted, signal) => store.select({ table, ...wanted }, signal),
    find: (declared, text, options) => searchBest(store, declared, text, options),
    itemOf: (row) => row,
  }),
  listings(session, screen) {
    const text = screen.input.text.trim();
    const listing = (): Listing => shownRows(session, screen, screen.data !== RECORDS && screen.data, text);
    return new Map(
      text || screen.sort
        ? [
            [
              screen.near
                ? `This result, without ${counted(screen.near, 'near match', 'near matches')}`
                : 'This result',
              listing,
            ],
          ]
        : [],
    );
  },
});

export function openResults(session: Session, table: Table, text = ''): void {
  returnToFirst(session);
  openList(session, RESULTS, table.name, text);
}
