import { setTimeout as sleep } from 'node:timers/promises';
import { createPool, type Pool } from 'mysql2/promise';
import { Refusal } from '../../model/refusal.js';
import type { SaveOptions } from '../../model/store/store.js';
import { Liveness, socketOf } from './liveness.js';
import { killQuery, USUAL_SESSION, whenAdmitted } from './login.js';
import { DEADLOCK, explainedServerError, isLost, LOCK_TIMEOUT, numberOf, UNKNOWN_VARIABLE } from './server-error.js';
import type { ServerSettings } from './settings.js';

/** Runs one of the library's own statements. Rows come as lists of values. */
export type RunSql = <Values extends unknown[] = unknown[]>(
  sql: string,
  values?: readonly unknown[],
) => Promise<Values[]>;

const PATIENCE_MS = 15_000;
const QUIET_MS = 300;
/** All that the library's statements rely on, whatever the server's defaults. Strict, so that nothing is cut short. */
const SESSION = [
  `SET ${USUAL_SESSION}, sql_mode = 'STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION', sql_safe_updates = 0, sql_big_selects = 1,
    innodb_lock_wait_timeout = 1, max_sort_length = 2048, sort_buffer_size = 8388608, NAMES utf8mb4 COLLATE utf8mb4_bin`,
  'SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ',
];
/** Not every server has these. On Galera, the first makes a read wait until this node has the other nodes' commits. */
const WHERE_KNOWN = ['wsrep_sync_wait = 1', 'max_statement_time = 0', 'max_execution_time = 0'];

/** A few connections to one server, made again as they are lost. */
export class Server {
  private readonly pool: Pool;
  private readonly prepared = new WeakSet<object>();
  private readonly connections = new Set<object>();
  private readonly liveness: Liveness;

  constructor(
    readonly settings: ServerSettings,
    private readonly patience = PATIENCE_MS,
  ) {
    this.pool = createPool({
      ...settings.options,
      connectionLimit: 6,
      rowsAsArray: true,
      enableKeepAlive: true,
      keepAliveInitialDelay: 5000,
    });
    this.pool.on('connection', (connection) => {
      this.connections.add(connection);
      socketOf(connection).once('close', () => this.connections.delete(connection));
    });
    this.liveness = new Liveness(settings, () => {
      for (const connection of this.connections) socketOf(connection).destroy();
    });
  }

  /** One statement. An idle connection may have been closed meanwhile, so a lost one is tried once more. */
  async read<Values extends unknown[]>(
    sql: string,
    values?: readonly unknown[],
    signal?: AbortSignal,
  ): Promise<Values[]> {
    const once = (): Promise<Values[]> => this.using((runSql) => runSql<Values>(sql, values), signal);
    return once()
      .catch((error: unknown) => (isLost(error) && !this.liveness.isStalled ? once() : Promise.reject(error)))
      .catch(this.explain);
  }

  /** Several statements that all see one moment. */
  readAtOnce<T>(work: (runSql: RunSql) => Promise<T>): Promise<T> {
    return this.using(async (runSql) => {
      await runSql('SET TRANSACTION ISOLATION LEVEL REPEATABLE READ');
      await runSql('START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY');
      const result = await work(runSql);
      await runSql('COMMIT');
      return result;
    }).catch(this.explain);
  }

  /**
   * One transaction, run again after a deadlock, a wait for another writer, or a lost connection. `work` must be able to
   * tell that an earlier try was committed. `onDoubt` is called when a commit's answer is lost.
   */
  async write<T>(
    work: (runSql: RunSql) => Promise<T>,
    { signal, onWait }: SaveOptions = {},
    onDoubt?: () => void,
  ): Promise<T> {
    const began = performance.now();
    let isInDoubt = false;
    for (;;) {
      try {
        return await this.using(async (runSql) => {
          await runSql('START TRANSACTION');
          const result = await work(runSql);
          if (!isInDoubt) signal?.throwIfAborted();
          await runSql('COMMIT').catch((error: unknown) => {
            isInDoubt ||= isLost(error);
            if (isInDoubt) onDoubt?.();
            throw error;
          });
          return result;
        });
      } catch (error) {
        if (!isLost(error) && ![DEADLOCK, LOCK_TIMEOUT].includes(numberOf(error))) return this.explain(error);
        const waited = performance.now() - began;
        if (waited >= this.patience || (signal?.aborted && isInDoubt)) throw this.gaveUp(error, isInDoubt);
        if (waited >= QUIET_MS) onWait?.(waited, isLost(error) ? 'the server' : undefined);
        await sleep(isLost(error) ? 200 : Math.random() * 30, undefined, { signal: isInDoubt ? undefined : signal });
      }
    }
  }

  /** For changes to views, which would otherwise wait as long as any transaction that has read one stays open. */
  define<T>(work: (runSql: RunSql) => Promise<T>): Promise<T> {
    return this.using(async (runSql) => {
      await runSql('SET lock_wait_timeout = 3');
      return work(runSql).finally(() => runSql('SET lock_wait_timeout = DEFAULT'));
    }).catch(this.explain);
  }

  close(): Promise<void> {
    return this.liveness.watching(this.pool.end()).catch(() => undefined);
  }

  private readonly explain = (error: unknown): never => {
    throw explainedServerError(error, this.settings.name);
  };

  private gaveUp(error: unknown, isInDoubt: boolean): Refusal {
    const { name } = this.settings;
    if (isInDoubt)
      return new Refusal(
        `The connection to ${name} was lost just as the change was saved, so it may or may not be there. Save again on this screen, which never makes it twice, or look at the history.`,
      );
    return new Refusal(
      isLost(error)
        ? `There is no connection to ${name}, so nothing was saved. Try again when the server is back.`
        : `Someone else is still saving in ${name}, so nothing was saved. Try again in a moment.`,
    );
  }

  private async prepare(connection: object, runSql: RunSql): Promise<void> {
    if (this.prepared.has(connection)) return;
    for (const sql of SESSION) await runSql(sql);
    for (const setting of WHERE_KNOWN)
      await runSql(`SET SESSION ${setting}`).catch(
        (error: unknown) => numberOf(error) === UNKNOWN_VARIABLE || Promise.reject(error),
      );
    this.prepared.add(connection);
  }

  private async using<T>(work: (runSql: RunSql) => Promise<T>, signal?: AbortSignal): Promise<T> {
    signal?.throwIfAborted();
    await this.liveness.requireAnswer();
    const connection = await whenAdmitted(() => this.liveness.watching(this.pool.getConnection()), signal);
    const stop = (): void => void killQuery(this.settings, connection.threadId);
    signal?.addEventListener('abort', stop);
    const runSql: RunSql = async (sql, values) =>
      (await this.liveness.watching(connection.query(sql, values as unknown[])))[0] as never;
    let isReusable = true;
    try {
      await this.prepare(connection.connection, runSql);
      const result = await work(runSql);
      signal?.throwIfAborted();
      return result;
    } catch (error) {
      // After a cancellation the kill may still be on its way, and would hit the connection's next statement.
      isReusable =
        !isLost(error) &&
        !signal?.aborted &&
        (await runSql('ROLLBACK').then(
          () => true,
          () => false,
        ));
      signal?.throwIfAborted();
      throw error;
    } finally {
      signal?.removeEventListener('abort', stop);
      if (isReusable) connection.release();
      else connection.destroy();
    }
  }
}
