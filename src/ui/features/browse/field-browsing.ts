import { holdingTerm, valueKey, valuesInCell } from '../../../model/counts/field-values.js';
import type { NamedField } from '../../../model/counts/named-fields.js';
import { cellsIn, namedFieldsOf } from '../../../model/counts/named-fields.js';
import type { ValueGroup } from '../../../model/counts/value-counts.js';
import { countInCatalog, countValues } from '../../../model/counts/value-counts.js';
import { partOf } from '../../../model/counts/value-rows.js';
import { derivedAmong, showing, withDerivedFields } from '../../../model/derived/fields.js';
import { onStoredFields, selectIn } from '../../../model/derived/select.js';
import { placeAmong } from '../../../model/store/grouping.js';
import { lazily } from '../../../model/store/rows-selection.js';
import type { Overview, Selection, Sort } from '../../../model/store/store.js';
import type { Row } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { sortKey } from '../../../model/tables/values.js';
import { FIRST_PAGE } from '../../screens/list/list-loading.js';
import type { ListScreen } from '../../screens/list/list-screen.js';
import type { Session } from '../../shell/session.js';

/** A field's values, as they were counted in the catalog or in a list that stays open beneath. */
export class FieldBrowsing {
  private constructor(
    readonly table: Table,
    readonly named: NamedField,
    readonly groups: readonly ValueGroup[],
    /** The library that the counts are true of. */
    readonly overview: Overview,
    readonly within?: ListScreen,
  ) {}

  /** Shows its progress, and Esc stops it. */
  static async count(session: Session, table: Table, named: NamedField, list?: ListScreen): Promise<FieldBrowsing> {
    const { overview } = session.state;
    const within = list && (await readAgain(session, list));
    const groups = await session.runCancellable((signal, report) =>
      within
        ? countValues(showing(session.store, within.list.selection, named.columns), named, {
            signal,
            report,
            keepsPositions: true,
          })
        : countInCatalog(session.store, named, { signal, report }),
    );
    return new FieldBrowsing(table, named, groups, overview, within);
  }

  /** Counted again if the library has changed. Undefined where the field is gone. */
  async upToDate(session: Session): Promise<FieldBrowsing | undefined> {
    const { overview } = session.state;
    if (overview === this.overview) return this;
    const table = overview.tables.find(({ name }) => name === this.table.name);
    const named = table && this.successorIn(table);
    return named && FieldBrowsing.count(session, table, named, this.within);
  }

  readonly key = (name: string): string => sortKey(this.named.field, name);

  namesIn(row: Row): string[] {
    if (derivedAmong(this.named.columns).length > 0) return [];
    const names = cellsIn(row, this.named.columns).flatMap((cell) => valuesInCell(this.named.field, cell));
    return names.length > 0 ? names : [''];
  }

  /** The position of a value, however it is spelled, or -1. */
  indexOf(name: string): number {
    const { field } = this.named;
    const wanted = valueKey(field, name);
    const isWanted = (group?: ValueGroup): boolean => !!group && valueKey(field, group.name) === wanted;
    const place = placeAmong(this.groups, this, name);
    return isWanted(this.groups[place]) ? place : this.groups.findIndex(isWanted);
  }

  select({ store }: Session, position: number, sort?: Sort): Selection {
    const { spellings, positions = [] } = this.groups[position] as ValueGroup;
    if (this.within) return partOf(store, this.within.list.selection, positions, this.table, sort);
    return lazily(async () =>
      selectIn(store, this.table, { query: await onStoredFields(store, holdingTerm(this.named, spellings)), sort }),
    );
  }

  /** The field of the same name, or else the one that has taken its place under a new name. */
  private successorIn(table: Table): NamedField | undefined {
    const all = namedFieldsOf(withDerivedFields(table));
    const { name } = this.named.field;
    const others = (fields: Table['fields'], position: number): string =>
      fields.map((field, index) => (index === position ? '' : field.name)).join();
    const position = this.table.fields.findIndex((field) => field.name === name);
    const isRenamed = position >= 0 && others(table.fields, position) === others(this.table.fields, position);
    return all.findLast(({ field }) => field.name === name) ?? (isRenamed ? all[position] : undefined);
  }
}

/** A list under another screen is not kept up to date, and a search that is still being typed can be cancelled. */
async function readAgain(session: Session, list: ListScreen): Promise<ListScreen> {
  await session.finished(FIRST_PAGE);
  const { focus } = session.latest(list);
  session.change(list, { focus: 'rows', loaded: undefined });
  await list.kind.refresh?.(session, session.latest(list));
  if (focus === 'input') session.change(list, { focus });
  return session.latest(list);
}
