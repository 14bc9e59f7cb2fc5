import { BARCODE } from '../circulation/items/barcodes.js';
import {
  describeRunningTime,
  describeWant,
  itemsOf,
  PROGRAMME_LIST,
  pieceRow,
  programmeOf,
  worksIn,
} from '../repertoire/programme.js';
import type { Period } from '../repertoire/report.js';
import { describePeriod, PERFORMANCE_REPORT, performanceReport } from '../repertoire/report.js';
import { selectRows } from '../store/rows-selection.js';
import { libraryName } from '../store/settings.js';
import type { Store } from '../store/store.js';
import { allRows } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { rowIdentity, valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { COMPOSER, declareField, shelfField } from '../tables/table.js';
import type { Listing } from './printout.js';

const PULL_LIST: Table = {
  name: 'pull list',
  fields: [
    declareField('location', { label: 'Shelf mark', type: 'shelfmark', width: 12 }),
    declareField(COMPOSER, { width: 16 }),
    declareField('title', { width: 20 }),
    declareField('copies', { type: 'int', width: 6 }),
    declareField('note', { width: 14 }),
    declareField(BARCODE, { width: 10 }),
  ],
};

function onOnePage(
  title: string,
  concert: Row,
  table: Table,
  rows: readonly Row[],
  below?: readonly string[],
): Listing {
  const above = concert.venue ? [concert.venue] : [];
  return {
    title,
    table,
    selection: selectRows(table, rows),
    sections: [{ size: rows.length, heading: valueIn(concert, 'title'), date: concert.date, above, below }],
  };
}

export async function programmeListing(store: Store, concert: Row): Promise<Listing> {
  const pieces = await programmeOf(store, concert);
  const works = worksIn(pieces);
  const rows = pieces.map((piece) => {
    const number = works.indexOf(piece);
    const row: Row = { ...pieceRow(piece, number), ...(number < 0 && { position: '' }) };
    const arranger = valueIn(piece.entry, 'arranger');
    return arranger ? { ...row, title: `${row.title} (arr. ${arranger})` } : row;
  });
  return {
    ...onOnePage('Programme', concert, PROGRAMME_LIST, rows, [`${describeRunningTime(pieces)}.`]),
    usualColumns: PROGRAMME_LIST.fields,
    summary: 'the programme',
  };
}

/** What to fetch, in shelf order. A work that comes twice is fetched once. */
export async function pullListing(store: Store, concert: Row): Promise<Listing> {
  const { catalog } = await store.overview();
  const pieces = worksIn(await programmeOf(store, concert));
  const items = await itemsOf(store, pieces);
  const rows = pieces.map(
    (piece): Row => ({
      location: valueIn(piece.record, shelfField(catalog)?.name ?? ''),
      [COMPOSER]: valueIn(piece.entry, COMPOSER),
      title: valueIn(piece.entry, 'title'),
      copies: valueIn(piece.record, 'copies'),
      note: describeWant(piece, items),
      [BARCODE]: valueIn(piece.record, BARCODE),
    }),
  );
  const distinct = [...new Map(rows.map((row) => [rowIdentity(row), row])).values()];
  const inOrder = await allRows(selectRows(PULL_LIST, distinct, { sort: { field: 'location' } }));
  return {
    ...onOnePage('Pull list', concert, PULL_LIST, inOrder),
    usualColumns: PULL_LIST.fields.slice(0, -1),
    summary: 'the pull list',
  };
}

export async function reportListing(store: Store, period: Period): Promise<Listing> {
  return {
    title: `${await libraryName(store)}: works performed ${describePeriod(period)}`,
    table: PERFORMANCE_REPORT,
    selection: selectRows(PERFORMANCE_REPORT, await performanceReport(store, period)),
  };
}
