import { sortedInMemory } from '../derived/select.js';
import { lazily } from '../store/rows-selection.js';
import type { Store } from '../store/store.js';
import { allRows, PAGE, type Selection, type Sort } from '../store/store.js';
import type { Row } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { firstNotBefore } from '../text/filing-order.js';

/** The rows at some ascending positions of a selection, in its order. */
function rowsAt(source: Selection, positions: readonly number[]): Selection {
  return {
    async rows(offset, limit) {
      const rows: Row[] = [];
      const wanted = positions.slice(offset, offset + limit);
      // Neighbours are read together, since each read may be a query.
      for (let from = 0, to = 1; from < wanted.length; from = to++) {
        const first = wanted[from] as number;
        while (wanted[to] === first + to - from && to - from < PAGE - 1) to++;
        rows.push(...(await source.rows(first, to - from)));
      }
      return rows;
    },
    count: async () => positions.length,
    async indexOf(row, near = 0) {
      const position = await source.indexOf(row, positions[near]);
      const index = firstNotBefore(positions, (other) => other < position);
      return positions[index] === position ? index : -1;
    },
  };
}

/** The rows that `countValues` found for one value. They are read only as they are shown, unless they must be sorted. */
export function partOf(
  store: Store,
  source: Selection,
  positions: readonly number[],
  table: Table,
  sort?: Sort,
): Selection {
  const part = rowsAt(source, positions);
  if (!sort) return part;
  return { ...lazily(async () => sortedInMemory(store, table, await allRows(part), sort)), count: part.count };
}
