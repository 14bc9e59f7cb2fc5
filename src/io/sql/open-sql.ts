import type { Wording } from '../../model/remedy.js';
import { type Engine, rowsOf, SqlError } from '../../model/sql/engine.js';
import { SqlSession } from '../../model/sql/sql-session.js';
import type { ServerOptions } from '../mysql/login.js';
import type { ServerStore } from '../mysql/server-store.js';
import type { ServerSettings } from '../mysql/settings.js';
import type { Backend } from '../store/backend.js';

/** There is no such table, or the account may not read it. */
const UNSEEN = [1146, 1142];

/** SQLite takes a moment to start, which it can do while a file is read. */
export async function startSqlite(): Promise<Engine> {
  return new (await import('./sqlite-engine.js')).SqliteEngine();
}

/** SQL on a library: on its server, or for any other in an embedded SQLite. */
export async function openSql(store: Backend, wording: Partial<Wording>, sqlite?: Engine): Promise<SqlSession> {
  const { server } = store as Partial<ServerStore>;
  const engine = server
    ? new (await import('./server-engine.js')).ServerEngine(server.settings, server)
    : (sqlite ?? (await startSqlite()));
  return new SqlSession(engine, store, wording, server?.settings.options.database);
}

/** Whether a server's address leads to no library that this account can see. */
async function lacksLibrary(settings: ServerSettings): Promise<boolean> {
  if (!settings.options.database) return true;
  const engine = new (await import('./server-engine.js')).ServerEngine(settings);
  try {
    return (await rowsOf(engine, 'SELECT 1 FROM musiclib_library')).length === 0;
  } catch (error) {
    if (error instanceof SqlError && UNSEEN.includes(error.code)) return true;
    throw error;
  } finally {
    await engine.close();
  }
}

/** SQL on a server that holds no library. Undefined where it holds one. */
export async function openSqlWithoutLibrary(
  address: string,
  wording: Partial<Wording>,
  options?: ServerOptions,
): Promise<SqlSession | undefined> {
  const settings = await (await import('../mysql/login.js')).loggedIn(address, options);
  if (!(await lacksLibrary(settings))) return undefined;
  const engine = new (await import('./server-engine.js')).ServerEngine(settings);
  return new SqlSession(engine, undefined, wording, settings.options.database);
}
