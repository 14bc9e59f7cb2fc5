import { save } from '../changes/save.js';
import { messageOf, Refusal } from '../refusal.js';
import type { Notice, Wording } from '../remedy.js';
import { worded } from '../remedy.js';
import type { ChangeSet } from '../store/change-set.js';
import type { Store } from '../store/store.js';
import { mentionsPassword, withoutSqlPasswords } from '../text/passwords.js';
import { counted } from '../text/wording.js';
import { Copies } from './copies.js';
import {
  autocommitSetBy,
  begins,
  commitsUnasked,
  isCommit,
  isRollback,
  isSetting,
  mayChangeOwnTables,
} from './effects.js';
import { type Engine, rowsOf, SqlError, type SqlEvent, type SqlOutcome, type SqlValue } from './engine.js';
import { type Statement, splitStatements } from './statements.js';

const NO_SUCH_TABLE = /^Error (?:1146 |\d+ \(SQLSTATE \w+\): no such table)/;
const CANNOT_REOPEN = 1137;
const NOT_KEPT: Notice = {
  message: 'This is not saved, and lasts only as long as this connection.',
  remedy: { setting: 'newTable' },
};
const NO_OUTCOME: SqlOutcome = { affectedRows: 0, insertId: 0, warnings: [] };

export interface RunOptions {
  readonly mayWrite: boolean;
  readonly signal?: AbortSignal;
  /** Saves what the statements did to library tables, for a caller who reports on that. */
  commit?(changeSet: ChangeSet): Promise<unknown>;
  /** Takes the change set that the script ends with, in place of `commit`. Call `release` once it is saved or not. */
  preview?(changeSet: ChangeSet): void;
  /** Is told of changes that came to nothing. */
  onNotice?(notice: string): void;
  trace?(statement: string, values: readonly SqlValue[]): void;
}

/**
 * SQL through either engine. Statements change copies of the library's tables, and the difference is saved. A server's
 * other tables are committed only after that save, which is the half that can be refused.
 */
export class SqlSession {
  /** Statements have been run since BEGIN, or with autocommit off, and are not yet committed. */
  isInTransaction = false;
  private autocommits = true;
  /** The server has a transaction open that the person does not know of. */
  private isHeld = false;
  /** After USE, or as another user, the library's names are left to the server. */
  private isElsewhere = false;
  private isOtherUser = false;
  private readonly copies?: Copies;

  /** There is no `store` on a server that holds no library. */
  constructor(
    readonly engine: Engine,
    private readonly store: Store | undefined,
    private readonly wording: Partial<Wording>,
    readonly database?: string,
  ) {
    this.copies = store && new Copies(engine, store, database);
  }

  get isAutocommitting(): boolean {
    return this.autocommits;
  }

  split(script: string): Statement[] {
    return splitStatements(script, this.engine.dialect);
  }

  /** Runs a script. Unless it leaves a transaction open, its changes are committed at its end, or dropped if it fails. */
  async *run(script: string, values: readonly SqlValue[], options: RunOptions): AsyncGenerator<SqlEvent> {
    await this.release(false);
    await this.store?.catchUp();
    let isSettled = false;
    try {
      isSettled = yield* this.runStatements(this.checked(script, values), [...values], options);
    } catch (error) {
      isSettled = true;
      if (!this.isInTransaction) await this.abandon();
      throw error;
    } finally {
      // Also when the reader stops early.
      if (!isSettled && !this.isInTransaction) await this.settle(options, true);
    }
  }

  /** Ends the server's half of a previewed change. */
  async release(isSaved: boolean): Promise<void> {
    if (!this.isHeld) return;
    this.isHeld = false;
    if (!isSaved) return void (await rowsOf(this.engine, 'ROLLBACK').catch(() => undefined));
    await this.engine.commit().catch((error: unknown) => {
      throw new Refusal(
        `The changes to the library are saved, but those to the database's other tables may not be. Look at them, and undo if they are missing. ${messageOf(error)}`,
      );
    });
  }

  async changeUser(user: string, password: string | undefined): Promise<void> {
    await this.copies?.drop();
    await this.engine.changeUser?.(user, password);
    this.isInTransaction = false;
    this.autocommits = true;
    this.isOtherUser = true;
    this.isElsewhere = false;
  }

  /** Undefined where the library's names mean something else. */
  private get reachable(): Copies | undefined {
    return this.isElsewhere || this.isOtherUser ? undefined : this.copies;
  }

  private checked(script: string, values: readonly SqlValue[]): Statement[] {
    const statements = this.split(script);
    const wanted = statements.reduce((sum, { parameters }) => sum + parameters, 0);
    if (statements.length === 0)
      throw new Refusal('There is no statement to run. Give one, such as: SELECT * FROM records');
    if (statements.length > 1 && !this.engine.allowsScripts)
      throw new Refusal('This connection takes one statement at a time. Send them apart.');
    if (wanted !== values.length)
      throw new Refusal(
        `The SQL has ${counted(wanted, 'question mark')} and ${counted(values.length, 'value')}. Give one value for each.`,
      );
    return statements;
  }

  /** Runs the statements in turn, handing out the values in order. Returns whether the last has left a preview. */
  private async *runStatements(
    statements: readonly Statement[],
    values: SqlValue[],
    options: RunOptions,
  ): AsyncGenerator<SqlEvent, boolean> {
    const { mayWrite } = options;
    const isServer = this.engine.dialect === 'mysql';
    let needsTransaction = false;
    for (const statement of mayWrite && isServer ? statements : [])
      needsTransaction ||= !!(await this.copies?.mayBeChangedBy(statement));
    for (const statement of statements) {
      if (mayChangeOwnTables(statement))
        throw new Refusal(
          "The musiclib_ tables are the library's own. Change records or the other library tables instead.",
        );
      const commits = isCommit(statement) || commitsUnasked(statement, this.engine.dialect);
      // Outside a transaction, what went before counts as committed already.
      const turns = begins(statement) || autocommitSetBy(statement) === false || (isServer && isRollback(statement));
      if (commits || (turns && !this.isInTransaction)) {
        const isLast = isCommit(statement) && statement === statements.at(-1);
        await this.settle(options, isLast);
        if (this.isHeld) {
          yield NO_OUTCOME;
          return true;
        }
      } else if (
        needsTransaction &&
        this.autocommits &&
        !this.isInTransaction &&
        !this.isHeld &&
        !isSetting(statement)
      ) {
        await rowsOf(this.engine, 'START TRANSACTION');
        this.isHeld = true;
      }
      if (commits && isServer) this.isInTransaction = false;
      else this.isInTransaction ||= !this.autocommits;
      await this.reachable?.prepareFor(statement, mayWrite, this.isInTransaction || this.isHeld);
      yield* this.execute(statement, values.splice(0, statement.parameters), options);
      await this.noteEffectOf(statement);
    }
    return false;
  }

  /** Saves the library's half, and then commits the server's. A refusal takes back both. */
  private async settle({ commit, preview, onNotice }: RunOptions, mayPreview: boolean): Promise<void> {
    const { copies, store } = this;
    const isServer = this.engine.dialect === 'mysql';
    if (!store || !copies) return;
    let changeSet: ChangeSet | undefined;
    try {
      changeSet = await copies.pending(onNotice);
      if (changeSet && mayPreview && preview) preview(changeSet);
      else if (changeSet) await (commit ? commit(changeSet) : save(store, () => changeSet));
    } catch (error) {
      await this.abandon();
      throw error;
    }
    if (changeSet && isServer) {
      this.isHeld = true;
      this.isInTransaction = false;
    }
    try {
      if (!(changeSet && mayPreview && preview)) await this.release(true);
    } finally {
      if (copies.hasWritten || isServer) await copies.drop();
    }
  }

  private async abandon(): Promise<void> {
    this.isHeld ||= this.isInTransaction;
    this.isInTransaction = false;
    await this.release(false);
    if (this.copies?.hasWritten || this.engine.dialect === 'mysql') await this.copies?.drop();
  }

  /** Adds to the engine's answer what only the library knows. */
  private async *execute(
    statement: Statement,
    values: readonly SqlValue[],
    { mayWrite, signal, trace }: RunOptions,
  ): AsyncGenerator<SqlEvent> {
    const { text, words } = statement;
    trace?.(withoutSqlPasswords(text), mentionsPassword(text) ? values.map(() => '…') : values);
    const isSqlite = this.engine.dialect === 'sqlite';
    // It would renumber the rows, and has nothing to gain in memory.
    if (isSqlite && mayWrite && words[0] === 'vacuum') return yield NO_OUTCOME;
    const isTemporary = isSqlite && /^create (table|view)$/.test(words.slice(0, 2).join(' '));
    const sent = this.reachable?.forEngine(statement, { text, values }) ?? { text, values };
    try {
      for await (const event of this.engine.execute(sent.text, sent.values, mayWrite, signal))
        yield isTemporary && 'warnings' in event ? { ...event, warnings: [worded(NOT_KEPT, this.wording)] } : event;
    } catch (error) {
      if (error instanceof SqlError && this.store && NO_SUCH_TABLE.test(error.message))
        error.message += `\nThe library's tables are: ${(await this.store.overview()).tables.map(({ name }) => name).join(', ')}.`;
      if (error instanceof SqlError && error.code === CANNOT_REOPEN)
        error.message +=
          '\nMySQL lets a writing statement name a library table only once. First put the subquery in a table of its own, with CREATE TEMPORARY TABLE … AS SELECT.';
      throw error;
    }
  }

  private async noteEffectOf(statement: Statement): Promise<void> {
    const { words, text } = statement;
    this.autocommits = autocommitSetBy(statement) ?? this.autocommits;
    if (isRollback(statement)) this.isHeld = false;
    if (isRollback(statement) || isCommit(statement))
      this.isInTransaction = words.includes('chain') && !words.includes('no');
    if (begins(statement)) this.isInTransaction = true;
    if (words[0] === 'use') this.isElsewhere = /^use\s+`?(.*?)`?$/is.exec(text)?.[1] !== this.database;
    if (isRollback(statement)) await this.copies?.drop();
    else if (words[0] === 'rollback') await this.copies?.dropUndone();
  }
}
