import { groupBy } from '../multimap.js';
import type { Row } from '../tables/row.js';
import { changedFields, describeRow, rowIdentity, valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { COMPOSER } from '../tables/table.js';
import { spellingKey } from '../text/fold.js';
import { counted } from '../text/wording.js';
import type { Change, ChangeSet } from './change-set.js';

const VERBS = { add: 'Added', modify: 'Modified', delete: 'Deleted' } as const;

/** The change set that adds, modifies or deletes rows of one table. */
export function editOf(table: Table, action: keyof typeof VERBS, edits: readonly Omit<Change, 'table'>[]): ChangeSet {
  const changes = edits
    .filter(({ before, after }) => !before || !after || changedFields(before, after).length > 0)
    .map((edit) => ({ table: table.name, ...edit }));
  const [only] = changes;
  const what =
    changes.length === 1 ? describeRow(table, only?.after ?? only?.before) : counted(changes.length, 'record');
  return { action, summary: `${VERBS[action]} ${what}`, changes };
}

/** The rows that are left when each `before` is taken away once. A composer may be spelled otherwise than in the file. */
export function untouchedBy(rows: readonly Row[], changes: readonly Change[]): Row[] {
  const identityOf = (row: Row): string =>
    rowIdentity(row[COMPOSER] ? { ...row, [COMPOSER]: spellingKey(valueIn(row, COMPOSER)) } : row);
  const taken = groupBy(
    changes.flatMap(({ before }) => (before ? [before] : [])),
    identityOf,
  );
  return taken.size > 0 ? rows.filter((row) => !taken.get(identityOf(row))?.pop()) : [...rows];
}
