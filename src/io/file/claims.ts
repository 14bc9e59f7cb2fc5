import { type ChangeSet, TakenValue } from '../../model/change-set.js';
import { describeRow, uniqueKey } from '../../model/editing.js';
import { valueTerm } from '../../model/query/text-terms.js';
import { type Row, valueIn } from '../../model/row.js';
import { allRows } from '../../model/store.js';
import { requireField } from '../../model/table.js';
import type { TableText } from './table-text.js';
import { TextSelection } from './text-selection.js';

/** Past this many claims on a field, one pass over it is cheaper than a search for each. */
const MOST_SEARCHES = 8;
const LONGEST_SEARCH = 500;

/** The rows that hold each of the values, by `uniqueKey`. */
async function holdersOf(text: TableText, name: string, values: readonly string[]): Promise<Map<string, Row[]>> {
  const holders = new Map(values.map((value): [string, Row[]] => [uniqueKey(value), []]));
  const field = requireField(text.columns.table, name);
  if (values.length <= MOST_SEARCHES && values.every((value) => value.length <= LONGEST_SEARCH)) {
    const query = { kind: 'or', parts: values.map((value) => valueTerm(value, [field])) } as const;
    for (const row of await allRows(new TextSelection(text, { query })))
      holders.get(uniqueKey(valueIn(row, name)))?.push(row);
  } else {
    const column = text.columns.positionOf(name);
    for (let record = 0; record < text.count; record++)
      holders.get(uniqueKey(text.value(record, column)))?.push(text.row(record));
  }
  return holders;
}

/** Throws if a claimed value belongs to a row that does not give it up in the same change set. */
export async function checkClaims(text: TableText, { claims = [], changes }: ChangeSet): Promise<void> {
  const { table } = text.columns;
  for (const { name } of table.fields) {
    const ofField = claims.filter((claim) => claim.table === table.name && claim.field === name);
    if (ofField.length === 0) continue;
    const holders = await holdersOf(
      text,
      name,
      ofField.map((claim) => claim.value),
    );
    for (const { table: changed, before, after } of changes) {
      const given = uniqueKey(valueIn(before, name));
      if (changed === table.name && given !== uniqueKey(valueIn(after, name))) holders.get(given)?.pop();
    }
    for (const claim of ofField) {
      const [holder] = holders.get(uniqueKey(claim.value)) ?? [];
      if (holder) throw new TakenValue(claim, describeRow(table, holder));
    }
  }
}
