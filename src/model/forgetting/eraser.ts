import type { Change } from '../store/change-set.js';
import type { Eraser, PastEntry } from '../store/erasure.js';
import { FORGOTTEN } from '../store/erasure.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import { spellingKey } from '../text/fold.js';
import type { Mentions } from './mentions.js';
import type { Role, RoleOf } from './roles.js';
import { erasedSummary, mayNameBorrower } from './summaries.js';

/** Which rows of one history, and of its tables, lose their name. */
export interface Scope {
  readonly roleOf: RoleOf;
  /** For a row as it stood once the change was made. */
  covers(role: Role, row: Row, change: number): boolean;
  /** Whether a word of that change's summary goes, though none of its rows holds it. */
  coversMention(key: string, change: number): boolean;
}

export function isErasable({ covers }: Scope, role: Role, row: Row, change: number): boolean {
  return valueIn(row, role.name) !== FORGOTTEN && covers(role, row, change);
}

/** A loan keeps all but the name. A borrower's row keeps nothing. */
function anonymous({ kind, name }: Role, row: Row): Row {
  return { ...(kind === 'loans' && row), [name]: FORGOTTEN };
}

function erasedEntry(scope: Scope, mentions: Mentions, entry: PastEntry): PastEntry {
  const { id } = entry;
  const spellings = new Set<string>();
  const values = new Set<string>();
  const changes = entry.changes.map((change): Change => {
    const role = scope.roleOf(change.table, id);
    const erased = (row: Row | undefined, at: number): Row | undefined => {
      if (!role || !row || !isErasable(scope, role, row, at)) return row;
      spellings.add(valueIn(row, role.name));
      if (role.kind === 'borrowers') for (const value of Object.values(row)) values.add(value);
      return anonymous(role, row);
    };
    const before = erased(change.before, id - 1);
    const after = erased(change.after, id);
    return before === change.before && after === change.after ? change : { table: change.table, before, after };
  });
  const namesBorrowers = (table: string): boolean => !!scope.roleOf(table, id);
  const isOfBorrowers = changes.some(({ table }) => namesBorrowers(table));
  if (!isOfBorrowers && !mayNameBorrower(entry.summary, changes.length > 0)) return entry;
  const keys = new Set([...spellings].map(spellingKey));
  // A borrower who stays listed keeps their name in the summary of a renaming that their old loans followed.
  for (const { table, after } of changes) {
    const role = scope.roleOf(table, id);
    if (role?.kind === 'borrowers') keys.delete(spellingKey(valueIn(after, role.name)));
  }
  const summary = erasedSummary(entry.summary, {
    mentions,
    namesBorrowers,
    isErased: (key) => keys.has(key) || scope.coversMention(key, id),
    spellings: [...spellings],
    values: [...values],
  });
  return spellings.size === 0 && summary === entry.summary ? entry : { ...entry, summary, changes };
}

export function eraserOf(scope: Scope, mentions: Mentions): Eraser {
  return {
    entry: (entry) => erasedEntry(scope, mentions, entry),
    row(table, row, change = Number.MAX_SAFE_INTEGER) {
      const role = scope.roleOf(table, change);
      if (!role || !isErasable(scope, role, row, change)) return row;
      return role.kind === 'loans' ? anonymous(role, row) : undefined;
    },
  };
}
