import { save } from '../changes/save.js';
import { Refusal } from '../refusal.js';
import type { Notice, Wording } from '../remedy.js';
import { worded } from '../remedy.js';
import type { Change, ChangeSet } from '../store/change-set.js';
import type { Store } from '../store/store.js';
import { requireWritable } from '../store/store.js';
import { counted } from '../text/wording.js';
import type { BoundStatement } from './assigned-values.js';
import { type Engine, SqlError, type SqlEvent, type SqlValue } from './engine.js';
import { StagedTable } from './staging.js';
import { type Statement, splitStatements } from './statements.js';

const CHANGES_ROWS = ['insert', 'update', 'delete', 'replace', 'truncate', 'load'];
const NO_SUCH_TABLE = /^Error (?:1146 |\d+ \(SQLSTATE \w+\): no such table)/;
const NOT_KEPT: Notice = {
  message: 'This is not saved, and lasts only as long as this connection.',
  remedy: { setting: 'newTable' },
};
const BEFORE_TABLE = ['into', 'ignore', 'low_priority', 'high_priority', 'delayed'];
const CHANGES_TABLES = ['drop', 'alter', 'rename'];

export interface RunOptions {
  readonly mayWrite: boolean;
  readonly signal?: AbortSignal;
  /** Takes what the statements did to library tables, to report or to preview its saving. By default it is saved. */
  commit?(changeSet: ChangeSet): Promise<unknown>;
}

/** SQL on one library, through either engine. Statements change copies of its tables, and the difference is saved. */
export class SqlSession {
  /** Statements have been run since BEGIN, or with autocommit off, and are not yet committed. */
  isInTransaction = false;
  private autocommits = true;
  private readonly staged = new Map<string, StagedTable>();
  private stagedAt?: number;
  /** A statement may have changed a staged table. */
  private hasWritten = false;
  /** After USE, or as another user, the library's names are left to the server. */
  private isElsewhere = false;
  private isOtherUser = false;

  /** `database` is the library's, on a server. */
  constructor(
    readonly engine: Engine,
    private readonly store: Store,
    private readonly wording: Partial<Wording>,
    readonly database?: string,
  ) {}

  get isAutocommitting(): boolean {
    return this.autocommits;
  }

  split(script: string): Statement[] {
    return splitStatements(script, this.engine.dialect);
  }

  /** Runs a script. Unless it leaves a transaction open, its changes are committed at its end, or dropped if it fails. */
  async *run(
    script: string,
    values: readonly SqlValue[],
    { mayWrite, signal, commit }: RunOptions,
  ): AsyncGenerator<SqlEvent> {
    await this.store.catchUp();
    let hasFailed = false;
    try {
      yield* this.runStatements(script, values, mayWrite, signal);
    } catch (error) {
      hasFailed = true;
      throw error;
    } finally {
      // Also when the reader stops early.
      if (!this.isInTransaction) {
        try {
          const changeSet = hasFailed ? undefined : await this.pending(script);
          if (changeSet) await (commit ? commit(changeSet) : save(this.store, () => changeSet));
        } finally {
          if (this.hasWritten || this.engine.dialect === 'mysql') await this.unstageAll();
        }
      }
    }
  }

  /** Runs the statements in turn, handing out the values in order. */
  private async *runStatements(
    script: string,
    values: readonly SqlValue[],
    mayWrite: boolean,
    signal?: AbortSignal,
  ): AsyncGenerator<SqlEvent> {
    const statements = this.split(script);
    const wanted = statements.reduce((sum, { parameters }) => sum + parameters, 0);
    if (statements.length === 0)
      throw new Refusal('There is no statement to run. Give one, such as: SELECT * FROM records');
    if (wanted !== values.length)
      throw new Refusal(
        `The SQL has ${counted(wanted, 'question mark')} and ${counted(values.length, 'value')}. Give one value for each.`,
      );
    const left = [...values];
    for (const statement of statements) {
      await this.prepareFor(statement, mayWrite);
      this.isInTransaction ||= !this.autocommits;
      yield* this.execute(statement, left.splice(0, statement.parameters), mayWrite, signal);
      await this.noteEffectOf(statement);
    }
  }

  /** What the statements so far have done to library tables, as one change set. */
  private async pending(summary: string): Promise<ChangeSet | undefined> {
    const { store, engine } = this;
    if (!this.hasWritten) return undefined;
    await this.dropUndoneCopies();
    let changes: Change[] = [];
    for (const staged of this.staged.values()) changes = changes.concat(await staged.changes(engine, store));
    const text = `Changed ${counted(changes.length, 'record')} by SQL: ${summary.replace(/\s+/g, ' ').trim().slice(0, 200)}`;
    return changes.length > 0 ? { action: 'sql', summary: text, changes } : undefined;
  }

  async changeUser(user: string, password: string | undefined): Promise<void> {
    await this.unstageAll();
    await this.engine.changeUser?.(user, password);
    this.isInTransaction = false;
    this.autocommits = true;
    this.isOtherUser = true;
    this.isElsewhere = false;
  }

  /** Adds to the engine's answer what only the library knows. */
  private async *execute(
    { text, words }: Statement,
    values: readonly SqlValue[],
    mayWrite: boolean,
    signal?: AbortSignal,
  ): AsyncGenerator<SqlEvent> {
    const isTemporary = this.engine.dialect === 'sqlite' && /^create (table|view)$/.test(words.slice(0, 2).join(' '));
    const sent = this.forServer({ text, values }, words);
    try {
      for await (const event of this.engine.execute(sent.text, sent.values, mayWrite, signal))
        yield isTemporary && 'warnings' in event ? { ...event, warnings: [worded(NOT_KEPT, this.wording)] } : event;
    } catch (error) {
      if (error instanceof SqlError && NO_SUCH_TABLE.test(error.message))
        error.message += `\nThe library's tables are: ${(await this.store.overview()).tables.map(({ name }) => name).join(', ')}.`;
      throw error;
    }
  }

  /** SQLite's columns hold any value, and need no help. The written table is the first that the statement names. */
  private forServer(statement: BoundStatement, words: readonly string[]): BoundStatement {
    if (this.engine.dialect !== 'mysql' || this.isElsewhere || !CHANGES_ROWS.includes(words[0] ?? '')) return statement;
    const target = words.slice(1).find((word) => !BEFORE_TABLE.includes(word) && word !== this.database?.toLowerCase());
    const staged = [...this.staged.values()].find(({ table }) => table.name.toLowerCase() === target);
    return staged?.withNumbers(statement) ?? statement;
  }

  private async unstageAll(): Promise<void> {
    const names = [...this.staged.keys()];
    this.staged.clear();
    this.hasWritten = false;
    for (const name of names) await this.engine.unstage(name);
  }

  private async noteEffectOf({ words: [verb, ...others], text }: Statement): Promise<void> {
    const autocommit = /^set\s+(?:session\s+|@@)?autocommit\s*=\s*(\w+)/i.exec(text)?.[1];
    if (autocommit) this.autocommits = !/^(0|off|false)$/i.test(autocommit);
    const isRollback = verb === 'rollback' && !others.includes('to');
    if (autocommit || isRollback || verb === 'commit' || verb === 'end') this.isInTransaction = false;
    if (verb === 'start' || (verb === 'begin' && others[0] !== 'not')) this.isInTransaction = true;
    if (verb === 'use') this.isElsewhere = /^use\s+`?(.*?)`?$/is.exec(text)?.[1] !== this.database;
    if (verb === 'rollback') await this.dropUndoneCopies();
  }

  /** A copy made inside a transaction loses its rows when that is rolled back, which must never read as their deletion. */
  private async dropUndoneCopies(): Promise<void> {
    for (const name of [...this.staged.keys()]) {
      if (await this.engine.isStaged(name)) continue;
      this.staged.delete(name);
      await this.engine.unstage(name);
    }
  }

  /** SQLite needs a copy of each table that a statement names. A server has views, and needs one only to write. */
  private async prepareFor({ words }: Statement, mayWrite: boolean): Promise<void> {
    const { store, engine } = this;
    const [verb = ''] = words;
    const writes =
      mayWrite &&
      (CHANGES_ROWS.includes(verb) || (verb === 'with' && words.some((word) => CHANGES_ROWS.includes(word))));
    if ((writes || CHANGES_TABLES.includes(verb)) && words.some((word) => word.startsWith('musiclib_'))) {
      throw new Refusal(
        "The musiclib_ tables are the library's own. Change records or the other library tables instead.",
      );
    }
    if (this.isElsewhere || this.isOtherUser) return;
    const { tables, lastChange, readOnly } = await store.overview();
    const mentioned = tables.filter(({ name }) => words.includes(name.toLowerCase()));
    const named = writes || CHANGES_TABLES.includes(verb) ? await engine.libraryTablesAmong(mentioned) : mentioned;
    if (named.length > 0 && mayWrite && CHANGES_TABLES.includes(verb))
      throw new Refusal("SQL changes a library table's rows, not its fields.", { remedy: { setting: 'fields' } });
    if (named.length > 0 && writes) requireWritable({ readOnly });
    if (!this.hasWritten && this.stagedAt !== lastChange) await this.unstageAll();
    this.stagedAt = lastChange;
    const asksForSchema = words.some((word) => /^(sqlite_|pragma)/.test(word));
    const needed = engine.dialect === 'mysql' ? (writes ? named : []) : asksForSchema ? tables : named;
    for (const table of needed) {
      if (!this.staged.has(table.name)) this.staged.set(table.name, await StagedTable.stage(engine, store, table));
    }
    this.hasWritten ||= writes && this.staged.size > 0;
  }
}
