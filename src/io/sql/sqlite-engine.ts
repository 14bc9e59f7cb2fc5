import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import {
  type Engine,
  quotedName,
  rowsOf,
  SqlError,
  type SqlEvent,
  type SqlValue,
  type StagedColumn,
  type StagedPage,
  type StagedValues,
  textOfValue,
} from '../../model/sql/engine.js';
import type { SqlType } from '../../model/tables/types/field-type.js';
import { TaskQueue } from '../../model/task-queue.js';
import type { Reply, Request, SentPage, Template } from './sqlite-worker.js';

const TYPES: Readonly<Record<SqlType, string>> = {
  text: 'TEXT',
  int: 'INTEGER',
  float: 'REAL',
  date: 'TEXT',
  time: 'TEXT',
};
/** SQLite has no SQLSTATE. These are the standard ones for its result codes: error, read-only, constraint. */
const STATES: Readonly<Record<number, string>> = { 1: '42000', 8: '25006', 19: '23000' };

/** The build puts the worker beside the program. Run from source, the built one is used. */
function workerFile(): URL {
  const beside = new URL('sqlite-worker.mjs', import.meta.url);
  return existsSync(beside) ? beside : new URL('../../../dist/sqlite-worker.mjs', import.meta.url);
}

function withoutRepeats({ count, columns }: StagedPage): SentPage {
  const sent = columns.map((values) =>
    values.map((value, at) => (at > 0 && Object.is(value, values[at - 1]) ? undefined : value)),
  );
  return { count, columns: sent };
}

async function* withIds(pages: StagedValues['pages']): AsyncGenerator<StagedPage> {
  let id = 0;
  for await (const { count, columns } of pages)
    yield { count, columns: [Array.from({ length: count }, () => ++id), ...columns] };
}

/** An embedded database in memory, for a library that is a file. */
export class SqliteEngine implements Engine {
  readonly dialect = 'sqlite';
  readonly allowsScripts = true;
  private readonly cancelled = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker = new Worker(workerFile(), { workerData: this.cancelled, execArgv: [] });
  private readonly queue = new TaskQueue();

  constructor() {
    this.worker.unref();
  }

  async *execute(
    sql: string,
    values: readonly SqlValue[],
    mayWrite: boolean,
    signal?: AbortSignal,
  ): AsyncGenerator<SqlEvent> {
    let handle: number | undefined;
    try {
      for (let request: Request = { kind: 'start', sql, values, mayWrite }; ; request = { kind: 'more', handle }) {
        const reply = await this.ask(request, sql, signal);
        handle = reply.handle;
        yield* reply.events;
        if (handle === undefined) return;
      }
    } finally {
      if (handle !== undefined) await this.ask({ kind: 'stop', handle }, sql);
    }
  }

  async stage(name: string, columns: readonly StagedColumn[], { names, pages }: StagedValues): Promise<void> {
    const table = quotedName(name);
    const declared = columns
      .filter(({ isDerived }) => !isDerived)
      .map((column) => `${quotedName(column.name)} ${TYPES[column.type]}`);
    await this.define(`DROP TABLE IF EXISTS ${table}; CREATE TABLE ${table} (${declared.join(', ')})`);
    // For NULL, SQLite gives the next id.
    const before = `INSERT INTO ${table} (${['_rowid_', ...names.map(quotedName)].join(', ')})`;
    await this.load({ before, row: `(NULL${', ?'.repeat(names.length)})`, after: '' }, pages);
  }

  /** In place, since a table cannot be dropped while a cursor reads it. */
  async fill(name: string, { names, pages }: StagedValues): Promise<void> {
    const table = quotedName(name);
    const assignments = names.map((column, index) => `${quotedName(column)} = _given.column${index + 2}`);
    const template = {
      before: `UPDATE ${table} SET ${assignments.join(', ')} FROM (`,
      row: `(?${', ?'.repeat(names.length)})`,
      after: `) AS _given WHERE ${table}._rowid_ = _given.column1`,
    };
    await this.load(template, withIds(pages));
  }

  /** SQLite hides no column from `*`, so the values have a table of their own. */
  async derive(
    _: string,
    { name, type }: StagedColumn,
    values: readonly SqlValue[],
  ): Promise<(alias: string) => string> {
    const table = quotedName(name);
    await this.define(`CREATE TEMP TABLE IF NOT EXISTS ${table} (value ${TYPES[type]}); DELETE FROM ${table}`);
    const template = { before: `INSERT INTO ${table}`, row: '(?)', after: '' };
    await this.ask(
      { kind: 'load', template, page: withoutRepeats({ count: values.length, columns: [values] }) },
      table,
    );
    return (alias) => `(SELECT value FROM ${table} WHERE _rowid_ = ${alias}._rowid_)`;
  }

  async isStaged(name: string): Promise<boolean> {
    const sql = 'SELECT 1 FROM sqlite_schema WHERE name = ?';
    return (await this.ask({ kind: 'start', sql, values: [name], mayWrite: false }, sql)).events.some(
      (event) => 'rows' in event,
    );
  }

  async unstage(name: string): Promise<void> {
    await this.define(`DROP TABLE IF EXISTS ${quotedName(name)}`);
  }

  async commit(): Promise<void> {
    await rowsOf(this, 'COMMIT');
  }

  escape(value: SqlValue): string {
    if (value === null || typeof value === 'number') return String(value).toUpperCase();
    return typeof value === 'string'
      ? `'${value.replaceAll("'", "''").replaceAll('\0', "'||char(0)||'")}'`
      : `X'${textOfValue(value).slice(2)}'`;
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }

  private async define(sql: string): Promise<void> {
    await this.ask({ kind: 'define', sql }, sql);
  }

  /** The next page is read while SQLite takes one. */
  private async load(template: Template, pages: StagedValues['pages']): Promise<void> {
    const iterator = pages[Symbol.asyncIterator]();
    for (let next = await iterator.next(); !next.done; ) {
      const loading = this.ask({ kind: 'load', template, page: withoutRepeats(next.value) }, template.before);
      // Yield, so that postMessage runs first.
      [, next] = await Promise.all([loading, setImmediate().then(() => iterator.next())]);
    }
  }

  private ask(request: Request, sql: string, signal?: AbortSignal): Promise<Extract<Reply, { events: unknown }>> {
    const cancel = (): number => Atomics.store(this.cancelled, 0, 1);
    return this.queue.run(async () => {
      signal?.throwIfAborted();
      signal?.addEventListener('abort', cancel);
      this.worker.ref();
      this.worker.postMessage(request);
      const [reply] = (await once(this.worker, 'message')) as [Reply];
      this.worker.unref();
      signal?.removeEventListener('abort', cancel);
      Atomics.store(this.cancelled, 0, 0);
      if ('events' in reply) return reply;
      signal?.throwIfAborted();
      throw new SqlError(reply.code, STATES[reply.code & 0xff] ?? 'HY000', reply.reason, sql);
    });
  }
}
