import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import mysql, { type Connection } from 'mysql2';
import { groupBy } from '../../model/multimap.js';
import { Refusal } from '../../model/refusal.js';
import { setsOnlyUserVariables } from '../../model/sql/effects.js';
import {
  type Engine,
  quotedName,
  SqlError,
  type SqlEvent,
  type SqlValue,
  type StagedColumn,
  type StagedValues,
  type ViewFaults,
} from '../../model/sql/engine.js';
import { splitStatements } from '../../model/sql/statements.js';
import type { SqlType } from '../../model/tables/types/field-type.js';
import { Liveness, socketOf } from '../mysql/liveness.js';
import { USUAL_SESSION, whenAdmitted } from '../mysql/login.js';
import type { Server } from '../mysql/server.js';
import { explainedServerError, isLost, LostConnection, NOT_ALLOWED, numberOf } from '../mysql/server-error.js';
import { inBatches } from '../mysql/server-tables.js';
import { checkViews, refreshViews } from '../mysql/server-views.js';
import { optionsForSql, type ServerSettings } from '../mysql/settings.js';
import { asStored, statementEvents } from './server-results.js';

const TYPES: Readonly<Record<SqlType, string>> = {
  text: 'LONGTEXT',
  int: 'BIGINT',
  float: 'DOUBLE',
  date: 'DATE',
  time: 'TIME',
};
/** InnoDB keeps a row within half a page, and a text of up to 40 bytes within the row. */
const WIDEST_INNODB_ROW = 8000;
/** A read-only transaction does not stop SET GLOBAL, KILL or a file being read or written, so only these are sent at all. */
const READING = [
  'select',
  'with',
  'show',
  'describe',
  'desc',
  'explain',
  'values',
  'table',
  'call',
  'use',
  'do',
  'help',
  'commit',
  'rollback',
];

function refuseUnlessReading(sql: string): void {
  const words = splitStatements(sql, 'mysql')[0]?.words ?? [];
  const isReading =
    READING.includes(words[0] ?? '') ||
    /^(begin( work)?|start transaction( read only)?)$/.test(words.join(' ')) ||
    /^\s*set autocommit = [01]\s*$/i.test(sql) ||
    setsOnlyUserVariables(sql);
  if (!isReading || ['outfile', 'dumpfile', 'load_file'].some((word) => words.includes(word)))
    throw new SqlError(1792, '25006', 'Cannot execute statement in a READ ONLY transaction', sql);
}

/** One connection, for a person's own SQL. If it is lost, the next statement makes a new one. */
export class ServerEngine implements Engine {
  readonly dialect = 'mysql';
  private connection?: Connection;
  private statement = '';
  private isReadOnly = false;
  private isBusy = false;
  private readonly stagings = new Map<string, string>();
  private readonly liveness: Liveness;
  private readonly untransacted = new Set<string>();
  readonly allowsScripts: boolean;

  /** `library` is read apart, since a read in the person's transaction may keep a lock that the save needs. */
  constructor(
    private settings: ServerSettings,
    private readonly library?: Server,
  ) {
    this.allowsScripts = settings.allowsScripts;
    this.liveness = new Liveness(settings, () => this.connection && socketOf(this.connection).destroy());
  }

  get tableWithoutRollback(): string | undefined {
    return [...this.untransacted].find((name) => this.stagings.has(name));
  }

  async *execute(
    sql: string,
    values: readonly SqlValue[],
    mayWrite: boolean,
    signal?: AbortSignal,
  ): AsyncGenerator<SqlEvent> {
    if (!mayWrite) refuseUnlessReading(sql);
    if (this.isBusy)
      throw new Refusal(
        'The connection is still streaming another result. Finish that, or use a cursor or another connection.',
      );
    this.isBusy = true;
    try {
      if (!mayWrite || this.isReadOnly) await this.own(`SET SESSION TRANSACTION READ ${mayWrite ? 'WRITE' : 'ONLY'}`);
      this.isReadOnly = !mayWrite;
      this.statement = sql;
      const { settings, liveness } = this;
      const warnings = (): Promise<[string, number, string][]> => this.own('SHOW WARNINGS');
      yield* statementEvents({ connection: await this.connected(), settings, liveness, warnings }, sql, values, signal);
    } catch (error) {
      signal?.throwIfAborted();
      const { errno, sqlState, sqlMessage } = error as { errno?: number; sqlState?: string; sqlMessage?: string };
      if (isLost(error)) this.drop();
      throw errno && sqlMessage && !isLost(error)
        ? new SqlError(errno, sqlState || 'HY000', sqlMessage, sql)
        : explainedServerError(error, this.settings.name);
    } finally {
      this.isBusy = false;
    }
  }

  async stage(name: string, columns: readonly StagedColumn[], { names, pages }: StagedValues): Promise<void> {
    if (this.isReadOnly) await this.own('SET SESSION TRANSACTION READ WRITE');
    await this.createCopy(name, columns);
    const insert = `INSERT INTO ${quotedName(name)} (_rowid_, ${names.map(quotedName).join(', ')}) VALUES `;
    const ask = (_: string, [batch]: readonly unknown[] = []): Promise<never[]> =>
      this.own(insert + (batch as SqlValue[][]).map((row) => `(${row.map(this.escape).join()})`).join());
    await this.own('CREATE TEMPORARY TABLE IF NOT EXISTS musiclib_staged (mark CHAR(36) PRIMARY KEY) ENGINE=InnoDB');
    let id = 0;
    for await (const page of pages) {
      const rows = Array.from({ length: page.count }, (_, row) => [++id, ...page.columns.map((values) => values[row])]);
      await inBatches(ask, '', rows);
    }
    // Written last, so that no rollback can keep it and undo any of the rows.
    this.stagings.set(name, randomUUID());
    await this.own(`INSERT INTO musiclib_staged VALUES ('${this.stagings.get(name)}')`);
  }

  async derive(table: string, { name }: StagedColumn, values: readonly SqlValue[]): Promise<(alias: string) => string> {
    const ids = Array.from(values, (_, index) => index + 1);
    for (const [value = null, group] of groupBy(ids, (id) => values[id - 1])) {
      const update = `UPDATE ${quotedName(table)} SET ${quotedName(name)} = ${this.escape(value)} WHERE _rowid_ IN`;
      await inBatches((_, [batch] = []) => this.own(`${update} (${batch})`), '', group);
    }
    return (alias) => `${alias}.${quotedName(name)}`;
  }

  async viewFaults(mayMend: boolean): Promise<ViewFaults> {
    const { library } = this;
    const faults = library ? await checkViews(library, true) : { stale: [], taken: [] };
    if (!library || !mayMend || faults.stale.length === 0) return faults;
    await refreshViews(library, faults.stale);
    return checkViews(library, true);
  }

  async isStaged(name: string): Promise<boolean> {
    if (!this.stagings.has(name))
      throw new Refusal(
        'The connection was lost, and with it the changes that were not saved. Run the statements again.',
      );
    return (
      (await this.own(`SELECT 1 FROM musiclib_staged WHERE mark = '${this.stagings.get(name)}' LIMIT 1`)).length > 0
    );
  }

  async unstage(name: string): Promise<void> {
    if (!this.stagings.delete(name)) return;
    if (this.isReadOnly) await this.own('SET SESSION TRANSACTION READ WRITE');
    await this.own(`DROP TEMPORARY TABLE IF EXISTS ${quotedName(name)}`);
  }

  async commit(): Promise<void> {
    if (!this.connection) throw new LostConnection(this.settings.name, 'it was lost before the commit');
    await this.own('COMMIT');
  }

  /** Text with a backslash or beyond ASCII goes as hex, which means the same in every SQL mode and character set. */
  readonly escape = (value: SqlValue): string => {
    if (typeof value !== 'string') return mysql.escape(value instanceof Uint8Array ? Buffer.from(value) : value);
    return /^[ -[\]-~]*$/.test(value)
      ? `'${value.replaceAll("'", "''")}'`
      : `_utf8mb4 X'${Buffer.from(value).toString('hex')}'`;
  };

  async changeUser(user: string, password: string | undefined, database: string | undefined): Promise<void> {
    const old = this.settings;
    await this.close();
    this.settings = { ...old, options: { ...old.options, user, password, database } };
    await this.connected().catch((error: unknown) => {
      this.settings = old;
      throw explainedServerError(error, old.name);
    });
  }

  async close(): Promise<void> {
    await this.connection
      ?.promise()
      .end()
      .catch(() => undefined);
    this.drop();
  }

  private async createCopy(name: string, columns: readonly StagedColumn[]): Promise<void> {
    const declared = columns.map((it) => `${quotedName(it.name)} ${TYPES[it.type]}${it.isDerived ? ' INVISIBLE' : ''}`);
    const isWide = columns.reduce((bytes, { type }) => bytes + (type === 'text' ? 41 : 8), 0) > WIDEST_INNODB_ROW;
    this.untransacted[isWide ? 'add' : 'delete'](name);
    // Without transactions, only the stricter mode refuses a bad value in a later row.
    if (isWide) await this.own("SET sql_mode = REPLACE(@@sql_mode, 'STRICT_TRANS_TABLES', 'STRICT_ALL_TABLES')");
    await this.own(
      `CREATE TEMPORARY TABLE ${quotedName(name)} (_rowid_ BIGINT AUTO_INCREMENT INVISIBLE PRIMARY KEY, ${declared})
        ENGINE=${isWide ? 'MyISAM' : 'InnoDB'} CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci`,
    ).catch((error: Error) => {
      if (!NOT_ALLOWED.includes(numberOf(error.cause))) throw error;
      throw new Refusal(
        `SQL needs a private copy of ${name}, which this account may not make. Ask for the right CREATE TEMPORARY TABLES.`,
      );
    });
  }

  private drop(): void {
    this.connection?.destroy();
    this.stagings.clear();
    this.connection = undefined;
    this.isReadOnly = false;
  }

  private async connected(): Promise<Connection> {
    if (this.connection) return this.connection;
    const options = optionsForSql(this.settings, () => this.statement);
    const charset = this.settings.charset ?? 'utf8mb4_general_ci';
    if (!Object.keys(mysql.Charsets).includes(charset.toUpperCase()))
      throw new Refusal(`The character set ${charset} is not known. Give one such as utf8mb4 or latin1.`);
    await this.liveness.requireAnswer();
    const connection = await whenAdmitted(async () => {
      const made = mysql.createConnection({
        ...options,
        charset,
        rowsAsArray: true,
        dateStrings: true,
        supportBigNumbers: true,
        jsonStrings: true,
        typeCast: asStored,
      });
      await once(made, 'connect');
      return made;
    });
    connection.on('error', () => this.connection === connection && this.drop());
    this.connection = connection;
    // A server may ignore the character set of the login. The name is one of the driver's list.
    const collation = /_/.test(charset) ? ` COLLATE ${charset}` : '';
    await this.own(`SET ${USUAL_SESSION}, NAMES ${charset.split('_')[0]}${collation}`);
    return connection;
  }

  private async own<T = never[]>(sql: string): Promise<T> {
    try {
      return (await this.liveness.watching((await this.connected()).promise().query(sql)))[0] as T;
    } catch (error) {
      if (isLost(error)) this.drop();
      throw explainedServerError(error, this.settings.name);
    }
  }
}
