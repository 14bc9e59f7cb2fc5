import { valueTerm } from '../../../model/query/text-terms.js';
import { type Change, type Claim, TakenValue } from '../../../model/store/change-set.js';
import { describeClaim } from '../../../model/store/claims.js';
import { allRows } from '../../../model/store/store.js';
import { describeRow, type Row, valueIn } from '../../../model/tables/row.js';
import type { Field } from '../../../model/tables/table.js';
import { claimables, claimedFields, claimKey } from '../../../model/tables/unique-keys.js';
import { typeOf } from '../../../model/tables/values.js';
import { recordsLike } from '../record-finder.js';
import { TextSelection } from '../search/text-selection.js';
import type { TableText } from '../table-text.js';

/** Past this many claims on a field, one pass over it is cheaper than a search for each. */
const MOST_SEARCHES = 8;
const LONGEST_SEARCH = 500;

/** A key is compared unfolded, so its holder's line contains it, perhaps after the zeros that `keyForm` takes off. */
function mayHoldKeys(text: TableText, field: Field, values: readonly string[]): Set<number> {
  const keys = values.map((value) => typeOf(field).keyForm?.(value.trim()) ?? value.trim());
  return new Set(
    text.sections.flatMap((section, position) =>
      keys.flatMap((key) => recordsLike(section, [key])).map((record) => text.firstRecordOf(position) + record),
    ),
  );
}

/** The rows that hold what the claims claim, by `claimKey`. */
async function holdersOf(
  text: TableText,
  field: string | undefined,
  claims: readonly Claim[],
): Promise<Map<string, Row[]>> {
  const { table } = text.columns;
  const holders = new Map(claims.map(({ row }): [string, Row[]] => [claimKey(table, field, row), []]));
  const fields = claimedFields(table, field);
  const values = claims.map(({ row }) => valueIn(row, fields[0]?.name ?? ''));
  const isFew = values.length <= MOST_SEARCHES && values.every((value) => value.length <= LONGEST_SEARCH);
  if (isFew && field !== undefined) {
    const query = { kind: 'or', parts: values.map((value) => valueTerm(value, fields)) } as const;
    for (const row of await allRows(new TextSelection(text, { query })))
      holders.get(claimKey(table, field, row))?.push(row);
    return holders;
  }
  const consider = (record: number): void => {
    const claimed = Object.fromEntries(
      fields.map(({ name }) => [name, text.value(record, text.columns.positionOf(name))]),
    );
    holders.get(claimKey(table, field, claimed))?.push(text.row(record));
  };
  if (isFew) for (const record of mayHoldKeys(text, fields[0] as Field, values)) consider(record);
  else for (let record = 0; record < text.count; record++) consider(record);
  return holders;
}

/** Throws if a claimed value belongs to a row that does not give it up in these changes of the table. */
export async function checkClaims(
  text: TableText,
  claims: readonly Claim[],
  changes: readonly Change[],
): Promise<void> {
  const { table } = text.columns;
  for (const field of claimables(table)) {
    const ofField = claims.filter((claim) => claim.table === table.name && claim.field === field);
    if (ofField.length === 0) continue;
    const holders = await holdersOf(text, field, ofField);
    for (const { before, after } of changes) {
      const given = claimKey(table, field, before);
      if (given !== claimKey(table, field, after)) holders.get(given)?.pop();
    }
    for (const claim of ofField) {
      const [holder] = holders.get(claimKey(table, field, claim.row)) ?? [];
      if (holder) throw new TakenValue(claim, describeRow(table, holder), describeClaim(table, claim));
    }
  }
}
