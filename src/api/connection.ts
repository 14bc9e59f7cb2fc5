import manifest from '../../package.json' with { type: 'json' };
import { Refusal } from '../model/refusal.js';
import { quotedName, type SqlColumn, SqlError } from '../model/sql/engine.js';
import { distinctNames, gather } from '../model/sql/results.js';
import type { SqlSession } from '../model/sql/sql-session.js';
import { TaskQueue } from '../model/task-queue.js';
import type { Gate } from './gate.js';
import type { Connection, ConnectOptions, Cursor, Result, SqlRow, SqlValue } from './sql-types.js';

type Values = readonly SqlValue[];

const NEEDS_RIGHT = 1227;

function rowMaker(columns: readonly SqlColumn[]): (values: Values) => SqlRow {
  const names = distinctNames(columns);
  return (values) => Object.fromEntries(names.map((name, index) => [name, values[index] ?? null]));
}

async function cursorOn(run: (values?: Values) => Promise<Result[]>, first?: Values): Promise<Cursor> {
  let [result]: (Result | undefined)[] = await run(first);
  let position = 0;
  const open = (): Result => {
    if (!result) throw new Refusal('The cursor is closed. Reopen it first.');
    return result;
  };
  return {
    get columns() {
      return open().columns;
    },
    get length() {
      return open().rows.length;
    },
    get position() {
      return position;
    },
    get remaining() {
      return open().rows.length - position;
    },
    fetch(count = 1) {
      const rows = open().rows.slice(position, position + count);
      position += rows.length;
      return rows;
    },
    seek(wanted, from) {
      if (!(wanted >= 0 && wanted <= open().rows.length))
        throw new Refusal(`A position is from 0 to ${open().rows.length}. Give another.`);
      position = from === 'end' ? open().rows.length - wanted : wanted;
    },
    seekNearest(wanted) {
      const { length } = open().rows;
      if (Math.trunc(wanted) !== wanted) throw new Refusal('A position is a whole number. Give another.');
      position = wanted < 0 ? Math.max(0, length + wanted) : Math.min(length, wanted);
    },
    async reopen(values = first) {
      [result] = await run(values);
      position = 0;
    },
    close() {
      result = undefined;
    },
  };
}

/** `release` closes what was opened for this connection alone. */
export function connectionOn(
  sql: SqlSession,
  gate: Gate,
  { write: mayWrite = false, trace }: ConnectOptions,
  release?: () => Promise<void>,
): Connection {
  const { engine } = sql;
  const queue = new TaskQueue();
  const results = gate.async(
    (text: string, values?: Values, signal?: AbortSignal, mostRows?: number): Promise<Result[]> =>
      queue.run(async () => {
        const notices: string[] = [];
        const onNotice = (notice: string): number => notices.push(notice);
        const all = await gather(sql.run(text, values ?? [], { mayWrite, signal, trace, onNotice }), mostRows);
        return all.map((result) => ({
          ...result,
          rows: result.rows.map(rowMaker(result.columns)),
          warnings: result === all.at(-1) ? [...result.warnings, ...notices] : result.warnings,
        }));
      }),
  );
  const first = async (text: string, values?: Values): Promise<SqlRow | undefined> =>
    (await results(text, values, undefined, mayWrite ? undefined : 1)).find(({ rows }) => rows[0])?.rows[0];
  const requireServer = (): void => {
    if (engine.dialect !== 'mysql')
      throw new Refusal('Only a server has users, other databases, a status and autocommit.');
  };
  const isServer = engine.dialect === 'mysql';
  const listOf = async (text: string): Promise<string[][]> =>
    (await results(text)).flatMap(({ rows }) => rows.map((row) => Object.values(row).map(String)));
  const namesOf = async (text: string): Promise<string[]> => (await listOf(text)).map(([name = '']) => name);
  return {
    engine: engine.dialect,
    get isOpen() {
      return gate.isOpen;
    },
    get autocommit() {
      return sql.isAutocommitting;
    },
    run: (text, values, { signal } = {}) => results(text, values, signal),
    first,
    exists: async (text, values) => (await first(text, values)) !== undefined,
    stream: gate.stream(async function* (text, values = [], { signal } = {}) {
      await queue.idle();
      let rowOf = rowMaker([]);
      for await (const event of sql.run(text, values, { mayWrite, signal, trace })) {
        if ('columns' in event) rowOf = rowMaker(event.columns);
        else if ('rows' in event) yield* event.rows.map(rowOf);
      }
    }),
    cursor: (text, values) => cursorOn((again) => results(text, again), values),
    begin: async () => void (await results('BEGIN')),
    commit: async () => void (await results('COMMIT')),
    rollback: async () => void (await results('ROLLBACK')),
    escape: (value) => engine.escape(value),
    escapeName: quotedName,
    ping: gate.async(() =>
      queue
        .run(() => gather(engine.execute('SELECT 1', [], mayWrite)))
        .then(
          () => true,
          () => false,
        ),
    ),
    databases: () => namesOf(isServer ? 'SHOW DATABASES' : 'SELECT name FROM pragma_database_list'),
    database: async () => (await first(`SELECT ${isServer ? 'DATABASE()' : "'main'"} AS name`))?.name?.toString(),
    async tables(database) {
      if (!isServer)
        return namesOf(
          `SELECT name FROM ${quotedName(database ?? 'main')}.sqlite_schema WHERE type IN ('table', 'view') ORDER BY name`,
        );
      const names = await namesOf(`SHOW TABLES${database === undefined ? '' : ` FROM ${quotedName(database)}`}`);
      const unlisted = sql.staleTables.filter((name) => !names.includes(name));
      const isHome = unlisted.length > 0 && (database ?? (await namesOf('SELECT DATABASE()'))[0]) === sql.database;
      return isHome ? [...names, ...unlisted].sort() : names;
    },
    async columns(table, database) {
      const name = (database === undefined ? [table] : [database, table]).map(quotedName).join('.');
      return (await results(`SELECT * FROM ${name} LIMIT 0`))[0]?.columns ?? [];
    },
    async version() {
      const [server = ''] = await namesOf(isServer ? 'SELECT VERSION()' : 'SELECT sqlite_version()');
      return { server, client: `${manifest.name} ${manifest.version}` };
    },
    status: gate.async(async () => {
      requireServer();
      return Object.fromEntries(await listOf('SHOW GLOBAL STATUS'));
    }),
    setAutocommit: gate.async(async (isOn) => {
      requireServer();
      await results(`SET autocommit = ${Number(isOn)}`);
    }),
    useDatabase: gate.async(async (name) => {
      requireServer();
      await results(`USE ${quotedName(name)}`);
    }),
    changeUser: gate.async(async (user, password, database) => {
      requireServer();
      await queue.run(() => sql.changeUser(user, password, database));
    }),
    shutdown: gate.async(async () => {
      if (!isServer) throw new Refusal('A library in a file has no server to shut down. Close it instead.');
      if (!mayWrite)
        throw new Refusal('A read-only connection cannot shut the server down. Connect with { write: true }.');
      if (sql.isInTransaction)
        throw new Refusal('A shutdown would lose the open transaction. Commit or roll back first.');
      await results('SHUTDOWN').catch((error: unknown) => {
        if (error instanceof SqlError && error.code === NEEDS_RIGHT)
          error.message += '\nUse an account that has the right SHUTDOWN.';
        throw error;
      });
    }),
    close: () => gate.close(() => engine.close().finally(release)),
  };
}
