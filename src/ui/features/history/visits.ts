import { fateOf } from '../../../model/changes/conflict.js';
import { describeFields } from '../../../model/changes/history.js';
import { queryFor } from '../../../model/derived/select.js';
import type { Listing } from '../../../model/print/printout.js';
import { Refusal } from '../../../model/refusal.js';
import { selectRows } from '../../../model/store/rows-selection.js';
import type { Row } from '../../../model/tables/row.js';
import { describeRow } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { declareField } from '../../../model/tables/table.js';
import { localTime, quoted } from '../../../model/text/wording.js';
import { LIBRARY_NAME } from '../../screens/list/library-name.js';
import { aimAt, recordScreen } from '../../screens/list/row-screen.js';
import { returnToFirst } from '../../shell/navigation.js';
import type { Listings, Session } from '../../shell/session.js';
import { openRecord } from '../records/records.js';
import { openResults } from '../search/results.js';
import type { Visit } from '../visits/visit-log.js';

export const VISIT_LIST: Table = {
  name: 'this run',
  fields: [declareField('time', { width: 5 }), declareField('kind', { width: 6 }), declareField('what', { width: 60 })],
};

export function visitRow({ time, table, search, snapshot }: Visit): Row {
  return {
    time: localTime(time).slice(11),
    kind: search ? 'Search' : 'Record',
    what: search ?? describeRow(table, snapshot?.row),
  };
}

export function describeVisit({ table, search, snapshot }: Visit): string[] {
  return search ? [`Search for: ${search}`] : describeFields({ table: table.name, after: snapshot?.row }, table);
}

/** The visited record as it is now. */
async function visitedRecord(session: Session, { table, snapshot }: Visit): Promise<Row> {
  const row = snapshot && (await fateOf(session.store, table, snapshot)).row;
  if (!row) throw new Refusal('That record has been deleted. Tab shows the changes, where it can be brought back.');
  return row;
}

export async function revisit(session: Session, visit: Visit): Promise<void> {
  if (visit.search) return openResults(session, visit.table, visit.search);
  const row = await visitedRecord(session, visit);
  returnToFirst(session);
  if (recordScreen(session.state)?.table.name !== visit.table.name) openResults(session, visit.table);
  await aimAt(session, row);
  await openRecord(session, visit.table, row);
}

export function visitListings(session: Session, visit: Visit): Listings {
  const { search, table } = visit;
  const name = LIBRARY_NAME.of(session.state);
  const listing = async (): Promise<Listing> => ({
    title: search ? `${name}: ${search}` : name,
    table,
    selection: search
      ? session.store.select({
          table: table.name,
          query: await queryFor(session.store, table, search, { forgiving: true }),
        })
      : selectRows(table, [await visitedRecord(session, visit)]),
  });
  return new Map([[search ? `The result of ${quoted(search)}` : 'This record', listing]]);
}
