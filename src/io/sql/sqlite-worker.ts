import { readFileSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import initSqlite, { type PreparedStatement } from '@sqlite.org/sqlite-wasm';
import type { SqlEvent, SqlValue } from '../../model/sql/engine.js';

// SQLite runs without a pause, so it has a thread of its own, and the screen and Esc keep working.

/** A statement with a list of VALUES, in which `row` stands once for each row. */
export interface Template {
  readonly before: string;
  readonly row: string;
  readonly after: string;
}

/** A value that repeats the one above it is left out, since each is copied on its way here. */
export interface SentPage {
  readonly count: number;
  readonly columns: readonly (SqlValue | undefined)[][];
}

export type Request =
  | { readonly kind: 'start'; readonly sql: string; readonly values: readonly SqlValue[]; readonly mayWrite: boolean }
  | { readonly kind: 'more' | 'stop'; readonly handle: number }
  | { readonly kind: 'define'; readonly sql: string }
  | { readonly kind: 'load'; readonly template: Template; readonly page: SentPage };
export type Reply =
  { readonly events: SqlEvent[]; readonly handle?: number } | { readonly code: number; readonly reason: string };

const BATCH = 500;
/** Starting a statement costs as much as inserting a row. */
const ROWS_PER_STATEMENT = 50;
const MOST_BYTES_PER_UNIT = 3;
/** How many of SQLite's steps pass between looks at the flag that cancels. */
const STEPS_BETWEEN_LOOKS = 10_000;

const cancelled = workerData as Int32Array;
const init = initSqlite as (settings: object) => ReturnType<typeof initSqlite>;
const quiet = (): void => undefined;
Object.assign(globalThis, { sqlite3ApiConfig: { warn: quiet, error: quiet } });
const { capi, oo1, wasm } = await init({
  wasmBinary: readFileSync(new URL('sqlite3.wasm', import.meta.url)),
  print: quiet,
  printErr: quiet,
});
// The package has this function, and its types leave it out.
const declaredType = Reflect.get(capi, 'sqlite3_column_decltype') as (
  statement: number,
  column: number,
) => string | null;
const {
  sqlite3_bind_double: bindNumber,
  sqlite3_bind_null: bindNull,
  sqlite3_bind_text: bindText,
  sqlite3_step: step,
  sqlite3_reset: reset,
} = wasm.exports;
const { SQLITE_STATIC } = capi;
const database = new oo1.DB(':memory:');
const pointer = database.pointer as number;
const running = new Map<number, { statement: PreparedStatement; changesBefore: number }>();
let lastHandle = 0;
capi.sqlite3_progress_handler(pointer, STEPS_BETWEEN_LOOKS, () => Atomics.load(cancelled, 0), 0);

function more(handle: number): Reply {
  const { statement, changesBefore } = running.get(handle) ?? {};
  const rows: SqlValue[][] = [];
  while (statement && rows.length < BATCH && statement.step()) {
    rows.push(statement.get([]).map((value) => (typeof value === 'bigint' ? String(value) : (value as SqlValue))));
  }
  const events: SqlEvent[] = rows.length > 0 ? [{ rows }] : [];
  if (rows.length === BATCH) return { events, handle };
  const affectedRows = Number(database.changes(true)) - (changesBefore ?? 0);
  const isInsert = affectedRows > 0 && /^\s*(insert|replace)/i.test(capi.sqlite3_sql(statement?.pointer ?? 0) ?? '');
  stop(handle);
  return {
    events: [
      ...events,
      { affectedRows, insertId: isInsert ? Number(capi.sqlite3_last_insert_rowid(pointer)) : 0, warnings: [] },
    ],
  };
}

function stop(handle: number): Reply {
  running.get(handle)?.statement.finalize();
  running.delete(handle);
  return { events: [] };
}

/** Calls SQLite directly, with all the rows' text in one piece of its memory. The package's `bind` is much slower. */
function runWith(statement: PreparedStatement, columns: SentPage['columns'], start: number, end: number): void {
  const handle = statement.pointer;
  let units = 0;
  for (const values of columns)
    for (let row = start; row < end; row++)
      if (typeof values[row] === 'string') units += (values[row] as string).length;
  const texts = wasm.alloc(1 + MOST_BYTES_PER_UNIT * units);
  const memory = Buffer.from(wasm.heap8u().buffer as ArrayBuffer);
  let at = texts;
  let length = 0;
  columns.forEach((values, column) => {
    for (let row = start; row < end; row++) {
      const value = values[row];
      const parameter = (row - start) * columns.length + column + 1;
      if (typeof value === 'number') bindNumber(handle, parameter, value);
      else if (typeof value !== 'string') bindNull(handle, parameter);
      else {
        if (row === start || value !== values[row - 1]) {
          at += length;
          length = memory.write(value, at, MOST_BYTES_PER_UNIT * value.length);
        }
        bindText(handle, parameter, at, length, SQLITE_STATIC);
      }
    }
  });
  step(handle);
  const code = reset(handle);
  wasm.dealloc(texts);
  database.checkRc(code);
}

function load({ before, row, after }: Template, { count, columns }: SentPage): void {
  for (const values of columns)
    for (let at = 1; at < count; at++) if (values[at] === undefined) values[at] = values[at - 1];
  for (let start = 0; start < count; ) {
    const size = Math.min(ROWS_PER_STATEMENT, count - start);
    const statement = database.prepare(`${before} VALUES ${new Array(size).fill(row).join()} ${after}`);
    try {
      for (; start + size <= count; start += size) runWith(statement, columns, start, start + size);
    } finally {
      statement.finalize();
    }
  }
}

function answer(request: Request): Reply {
  if (request.kind === 'define' || request.kind === 'load') {
    database.exec('PRAGMA query_only = 0');
    if (request.kind === 'define') database.exec(request.sql);
    else database.savepoint(() => load(request.template, request.page));
    return { events: [] };
  }
  if (request.kind !== 'start') return (request.kind === 'more' ? more : stop)(request.handle);
  database.exec(`PRAGMA query_only = ${Number(!request.mayWrite)}`);
  const statement = database.prepare(request.sql);
  running.set(++lastHandle, { statement, changesBefore: Number(database.changes(true)) });
  if (request.values.length > 0) statement.bind(request.values as SqlValue[]);
  const columns = (statement.columnCount > 0 ? statement.getColumnNames() : []).map((name, index) => {
    const type = declaredType(statement.pointer as number, index)?.toLowerCase() || undefined;
    const numeric = type === undefined ? undefined : /int|real|floa|doub|num|dec/.test(type);
    return { name, type, numeric, decimals: type?.includes('int') ? 0 : undefined };
  });
  const reply = more(lastHandle);
  return 'events' in reply && columns.length > 0 ? { ...reply, events: [{ columns }, ...reply.events] } : reply;
}

parentPort?.on('message', (request: Request) => {
  const opened = lastHandle;
  try {
    parentPort?.postMessage(answer(request));
  } catch (error) {
    const { resultCode = 1, message } = error as { resultCode?: number; message: string };
    stop('handle' in request ? request.handle : opened + 1);
    parentPort?.postMessage({
      code: resultCode,
      reason: message.replace(/^SQLITE_\w+: sqlite3 result code \d+: /, ''),
    } satisfies Reply);
  }
});
