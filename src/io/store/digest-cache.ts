import type { Change } from '../../model/store/change-set.js';
import type { Digest, TableReader } from '../../model/store/store.js';
import type { Row } from '../../model/tables/row.js';
import { COMPOSER } from '../../model/tables/table.js';
import type { Columns } from '../text/cells.js';
import type { TableText } from '../text/table-text.js';

/** Stands for one table at one moment, by its identity: its text, or on a server the columns of one state. */
type TableVersion = TableText | Columns;

function columnsOf(version: TableVersion): Columns {
  return 'columns' in version ? version.columns : version;
}

interface Entry<T = unknown> {
  readonly value: Promise<T>;
  /** Set once the value is known to belong to its version, and so can follow changes. */
  confirmed?: { readonly value: T };
}

/** A carriage return or half a surrogate pair, which a file does not give back as it was given. */
const ALTERED_BY_STORING = /[\r\p{Cs}]/u;

/** With the rows as a store gives them back. Undefined where that is not sure. */
function asStored(columns: Columns, changes: readonly Change[]): Change[] | undefined {
  const values = changes.flatMap(({ after = {} }) => Object.values(after));
  if (values.some((value) => ALTERED_BY_STORING.test(value))) return undefined;
  const stored = (row?: Row): Row | undefined => row && columns.rowOf(row[COMPOSER] ?? '', columns.cellsOf(row));
  return changes.map(({ table, before, after }) => ({ table, before, after: stored(after) }));
}

/**
 * A store's digests, by the version of their table. A new version starts with none, unless the store carries them over,
 * so a change that nobody explains can only cost time.
 */
export class DigestCache {
  private readonly byVersion = new WeakMap<TableVersion, Map<Digest<unknown>, Entry>>();

  /** `latest` gives the table's newest version that a reading can have seen. */
  read<T>(
    store: TableReader,
    version: TableVersion,
    digest: Digest<T>,
    latest: () => Promise<TableVersion | undefined>,
  ): Promise<T> {
    const entries = this.byVersion.get(version) ?? new Map<Digest<unknown>, Entry>();
    this.byVersion.set(version, entries);
    const known = entries.get(digest) as Entry<T> | undefined;
    if (known) return known.value;
    const readAfresh = async (): Promise<T> => {
      const value = await digest.read(store, columnsOf(version).table);
      const now = await latest();
      if (now && this.byVersion.get(now) === entries) entry.confirmed = { value };
      return value;
    };
    const entry: Entry<T> = { value: readAfresh().finally(() => entry.confirmed || entries.delete(digest)) };
    entries.set(digest, entry);
    return entry.value;
  }

  hasAny(version: TableVersion): boolean {
    return !!this.byVersion.get(version)?.size;
  }

  /** `changes` must be all that happened to the rows in between. Those of other tables are passed over. */
  carryOver(from: TableVersion, to: TableVersion, changes: readonly Change[]): void {
    const entries = this.byVersion.get(from);
    if (!entries) return;
    const { table } = columnsOf(to);
    const own = asStored(
      columnsOf(to),
      changes.filter((change) => change.table === table.name),
    );
    if (!own) return;
    if (own.length === 0) return void this.byVersion.set(to, entries);
    const followed = new Map<Digest<unknown>, Entry>();
    for (const [digest, { confirmed }] of entries) {
      const value = confirmed && digest.follow(confirmed.value, own, table);
      if (value !== undefined) followed.set(digest, { value: Promise.resolve(value), confirmed: { value } });
    }
    this.byVersion.set(to, followed);
  }
}
