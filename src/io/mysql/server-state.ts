import { newerFormat } from '../../model/refusal.js';
import { RECORDS, type Table, undeclaredCatalog } from '../../model/tables/table.js';
import { parseSchema } from '../schema/schema-toml.js';
import { Columns } from '../text/cells.js';
import type { RunSql } from './server.js';
import { SERVER_VERSION } from './server-tables.js';

/** The one row that describes the library. Every writer locks it, which makes them take turns. */
export interface ServerState {
  /** Rises with every write, a restore too. */
  readonly revision: number;
  readonly lastChange: number;
  readonly lastRow: number;
  /** The library is of an earlier version, so its sort keys may give another order. */
  readonly hasOldKeys: boolean;
  readonly schema?: string;
  /** How many columns the catalog has while no schema declares it. */
  readonly columnsFound: number;
  /** By table name, the catalog first. */
  readonly columns: ReadonlyMap<string, Columns>;
}

export function columnsFor(schema: string | undefined, columnsFound: number, name: string): Map<string, Columns> {
  const tables = schema === undefined ? [] : parseSchema(schema, `The schema of ${name}`);
  const catalog = tables.find((table) => table.name === RECORDS);
  const others = tables
    .filter((table) => table !== catalog)
    .map((table): [string, Columns] => [table.name, new Columns(table, true)]);
  return new Map([[RECORDS, new Columns(catalog ?? undeclaredCatalog(columnsFound), !!catalog)], ...others]);
}

export function tablesOf(state: ServerState | undefined): Table[] {
  return Array.from(state?.columns.values() ?? [], ({ table }) => table);
}

/** Undefined where the tables are there, but no library has been put in them. */
export async function readServerState(runSql: RunSql, name: string, locking = false): Promise<ServerState | undefined> {
  const sql = `SELECT version, revision, last_change, last_row, schema_toml, columns_found FROM musiclib_library WHERE id = 1${locking ? ' FOR UPDATE' : ''}`;
  const [found] = await runSql<[number, number, number, number, string | null, number]>(sql);
  if (!found) return undefined;
  const [version, revision, lastChange, lastRow, text, columnsFound] = found;
  if (version > SERVER_VERSION) throw newerFormat(name, version);
  const schema = text ?? undefined;
  return {
    revision,
    lastChange,
    lastRow,
    hasOldKeys: version < SERVER_VERSION,
    schema,
    columnsFound,
    columns: columnsFor(schema, columnsFound, name),
  };
}
