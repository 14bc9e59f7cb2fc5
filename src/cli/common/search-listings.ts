import { cellsIn } from '../../model/counts/named-fields.js';
import type { ValueGroup } from '../../model/counts/value-counts.js';
import { commonestFirst } from '../../model/counts/value-counts.js';
import { PAGE } from '../../model/store/store.js';
import type { Row } from '../../model/tables/row.js';
import { declareField, type Field } from '../../model/tables/table.js';
import { emitList, type ListFormat } from './listing.js';

/** Values are padded up to this, so that the counts stand in one column. */
const WIDEST_VALUE = 100;

/** On a terminal, a listing leaves out other columns before its keys. */
function alwaysShown(field: Field): Field {
  return { ...field, key: true };
}

/** Lists rows with only these columns. */
export function emitColumns(
  format: ListFormat,
  columns: readonly Field[],
  pages: AsyncIterable<readonly Row[]>,
): Promise<void> {
  const cut = (row: Row): Row =>
    Object.fromEntries(cellsIn(row, columns).map((cell, index) => [columns[index]?.name, cell]));
  async function* cutPages(): AsyncGenerator<Row[]> {
    for await (const rows of pages) yield rows.map(cut);
  }
  return emitList(format, { name: 'columns', fields: columns.map(alwaysShown) }, cutPages());
}

/** Lists a field's values with their counts, the commonest first. */
export function emitCounts(
  format: ListFormat,
  field: Field,
  groups: readonly ValueGroup[],
  limit?: number,
): Promise<void> {
  const countName = field.name === 'count' ? 'rows' : 'count';
  const fields = [{ ...field, width: WIDEST_VALUE }, declareField(countName, { type: 'int', width: 9 })];
  const listed = commonestFirst(groups).slice(0, limit);
  const empty = format === 'table' ? '(empty)' : '';
  function* pages(): Generator<Row[]> {
    for (let start = 0; start < listed.length; start += PAGE)
      yield listed
        .slice(start, start + PAGE)
        .map(({ name, count }) => ({ [field.name]: name || empty, [countName]: String(count) }));
  }
  return emitList(format, { name: 'counts', fields: fields.map(alwaysShown) }, pages());
}
