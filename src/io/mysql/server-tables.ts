import { createHash } from 'node:crypto';
import type { RunSql } from './server.js';

// All rows of all tables stand in one server table, so that a change of fields needs no ALTER TABLE and can be part of
// a transaction. Views give them their usual shape for SQL.

/** Raise it with any change to a sort key. An older library is then re-keyed, and an older program refuses it. */
export const SERVER_VERSION = 2;
/** Sort keys are compared up to this many bytes. Rows that tie so far go by their age. */
const LONGEST_KEY = 700;
export const LONGEST_INDEX_KEY = 24;
export const LARGEST_BATCH = 1 << 20;
const TABLE_NAME = 'table_name VARCHAR(48) CHARACTER SET ascii COLLATE ascii_bin NOT NULL';

export const SERVER_TABLES: Readonly<Record<string, string>> = {
  musiclib_library: `id TINYINT PRIMARY KEY, version INT NOT NULL, revision BIGINT NOT NULL, last_change BIGINT NOT NULL,
    last_row BIGINT NOT NULL, schema_toml LONGTEXT, columns_found INT NOT NULL, sections LONGTEXT NOT NULL, views TEXT NOT NULL`,
  musiclib_composers: 'composer BINARY(16) PRIMARY KEY, name MEDIUMTEXT NOT NULL, records INT NOT NULL',
  musiclib_rows: `id BIGINT PRIMARY KEY, ${TABLE_NAME}, composer BINARY(16) NOT NULL, section INT, cells LONGTEXT NOT NULL,
    identity BINARY(16) NOT NULL, folded LONGTEXT NOT NULL, sort_keys LONGBLOB NOT NULL,
    filing VARBINARY(${LONGEST_KEY}) NOT NULL, ordering VARBINARY(${LONGEST_KEY}) NOT NULL,
    KEY in_order (table_name, filing, ordering, id), KEY by_composer (composer, table_name, ordering, id), KEY by_identity (identity)`,
  musiclib_marks: `kind CHAR(1) CHARACTER SET ascii COLLATE ascii_bin NOT NULL, mark VARBINARY(${LONGEST_INDEX_KEY}) NOT NULL, row_id BIGINT NOT NULL,
    name MEDIUMTEXT, PRIMARY KEY (kind, mark, row_id)`,
  musiclib_history:
    'id BIGINT PRIMARY KEY, token BINARY(16), facts LONGTEXT NOT NULL, layouts LONGTEXT NOT NULL, KEY (token)',
  musiclib_changes: 'entry BIGINT NOT NULL, number INT NOT NULL, line LONGTEXT NOT NULL, PRIMARY KEY (entry, number)',
};

export function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest().subarray(0, 16);
}

/** Bytes that order as JavaScript orders the string: each UTF-16 unit as UTF-8. None of them is 0xFF. */
export function keyBytes(key: string): Buffer {
  const cut = key.slice(0, LONGEST_KEY);
  if (!/[\ud800-\udfff]/.test(cut)) return Buffer.from(cut).subarray(0, LONGEST_KEY);
  const units = cut.split('').map((unit) => {
    const code = unit.charCodeAt(0);
    return code >> 11 === 0x1b
      ? Buffer.from([0xed, 0x80 | ((code >> 6) & 0x3f), 0x80 | (code & 0x3f)])
      : Buffer.from(unit);
  });
  return Buffer.concat(units).subarray(0, LONGEST_KEY);
}

/** The sort key of the field at this position, in SQL. */
export function sortKeySql(position: number): string {
  return `SUBSTRING_INDEX(SUBSTRING_INDEX(r.sort_keys, 0xFF, ${position + 1}), 0xFF, -1)`;
}

export async function createServerTables(runSql: RunSql): Promise<void> {
  for (const [name, columns] of Object.entries(SERVER_TABLES)) {
    await runSql(
      `CREATE TABLE IF NOT EXISTS ${name} (${columns}) ENGINE=InnoDB ROW_FORMAT=DYNAMIC DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin`,
    );
  }
}

/** Runs a statement that ends in a list, as often as it takes to stay well under the server's packet size. */
export async function inBatches<T>(
  runSql: RunSql,
  sql: string,
  items: Iterable<readonly unknown[] | number | Buffer>,
): Promise<T[]> {
  const results: T[] = [];
  let batch: unknown[] = [];
  let size: number = 0;
  const flush = async (): Promise<void> => {
    const rows = batch.length > 0 ? await runSql(sql, [batch]) : [];
    if (Array.isArray(rows)) for (const row of rows) results.push(row as T);
    batch = [];
    size = 0;
  };
  for (const item of items) {
    batch.push(item);
    for (const value of Array.isArray(item) ? item : [item])
      size += 12 + 2 * ((value as { length?: number } | null)?.length ?? 0);
    if (size > LARGEST_BATCH) await flush();
  }
  await flush();
  return results;
}
