/** Decimals, dates, times, and whole numbers too large for a JavaScript number come as text. */
export type SqlValue = string | number | Uint8Array | null;

/** By column name. A repeated name gets _2, _3 and so on. */
export type SqlRow = Record<string, SqlValue>;

/** All but the name is given only where the engine knows it. */
export interface Column {
  readonly name: string;
  readonly type?: string;
  readonly table?: string;
  readonly length?: number;
  readonly key?: boolean;
  readonly nullable?: boolean;
  readonly decimals?: number;
  readonly numeric?: boolean;
}

export interface Result {
  readonly columns: readonly Column[];
  readonly rows: SqlRow[];
  readonly affectedRows: number;
  readonly insertId: number;
  readonly warnings: readonly string[];
  /** A server's own account, such as "Rows matched: 2  Changed: 1  Warnings: 0". */
  readonly info?: string;
}

/** A result that is held in memory, to be read in any order. Any number can be open. */
export interface Cursor {
  readonly columns: readonly Column[];
  readonly length: number;
  /** Of the next row, counting from 0. */
  readonly position: number;
  readonly remaining: number;
  /** The next rows, by default one. None at the end. */
  fetch(count?: number): SqlRow[];
  /** Moves to a row, counting from 0. From the end, it leaves so many rows. */
  seek(position: number, from?: 'start' | 'end'): void;
  /** As `seek`, but a negative position counts back from the end, and one beyond an end stops there. */
  seekNearest(position: number): void;
  /** Runs the statement again, and goes to the first row. */
  reopen(values?: readonly SqlValue[]): Promise<void>;
  close(): void;
}

export interface ConnectOptions {
  readonly write?: boolean;
  /** Is given each statement and its values before it is run. */
  trace?(sql: string, values: readonly SqlValue[]): void;
}

/** A failed statement rejects with an `Error` that also has `code`, `sqlState` and `statement`. */
export interface Connection {
  readonly engine: 'sqlite' | 'mysql';
  readonly isOpen: boolean;
  readonly autocommit: boolean;
  /** Runs one or several statements, with a value for each `?`. Gives each of their results. */
  run(sql: string, values?: readonly SqlValue[], options?: { readonly signal?: AbortSignal }): Promise<Result[]>;
  first(sql: string, values?: readonly SqlValue[]): Promise<SqlRow | undefined>;
  exists(sql: string, values?: readonly SqlValue[]): Promise<boolean>;
  /** Rows as they come, in little memory. The connection can do nothing else until they end or the loop is left. */
  stream(sql: string, values?: readonly SqlValue[], options?: { readonly signal?: AbortSignal }): AsyncIterable<SqlRow>;
  cursor(sql: string, values?: readonly SqlValue[]): Promise<Cursor>;
  /** From here to `commit`, changes to library tables gather into one change set. */
  begin(): Promise<void>;
  commit(): Promise<void>;
  rollback(): Promise<void>;
  /** A value as a literal. Binding it is better wherever that is possible. */
  escape(value: SqlValue): string;
  escapeName(name: string): string;
  ping(): Promise<boolean>;
  databases(): Promise<string[]>;
  /** The current one, if any. */
  database(): Promise<string | undefined>;
  tables(database?: string): Promise<string[]>;
  columns(table: string, database?: string): Promise<readonly Column[]>;
  version(): Promise<{ readonly server: string; readonly client: string }>;
  /** Only on a server. Its counters, by name. */
  status(): Promise<Record<string, string>>;
  /** Only on a server. Turning it on commits. */
  setAutocommit(isOn: boolean): Promise<void>;
  /** Only on a server. */
  useDatabase(name: string): Promise<void>;
  /** Only on a server. It starts a new session, in `database` or else in that of the address. */
  changeUser(user: string, password?: string, database?: string): Promise<void>;
  /** Stops the server, for everyone. It needs `write` and the right SHUTDOWN. */
  shutdown(): Promise<void>;
  close(): Promise<void>;
}
