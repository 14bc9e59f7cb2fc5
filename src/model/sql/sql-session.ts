import { save } from '../changes/save.js';
import { messageOf, Refusal } from '../refusal.js';
import type { Notice, Wording } from '../remedy.js';
import { worded } from '../remedy.js';
import type { ChangeSet } from '../store/change-set.js';
import type { Store } from '../store/store.js';
import { mentionsPassword, withoutSqlPasswords } from '../text/passwords.js';
import { counted } from '../text/wording.js';
import { Copies, type Rewritten, staleViews } from './copies.js';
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
/** The next step after a server's error, by its number. */
const ADVICE: Readonly<Record<number, string>> = {
  1137: 'MySQL lets a statement that writes, or reads a derived field, name a library table only once. First put the subquery in a table of its own, with CREATE TEMPORARY TABLE … AS SELECT.',
  1267: 'Put COLLATE utf8mb4_general_ci after one of the two, and join with ON instead of USING.',
  1345: 'The plan of a query on a view needs the right SHOW VIEW. Ask whoever looks after the server for it.',
};
const NOT_KEPT: Notice = {
  message: 'This is not saved, and lasts only as long as this connection.',
  remedy: { setting: 'newTable' },
};
const NO_OUTCOME: SqlOutcome = { affectedRows: 0, insertId: 0, warnings: [] };

/** What is left of a script after a preview. */
export interface Remainder {
  readonly statements: readonly Statement[];
  readonly values: readonly SqlValue[];
}

export interface RunOptions {
  readonly mayWrite: boolean;
  readonly signal?: AbortSignal;
  /** Saves what the statements did to library tables, for a caller who reports on that. */
  commit?(changeSet: ChangeSet): Promise<unknown>;
  /** Takes the first change set in place of `commit`, and the run ends there. Call `release` once it is saved or not. */
  preview?(changeSet: ChangeSet, remainder: Remainder): void;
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
  async *run(
    script: string | readonly Statement[],
    values: readonly SqlValue[],
    options: RunOptions,
  ): AsyncGenerator<SqlEvent> {
    await this.release(false);
    await this.store?.catchUp();
    let isSettled = false;
    try {
      isSettled = yield* this.runStatements(this.checked(script, values), [...values], options);
    } catch (error) {
      isSettled = true;
      const wide = this.copies?.hasWritten && this.isInTransaction && this.engine.tableWithoutRollback;
      if (wide && error instanceof Refusal)
        error.message += `\nThe whole transaction is rolled back, since ${wide} has too many fields to take back a part.`;
      if (wide || !this.isInTransaction) await this.abandon();
      throw error;
    } finally {
      // Also when the reader stops early.
      if (!isSettled && !this.isInTransaction) await this.settle(options, { statements: [], values: [] });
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

  /** Library tables that the server's own lists leave out or show with other fields, as of the latest statement. */
  get staleTables(): readonly string[] {
    return this.copies?.views.stale ?? [];
  }

  async changeUser(user: string, password: string | undefined, database = this.database): Promise<void> {
    await this.copies?.drop();
    await this.engine.changeUser?.(user, password, database);
    this.isInTransaction = false;
    this.autocommits = true;
    this.isOtherUser = true;
    this.isElsewhere = database !== this.database;
  }

  /** Undefined where the library's names mean something else. */
  private get reachable(): Copies | undefined {
    return this.isElsewhere || this.isOtherUser ? undefined : this.copies;
  }

  private checked(script: string | readonly Statement[], values: readonly SqlValue[]): readonly Statement[] {
    const statements = typeof script === 'string' ? this.split(script) : script;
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

  /** Runs the statements in turn, handing out the values in order. Returns whether they have stopped at a preview. */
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
    for (const [index, statement] of statements.entries()) {
      if (mayChangeOwnTables(statement))
        throw new Refusal(
          "The musiclib_ tables are the library's own. Change records or the other library tables instead.",
        );
      if (statement.words[0] === 'rollback' && !isRollback(statement) && this.engine.tableWithoutRollback)
        throw new Refusal('This transaction cannot go back to a savepoint. Run its statements again without one.');
      const commits = isCommit(statement) || commitsUnasked(statement, this.engine.dialect);
      // Outside a transaction, what went before counts as committed already.
      const turns = begins(statement) || autocommitSetBy(statement) === false || (isServer && isRollback(statement));
      if (commits || (turns && !this.isInTransaction)) {
        // A plain COMMIT belongs to the preview. Any other statement waits for the answer.
        const isPlainCommit = isCommit(statement) && !statement.words.includes('chain');
        if (await this.settle(options, { statements: statements.slice(index + Number(isPlainCommit)), values })) {
          if (isPlainCommit) yield* isServer ? [NO_OUTCOME] : this.execute(statement, [], options);
          this.isInTransaction = false;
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
      if (this.reachable) await this.reachable.prepareFor(statement, mayWrite, this.isInTransaction || this.isHeld);
      else await this.refuseStaleViews(statement);
      yield* this.execute(statement, values.splice(0, statement.parameters), options);
      await this.noteEffectOf(statement);
    }
    return false;
  }

  /** Where no copy can stand in for them. */
  private async refuseStaleViews(statement: Statement): Promise<void> {
    const stale = (await this.copies?.checkViews(statement)) ?? [];
    if (stale.length > 0 && (!this.isElsewhere || statement.words.includes(this.database?.toLowerCase() ?? '')))
      throw new Refusal(staleViews(stale));
  }

  /** Saves the library's half, and then commits the server's. A refusal takes back both. True where a preview waits. */
  private async settle({ commit, preview, onNotice }: RunOptions, remainder: Remainder): Promise<boolean> {
    const { copies, store } = this;
    const isServer = this.engine.dialect === 'mysql';
    if (!store || !copies) return false;
    let changeSet: ChangeSet | undefined;
    try {
      changeSet = await copies.pending(onNotice);
      if (changeSet && preview) preview(changeSet, remainder);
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
      if (!(changeSet && preview)) await this.release(true);
    } finally {
      if (copies.hasWritten || isServer) await copies.drop();
    }
    return !!(changeSet && preview);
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
    // Even a statement that names none of them may list the tables, or reach a view through another.
    const notes = [
      ...(isTemporary ? [worded(NOT_KEPT, this.wording)] : []),
      ...(this.staleTables.length > 0 ? [`Warning: ${staleViews(this.staleTables)}`] : []),
    ];
    let sent: Rewritten = this.reachable?.forEngine(statement, { text, values }) ?? { text, values };
    const asWritten = (name: string): string =>
      [...(sent.originals ?? [])].reduceRight((result, [ours, theirs]) => result.replaceAll(ours, theirs), name);
    for (let hasAnswered = false; ; ) {
      try {
        for await (const event of this.engine.execute(sent.text, sent.values, mayWrite, signal)) {
          hasAnswered = true;
          if ('columns' in event) yield { columns: event.columns.map((it) => ({ ...it, name: asWritten(it.name) })) };
          else yield 'warnings' in event ? { ...event, warnings: [...event.warnings, ...notes] } : event;
        }
        return;
      } catch (error) {
        if (!(error instanceof SqlError)) throw error;
        const mended = !hasAnswered && (await this.reachable?.mended(sent, error, !mayWrite && this.isInTransaction));
        if (!mended) throw await this.advised(error);
        sent = mended;
      }
    }
  }

  private async advised(error: SqlError): Promise<SqlError> {
    if (this.store && NO_SUCH_TABLE.test(error.message))
      error.message += `\nThe library's tables are: ${(await this.store.overview()).tables.map(({ name }) => name).join(', ')}.`;
    if (this.engine.dialect === 'mysql' && ADVICE[error.code]) error.message += `\n${ADVICE[error.code]}`;
    return error;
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
