import { matches } from '../query/match.js';
import { type Row, sameRow, valueIn } from '../tables/row.js';
import { NEW_CATALOG, requireField, type Table } from '../tables/table.js';
import { sortKey } from '../tables/values.js';
import { compareKeys } from '../text/filing-order.js';
import type { Selection, Wanted } from './store.js';
import { hasMoreThan, PAGE } from './store.js';

/** A selection of rows that are already in memory, in their own order unless sorted. */
export function selectRows(
  table: Table,
  all: readonly Row[],
  { query, sort }: Pick<Wanted, 'query' | 'sort'> = {},
): Selection {
  let rows = query ? all.filter((row) => matches(query, row)) : all;
  if (sort) {
    const field = requireField(table, sort.field);
    const direction = sort.descending ? -1 : 1;
    rows = rows
      .map((row) => ({ row, key: sortKey(field, valueIn(row, field.name)) }))
      .sort((a, b) => direction * compareKeys(a.key, b.key))
      .map(({ row }) => row);
  }
  return {
    rows: async (offset, limit) => rows.slice(offset, offset + limit),
    count: async () => rows.length,
    indexOf: async (row, near = 0) =>
      sameRow(rows[near], row) ? near : rows.findIndex((other) => sameRow(other, row)),
  };
}

/** A selection that is made when it is first read, and again if that fails. */
export function lazily(make: () => Promise<Selection> | Selection): Selection {
  let making: Promise<Selection> | undefined;
  const made = (): Promise<Selection> => {
    making ??= (async () => make())().catch((error: unknown) => {
      making = undefined;
      throw error;
    });
    return making;
  };
  return {
    rows: async (offset, limit) => (await made()).rows(offset, limit),
    count: async () => (await made()).count(),
    indexOf: async (row, near) => (await made()).indexOf(row, near),
  };
}

/** For a selection whose every reading is a query to a server: its first rows are fetched once. */
export function keepingFirstRows(selection: Selection): Selection {
  const atHand = PAGE - 2;
  const first = lazily(async () => selectRows(NEW_CATALOG, await selection.rows(0, atHand + 1)));
  const isAll = async (): Promise<boolean> => (await first.count()) <= atHand;
  return {
    atHand,
    rows: async (offset, limit) =>
      (offset + limit <= atHand || (await isAll()) ? first : selection).rows(offset, limit),
    count: async () => ((await isAll()) ? first : selection).count(),
    hasMoreThan: async (count) => (count <= atHand ? (await first.count()) > count : hasMoreThan(selection, count)),
    indexOf: async (row, near) => ((await isAll()) ? first : selection).indexOf(row, near),
  };
}

/** The rows of one selection, and then those of another, which is not looked at until they are needed. */
export function oneAfterAnother(first: Selection, second: Selection): Selection {
  return {
    async rows(offset, limit) {
      const rows = await first.rows(offset, limit);
      if (rows.length >= limit) return rows;
      const count = rows.length > 0 || offset === 0 ? offset + rows.length : await first.count();
      return rows.concat(await second.rows(Math.max(0, offset - count), limit - rows.length));
    },
    count: async () => (await first.count()) + (await second.count()),
    async indexOf(row, near = 0) {
      const index = await first.indexOf(row, near);
      if (index >= 0) return index;
      const count = await first.count();
      const later = await second.indexOf(row, near - count);
      return later < 0 ? -1 : count + later;
    },
  };
}
