import { memoize } from '../memoize.js';
import { groupBy } from '../multimap.js';
import { matches } from '../query/match.js';
import type { Query } from '../query/query.js';
import { lazily, oneAfterAnother, selectRows } from '../store/rows-selection.js';
import type { Selection } from '../store/store.js';
import { hasMoreThan } from '../store/store.js';
import type { Row } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { fold } from '../text/fold.js';
import { all, not } from './patterns.js';
import type { Criterion } from './ranking.js';

/** So many matches are put in order here. More are split by a further search, so that a first page never reads them all. */
const FEW = 100;
/** The most rows that the fine criteria are tried on. */
const MOST_FINE = 600;

type Select = (query: Query) => Selection;

function without(criteria: readonly Criterion[], failed: Criterion): Criterion[] {
  return criteria.filter(({ needs }) => !needs?.includes(failed));
}

/** Puts in order only as many of the rows as are read. */
function inOrder(
  table: Table,
  rows: readonly Row[],
  [first, ...rest]: readonly Criterion[],
  folding: (value: string) => string,
): Selection {
  if (!first || rows.length < 2 || (first.isFine && rows.length > MOST_FINE)) return selectRows(table, rows);
  const groups = groupBy(rows, (row) => matches(first.query, row, folding));
  return oneAfterAnother(
    lazily(() => inOrder(table, groups.get(true) ?? [], rest, folding)),
    lazily(() => inOrder(table, groups.get(false) ?? [], without(rest, first), folding)),
  );
}

/** The matches by the criteria, one after the other, and then in filing order. */
export function ranked(
  table: Table,
  select: Select,
  query: Query,
  criteria: readonly Criterion[],
  unranked = select(query),
): Selection {
  const arrange = async (): Promise<Selection> => {
    const [first, ...rest] = criteria as [Criterion, ...Criterion[]];
    const most = Math.max(unranked.atHand ?? FEW, first.isFine ? MOST_FINE : 0);
    if (!(await hasMoreThan(unranked, most)))
      return inOrder(table, await unranked.rows(0, most), criteria, memoize(fold, MOST_FINE * 10));
    if (first.isFine) return unranked;
    return oneAfterAnother(
      lazily(() => ranked(table, select, all(query, first.query), rest)),
      lazily(() => ranked(table, select, all(query, not(first.query)), without(rest, first))),
    );
  };
  return criteria.length > 0 ? { ...lazily(arrange), count: () => unranked.count() } : unranked;
}
