import { holdersBack } from '../../links/references.js';
import { groupBy } from '../../multimap.js';
import { Refusal } from '../../refusal.js';
import type { Change, ChangeSet } from '../../store/change-set.js';
import { LaterChanges } from '../../store/later-changes.js';
import { removesFields } from '../../store/reshape.js';
import { untouchedBy } from '../../store/row-edits.js';
import type { Rule } from '../../store/rule.js';
import type { Store } from '../../store/store.js';
import type { Row } from '../../tables/row.js';
import { sameRow, valueIn } from '../../tables/row.js';
import type { Field, Table } from '../../tables/table.js';
import { RECORDS } from '../../tables/table.js';
import { counted, quoted } from '../../text/wording.js';
import { BARCODE, barcodeField, barcodeOf, recordsWithAnyOf } from '../items/barcodes.js';
import { areSeveralWorks, itemFields, itemKey } from '../items/works.js';

/** The values that the changes give to an item's fields. Undefined where they give its works different barcodes. */
function newValues(catalog: Table, changes: readonly Change[]): Row | undefined {
  const valuesOf = (name: string): string[] => [
    ...new Set(
      changes.flatMap(({ before, after }) =>
        after && valueIn(before, name) !== valueIn(after, name) ? valueIn(after, name) : [],
      ),
    ),
  ];
  if (valuesOf(BARCODE).length > 1) return undefined;
  return Object.fromEntries(
    itemFields(catalog).flatMap(({ name, label }) => {
      const values = valuesOf(name);
      if (values.length > 1)
        throw new Refusal(
          `The works on item ${valueIn(changes[0]?.before, BARCODE)} share their ${label.toLowerCase()}, and would get ${values.slice(0, 2).map(quoted).join(' and ')}. Give them one.`,
        );
      return values.map((value) => [name, value]);
    }),
  );
}

function changesItem(fields: readonly Field[], { before, after }: Change): boolean {
  return !!after && (!before || fields.some(({ name }) => valueIn(before, name) !== valueIn(after, name)));
}

async function withOtherWorks(store: Store, catalog: Table, changeSet: ChangeSet): Promise<ChangeSet> {
  const fields = itemFields(catalog);
  const onItems = changeSet.changes.filter(({ table, before }) => table === RECORDS && before && barcodeOf(before));
  const barcodes = onItems.flatMap((change) => (changesItem(fields, change) ? barcodeOf(change.before) : []));
  const items = groupBy(await recordsWithAnyOf(store, barcodes), (work) => itemKey(catalog, work));
  const amended = new Map<Change, Change>();
  const following: Change[] = [];
  const sharing = new Set<Row | undefined>();
  for (const [key, changes] of groupBy(onItems, ({ before }) => itemKey(catalog, before))) {
    const works = items.get(key) ?? [];
    const values = areSeveralWorks(catalog, works) && newValues(catalog, changes);
    if (!values) continue;
    const updated = (change: Change): Change => ({ ...change, after: change.after && { ...change.after, ...values } });
    const others = untouchedBy(works, changes)
      .map((before) => updated({ table: RECORDS, before, after: before }))
      .filter(({ before, after }) => !sameRow(before, after));
    for (const change of changes) amended.set(change, updated(change));
    following.push(...others);
    // The first work claims a new barcode for them all.
    const rows = [...changes.map((change) => amended.get(change)), ...others].flatMap((change) =>
      change?.after ? [change.after] : [],
    );
    for (const row of rows.slice(1)) sharing.add(row);
  }
  if (amended.size === 0) return changeSet;
  const also = following.length > 0 ? `, with ${counted(following.length, 'other work')} on the same item` : '';
  return {
    ...changeSet,
    summary: changeSet.summary + also,
    changes: changeSet.changes.map((change) => amended.get(change) ?? change).concat(following),
    mayRepeat: (claim) => (claim.field === BARCODE && sharing.has(claim.row)) || !!changeSet.mayRepeat?.(claim),
  };
}

/** An undo changes only its own rows, and so must not leave behind a work that has since joined or changed the item. */
async function requireItemsAsLeft(store: Store, catalog: Table, { changes, reverses = 0 }: ChangeSet): Promise<void> {
  const fields = itemFields(catalog);
  const ofRecords = changes.filter(({ table }) => table === RECORDS);
  const barcodes = ofRecords.flatMap((change) =>
    changesItem(fields, change) ? [change.before, change.after].map(barcodeOf) : [],
  );
  const later = await LaterChanges.since(store, reverses);
  if (later.standing.length === 0) return;
  const shared = new Set(untouchedBy(await recordsWithAnyOf(store, barcodes), ofRecords).map(barcodeOf));
  // A deleted work's item may have lived on, and since taken another barcode.
  const restored = new Set(ofRecords.flatMap(({ before, after }) => (!before && barcodeOf(after)) || []));
  let holdersThen: ReadonlyMap<string, number> = new Map();
  const present = await recordsWithAnyOf(store, restored);
  for await (const { holders } of holdersBack(later, { to: catalog, keyOf: barcodeOf }, restored, present))
    holdersThen = holders;
  for (const barcode of restored) if ((holdersThen.get(barcode) ?? 0) > 0) shared.add(barcode);
  const altersShared = (change: Change): boolean =>
    change.table === RECORDS &&
    [change.before, change.after].some((row) => shared.has(barcodeOf(row))) &&
    changesItem(fields, change);
  const obstacle = shared.size > 0 && (await later.findChanging(altersShared));
  if (obstacle) throw later.inTheWay(obstacle);
}

/** A change of an item's field reaches all its works. */
export const ITEM_RULE: Rule = {
  async enforce(store, changeSet) {
    const { catalog } = await store.overview();
    if (!barcodeField(catalog) || changeSet.leavesItems || changeSet.reshapes?.some(removesFields)) return changeSet;
    if (changeSet.reverses === undefined) return withOtherWorks(store, catalog, changeSet);
    await requireItemsAsLeft(store, catalog, changeSet);
    return changeSet;
  },
};
