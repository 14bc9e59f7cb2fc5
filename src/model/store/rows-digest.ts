import { matches } from '../query/match.js';
import { EVERYTHING, type Query } from '../query/query.js';
import { type Row, sameRow } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { firstNotBefore } from '../text/filing-order.js';
import { orderingKey } from './ordering-key.js';
import { allRows, type Digest } from './store.js';

/** The row's place in list order. Undefined where another ties with it, since only the store can order those. */
function placeAmong(rows: readonly Row[], row: Row, table: Table, isThere: boolean): number | undefined {
  const key = orderingKey(table, row);
  const place = firstNotBefore(rows, (other) => orderingKey(table, other) < key);
  const next = rows[place + Number(isThere)];
  const isTied = next && orderingKey(table, next) === key;
  return isTied || (isThere && !sameRow(rows[place], row)) ? undefined : place;
}

/** The rows that match, as `select` lists them. Not for the catalog, which is ordered by composer. */
export function rowsDigest(queryFor: (table: Table) => Query = () => EVERYTHING): Digest<readonly Row[]> {
  return {
    read: (store, table) => allRows(store.select({ table: table.name, query: queryFor(table) })),
    follow(earlier, changes, table) {
      const query = queryFor(table);
      const rows = [...earlier];
      for (const { before, after } of changes) {
        if (before && matches(query, before)) {
          const place = placeAmong(rows, before, table, true);
          if (place === undefined) return undefined;
          rows.splice(place, 1);
        }
        if (after && matches(query, after)) {
          const place = placeAmong(rows, after, table, false);
          if (place === undefined) return undefined;
          rows.splice(place, 0, after);
        }
      }
      return rows;
    },
  };
}
