import { groupBy } from '../../model/multimap.js';
import type { EntryFacts } from '../store/logged-entry.js';
import type { Columns } from '../text/cells.js';
import { type Checkpoint, hasCheckedKeys, writeCheckpoint } from './key-checkpoint.js';
import type { RunSql, Server } from './server.js';
import { readServerState, type ServerState } from './server-state.js';
import { type StoredRow, sortKeysOf, updateSortKeys } from './stored-row.js';

interface StaleRow extends StoredRow {
  readonly columns: Columns;
}

const ROWS_AT_A_TIME = 5000;

async function staleWhere(runSql: RunSql, state: ServerState, where: string, values: unknown[]): Promise<StaleRow[]> {
  const found = await runSql<[number, string, string, Buffer, Buffer]>(
    `SELECT id, table_name, cells, sort_keys, ordering FROM musiclib_rows WHERE ${where}`,
    values,
  );
  return found.flatMap(([id, table, cells, byField, ordering]) => {
    const columns = state.columns.get(table);
    if (!columns) return [];
    // The composer has no part in these keys.
    const row = columns.rowOf('', JSON.parse(cells));
    const right = sortKeysOf(columns, row);
    return right.byField.equals(byField) && right.ordering.equals(ordering) ? [] : { id, row, columns };
  });
}

/** In pages, the rows whose stored keys differ from this program's: among these ids, or else among all. */
async function* staleRows(runSql: RunSql, state: ServerState, ids?: readonly number[]): AsyncGenerator<StaleRow[]> {
  for (let from = 0; from < (ids?.length ?? state.lastRow); from += ROWS_AT_A_TIME) {
    const to = from + ROWS_AT_A_TIME;
    yield await (ids
      ? staleWhere(runSql, state, 'id IN (?)', [ids.slice(from, to)])
      : staleWhere(runSql, state, 'id > ? AND id <= ?', [from, to]));
  }
}

/** The ids of the rows saved since a checkpoint. Undefined where any row may have been written. */
async function savedSince(runSql: RunSql, state: ServerState, since?: Checkpoint): Promise<number[] | undefined> {
  if (!since) return undefined;
  const span = [since.lastChange, state.lastChange];
  const saves = await runSql<[string]>(
    'SELECT facts FROM musiclib_history WHERE id > ? AND id <= ? AND token IS NOT NULL',
    span,
  );
  // A restore raises the revision too, but its entries have no token.
  const wasRestored = saves.length !== state.revision - since.revision;
  const rewritesTable = ([facts]: [string]): boolean =>
    !!(JSON.parse(facts) as EntryFacts).reshapes?.some(({ before, after }) => before && after);
  if (wasRestored || saves.some(rewritesTable)) return undefined;
  const ids = await runSql<[string | number | null]>(
    "SELECT DISTINCT CAST(JSON_EXTRACT(line, '$.is') AS SIGNED) FROM musiclib_changes WHERE entry > ? AND entry <= ?",
    span,
  );
  return ids.flatMap(([id]) => Number(id) || []);
}

/** Whether the stored keys may give a wrong order. It writes nothing, and never reads the whole library to tell. */
export async function hasStaleKeys(runSql: RunSql, state: ServerState): Promise<boolean> {
  if (hasCheckedKeys(state)) return false;
  const ids = await savedSince(runSql, state, state.keysChecked);
  if (!ids) return true;
  for await (const rows of staleRows(runSql, state, ids)) if (rows.length > 0) return true;
  return false;
}

/** Writes the keys that differ, among these rows or else among all. Call it in a transaction that holds the lock. */
export async function renewKeys(runSql: RunSql, state: ServerState, ids?: readonly number[]): Promise<void> {
  for await (const page of staleRows(runSql, state, ids))
    for (const [columns, rows] of groupBy(page, (row) => row.columns)) await updateSortKeys(runSql, columns, rows);
}

/**
 * Gives every row this program's sort keys, in one transaction, and returns the state at which it did. The stale rows
 * are found before the lock is taken. It is cancelled where another writer keeps the lock, so that no start waits long.
 */
export async function rekey(server: Server): Promise<ServerState | undefined> {
  const read: RunSql = (sql, values) => server.read(sql, values);
  const seen = await readServerState(read, server.settings.name);
  if (!seen || hasCheckedKeys(seen)) return seen;
  const stale: number[] = [];
  for await (const rows of staleRows(read, seen, await savedSince(read, seen, seen.keysChecked)))
    for (const { id } of rows) stale.push(id);

  const waiting = new AbortController();
  const transaction = async (runSql: RunSql): Promise<ServerState | undefined> => {
    const state = await readServerState(runSql, server.settings.name, true);
    if (!state || hasCheckedKeys(state)) return state;
    const savedMeanwhile = await savedSince(runSql, state, seen);
    await renewKeys(runSql, state, savedMeanwhile?.concat(stale));
    await writeCheckpoint(runSql, state);
    return { ...state, keysChecked: { revision: state.revision, lastChange: state.lastChange } };
  };
  return server.write(transaction, { signal: waiting.signal, onWait: () => waiting.abort() });
}
