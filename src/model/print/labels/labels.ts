import { ItemState, itemStates } from '../../circulation/item-state.js';
import { BARCODE, barcodeField, barcodeOf, recordsWithAnyOf } from '../../circulation/items/barcodes.js';
import { areSeveralWorks, byItem, itemKey, itemTitle } from '../../circulation/items/works.js';
import { Refusal } from '../../refusal.js';
import type { Store } from '../../store/store.js';
import { type Row, UNKNOWN_COMPOSER, valueIn } from '../../tables/row.js';
import { COMPOSER, shelfField, type Table } from '../../tables/table.js';
import { uniqueKey } from '../../tables/unique-keys.js';
import { codeOfItem, codesOfPart } from './codes.js';
import type { Placement } from './placement.js';

export interface Label {
  readonly shelfMark: string;
  readonly composer: string;
  readonly title: string;
  /** "Oboe 2" or "Copy 7", on a part's label. */
  readonly part?: string;
  /** BARCODE or BARCODE/PART, as the library has it; empty for an item without one. */
  readonly barcode: string;
  /** What the bars may hold, the best first. Each scans back to this item or part. */
  readonly codes: readonly string[];
}

export interface LabelRun extends Placement {
  readonly title: string;
  readonly labels: readonly Label[];
}

export type LabelFor = 'item' | 'part';

function labelOfItem(catalog: Table, works: readonly Row[]): Label {
  const [first] = works;
  const composer = valueIn(first, COMPOSER);
  const barcode = barcodeOf(first) && valueIn(first, BARCODE).trim();
  return {
    shelfMark: valueIn(first, shelfField(catalog)?.name ?? ''),
    composer: composer === UNKNOWN_COMPOSER ? '' : composer,
    title: itemTitle(catalog, works),
    barcode,
    codes: barcode ? [codeOfItem(barcode)] : [],
  };
}

function labelsOfParts(label: Label, item: ItemState): Label[] {
  return item.parts.map((part) => ({
    ...label,
    part: item.isNamed ? part.name : `Copy ${part.name}`,
    ...(label.barcode && { barcode: item.codeOf(part), codes: codesOfPart(item, part) }),
  }));
}

/** A scan goes to an item whose own barcode is BARCODE/PART before it goes to that part. */
async function withoutTakenCodes(store: Store, labels: readonly Label[]): Promise<Label[]> {
  const codes = labels.flatMap((label) => label.codes.map(uniqueKey));
  const taken = new Set(codes.length > 0 ? (await recordsWithAnyOf(store, codes)).map(barcodeOf) : []);
  return labels.map((label) => ({ ...label, codes: label.codes.filter((code) => !taken.has(uniqueKey(code))) }));
}

/** In the order of the records. An item's label is the same, whichever of its works are among them. */
export async function labelsOf(store: Store, records: readonly Row[], each: LabelFor): Promise<Label[]> {
  const { catalog } = await store.overview();
  const states = await itemStates(store, barcodeField(catalog) ? records.map(barcodeOf).filter(Boolean) : []);
  const labelled = new Set<string>();
  const labels = byItem(catalog, records).flatMap((found) => {
    const [first] = found;
    const item = states.get(barcodeOf(first)) ?? new ItemState(catalog, found, [], []);
    const onItem = item.records.filter((work) => itemKey(catalog, work) === itemKey(catalog, first));
    const isShared = areSeveralWorks(catalog, onItem);
    // Repeated lines are copies, with a label each, but the parts of a barcode are numbered only once.
    const key = each === 'part' ? barcodeOf(first) : isShared && itemKey(catalog, first);
    if (key && labelled.has(key)) return [];
    if (key) labelled.add(key);
    const label = labelOfItem(catalog, isShared ? onItem : found);
    return each === 'part' ? labelsOfParts(label, item) : label;
  });
  if (labels.length === 0)
    throw new Refusal('There are no parts to label. Give the items their copies, or name their parts.');
  return each === 'part' ? withoutTakenCodes(store, labels) : labels;
}
