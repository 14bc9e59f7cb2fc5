import { groupBy } from '../../multimap.js';
import { Refusal } from '../../refusal.js';
import type { Change, ChangeSet } from '../../store/change-set.js';
import { untouchedBy } from '../../store/row-edits.js';
import type { Store } from '../../store/store.js';
import { cleanText } from '../../tables/check-row.js';
import type { Row } from '../../tables/row.js';
import { describeRow, valueIn } from '../../tables/row.js';
import type { Field, Table } from '../../tables/table.js';
import { RECORDS, requireField } from '../../tables/table.js';
import { uniqueKey } from '../../tables/unique-keys.js';
import { checkValue } from '../../tables/values.js';
import { counted, quoted } from '../../text/wording.js';
import { BARCODE, noSuchBarcode } from './barcodes.js';
import { scannedItem } from './scans.js';
import { itemFields, shelfOf, workKey } from './works.js';

/** A record as a further work on an item. */
export interface Joining {
  readonly record: Row;
  /** The item's other works, where the record fills a field that was empty in them. */
  readonly filled: readonly Change[];
}

/** The works on the item that has the record's barcode. `itself` is the record as it is stored, if it is. */
export async function itemToJoin(store: Store, record: Row, itself?: Row): Promise<Row[]> {
  const { catalog } = await store.overview();
  const scan = valueIn(record, BARCODE);
  if (!scan.trim())
    throw new Refusal('A work joins an item by its barcode.', { remedy: { setting: 'value', field: BARCODE } });
  const holders = untouchedBy((await scannedItem(store, scan))?.records ?? [], [{ table: RECORDS, before: itself }]);
  const shelves = groupBy(holders, (holder) => shelfOf(catalog, holder));
  if (shelves.size === 0) throw noSuchBarcode(scan);
  const works = shelves.size === 1 ? holders : shelves.get(shelfOf(catalog, record));
  if (!works)
    throw new Refusal(`Items on ${shelves.size} shelves have the barcode ${quoted(scan)}. Give the shelf mark of one.`);
  return works;
}

/** What the item's works hold in its fields. Empty ones are left out. */
export function itemValues(catalog: Table, works: readonly Row[]): Row {
  return Object.fromEntries(
    itemFields(catalog).flatMap(({ name }) => {
      const value = works.map((work) => valueIn(work, name)).find((each) => each.trim());
      return value ? [[name, value]] : [];
    }),
  );
}

/** The item's fields in which the record has something else. */
export function fieldsAtOdds(catalog: Table, record: Row, works: readonly Row[]): Field[] {
  const values = itemValues(catalog, works);
  return itemFields(catalog).filter(({ name }) => {
    const typed = uniqueKey(valueIn(record, name));
    return name !== BARCODE && typed && name in values && typed !== uniqueKey(valueIn(values, name));
  });
}

/** Gives the record the fields of the item that has its barcode. */
export async function joining(store: Store, typed: Row, itself?: Row): Promise<Joining> {
  const { catalog } = await store.overview();
  const works = await itemToJoin(store, typed, itself);
  const values = itemValues(catalog, works);
  const [atOdds] = fieldsAtOdds(catalog, typed, works);
  if (atOdds)
    throw new Refusal(
      `That item has the ${atOdds.label.toLowerCase()} ${quoted(valueIn(values, atOdds.name))}, which all its works share. Leave ${atOdds.name} out, or modify the item first.`,
    );
  const record = { ...typed, ...values };
  const repeated = works.find((work) => workKey(catalog, work) === workKey(catalog, record));
  if (repeated) throw new Refusal(`${describeRow(catalog, repeated)} is already on that item. Give another work.`);
  const fresh = Object.entries(itemValues(catalog, [record])).flatMap(([name, value]) => {
    const checked = name in values ? undefined : checkValue(requireField(catalog, name), cleanText(value));
    return checked && 'value' in checked ? [[name, checked.value]] : [];
  });
  const fill = (before: Row): Change => ({
    table: RECORDS,
    before,
    after: { ...before, ...Object.fromEntries(fresh) },
  });
  return { record, filled: fresh.length > 0 ? works.map(fill) : [] };
}

/** The edit of one record, with what lets it share its barcode. */
export function asFurtherWork(edit: ChangeSet, record: Row, { filled }: Pick<Joining, 'filled'>): ChangeSet {
  return {
    ...edit,
    summary: `${edit.summary}, on item ${valueIn(record, BARCODE)}`,
    changes: [...edit.changes, ...filled],
    mayRepeat: ({ table, field }) => table === RECORDS && field === BARCODE,
  };
}

/** The adding of a record, with copies of these works on its item. */
export function withCopiesOf(edit: ChangeSet, catalog: Table, record: Row, works: readonly Row[]): ChangeSet {
  if (works.length === 0) return edit;
  const values = Object.fromEntries(itemFields(catalog).map(({ name }) => [name, valueIn(record, name)]));
  const copies = works.map((work): Row => ({ ...work, ...values }));
  return {
    ...edit,
    summary: `${edit.summary}, with ${counted(works.length, 'other work')}`,
    changes: [...edit.changes, ...copies.map((after) => ({ table: RECORDS, after }))],
    mayRepeat: ({ field, row }) => field === BARCODE && copies.includes(row),
  };
}
