import { addTo } from '../multimap.js';
import { type Row, rowIdentity, titleOf, valueIn } from '../tables/row.js';
import { COMPOSER, type Table, titleField } from '../tables/table.js';
import type { Change } from './change-set.js';

/** What two versions of one row are likely to share, surest first. An empty clue matches nothing. */
function cluesFor(table: Table): ((row: Row) => string)[] {
  const keyFields = table.fields.filter((field) => field.key);
  const unique = table.fields.filter((field) => field.unique);
  const allBut = (row: Row, name: string): string => rowIdentity({ ...row, [name]: '' });
  const title = titleField(table).name;
  return [
    (row) => keyFields.map(({ name }) => valueIn(row, name)).join('\n'),
    (row) => allBut(row, COMPOSER),
    // The works on one item share their barcode.
    ...unique.map(
      ({ name }) =>
        (row: Row) =>
          valueIn(row, name) && `${valueIn(row, name)}\n${titleOf(table, row)}`,
    ),
    ...unique.map(
      ({ name }) =>
        (row: Row) =>
          valueIn(row, name),
    ),
    (row) => allBut({ ...row, [COMPOSER]: '' }, title) && allBut(row, title),
    (row) => `${valueIn(row, COMPOSER)}\n${titleOf(table, row)}`,
  ];
}

/** Rows have no ids, so a row that went and one that came count as a modification where they look like one record. */
export function pairedChanges(table: Table, removed: readonly Row[], added: readonly Row[]): Change[] {
  const successors = new Map<Row, Row>();
  const unpaired = new Set(added);
  for (const clueOf of cluesFor(table)) {
    if (unpaired.size === 0 || successors.size === removed.length) break;
    const candidates = new Map<string, Row[]>();
    for (const row of [...unpaired].reverse()) addTo(candidates, clueOf(row), row);
    candidates.delete('');
    for (const row of removed) {
      const successor = successors.has(row) ? undefined : candidates.get(clueOf(row))?.pop();
      if (!successor) continue;
      successors.set(row, successor);
      unpaired.delete(successor);
    }
  }
  return [
    ...removed.map((before) => ({ table: table.name, before, after: successors.get(before) })),
    ...Array.from(unpaired, (after) => ({ table: table.name, after })),
  ];
}
