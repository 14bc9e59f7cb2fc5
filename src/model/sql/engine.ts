import { Refusal } from '../refusal.js';
import type { SqlType } from '../tables/types/field-type.js';
import { withoutSqlPasswords } from '../text/passwords.js';
import type { Dialect } from './statements.js';

/** A whole number too large for a JavaScript number comes as text, as do decimals, dates and times. */
export type SqlValue = string | number | Uint8Array | null;

export interface SqlColumn {
  readonly name: string;
  /** The rest is given where the engine knows it. */
  readonly type?: string;
  readonly table?: string;
  readonly length?: number;
  readonly key?: boolean;
  readonly nullable?: boolean;
  readonly decimals?: number;
  readonly numeric?: boolean;
}

export interface SqlOutcome {
  readonly affectedRows: number;
  readonly insertId: number;
  readonly warnings: readonly string[];
  /** A server's own account, such as "Rows matched: 2  Changed: 1  Warnings: 0". */
  readonly info?: string;
}

/** A statement gives, for each of its results, the columns and then batches of rows; and last, its outcome. */
export type SqlEvent =
  { readonly columns: readonly SqlColumn[] } | { readonly rows: readonly (readonly SqlValue[])[] } | SqlOutcome;

export class SqlError extends Refusal {
  readonly statement: string;

  constructor(
    readonly code: number,
    readonly sqlState: string,
    reason: string,
    statement: string,
  ) {
    const shown = withoutSqlPasswords(statement);
    // A syntax error quotes the statement from where it went wrong.
    const why = shown === statement ? reason : reason.replace(/ near ['"].*/s, '');
    super(`Error ${code} (SQLSTATE ${sqlState}): ${why}. In: ${shown.replace(/\s+/g, ' ').slice(0, 300)}`);
    this.statement = shown;
  }
}

/** A statement tried to change something on a read-only connection. */
export function isRefusedWrite(error: unknown): error is SqlError {
  return error instanceof SqlError && error.sqlState === '25006';
}

export interface StagedColumn {
  readonly name: string;
  readonly type: SqlType;
  /** It is left out of `SELECT *`, and has values only after `derive`. */
  readonly isDerived?: boolean;
}

/** So many rows, with a list of values for each column. */
export interface StagedPage {
  readonly count: number;
  readonly columns: readonly (readonly SqlValue[])[];
}

/** Every row's values for the columns that are named. Any other column is NULL. */
export interface StagedValues {
  readonly names: readonly string[];
  readonly pages: AsyncIterable<StagedPage>;
}

/** Library tables that a server's views do not show as they are. */
export interface ViewFaults {
  /** The view is missing, or has other fields. */
  readonly stale: readonly string[];
  /** The database uses the name for a table of its own. */
  readonly taken: readonly string[];
}

/** What SQLite and a server each provide. Everything else about SQL is written once, on top of this. */
export interface Engine {
  readonly dialect: Dialect;
  readonly allowsScripts: boolean;
  /** Runs one statement with its values bound. Unless `mayWrite`, the engine itself refuses any change. */
  execute(sql: string, values: readonly SqlValue[], mayWrite: boolean, signal?: AbortSignal): AsyncIterable<SqlEvent>;
  /** Makes a private table, which hides any other of its name. Its rows get the ids 1, 2, 3 and so on. */
  stage(name: string, columns: readonly StagedColumn[], values: StagedValues): Promise<void>;
  /** Gives values to more columns of a staged table that nothing has changed. Only SQLite's are staged in part. */
  fill?(name: string, values: StagedValues): Promise<void>;
  /** Gives a derived column its values, by the rows' ids. Returns the SQL that reads it, given the table's alias. */
  derive(table: string, column: StagedColumn, values: readonly SqlValue[]): Promise<(alias: string) => string>;
  /** With `mayMend`, it first replaces stale views, if the account may. */
  viewFaults?(mayMend: boolean): Promise<ViewFaults>;
  /** A staged table that neither a failed statement nor a savepoint can take back. */
  readonly tableWithoutRollback?: string;
  /** False once a rollback has undone the staging. */
  isStaged(name: string): Promise<boolean>;
  unstage(name: string): Promise<void>;
  /** Fails if the transaction's connection has been lost meanwhile, where a new one would commit nothing. */
  commit(): Promise<void>;
  escape(value: SqlValue): string;
  changeUser?(user: string, password: string | undefined, database: string | undefined): Promise<void>;
  close(): Promise<void>;
}

/** Runs a statement of the program's own. */
export async function rowsOf(engine: Engine, sql: string): Promise<(readonly SqlValue[])[]> {
  const batches: (readonly (readonly SqlValue[])[])[] = [];
  for await (const event of engine.execute(sql, [], true)) if ('rows' in event) batches.push(event.rows);
  return batches.flat();
}

export function quotedName(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

/** Binary as hex. NULL has no text, and is left to each output. */
export function textOfValue(value: Exclude<SqlValue, null>): string {
  return typeof value === 'object'
    ? `0x${Array.from(value, (byte) => byte.toString(16).padStart(2, '0'))
        .join('')
        .toUpperCase()}`
    : String(value);
}
