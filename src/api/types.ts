// The public types. They import nothing internal, so that none of it becomes part of the promise to keep them working.

import type { FieldType } from './field-type.js';
import type { Connection, ConnectOptions } from './sql-types.js';

/** A field, as in `schema.toml`. */
export interface Field {
  readonly name: string;
  readonly label?: string;
  readonly width?: number;
  readonly type?: FieldType;
  readonly required?: boolean;
  readonly unique?: boolean;
  readonly key?: boolean;
  readonly choices?: readonly string[];
  /** Files past an initial article. In `schema.toml` it is `skip_articles`. */
  readonly skipArticles?: boolean;
}

type Value<F extends Field> = F extends { readonly choices: readonly (infer Choice)[] } ? Choice | '' : string;

/** Every field's value, as text. */
export type Row<F extends Field = Field> = { [Each in F as Each['name']]: Value<Each> };

/** A row to add: the key and the required fields, and any others. */
export type NewRow<F extends Field = Field> = Partial<Row<F>> &
  Row<Extract<F, { readonly key: true } | { readonly required: true }>>;

/** The key fields' values. In a table with no key, such as the catalog, the whole row. */
export type Key<F extends Field = Field> = [Extract<F, { readonly key: true }>] extends [never]
  ? Row<F>
  : Row<Extract<F, { readonly key: true }>>;

export interface Table<F extends Field = Field> {
  readonly name: string;
  /** The table's structure, as it was last read. */
  readonly fields: readonly (Field & Required<Pick<Field, 'label' | 'width' | 'type'>>)[];
  blank(): Row<F>;
  /** How many rows match a search, or how many there are. */
  count(query?: string): Promise<number>;
  get(key: Key<F>): Promise<Row<F> | undefined>;
  /** The exact search, in key order unless sorted. With `best` it is forgiving, as on the screen, and the best match comes first. */
  search(
    query?: string,
    options?: { readonly sort?: F['name'] | `-${F['name']}`; readonly limit?: number; readonly best?: boolean },
  ): Promise<Row<F>[]>;
  /** The keys in order, as they were when the walk began. */
  keys(): AsyncIterable<Key<F>>;
  /** Fails if a row has that key. */
  add(row: NewRow<F>): Promise<void>;
  /** Fails if no row has that key. */
  change(key: Key<F>, values: Partial<Row<F>>): Promise<void>;
  remove(key: Key<F>): Promise<void>;
  empty(): Promise<void>;
  /** Writes its rows to a file, as `export` does. `root` names the outer element. */
  writeXml(file: string, options?: { readonly root?: string }): Promise<void>;
  /** The labels, cut or padded to the fields' widths. */
  formatHeader(options?: { readonly omit?: readonly F['name'][] }): string;
  formatRow(row: Row<F>, options?: { readonly omit?: readonly F['name'][] }): string;
}

/** Edits that are saved together or not at all, and are one change in the history. Each sees the ones before it. */
export interface ChangeSet {
  add<F extends Field>(table: Table<F>, row: NoInfer<NewRow<F>>): this;
  change<F extends Field>(table: Table<F>, key: NoInfer<Key<F>>, values: NoInfer<Partial<Row<F>>>): this;
  remove<F extends Field>(table: Table<F>, key: NoInfer<Key<F>>): this;
  empty<F extends Field>(table: Table<F>): this;
  /** If it fails, nothing is changed, and the edits stay unsaved. */
  save(summary?: string): Promise<void>;
  discard(): void;
}

export interface Library {
  /** Starts the table, or gives it if it is there with these fields. Other fields that it has gained are kept. */
  declare<const F extends Field>(name: string, fields: readonly F[]): Promise<Table<F>>;
  /** A table that is already there. The catalog is `records`. */
  table(name: string): Table;
  changeSet(): ChangeSet;
  /** Whether any change set holds edits that are neither saved nor discarded. */
  hasUnsavedChanges(): boolean;
  /** Calls the listener whenever that begins or ceases to be so. Call the result to unsubscribe. */
  onUnsavedChanges(listener: (hasAny: boolean) => void): () => void;
  /** Calls the listener after changes, whoever made them. Call the result to unsubscribe. */
  subscribe(listener: () => void): () => void;
  /** XML or JSON, by the file's ending. With `tables` it holds only those, and no history. */
  backup(file: string, options?: { readonly tables?: readonly string[] }): Promise<void>;
  /**
   * A library that has been changed before is replaced only with `replace`. With `tables`, only their rows are put back,
   * as one change that can be undone. Returns what was not recognized.
   */
  restore(
    file: string,
    options?: { readonly replace?: boolean; readonly tables?: readonly string[] },
  ): Promise<string[]>;
  /** A new SQL connection, which is read-only unless `write` is set. Close it separately. */
  connect(options?: ConnectOptions): Promise<Connection>;
  close(): Promise<void>;
}
