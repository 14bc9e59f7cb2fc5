import { orderingKey } from '../../model/store/ordering-key.js';
import type { Sort } from '../../model/store/store.js';
import { composerName, type Row, valueIn } from '../../model/tables/row.js';
import { requireField } from '../../model/tables/table.js';
import { EMPTY_SORT_KEY, sortKey } from '../../model/tables/values.js';
import { compareKeys, nameKey } from '../../model/text/filing-order.js';
import type { Columns } from '../text/cells.js';

/** Orders rows as the server does by its stored keys. Ties keep the order in which they are given. */
export function inListOrder({ table, hasComposer }: Columns, rows: readonly Row[], sort?: Sort): Row[] {
  const field = sort && requireField(table, sort.field);
  const direction = sort?.descending ? -1 : 1;
  const keyed = rows.map((row) => ({
    row,
    first: field ? sortKey(field, valueIn(row, field.name)) : '',
    composer: hasComposer ? nameKey(composerName(row)) : '',
    ordering: orderingKey(table, row),
  }));
  keyed.sort(
    (a, b) =>
      Number(a.first === EMPTY_SORT_KEY) - Number(b.first === EMPTY_SORT_KEY) ||
      direction * compareKeys(a.first, b.first) ||
      compareKeys(a.composer, b.composer) ||
      compareKeys(a.ordering, b.ordering),
  );
  return keyed.map(({ row }) => row);
}
