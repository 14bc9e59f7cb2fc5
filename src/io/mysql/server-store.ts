import { randomBytes } from 'node:crypto';
import { NAMES, withVariants } from '../../model/composers/variants.js';
import type { Progress } from '../../model/pace.js';
import { isCancellation, Refusal } from '../../model/refusal.js';
import type { Notice } from '../../model/remedy.js';
import { builtInRows } from '../../model/store/built-in-tables.js';
import type { CheckedChangeSet, HistoryEntry } from '../../model/store/change-set.js';
import type { Erased, PlanErasure } from '../../model/store/erasure.js';
import { GROUPINGS, type Group, type GroupBy } from '../../model/store/grouping.js';
import type { Digest, EraseOptions, Prepare } from '../../model/store/store.js';
import {
  noSuchTable,
  type Overview,
  readOnlyBecause,
  requireWritable,
  type SaveOptions,
  type Selection,
  type Wanted,
} from '../../model/store/store.js';
import type { Vocabulary } from '../../model/store/vocabulary.js';
import { vocabularyOf } from '../../model/store/vocabulary.js';
import type { Row } from '../../model/tables/row.js';
import { type Field, RECORDS, type Table } from '../../model/tables/table.js';
import { TaskQueue } from '../../model/task-queue.js';
import { compareKeys } from '../../model/text/filing-order.js';
import { wordsOf } from '../../model/text/fold.js';
import type { FileOptions } from '../file/file-store.js';
import { type Backend, MissingLibrary, OPENED_READ_ONLY, type WholeLibrary } from '../store/backend.js';
import { ChangeWatcher } from '../store/change-watcher.js';
import { DigestCache } from '../store/digest-cache.js';
import type { EntryFacts, LoggedEntry } from '../store/logged-entry.js';
import { loginName } from '../system/login-name.js';
import type { Columns } from '../text/cells.js';
import { writeChangeSet } from './apply-on-server.js';
import { loggedInToDatabase, type ServerOptions } from './login.js';
import { ReadCache } from './read-cache.js';
import { rekey } from './rekey.js';
import { type RunSql, Server } from './server.js';
import { readComposers, type ServerComposer } from './server-composers.js';
import { NO_SUCH_TABLE, NOT_ALLOWED, numberOf } from './server-error.js';
import { entryWithToken, readServerHistory, savedBetween } from './server-history.js';
import { ServerSelection } from './server-selection.js';
import { readServerState, type ServerState, tablesOf } from './server-state.js';
import { checkViews, refreshViews, withdrawViews } from './server-views.js';
import { INDEX_KINDS } from './stored-row.js';
import { download, upload } from './transfer.js';

function causeNumber(error: unknown): number {
  return numberOf((error as Error).cause);
}

/** A library on MySQL or MariaDB. */
export class ServerStore implements Backend {
  readonly catalogPath = undefined;
  private readonly watcher = new ChangeWatcher(() => this.catchUp());
  private readonly runSql: RunSql = (sql, values) => this.server.read(sql, values);
  /** One save at a time, so that a plan under the lock always finds a free connection to read through. */
  private readonly queue = new TaskQueue();
  /** New states are taken one at a time, each from the one before. */
  private readonly adopting = new TaskQueue();
  private readonly digests = new DigestCache();
  private readonly reads = new ReadCache();
  private lastComposers: readonly ServerComposer[] = [];
  private hasUpgradeFailed = false;
  /** A change set that may have been saved. If it is offered again, its token tells whether it was. */
  private inDoubt?: { readonly changes: string; readonly token: Buffer };

  private constructor(
    readonly server: Server,
    private state: ServerState,
    private readonly user: string,
    private readonly readOnly?: Notice,
  ) {}

  static async open(address: string, options: FileOptions & ServerOptions = {}): Promise<ServerStore> {
    const server = new Server(await loggedInToDatabase(address, options), options.patience);
    const { name } = server.settings;
    try {
      const state = await readServerState((sql, values) => server.read(sql, values), name).catch((error: unknown) =>
        causeNumber(error) === NO_SUCH_TABLE ? undefined : Promise.reject(error),
      );
      if (!state) throw new MissingLibrary(name);
      const isDenied = async (): Promise<boolean> =>
        server.read('UPDATE musiclib_library SET id = id WHERE FALSE').then(
          () => false,
          (error: unknown) => NOT_ALLOWED.includes(causeNumber(error)) || Promise.reject(error),
        );
      const readOnly = options.readOnly
        ? OPENED_READ_ONLY
        : (await isDenied())
          ? readOnlyBecause('The server lets you only read. Ask for INSERT, UPDATE and DELETE.')
          : undefined;
      const store = new ServerStore(server, state, options.user ?? loginName(), readOnly);
      await store.upgrade();
      const { stale } = readOnly ? { stale: [] } : await checkViews(server);
      if (stale.length > 0) await refreshViews(server, stale);
      return store;
    } catch (error) {
      await server.close();
      throw error;
    }
  }

  get tables(): readonly Table[] {
    return tablesOf(this.state);
  }

  async overview(): Promise<Overview> {
    const { table: catalog, declared } = this.columnsOf(RECORDS);
    const { lastChange } = this.state;
    const { tables, readOnly } = this;
    const countRecords = async (): Promise<number> =>
      (await this.composers()).reduce((sum, { count }) => sum + count, 0);
    const records = await this.reads.once('records', countRecords, RECORDS);
    return {
      name: this.server.settings.name.replace('mysql://', ''),
      catalog,
      tables,
      records,
      declared,
      lastChange,
      readOnly,
    };
  }

  groups(by: GroupBy): Promise<readonly Group[]> {
    if (by === 'composer') return this.composers();
    // A group takes the spelling of its earliest record.
    const sql =
      "SELECT SUBSTRING(MIN(CONCAT(LPAD(row_id, 20, '0'), name)), 21), COUNT(*) FROM musiclib_marks WHERE kind = ? GROUP BY mark";
    return this.reads.once(
      by,
      async () =>
        inOrder(
          by,
          (await this.runSql<[string, number]>(sql, [INDEX_KINDS[by]])).map(([name, count]) => ({ name, count })),
        ),
      RECORDS,
    );
  }

  select(wanted: Wanted, signal?: AbortSignal): Selection {
    const variants = (): Promise<Row[]> => this.reads.once('variants', () => builtInRows(this, NAMES), NAMES.name);
    return new ServerSelection(
      {
        runSql: (sql, values) => this.server.read(sql, values, signal),
        columns: this.columnsOf(wanted.table ?? RECORDS),
        composers: () => this.composers(),
        hasOldKeys: this.state.hasOldKeys,
        expand: async (query) => withVariants(query, await variants()),
      },
      wanted,
      signal,
    );
  }

  async *valuesOf(field: Field): AsyncGenerator<string[]> {
    const path = `$[${this.columnsOf(RECORDS).positionOf(field.name)}]`;
    const sql =
      'SELECT JSON_UNQUOTE(JSON_EXTRACT(cells, ?)) FROM musiclib_rows IGNORE INDEX (in_order) WHERE table_name = ?';
    yield (await this.runSql<[string | null]>(sql, [path, RECORDS])).map(([value]) => value ?? '');
  }

  words(table: string, _?: AbortSignal, uncounted = false): Promise<Vocabulary> {
    return this.reads.once(`${uncounted ? 'uncounted ' : ''}words of ${table}`, async () => {
      const found = await this.runSql<[Buffer, number]>(
        `SELECT mark, ${uncounted ? '1' : 'COUNT(*)'} FROM musiclib_marks WHERE kind = ? AND mark >= 'a' GROUP BY kind, mark`,
        [INDEX_KINDS.word],
      );
      const words = new Map(found.map(([word, count]) => [word.toString(), count]));
      for (const { name, count } of table === RECORDS ? await this.composers() : [])
        for (const word of wordsOf(name)) words.set(word, (words.get(word) ?? 0) + count);
      return vocabularyOf(words);
    });
  }

  async digestOf<T>(table: string, digest: Digest<T>): Promise<T> {
    return this.digests.read(this, this.columnsOf(table), digest, async () => {
      // A reading sees what others have saved even before this store has caught up with it.
      await this.catchUp();
      return this.state.columns.get(table);
    });
  }

  get revision(): unknown {
    return this.state;
  }

  apply(prepare: Prepare, options: SaveOptions = {}): Promise<HistoryEntry | undefined> {
    requireWritable({ readOnly: this.readOnly });
    return this.queue.run(async () => {
      await this.upgrade();
      let reshaped: string[] = [];
      let token: Buffer = randomBytes(16);
      let changeSet: CheckedChangeSet | undefined;
      const transaction = async (runSql: RunSql): Promise<EntryFacts | undefined> => {
        const state = (await readServerState(runSql, this.server.settings.name, true)) ?? this.state;
        const savedByEarlierTry = changeSet && (await entryWithToken(runSql, token));
        if (savedByEarlierTry) return savedByEarlierTry;
        await this.adopt(state);
        changeSet = await prepare();
        if (!changeSet) return undefined;
        const { inDoubt } = this;
        if (inDoubt && inDoubt.changes === JSON.stringify(changeSet.changes)) token = inDoubt.token;
        const savedByEarlierCall = token === inDoubt?.token && (await entryWithToken(runSql, token));
        if (savedByEarlierCall) return savedByEarlierCall;
        const facts = await writeChangeSet(runSql, state, changeSet, this.user, token);
        reshaped = changeSet.reshapes?.map(({ table }) => table) ?? [];
        if (reshaped.length > 0) {
          const written = await readServerState(runSql, this.server.settings.name);
          await withdrawViews(this.server, tablesOf(state), tablesOf(written));
        }
        return facts;
      };
      const doubt = (): void => {
        this.inDoubt = { changes: JSON.stringify(changeSet?.changes), token };
      };
      let warning: string | undefined;
      const facts = await this.server.write(transaction, options, doubt).finally(async () => {
        // The change stands even if what follows it fails; the next poll catches up.
        await this.catchUp().catch(() => undefined);
        if (reshaped.length > 0) warning = await refreshViews(this.server, reshaped);
      });
      this.inDoubt = undefined;
      if (warning) options.onWarning?.(`Saved. ${warning}`);
      return facts && { ...facts, changes: async () => [...(changeSet?.changes ?? [])] };
    });
  }

  async erase(plan: PlanErasure, options: EraseOptions = {}): Promise<Erased> {
    const { eraseOnServer } = await import('./erase-on-server.js');
    const { name } = this.server.settings;
    if (options.isTrial) return eraseOnServer(this.runSql, name, plan);
    requireWritable({ readOnly: this.readOnly });
    const token = randomBytes(16);
    let erased: Erased | undefined;
    const transaction = async (runSql: RunSql): Promise<Erased> => {
      const state = (await readServerState(runSql, name, true)) ?? this.state;
      if (erased && (await entryWithToken(runSql, token))) return erased;
      await this.adopt(state);
      erased = await eraseOnServer(runSql, name, plan, { state, user: this.user, token });
      return erased;
    };
    return this.queue.run(() =>
      this.server.write(transaction, options).finally(() => this.catchUp().catch(() => undefined)),
    );
  }

  history(): AsyncIterable<LoggedEntry> {
    return readServerHistory(this.runSql);
  }

  whole(progress?: Progress): Promise<WholeLibrary> {
    return download(this.server, progress);
  }

  async replaceWith(library: WholeLibrary, progress?: Progress): Promise<string | undefined> {
    requireWritable({ readOnly: this.readOnly });
    const note = await this.queue.run(() => upload(this.server, library, true, progress));
    await this.catchUp();
    return note;
  }

  async catchUp(): Promise<void> {
    const [[revision] = []] = await this.runSql<[number]>('SELECT revision FROM musiclib_library');
    const state =
      revision === this.state.revision ? undefined : await readServerState(this.runSql, this.server.settings.name);
    if (state) await this.adopt(state);
  }

  subscribe(listener: (trouble?: Error) => void): () => void {
    return this.watcher.subscribe(listener);
  }

  close(): Promise<void> {
    this.watcher.close();
    return this.server.close();
  }

  private adopt(state: ServerState): Promise<void> {
    return this.adopting.run(async () => {
      const earlier = this.state;
      if (state.revision <= earlier.revision) return;
      const changes = await savedBetween(this.runSql, earlier, state);
      for (const [table, columns] of state.columns) {
        const from = earlier.columns.get(table);
        if (from && changes) this.digests.carryOver(from, columns, changes);
      }
      this.reads.advance(changes);
      this.state = state;
      this.watcher.announce();
    });
  }

  /** Until it succeeds, selections sort for themselves. It is tried again only if the lock was busy. */
  private async upgrade(): Promise<void> {
    if (this.readOnly || !this.state.hasOldKeys || this.hasUpgradeFailed) return;
    await rekey(this.server, this.state).catch((error: unknown) => {
      if (isCancellation(error)) return;
      if (!(error instanceof Refusal)) throw error;
      this.hasUpgradeFailed = true;
    });
    await this.catchUp();
  }

  private columnsOf(table: string): Columns {
    const columns = this.state.columns.get(table);
    if (!columns) throw noSuchTable(table, [...this.state.columns.keys()]);
    return columns;
  }

  private composers(): Promise<readonly ServerComposer[]> {
    return this.reads.once(
      'composers',
      async () => {
        this.lastComposers = await readComposers(this.runSql, this.lastComposers);
        return this.lastComposers;
      },
      RECORDS,
    );
  }
}

function inOrder(by: GroupBy, groups: readonly Group[]): Group[] {
  const keyed = groups.map((group) => ({ group, key: GROUPINGS[by].key(group.name) }));
  return keyed.sort((a, b) => compareKeys(a.key, b.key)).map(({ group }) => group);
}
