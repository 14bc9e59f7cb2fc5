import { derivedFieldsOf } from '../derived/fields.js';
import { Refusal } from '../refusal.js';
import type { Change, ChangeSet } from '../store/change-set.js';
import type { Store } from '../store/store.js';
import { requireWritable } from '../store/store.js';
import type { Field, Table } from '../tables/table.js';
import { typeOf } from '../tables/values.js';
import { withoutSqlPasswords } from '../text/passwords.js';
import { counted } from '../text/wording.js';
import type { BoundStatement } from './assigned-values.js';
import { type Reference, withColumnsReplaced } from './column-references.js';
import { changesRows, changesTables, ownWords, readsWithLocks, targetOf } from './effects.js';
import type { Engine, SqlError, ViewFaults } from './engine.js';
import { fieldsReadBy, isQuery } from './named-columns.js';
import { StagedTable } from './staging.js';
import type { Statement } from './statements.js';

const LONGEST_SUMMARY = 200;
const NOT_RESPELLED =
  'A composer that differs only in spelling keeps the one that the catalog has. To respell it, merge the names.';
const NO_FAULTS: ViewFaults = { stale: [], taken: [] };
const UNKNOWN_COLUMN = /(?:Unknown column '|no such column: "?)((?:[^'\s]+\.)?)(\w+)/;
const MIXED_COLLATIONS = [1267, 1270, 1271];

/** A statement as it is sent in place of the person's own. */
export interface Rewritten extends BoundStatement {
  /** What the person wrote, by the expression that stands for it. */
  readonly originals?: ReadonlyMap<string, string>;
}

export function staleViews(names: readonly string[]): string {
  return `The server's view of ${names.join(' and ')} is missing or out of date. To mend that, open the library once with an account that has CREATE VIEW and DROP.`;
}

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
  /** As the latest statement found them. */
  views = NO_FAULTS;
  private viewsCheckedFor?: string;

  /** `database` is the library's, on a server. */
  constructor(
    private readonly engine: Engine,
    private readonly store: Store,
    private readonly database?: string,
  ) {}

  async mayBeChangedBy(statement: Statement): Promise<boolean> {
    return changesRows(statement) && mentionedIn(statement, (await this.store.overview()).tables).length > 0;
  }

  /** Returns the tables that the statement names and whose view is stale. Right views are checked once for each schema. */
  async checkViews(statement: Statement): Promise<string[]> {
    if (!this.engine.viewFaults) return [];
    const { tables, readOnly } = await this.store.overview();
    const schema = JSON.stringify(tables);
    if (schema !== this.viewsCheckedFor || this.views.stale.length > 0)
      this.views = await this.engine.viewFaults(!readOnly);
    this.viewsCheckedFor = schema;
    return this.views.stale.filter((name) => statement.words.includes(name.toLowerCase()));
  }

  /** SQLite needs a copy of each table that a statement names. A server needs one to write, or for a stale view. */
  async prepareFor(statement: Statement, mayWrite: boolean, isInTransaction: boolean): Promise<void> {
    const { store, engine } = this;
    const { words } = statement;
    const writes = mayWrite && changesRows(statement);
    const { tables, readOnly } = await store.overview();
    const mentioned = mentionedIn(statement, tables);
    // In a transaction, such a read of a view would keep locks that the save needs.
    const needsCopies = writes || (mayWrite && isInTransaction && readsWithLocks(statement));
    const stale = await this.checkViews(statement);
    const named = mentioned.filter(({ name }) => !this.views.taken.includes(name));
    if (named.length > 0 && mayWrite && changesTables(statement))
      throw new Refusal("SQL changes a library table's rows, not its fields.", { remedy: { setting: 'fields' } });
    if (named.length > 0 && writes) requireWritable({ readOnly });
    if (!this.hasWritten && this.stagedAt !== store.revision) await this.drop();
    this.stagedAt = store.revision;
    const asksForSchema = words.some((word) => /^(sqlite_|pragma)/.test(word));
    const onServer = named.filter(({ name }) => needsCopies || stale.includes(name));
    const needed = engine.dialect === 'mysql' ? onServer : asksForSchema ? tables : named;
    this.hasOnlyQueried &&= engine.dialect === 'sqlite' && isQuery(statement);
    const fieldsOf = (table: Table): readonly Field[] =>
      this.hasOnlyQueried ? fieldsReadBy(statement, table) : table.fields;
    for (const staged of this.staged.values()) await staged.fill(engine, fieldsOf(staged.table));
    for (const table of needed) {
      const reason = needsCopies || stale.length === 0 ? undefined : staleViews(stale);
      await this.copyOf(table, fieldsOf(table), !mayWrite && isInTransaction, reason);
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

  /**
   * Another form of a statement that has failed for a reason that only the library knows. Waiting for the failure leaves
   * every other statement its meaning, such as one that reads the `status` of another table.
   */
  async mended(sent: Rewritten, error: SqlError, isInReadOnlyTransaction: boolean): Promise<Rewritten | undefined> {
    const { engine, store } = this;
    const originals = new Map(sent.originals);
    let { text } = sent;
    const replace = (table: Table, expressionFor: (reference: Reference) => string | false): string =>
      withColumnsReplaced(text, engine.dialect, table.name, (reference) => {
        const expression = expressionFor(reference) || undefined;
        if (expression) originals.set(expression, reference.written);
        return expression;
      });
    if (engine.dialect === 'mysql' && MIXED_COLLATIONS.includes(error.code)) {
      // A view's columns state their collation, and so prevail over another table's. A copy's columns cannot.
      for (const { table } of this.staged.values()) {
        const texts = table.fields.flatMap((field) => (typeOf(field).sql ? [] : field.name.toLowerCase()));
        text = replace(
          table,
          ({ column, written }) => texts.includes(column) && `${written} COLLATE utf8mb4_general_ci`,
        );
      }
      return text === sent.text ? undefined : { ...sent, text, originals };
    }
    const [, qualifier, name = ''] = UNKNOWN_COLUMN.exec(error.message) ?? [];
    const { catalog } = await store.overview();
    const derived = derivedFieldsOf(catalog).find(({ field }) => field.name === name.toLowerCase());
    if (!derived || this.views.taken.includes(catalog.name)) return undefined;
    const isIt = ({ column, isQualified }: Reference): boolean =>
      column === derived.field.name && isQualified === !!qualifier;
    if (replace(catalog, (reference) => isIt(reference) && 'NULL') === text) {
      error.message += `\nThe ${name} of records is derived, so it cannot be written and is not part of *. Read it from the table itself, as records.${name}.`;
      return undefined;
    }
    originals.delete('NULL');
    const copy = await this.copyOf(catalog, catalog.fields, isInReadOnlyTransaction, `The field ${name} is derived.`);
    const read = await copy.derive(engine, store, derived);
    text = replace(catalog, (reference) => isIt(reference) && read(reference.owner));
    return { ...sent, text, originals };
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

  /** `reason` says why a statement that only reads needs a copy. */
  private async copyOf(
    table: Table,
    fields: readonly Field[],
    isInReadOnlyTransaction: boolean,
    reason?: string,
  ): Promise<StagedTable> {
    try {
      const known = this.staged.get(table.name);
      if (known) return known;
      // Filling the copy would leave the transaction writable.
      if (isInReadOnlyTransaction && this.engine.dialect === 'mysql')
        throw new Refusal(
          `SQL needs a copy of ${table.name}, which a read-only transaction cannot make. End it, with autocommit on.`,
        );
      const copy = await StagedTable.stage(this.engine, this.store, table, fields);
      this.staged.set(table.name, copy);
      return copy;
    } catch (error) {
      if (reason && error instanceof Refusal) error.message = `${reason} ${error.message}`;
      throw error;
    }
  }

  private target(statement: Statement): StagedTable | undefined {
    const target = targetOf(statement, this.engine.dialect === 'mysql' ? this.database : 'main');
    return [...this.staged.values()].find(({ table }) => table.name.toLowerCase() === target);
  }
}
