import type { ChangeSet, HistoryEntry } from '../../model/change-set.js';
import type { Store } from '../../model/store.js';
import { NEW_CATALOG, RECORDS } from '../../model/table.js';
import { loginName } from '../login-name.js';
import { formatSchema } from '../schema-toml.js';
import { Columns } from './cells.js';
import { factsOf, type LoggedEntry } from './history-log.js';
import { type Contents, emptyTable } from './library-state.js';
import { planChanges } from './plan-changes.js';
import { parseText } from './read-text.js';
import { TableText } from './table-text.js';
import { TextStore } from './text-store.js';

/** A library that is never written to a disk. */
export class MemoryStore extends TextStore implements Store {
  /** Oldest first. */
  private entries: LoggedEntry[] = [];
  private turn: Promise<unknown> = Promise.resolve();

  static async create(): Promise<MemoryStore> {
    const { sections, envelope } = await parseText(Buffer.alloc(0), '');
    const texts = new Map([[RECORDS, new TableText(sections, envelope, new Columns(NEW_CATALOG, true))]]);
    return new MemoryStore('memory', { texts, schema: formatSchema([NEW_CATALOG]), isUnused: false, lastChange: 0 });
  }

  apply(changeSet: ChangeSet): Promise<HistoryEntry> {
    const applied = this.turn.then(async () => {
      const { texts, schema, layouts } = await planChanges(this.current, changeSet, {
        history: () => this.history(),
        newTable: emptyTable,
      });
      const facts = factsOf(changeSet, this.current.lastChange + 1, loginName());
      const entry = { ...facts, changes: async () => [...changeSet.changes], layouts: async () => new Map(layouts) };
      this.entries.push(entry);
      this.replace(
        { texts, schema: schema ?? this.current.schema, isUnused: false, lastChange: entry.id },
        this.entries,
      );
      return entry;
    });
    this.turn = applied.catch(() => undefined);
    return applied;
  }

  replace(contents: Contents, entries: LoggedEntry[]): void {
    [this.current, this.entries] = [contents, entries];
    this.announce();
  }

  async *history(): AsyncGenerator<LoggedEntry> {
    yield* this.entries.toReversed();
  }

  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  async close(): Promise<void> {
    this.listeners.clear();
    await this.turn;
  }
}
