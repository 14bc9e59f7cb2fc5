import type { Group, GroupBy } from '../../model/grouping.js';
import type { Row } from '../../model/row.js';
import type { Overview, Selection, Wanted } from '../../model/store.js';
import { RECORDS } from '../../model/table.js';
import { hasOwnTable, NAMES } from '../../model/upkeep/own-tables.js';
import { withVariants } from '../../model/upkeep/variants.js';
import type { LoggedEntry } from './history-log.js';
import { type Contents, catalogOf } from './library-state.js';
import { textOf } from './plan-changes.js';
import { groupsOf, wordsIn } from './text-indexes.js';
import { TextSelection } from './text-selection.js';

const variantRows = new WeakMap<object, readonly Row[]>();

/** The reading half of a store whose tables are held as text, whether on a disk or only in memory. */
export abstract class TextStore {
  protected readonly listeners = new Set<(trouble?: Error) => void>();

  constructor(
    protected readonly name: string,
    protected current: Contents,
  ) {}

  get state(): Contents {
    return this.current;
  }

  get catalogPath(): string | undefined {
    return undefined;
  }

  abstract history(): AsyncIterable<LoggedEntry>;

  async overview(): Promise<Overview> {
    const { texts, lastChange } = this.current;
    const { columns, count } = catalogOf(this.current);
    const tables = [...texts.values()].map((text) => text.columns.table);
    return {
      name: this.name,
      catalog: columns.table,
      tables,
      records: count,
      declared: columns.declared,
      lastChange,
      readOnly: this.readOnly,
    };
  }

  groups(by: GroupBy): Promise<readonly Group[]> {
    return groupsOf(catalogOf(this.current), by);
  }

  select(wanted: Wanted, signal?: AbortSignal): Selection {
    const text = textOf(this.current, wanted.table ?? RECORDS);
    const query = wanted.query && text.columns.hasComposer ? withVariants(wanted.query, this.variants()) : wanted.query;
    return new TextSelection(text, { ...wanted, query }, signal);
  }

  words(table: string, signal?: AbortSignal): Promise<ReadonlyMap<string, number>> {
    return wordsIn(textOf(this.current, table), signal);
  }

  private variants(): readonly Row[] {
    const names = this.current.texts.get(NAMES.name);
    if (!names || !hasOwnTable({ tables: [names.columns.table] }, NAMES)) return [];
    const rows = variantRows.get(names) ?? Array.from({ length: names.count }, (_, record) => names.row(record));
    variantRows.set(names, rows);
    return rows;
  }

  protected get readOnly(): string | undefined {
    return undefined;
  }

  protected announce(): void {
    // Later, so that a listener that throws cannot make a finished save look failed.
    for (const listener of this.listeners) queueMicrotask(listener);
  }
}
