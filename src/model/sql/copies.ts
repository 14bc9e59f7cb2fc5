import { Refusal } from '../refusal.js';
import type { Change, ChangeSet } from '../store/change-set.js';
import type { Store } from '../store/store.js';
import { requireWritable } from '../store/store.js';
import type { Field, Table } from '../tables/table.js';
import { withoutSqlPasswords } from '../text/passwords.js';
import { counted } from '../text/wording.js';
import type { BoundStatement } from './assigned-values.js';
import { changesRows, changesTables, ownWords, readsWithLocks, targetOf } from './effects.js';
import type { Engine } from './engine.js';
import { fieldsReadBy, isQuery } from './named-columns.js';
import { StagedTable } from './staging.js';
import type { Statement } from './statements.js';

const LONGEST_SUMMARY = 200;
const NOT_RESPELLED =
  'A composer that differs only in spelling keeps the one that the catalog has. To respell it, merge the names.';

function mentionedIn({ words }: Statement, tables: readonly Table[]): Table[] {
  return tables.filter(({ name }) => words.includes(name.toLowerCase()));
}

/** The library's tables as one connection has copied them, and what its statements have done to those copies. */
export class Copies {
  private readonly staged = new Map<string, StagedTable>();
  private stagedAt?: unknown;
  /** While it holds, a copy gets only the columns that are read. Any other statement has every copy filled, for good. */
  private hasOnlyQueried = true;
  /** A statement may have changed a copy. */
  hasWritten = false;
  /** The statements that wrote to a copy. Others may hold what is not for the history, such as a password. */
  private writers = '';

  /** `database` is the library's, on a server. */
  constructor(
    private readonly engine: Engine,
    private readonly store: Store,
    private readonly database?: string,
  ) {}

  async mayBeChangedBy(statement: Statement): Promise<boolean> {
    return changesRows(statement) && mentionedIn(statement, (await this.store.overview()).tables).length > 0;
  }

  /** SQLite needs a copy of each table that a statement names. A server has views, and needs one only to write. */
  async prepareFor(statement: Statement, mayWrite: boolean, isInTransaction: boolean): Promise<void> {
    const { store, engine } = this;
    const { words } = statement;
    const writes = mayWrite && changesRows(statement);
    const { tables, readOnly } = await store.overview();
    const mentioned = mentionedIn(statement, tables);
    // In a transaction, such a read of a view would keep locks that the save needs.
    const needsCopies = writes || (mayWrite && isInTransaction && readsWithLocks(statement));
    const named = needsCopies || changesTables(statement) ? await engine.libraryTablesAmong(mentioned) : mentioned;
    if (named.length > 0 && mayWrite && changesTables(statement))
      throw new Refusal("SQL changes a library table's rows, not its fields.", { remedy: { setting: 'fields' } });
    if (named.length > 0 && writes) requireWritable({ readOnly });
    if (!this.hasWritten && this.stagedAt !== store.revision) await this.drop();
    this.stagedAt = store.revision;
    const asksForSchema = words.some((word) => /^(sqlite_|pragma)/.test(word));
    const needed = engine.dialect === 'mysql' ? (needsCopies ? named : []) : asksForSchema ? tables : named;
    this.hasOnlyQueried &&= engine.dialect === 'sqlite' && isQuery(statement);
    const fieldsOf = (table: Table): readonly Field[] =>
      this.hasOnlyQueried ? fieldsReadBy(statement, table) : table.fields;
    for (const staged of this.staged.values()) await staged.fill(engine, fieldsOf(staged.table));
    for (const table of needed) {
      if (!this.staged.has(table.name))
        this.staged.set(table.name, await StagedTable.stage(engine, store, table, fieldsOf(table)));
    }
    if (!writes) return;
    this.hasWritten ||= this.staged.size > 0;
    for (const { name } of named) await this.staged.get(name)?.beforeWriting(engine, statement);
    const onlyReadsThem =
      ['insert', 'replace', 'load'].includes(ownWords(statement)[0] ?? '') && !this.target(statement);
    if (named.length > 0 && !onlyReadsThem && this.writers.length < LONGEST_SUMMARY)
      this.writers += `${this.writers && '; '}${withoutSqlPasswords(statement.text).replace(/\s+/g, ' ')}`;
  }

  /** SQLite's columns hold any value, and need no help. */
  forEngine(statement: Statement, bound: BoundStatement): BoundStatement {
    const staged = this.engine.dialect === 'mysql' && changesRows(statement) ? this.target(statement) : undefined;
    return staged?.withNumbers(bound) ?? bound;
  }

  /** What the statements so far have done, as one change set. `tell` is given what they did in vain. */
  async pending(tell?: (notice: string) => void): Promise<ChangeSet | undefined> {
    if (!this.hasWritten) return undefined;
    await this.dropUndone();
    let changes: Change[] = [];
    for (const staged of this.staged.values()) changes = changes.concat(await staged.changes(this.engine, this.store));
    if ([...this.staged.values()].some(({ hasKeptSpelling }) => hasKeptSpelling))
      tell?.(changes.length > 0 ? NOT_RESPELLED : `Nothing was saved. ${NOT_RESPELLED}`);
    else if (changes.length === 0 && this.writers)
      tell?.('No value in the library is different, so nothing was saved.');
    const summary = `Changed ${counted(changes.length, 'record')} by SQL: ${this.writers.slice(0, LONGEST_SUMMARY)}`;
    return changes.length > 0 ? { action: 'sql', summary, changes } : undefined;
  }

  async drop(): Promise<void> {
    const names = [...this.staged.keys()];
    this.staged.clear();
    this.hasWritten = false;
    this.writers = '';
    for (const name of names) await this.engine.unstage(name);
  }

  /** A copy made inside a transaction loses its rows when that is rolled back, which must never read as their deletion. */
  async dropUndone(): Promise<void> {
    for (const name of [...this.staged.keys()]) {
      if (await this.engine.isStaged(name)) continue;
      this.staged.delete(name);
      await this.engine.unstage(name);
    }
  }

  private target(statement: Statement): StagedTable | undefined {
    const target = targetOf(statement, this.engine.dialect === 'mysql' ? this.database : 'main');
    return [...this.staged.values()].find(({ table }) => table.name.toLowerCase() === target);
  }
}
