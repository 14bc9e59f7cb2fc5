import type { HistoryFilter } from '../../../model/changes/history.js';
import { historyListing } from '../../../model/changes/history.js';
import type { Listing } from '../../../model/print/printout.js';
import { Refusal } from '../../../model/refusal.js';
import { selectRows } from '../../../model/store/rows-selection.js';
import { hasMoreThan } from '../../../model/store/store.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import type { Field } from '../../../model/tables/table.js';
import { RECORDS, shelfField } from '../../../model/tables/table.js';
import { counted } from '../../../model/text/wording.js';
import { choiceField } from '../../screens/form/settings-form.js';
import { LIBRARY_NAME } from '../../screens/list/library-name.js';
import { AFTERWARDS, FIRST_PAGE } from '../../screens/list/list-loading.js';
import { markedOn, marksOn } from '../../screens/list/marks.js';
import type { RowScreen } from '../../screens/list/row-screen.js';
import { currentTable, hasRows, nearMatches, ONLY_NEAR_MATCHES, wholeList } from '../../screens/list/row-screen.js';
import type { Listings, Screen, Session } from '../../shell/session.js';

export const PDF = 'PDF file';
export const FILE_HINT = 'Only to print to a file. Leave it empty for the usual name.';

/** The marked rows, what the nearest list that passes the test shows, and the whole of the current table. */
export async function rowListings(
  session: Session,
  isSource: (screen: Screen) => screen is RowScreen,
): Promise<Listings> {
  await session.finished(FIRST_PAGE);
  await session.finished(AFTERWARDS);
  const { store, state } = session;
  const name = LIBRARY_NAME.of(state);
  const table = currentTable(session);
  const screen = state.screens.findLast(isSource) as RowScreen;
  const title = table.name === RECORDS ? name : `${name}: ${table.name}`;
  const shelf = shelfField(table);
  const listings = new Map<string, () => Promise<Listing> | Listing>();
  const marks = marksOn(state, screen);
  if (marks) {
    const isOwn = screen.kind.layer === 'records';
    listings.set(`The marked (${counted(marks.size, isOwn ? 'record' : 'row')})`, async () => ({
      title: `${title}: a selection`,
      table: screen.table,
      selection: selectRows(screen.table, await markedOn(session, screen)),
    }));
  }
  const whole: Listings = new Map([
    [
      table.name === RECORDS ? 'The whole catalog' : `All of ${table.name}`,
      () => ({ title, table, selection: store.select({ table: table.name }) }),
    ],
  ]);
  if (!marks && (await nearMatches(screen)) > 0 && !(await hasMoreThan(wholeList(screen), 0)))
    throw new Refusal(ONLY_NEAR_MATCHES);
  const shown = screen.kind.listings(session, screen);
  for (const [label, listing] of screen.hasGroups ? [...whole, ...shown] : [...shown, ...whole])
    listings.set(label, listing);
  if (shelf) {
    listings.set('A shelf list', () => ({
      title: `${title}: shelf list`,
      table,
      sortedBy: shelf.name,
      selection: store.select({ table: table.name, sort: { field: shelf.name } }),
    }));
  }
  return listings;
}

export async function listingsNow(session: Session): Promise<Listings> {
  return new Map(await rowListings(session, hasRows)).set('The history', () => historyOnScreen(session, {}));
}

export async function historyOnScreen({ store, state }: Session, filter: HistoryFilter): Promise<Listing> {
  return { ...(await historyListing(store, filter)), title: `${LIBRARY_NAME.of(state)}: history` };
}

export function whatField(listings: Listings): Field {
  return choiceField('what', [...listings.keys()]);
}

export function chosenListing(listings: Listings, values: Row): Promise<Listing> | Listing {
  return (listings.get(valueIn(values, 'what')) as () => Listing)();
}

/** A file's name without its ending, in a folder that can be written. */
export async function defaultName(session: Session): Promise<string> {
  const { name } = currentTable(session);
  const own =
    name === RECORDS ? session.state.overview.name.replace(/\.\w+$/, '').replace(/[^\p{L}\p{N}_-]+/gu, '-') : name;
  return (await session.library.exchange.writableFolder()) + own;
}

/** The printers that work, by the choice that names each. */
export async function printerChoices(session: Session): Promise<Map<string, string>> {
  return new Map((await session.library.exchange.printers()).map((name) => [`Printer ${name}`.trim(), name]));
}
