import mysql, { type Connection, type FieldPacket, type ResultSetHeader, type TypeCastField } from 'mysql2';
import type { SqlColumn, SqlEvent, SqlValue } from '../../model/sql/engine.js';
import type { Liveness } from '../mysql/liveness.js';
import { killQuery } from '../mysql/login.js';
import type { ServerSettings } from '../mysql/settings.js';

const NOT_NULL = 1;
const PRIMARY_KEY = 2;
const NUMERIC = /^(tiny|short|long|longlong|int24|float|double|(new)?decimal|year)$/;
/** In place of a number of decimals. */
const FLOATING = 31;
const BATCH = 500;

function columnOf({ name, orgTable, columnType, columnLength, flags, decimals }: FieldPacket): SqlColumn {
  const type = (mysql.Types as unknown as Record<number, string>)[columnType ?? -1]?.toLowerCase();
  return {
    name,
    type,
    table: orgTable || undefined,
    length: columnLength,
    key: !!(Number(flags) & PRIMARY_KEY),
    nullable: !(Number(flags) & NOT_NULL),
    numeric: NUMERIC.test(type ?? ''),
    decimals: NUMERIC.test(type ?? '') && decimals < FLOATING ? decimals : undefined,
  };
}

/** The driver makes objects of shapes and vectors, and gives a bound statement's FLOAT digits that it never had. */
export function asStored(field: TypeCastField, parsed: () => unknown): unknown {
  if (field.type === 'GEOMETRY' || field.type === 'VECTOR') return field.buffer();
  const value = parsed();
  if (field.type !== 'FLOAT' || typeof value !== 'number') return value;
  const shorter = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
  return shorter.find((each) => Math.fround(each) === value) ?? value;
}

interface Link {
  readonly connection: Connection;
  readonly settings: ServerSettings;
  readonly liveness: Liveness;
  /** Each is a level, a code and a text. */
  warnings(): Promise<[string, number, string][]>;
}

/** The socket is paused while the reader is behind, so that only a batch or two are ever in memory. */
export async function* statementEvents(
  { connection, settings, liveness, warnings: readWarnings }: Link,
  sql: string,
  values: readonly SqlValue[],
  signal?: AbortSignal,
): AsyncGenerator<SqlEvent> {
  const waiting: SqlEvent[] = [];
  let rows: SqlValue[][] = [];
  let header: Partial<ResultSetHeader> = {};
  let failure: unknown;
  let isOver: boolean = false;
  let isWanted: boolean = true;
  let wake = (): void => undefined;
  const flush = (): void => {
    if (rows.length > 0 && isWanted) waiting.push({ rows });
    rows = [];
    if (waiting.length > 1 && isWanted) connection.pause();
    wake();
  };
  const end = (error?: unknown): void => {
    failure = failure ?? error;
    isOver = true;
    flush();
  };
  const bound = values.map((value) => (value instanceof Uint8Array ? Buffer.from(value) : value));
  const query = bound.length > 0 ? connection.execute(sql, bound) : connection.query(sql);
  query.on('fields', (fields: FieldPacket[] | undefined) => {
    flush();
    if (fields) waiting.push({ columns: fields.map(columnOf) });
  });
  query.on('result', (row: SqlValue[] | ResultSetHeader) => {
    if (!Array.isArray(row)) header = row;
    else if (rows.push(row) === BATCH) flush();
  });
  query.on('error', end).on('end', () => end());
  connection.once('error', end).once('end', () => isOver || end(new Error('closed state')));
  let killing: Promise<void> | undefined;
  const stop = (): void => {
    isWanted = false;
    if (!isOver) killing ??= killQuery(settings, connection.threadId);
    connection.resume();
  };
  const nextTurn = (): Promise<void> =>
    liveness
      .watching(
        new Promise<void>((resolve) => {
          wake = resolve;
          connection.resume();
        }),
      )
      .catch(end);
  signal?.addEventListener('abort', stop);
  try {
    while (!isOver || waiting.length > 0) {
      signal?.throwIfAborted();
      if (waiting.length > 0) yield waiting.shift() as SqlEvent;
      else await nextTurn();
    }
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
    while (!isOver) await nextTurn();
    if (!liveness.isStalled) await killing;
    connection.off('error', end).removeAllListeners('end');
  }
  signal?.throwIfAborted();
  if (failure) throw failure;
  // A result set's count of warnings is not passed on, so they are asked for after any statement that may have some.
  const mayWarn = header.warningStatus || (header.warningStatus === undefined && /^\s*(select|with)/i.test(sql));
  const warnings = mayWarn ? await readWarnings() : [];
  yield {
    affectedRows: header.affectedRows ?? 0,
    insertId: Number(header.insertId ?? 0),
    ...(header.info && { info: header.info }),
    warnings: warnings.map(([level, code, text]) => `${level} ${code}: ${text}`),
  };
}
