import type { RunSql } from './server.js';

// The checkpoint is a row of musiclib_marks, so writing it needs no right to create or alter a table. A program that
// does not know it leaves it behind with a save, and deletes it with a restore.

/** Raise it with any change to a sort key, and servers are re-keyed. */
const FILING_VERSION = 2;
const KIND = 'k';

/** A moment in a library's life. */
export interface Checkpoint {
  readonly revision: number;
  readonly lastChange: number;
}

export async function readCheckpoint(runSql: RunSql): Promise<Checkpoint | undefined> {
  const sql = "SELECT name FROM musiclib_marks WHERE kind = ? AND mark = '' AND row_id = ?";
  const [[json] = []] = await runSql<[string]>(sql, [KIND, FILING_VERSION]);
  return json === undefined ? undefined : JSON.parse(json);
}

/** Without the lock, the checkpoint may be of a save that came after the state was read. */
export function hasCheckedKeys(state: Checkpoint & { readonly keysChecked?: Checkpoint }): boolean {
  return (state.keysChecked?.revision ?? 0) >= state.revision;
}

/** Records that every row has this program's sort keys. Call it in a transaction that holds the lock. */
export async function writeCheckpoint(runSql: RunSql, { revision, lastChange }: Checkpoint): Promise<void> {
  await runSql('DELETE FROM musiclib_marks WHERE kind = ?', [KIND]);
  await runSql("INSERT INTO musiclib_marks (kind, mark, row_id, name) VALUES (?, '', ?, ?)", [
    KIND,
    FILING_VERSION,
    JSON.stringify({ revision, lastChange }),
  ]);
}
