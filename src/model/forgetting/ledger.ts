import { BORROWERS, listedBorrowers } from '../circulation/borrowers.js';
import { LOANS } from '../circulation/loans.js';
import { Refusal } from '../refusal.js';
import { STOCKTAKE } from '../stocktake/paused.js';
import { builtInAs, builtInRows } from '../store/built-in-tables.js';
import { OUTSIDE } from '../store/change-set.js';
import type { PastEntry } from '../store/erasure.js';
import { FORGOTTEN } from '../store/erasure.js';
import type { Store } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import type { Role, RoleOf } from './roles.js';
import { rolesIn } from './roles.js';

/** A loan or a borrower, as it stood once a change was made. */
export interface RowVersion {
  readonly role: Role;
  readonly row: Row;
  readonly change: number;
  readonly name: string;
  /** This program wrote it, and not to undo or redo something. */
  readonly isTyped: boolean;
}

/** All that a library has recorded of its borrowers. */
export interface Ledger {
  readonly loans: readonly Row[];
  readonly borrowers: readonly Row[];
  /** The present rows of every table that has a role, by its name. */
  readonly tables: ReadonlyMap<string, readonly Row[]>;
  readonly history: readonly PastEntry[];
  readonly roleOf: RoleOf;
  /** Those that still have a name, oldest first. */
  readonly versions: readonly RowVersion[];
}

export const NOW = Number.MAX_SAFE_INTEGER;

function versionOf(role: Role | undefined, row: Row | undefined, change: number, isTyped = false): RowVersion[] {
  const name = role ? valueIn(row, role.name) : '';
  return role && row && role.kind !== 'scans' && name !== FORGOTTEN ? [{ role, row, change, name, isTyped }] : [];
}

export function versionsIn(history: readonly PastEntry[], roleOf: RoleOf): RowVersion[] {
  return history.flatMap(({ id, action, reverses, changes }) =>
    changes.flatMap(({ table, before, after }) => {
      const role = roleOf(table, id);
      return [...versionOf(role, before, id - 1), ...versionOf(role, after, id, action !== OUTSIDE && !reverses)];
    }),
  );
}

export async function readLedger(store: Store, history: readonly PastEntry[]): Promise<Ledger> {
  const overview = await store.overview();
  const borrowersTable = builtInAs(overview, BORROWERS).name;
  const roleOf = rolesIn(overview.tables, history);
  // Until a loss is settled, nobody knows what is out, and its undo needs the names.
  const trouble = overview.troubles?.find(
    ({ table = '' }) => table === LOANS.name || table === borrowersTable || roleOf(table),
  );
  if (trouble) throw new Refusal(`Nothing was erased. ${trouble.message}`, { remedy: trouble.remedy });
  const loans = await builtInRows(store, LOANS);
  const borrowers = await listedBorrowers(store);
  const scans = await builtInRows(store, STOCKTAKE);
  const tables = new Map([
    [LOANS.name, loans],
    [borrowersTable, borrowers],
    [STOCKTAKE.name, scans],
  ]);
  const present = [...tables].flatMap(([table, rows]) => rows.flatMap((row) => versionOf(roleOf(table), row, NOW)));
  return { loans, borrowers, tables, history, roleOf, versions: versionsIn(history, roleOf).concat(present) };
}
