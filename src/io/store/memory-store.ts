import type { HistoryEntry } from '../../model/store/change-set.js';
import type { Erased, PlanErasure } from '../../model/store/erasure.js';
import { FORGET } from '../../model/store/erasure.js';
import type { EraseOptions, Prepare } from '../../model/store/store.js';
import { NEW_CATALOG, RECORDS } from '../../model/tables/table.js';
import { TaskQueue } from '../../model/task-queue.js';
import { formatSchema } from '../schema/schema-toml.js';
import { loginName } from '../system/login-name.js';
import { Columns } from '../text/cells.js';
import { parseText } from '../text/parse-text.js';
import { emptyTable } from '../text/table-heading.js';
import { TableText } from '../text/table-text.js';
import { applyToText } from './apply-to-text.js';
import type { Backend, WholeLibrary } from './backend.js';
import { ChangeWatcher } from './change-watcher.js';
import type { LoggedEntry } from './logged-entry.js';
import { factsOf } from './logged-entry.js';
import { plainChangesOf } from './plain-changes.js';
import { TextStore } from './text-store.js';

/** A library that is never written to a disk. */
export class MemoryStore extends TextStore implements Backend {
  protected readonly watcher = new ChangeWatcher();
  /** Oldest first. */
  private entries: LoggedEntry[] = [];
  private readonly queue = new TaskQueue();

  static async create(catalog = NEW_CATALOG): Promise<MemoryStore> {
    const { sections, envelope } = await parseText(Buffer.alloc(0), '');
    const texts = new Map([[RECORDS, new TableText(sections, envelope, new Columns(catalog, true))]]);
    return new MemoryStore('memory', { texts, schema: formatSchema([catalog]), isUnused: false, lastChange: 0 });
  }

  apply(prepare: Prepare): Promise<HistoryEntry | undefined> {
    return this.queue.run(async () => {
      const changeSet = await prepare();
      if (!changeSet) return undefined;
      const { texts, schema, placements } = await applyToText(this.current, changeSet, {
        history: () => this.history(),
        newTable: emptyTable,
      });
      const facts = factsOf(changeSet, this.current.lastChange + 1, loginName());
      const entry = {
        ...facts,
        changes: async () => [...changeSet.changes],
        placements: async () => new Map(placements),
      };
      const changes = await plainChangesOf([entry]);
      this.entries.push(entry);
      this.adopt(
        { texts, schema: schema ?? this.current.schema, isUnused: false, lastChange: entry.id },
        () => changes,
      );
      return entry;
    });
  }

  erase(plan: PlanErasure, { isTrial }: EraseOptions = {}): Promise<Erased> {
    return this.queue.run(async () => {
      const { erasure, history } = await (await import('./erase-in-memory.js')).erasedInMemory(this.entries, plan);
      const { summary, changes } = erasure;
      const entries = history.filter((entry, index) => entry !== this.entries[index]).length;
      const erased = { rows: changes.length, entries, files: 0, warnings: [] };
      if (isTrial || changes.length + entries === 0) return erased;
      const changeSet = { action: FORGET, summary, changes };
      const { texts } = await applyToText(this.current, changeSet, { history: () => [], newTable: emptyTable });
      const entry = factsOf({ ...changeSet, changes: [] }, this.current.lastChange + 1, loginName());
      this.entries = [...history, { ...entry, changes: async () => [], placements: async () => new Map() }];
      this.current = { ...this.current, texts, lastChange: entry.id };
      this.watcher.announce();
      return { ...erased, entry };
    });
  }

  async whole(): Promise<WholeLibrary> {
    return { contents: this.current, history: [...this.entries] };
  }

  async replaceWith({ contents, history }: WholeLibrary): Promise<undefined> {
    this.current = contents;
    this.entries = [...history];
    this.watcher.announce();
    return undefined;
  }

  async *history(): AsyncGenerator<LoggedEntry> {
    yield* this.entries.toReversed();
  }

  async catchUp(): Promise<void> {
    await this.queue.idle();
  }

  async close(): Promise<void> {
    this.watcher.close();
    await this.queue.idle();
  }
}
