import { BORROWERS } from '../circulation/borrowers.js';
import { LOANS } from '../circulation/loans.js';
import { STOCKTAKE } from '../stocktake/paused.js';
import { hasBuiltInTable, presentBuiltIn } from '../store/built-in-tables.js';
import type { Reshape } from '../store/change-set.js';
import type { PastEntry } from '../store/erasure.js';
import type { Table } from '../tables/table.js';

/** How one of the tables that name borrowers was laid out at some time. */
export interface Role {
  readonly kind: 'loans' | 'borrowers' | 'scans';
  /** The fields of that time, which a library's own table may have had under other names before it took this role. */
  readonly name: string;
  readonly returned: string;
  /** The built-in fields. Any other is free text. */
  readonly fields: readonly string[];
}

/** The role of a table once the given change was made, if it had one. */
export type RoleOf = (table: string, change?: number) => Role | undefined;

type Roles = ReadonlyMap<string, Role>;

export const BORROWER_TABLES = [LOANS.name, BORROWERS.name, `library_${BORROWERS.name}`, STOCKTAKE.name];

function rolesAmong(tables: readonly Table[]): Roles {
  const roles = new Map<string, Role>();
  const borrowers = presentBuiltIn({ tables }, BORROWERS);
  const roleLike = ({ fields }: Table, kind: Role['kind'], name: string): Role => ({
    kind,
    name,
    returned: 'returned',
    fields: fields.map((field) => field.name),
  });
  if (borrowers) roles.set(borrowers.name, roleLike(BORROWERS, 'borrowers', 'name'));
  if (hasBuiltInTable({ tables }, LOANS)) roles.set(LOANS.name, roleLike(LOANS, 'loans', 'borrower'));
  // A stocktake keeps whatever was scanned, a borrower's card too.
  if (hasBuiltInTable({ tables }, STOCKTAKE)) roles.set(STOCKTAKE.name, roleLike(STOCKTAKE, 'scans', 'barcode'));
  return roles;
}

function rolesBefore(later: Roles, { table, before, after, renames = [] }: Reshape): Roles {
  const roles = new Map(later);
  const role = before && (after ? later.get(table) : rolesAmong([before]).get(table));
  const former = (field: string): string => renames.find(([, to]) => to === field)?.[0] ?? field;
  if (role)
    roles.set(table, {
      ...role,
      name: former(role.name),
      returned: former(role.returned),
      fields: role.fields.map(former),
    });
  // Starting a table that is still there with its rows changes nothing, so only an earlier drop ends a role.
  else if (before) roles.delete(table);
  return roles;
}

/** Follows the tables back through the history, since one name may have served the built-in table and the library's own. */
export function rolesIn(tables: readonly Table[], history: readonly PastEntry[]): RoleOf {
  let roles = rolesAmong(tables);
  const periods: { readonly since: number; readonly roles: Roles }[] = [];
  for (const { id, reshapes = [] } of history.toReversed()) {
    const bearing = reshapes.filter(({ table }) => BORROWER_TABLES.includes(table));
    if (bearing.length === 0) continue;
    // The rows that go with a dropped table are in the entry that drops it.
    periods.push({ since: bearing.some(({ after }) => !after) ? id + 1 : id, roles });
    roles = bearing.reduceRight(rolesBefore, roles);
  }
  return (table, change = Infinity) => (periods.find(({ since }) => since <= change)?.roles ?? roles).get(table);
}
