import { setImmediate } from 'node:timers/promises';
import { NAMES, withVariants } from '../../model/composers/variants.js';
import type { Notice } from '../../model/remedy.js';
import { hasBuiltInTable } from '../../model/store/built-in-tables.js';
import type { Change } from '../../model/store/change-set.js';
import type { Group, GroupBy } from '../../model/store/grouping.js';
import { type Digest, type Overview, PAGE, type Selection, type Wanted } from '../../model/store/store.js';
import type { Vocabulary } from '../../model/store/vocabulary.js';
import type { Row } from '../../model/tables/row.js';
import { type Field, RECORDS, type Table } from '../../model/tables/table.js';
import { groupsOf } from '../text/search/group-index.js';
import { TextSelection } from '../text/search/text-selection.js';
import { prepareValueIndex } from '../text/search/value-index.js';
import { wordsIn } from '../text/search/word-counts.js';
import { prepareFilters } from '../text/search/word-filter.js';
import type { TableText } from '../text/table-text.js';
import type { ChangeWatcher } from './change-watcher.js';
import type { Contents } from './contents.js';
import { catalogOf, textOf } from './contents.js';
import { DigestCache } from './digest-cache.js';

const variantRows = new WeakMap<object, readonly Row[]>();

/** In another encoding, or with other columns, even the untouched lines read differently. */
function readsAlike(a: TableText, b: TableText): boolean {
  const [one, other] = [a.envelope.codec, b.envelope.codec];
  return (
    one.name === other.name &&
    one.isMixed === other.isMixed &&
    one.hasLegacyBytes === other.hasLegacyBytes &&
    a.columns.width === b.columns.width
  );
}

/** The reading half of a store whose tables are held as text, whether on a disk or only in memory. */
export abstract class TextStore {
  protected abstract readonly watcher: ChangeWatcher;
  protected readonly digests = new DigestCache();
  /** As TABLE.FIELD. */
  private readonly indexedFields = new Set<string>();

  constructor(
    protected readonly name: string,
    protected current: Contents,
  ) {}

  get state(): Contents {
    return this.current;
  }

  get revision(): unknown {
    return this.current;
  }

  get catalogPath(): string | undefined {
    return undefined;
  }

  get tables(): readonly Table[] {
    return Array.from(this.current.texts.values(), (text) => text.columns.table);
  }

  subscribe(listener: (trouble?: Error) => void): () => void {
    return this.watcher.subscribe(listener);
  }

  async overview(): Promise<Overview> {
    const { lastChange } = this.current;
    const { tables } = this;
    const { columns, count } = catalogOf(this.current);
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
    const isIndexed = this.indexedFields.has(`${text.columns.table.name}.${wanted.lookup?.field}`);
    return new TextSelection(text, { ...wanted, query, lookup: isIndexed ? wanted.lookup : undefined }, signal);
  }

  async *valuesOf(field: Field): AsyncGenerator<string[]> {
    const text = catalogOf(this.current);
    const column = text.columns.positionOf(field.name);
    for (let start = 0; start < text.count; start += PAGE) {
      yield Array.from({ length: Math.min(PAGE, text.count - start) }, (_, index) => text.value(start + index, column));
      await setImmediate();
    }
  }

  words(table: string, signal?: AbortSignal): Promise<Vocabulary> {
    return wordsIn(textOf(this.current, table), signal);
  }

  prepareSearches(table: string, signal?: AbortSignal): Promise<void> {
    return prepareFilters(textOf(this.current, table), signal);
  }

  async prepareLookups(table: string, field: string, signal?: AbortSignal): Promise<void> {
    this.indexedFields.add(`${table}.${field}`);
    await prepareValueIndex(textOf(this.current, table), field, signal);
  }

  async digestOf<T>(table: string, digest: Digest<T>): Promise<T> {
    return this.digests.read(this, textOf(this.current, table), digest, async () => this.current.texts.get(table));
  }

  /** Shows a new state. `changesOf` gives what led to a table's new text, where that is known. */
  protected adopt(state: Contents, changesOf?: (table: string) => readonly Change[] | undefined): void {
    for (const [table, text] of state.schema === this.current.schema ? state.texts : []) {
      const earlier = this.current.texts.get(table);
      if (!earlier || !readsAlike(earlier, text)) continue;
      const changes = earlier.sections === text.sections ? [] : changesOf?.(table);
      if (changes) this.digests.carryOver(earlier, text, changes);
    }
    this.current = state;
    this.watcher.announce();
  }

  private variants(): readonly Row[] {
    const names = this.current.texts.get(NAMES.name);
    if (!names || !hasBuiltInTable({ tables: [names.columns.table] }, NAMES)) return [];
    const rows = variantRows.get(names) ?? Array.from({ length: names.count }, (_, record) => names.row(record));
    variantRows.set(names, rows);
    return rows;
  }

  protected get readOnly(): Notice | undefined {
    return undefined;
  }
}
