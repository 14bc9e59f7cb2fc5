import { realpath, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { Refusal } from '../../model/refusal.js';
import type { Notice } from '../../model/remedy.js';
import type { HistoryEntry } from '../../model/store/change-set.js';
import type { Erased, PlanErasure } from '../../model/store/erasure.js';
import type { EraseOptions, Overview, Prepare, SaveOptions } from '../../model/store/store.js';
import { readOnlyBecause, requireWritable } from '../../model/store/store.js';
import { RECORDS, type Table } from '../../model/tables/table.js';
import { TaskQueue } from '../../model/task-queue.js';
import { applyToText } from '../store/apply-to-text.js';
import { type Backend, MissingLibrary, OPENED_READ_ONLY, type WholeLibrary } from '../store/backend.js';
import { ChangeWatcher } from '../store/change-watcher.js';
import { catalogOf, withSchema } from '../store/contents.js';
import type { LoggedEntry } from '../store/logged-entry.js';
import { plainChangesOf } from '../store/plain-changes.js';
import { TextStore } from '../store/text-store.js';
import type { Access } from '../system/access.js';
import { loginName } from '../system/login-name.js';
import { codeOf, explained, ifThere } from '../system/system-error.js';
import { Folder } from './disk/folder.js';
import { whileLocked } from './disk/lock.js';
import { isCurrent } from './disk/stamps.js';
import { needsRecovery, recover } from './disk/transaction.js';
import { readHistory, salvageHistory } from './history/history-log.js';
import { type LibraryState, readState, readTable } from './library-state.js';
import type { OutlineCache } from './outline-cache.js';
import { readQuietState } from './quiet-state.js';
import { savedBetween } from './saved-between.js';
import { seenTable } from './tracking/last-seen.js';
import { flawsOf, troublesOf, unrecordedLosses } from './troubles.js';
import { type StateUpdate, writeState } from './write-state.js';

export interface FileOptions {
  readonly readOnly?: boolean;
  /** Whose changes these are; by default the login name. */
  readonly user?: string;
  /** How many milliseconds to wait for another writer. */
  readonly patience?: number;
  /** For how many milliseconds a file that another program changed must have been left alone. */
  readonly quiet?: number;
  readonly cache?: OutlineCache;
  /** The caller will subscribe, so a large catalog's outside changes can be recorded at the first poll. */
  readonly isWatched?: boolean;
}

type Plan = (state: LibraryState) => Promise<StateUpdate | undefined>;

const MOST_ATTEMPTS = 5;
/** How long a reader waits for the lock, to record an outside change. Whoever holds it will record it too. */
const READER_PATIENCE_MS = 2000;
/** With so many records, recording an outside change holds up a start noticeably. */
const SLOW_TO_RECORD = 20_000;

function isBehindFiles({ differing, outdated, hasLateWrites }: LibraryState): boolean {
  return differing.length > 0 || outdated.length > 0 || hasLateWrites;
}

/**
 * Recording compares and copies the whole catalog, and no save is made before it. A catalog that has lost many records
 * is never shown without its warning.
 */
function canRecordLater(state: LibraryState): boolean {
  const { count } = catalogOf(state);
  const countBefore = seenTable(state.seen, RECORDS)?.count ?? 0;
  return state.differing.includes(RECORDS) && count >= Math.max(SLOW_TO_RECORD, 0.9 * countBefore);
}

export class FileStore extends TextStore implements Backend {
  protected readonly watcher = new ChangeWatcher(() => this.catchUp());
  /** Saves and reloads run one at a time, so that an older snapshot never replaces a newer one. */
  private readonly queue = new TaskQueue();
  /** The latest state that only renewed the checkpoints, and the revision that it so shares with the one before. */
  private checkpointed?: { readonly state: LibraryState; readonly revision: unknown };
  private isRecordingDue = false;

  private constructor(
    readonly folder: Folder,
    name: string,
    private readonly options: FileOptions,
    protected override current: LibraryState,
  ) {
    super(name, current);
  }

  static async open(path: string, options: FileOptions = {}): Promise<FileStore> {
    try {
      const folder = new Folder(await realpath(path));
      const store = new FileStore(folder, basename(path), options, await readQuietState(folder, undefined, options));
      await store.tidy();
      store.isRecordingDue = !!options.isWatched && canRecordLater(store.current);
      if (!store.isRecordingDue) await store.recordOutsideChanges();
      return store;
    } catch (error) {
      throw codeOf(error) === 'ENOENT' ? new MissingLibrary(path) : explained(error, `open ${path}`);
    }
  }

  override get state(): LibraryState {
    return this.current;
  }

  override get revision(): unknown {
    return this.checkpointed?.state === this.current ? this.checkpointed.revision : this.current;
  }

  override get catalogPath(): string {
    return this.folder.catalogPath;
  }

  override async overview(): Promise<Overview> {
    const troubles = troublesOf(this.current);
    return { ...(await super.overview()), ...(troubles.length > 0 && { troubles }) };
  }

  /** Takes no lock: the tables are one snapshot, and the history stops at the change that they show. */
  async whole(): Promise<WholeLibrary> {
    const { folder, current: state } = this;
    try {
      const { entries, damaged } = await salvageHistory(folder);
      return {
        contents: withSchema(state),
        history: entries.filter(({ id }) => id <= state.lastChange),
        losses: [...troublesOf(state), ...(await unrecordedLosses(folder, state))],
        flaws: await flawsOf(folder, state, damaged),
      };
    } catch (error) {
      throw explained(error, `read the history of ${this.name}`);
    }
  }

  async replaceWith(library: WholeLibrary, options?: SaveOptions): Promise<string | undefined> {
    requireWritable({ readOnly: this.barred });
    const { restore } = await import('./restore.js');
    const note = await this.queue.run(() => restore(library, this.catalogPath, { ...options, replace: true }));
    await this.catchUp();
    return note;
  }

  apply(prepare: Prepare, options?: SaveOptions): Promise<HistoryEntry | undefined> {
    const { folder } = this;
    const sources = { history: () => readHistory(folder), newTable: (table: Table) => readTable(folder, table) };
    return this.write(async (state) => {
      const changeSet = await prepare();
      const update = changeSet && (await applyToText(state, changeSet, sources));
      const { rebased = [], reverses } = changeSet ?? {};
      const loss = state.seen?.losses.find(
        ({ change, table = '' }) => change && change === reverses && !rebased.includes(table),
      );
      const written: StateUpdate | undefined =
        update && loss ? await (await import('./take-in.js')).withFormerBytes(folder, state, update) : update;
      // The history is replayed by an undo's places, which do not fit a rebased table.
      return written && { ...written, renewed: [...(written.renewed ?? []), ...rebased] };
    }, options);
  }

  async erase(plan: PlanErasure, options: EraseOptions = {}): Promise<Erased> {
    const { planErasing } = await import('./erase.js');
    if (options.isTrial) {
      const trial = await planErasing(this.folder, this.current, plan, true).catch((error: unknown) => {
        throw explained(error, `read ${this.name}`);
      });
      return trial.erased;
    }
    let erased!: Erased;
    const entry = await this.write(async (state) => {
      const planned = await planErasing(this.folder, state, plan);
      erased = planned.erased;
      return planned.update;
    }, options);
    return { ...erased, entry };
  }

  /** Saves what `plan` makes of the library as it is once the lock is held. */
  write(plan: Plan, options: SaveOptions = {}): Promise<HistoryEntry | undefined> {
    return this.writeUnless(() => this.readOnly, plan, options);
  }

  async accept(options: SaveOptions = {}): Promise<void> {
    const plan: Plan = async ({ texts }) => ({ texts, notes: { losses: [] } });
    await this.writeUnless(() => this.barred, plan, options);
  }

  async *history(): AsyncGenerator<LoggedEntry> {
    try {
      yield* readHistory(this.folder);
    } catch (error) {
      throw explained(error, `read the history of ${this.name}`);
    }
  }

  async close(): Promise<void> {
    this.watcher.close();
    await this.queue.idle();
  }

  catchUp(): Promise<void> {
    return this.queue
      .run(async () => {
        if ((await this.refresh()) || this.isRecordingDue) await this.recordOutsideChanges();
      })
      .catch((error: unknown) => {
        throw explained(error, `read ${this.name}`);
      });
  }

  protected override get readOnly(): Notice | undefined {
    const [doubt] = this.current.doubts;
    return this.barred ?? (doubt ? { ...readOnlyBecause(doubt), remedy: { setting: 'accept' } } : undefined);
  }

  private get barred(): Notice | undefined {
    return this.options.readOnly ? OPENED_READ_ONLY : this.current.readOnly;
  }

  private writeUnless(
    readOnly: () => Notice | undefined,
    plan: Plan,
    options: SaveOptions,
  ): Promise<HistoryEntry | undefined> {
    const { folder } = this;
    return this.queue
      .run(async () => {
        if (readOnly()) this.current = await readState(folder, this.current);
        requireWritable({ readOnly: readOnly() });
        return whileLocked(folder, { ...options, patience: this.options.patience }, async (access) => {
          await recover(folder);
          for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
            await this.refresh(options);
            requireWritable({ readOnly: readOnly() });
            if (!(await this.takeIn(access, options))) continue;
            const update = await plan(this.current);
            if (!update) return undefined;
            const saved = await this.commit(access, update, options);
            if (saved) return saved.entry;
          }
          throw new Refusal(
            `Another program keeps rewriting ${this.name}, so nothing was saved. Close it, then try again.`,
          );
        });
      })
      .catch((error: unknown) => {
        throw explained(error, `save ${this.name}`);
      });
  }

  private async commit(
    access: Access,
    update: StateUpdate,
    options: SaveOptions,
  ): Promise<{ entry?: HistoryEntry } | undefined> {
    const user = this.options.user ?? loginName();
    const saved = await writeState(this.folder, access, this.current, update, { ...options, user });
    if (!saved) return undefined;
    // A new library's first save starts with this step, and a large import must not be planned again for it.
    const isUnchanged = !update.changeSet && !update.notes && !update.otherFiles && update.texts === this.current.texts;
    this.checkpointed = isUnchanged ? { state: saved.state, revision: this.revision } : undefined;
    const changes = saved.entry && (await plainChangesOf([saved.entry]));
    this.adopt(saved.state, (table) => (update.renewed?.includes(table) ? undefined : changes));
    return saved;
  }

  /** Records what other programs have done. False when one of them got in again meanwhile. Call it under the lock. */
  private async takeIn(access: Access, { signal }: SaveOptions): Promise<boolean> {
    for (let step = 0; isBehindFiles(this.current); step++) {
      // Each table takes a step, as do the bookkeeping and late writes. More mean that another program keeps writing.
      if (step > this.current.texts.size + MOST_ATTEMPTS) return false;
      const found = await (await import('./take-in.js')).planTakingIn(this.folder, this.current);
      const update =
        found && (await (await import('./following-outside.js')).withFollowers(this.folder, this.current, found));
      if (!update || !(await this.commit(access, update, { signal }))) return false;
      // If the disk faltered, the step has yet to be finished, and the next one cannot start before.
      await recover(this.folder);
      await this.refresh({ signal });
    }
    return true;
  }

  /** What `takeIn` does before a save, for someone who has only come to read, and who must not fail for it. */
  private async recordOutsideChanges(): Promise<void> {
    const { folder, current: state } = this;
    this.isRecordingDue = false;
    if (this.readOnly || !isBehindFiles(state)) return;
    try {
      // Looking at a catalog leaves no folder beside it, and a new library has nothing to lose yet.
      const isEmpty = state.lastChange === 0 && catalogOf(state).count === 0;
      if (!state.seen && (isEmpty || !(await ifThere(stat(folder.path))))) return;
      const patience = state.differing.length > 0 || state.hasLateWrites ? READER_PATIENCE_MS : 0;
      await whileLocked(folder, { patience }, async (access) => {
        await recover(folder);
        await this.refresh();
        if (!this.readOnly) await this.takeIn(access, {});
      });
    } catch (error) {
      // The next save tries again, and reports what stops it.
      if (!(explained(error, 'save') instanceof Refusal)) throw error;
    }
  }

  /** Whether anything had changed. */
  private async refresh(options?: SaveOptions): Promise<boolean> {
    if (await isCurrent(this.folder, this.current.stamps)) return false;
    const { patience, quiet } = this.options;
    const { folder, current: earlier } = this;
    const state = await readQuietState(folder, earlier, { ...options, patience, quiet });
    const followed = [...earlier.texts].flatMap(([table, text]) => (this.digests.hasAny(text) ? table : []));
    const changes = await savedBetween(folder, earlier, state, followed);
    this.adopt(state, (table) => changes.get(table));
    return true;
  }

  /** Clears up after a crash, and follows a change of the catalog's permissions. A reader never waits or fails for it. */
  private async tidy(): Promise<void> {
    const { folder } = this;
    if (this.barred) return;
    try {
      if (await needsRecovery(folder)) await whileLocked(folder, { patience: 0 }, () => recover(folder));
      else if (await folder.isOutOfStep()) await folder.prepare(await folder.catalogAccess());
    } catch {
      // The next save tries again, and reports what stops it.
    }
  }
}
