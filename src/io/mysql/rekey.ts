import { groupBy } from '../../model/multimap.js';
import type { Columns } from '../text/cells.js';
import type { RunSql, Server } from './server.js';
import { readServerState, type ServerState } from './server-state.js';
import { SERVER_VERSION } from './server-tables.js';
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

/** Writes the keys that differ, among these rows or else among all. Call it in a transaction that holds the lock. */
export async function renewKeys(runSql: RunSql, state: ServerState, ids?: readonly number[]): Promise<void> {
  for await (const page of staleRows(runSql, state, ids))
    for (const [columns, rows] of groupBy(page, (row) => row.columns)) await updateSortKeys(runSql, columns, rows);
}

/**
 * Upgrades an older library, in one transaction. The stale rows are found before the lock is taken. It is cancelled where
 * another writer keeps the lock, so that no start waits long.
 */
export async function rekey(server: Server, seen: ServerState): Promise<void> {
  const stale: number[] = [];
  for await (const rows of staleRows((sql, values) => server.read(sql, values), seen))
    for (const { id } of rows) stale.push(id);

  const waiting = new AbortController();
  const transaction = async (runSql: RunSql): Promise<void> => {
    const state = await readServerState(runSql, server.settings.name, true);
    if (!state?.hasOldKeys) return;
    await renewKeys(runSql, state, state.revision === seen.revision ? stale : undefined);
    await runSql('UPDATE musiclib_library SET version = ?, revision = revision + 1', [SERVER_VERSION]);
  };
  await server.write(transaction, { signal: waiting.signal, onWait: () => waiting.abort() });
}
