import { type MarcField, valuesOf } from '../record/marc-record.js';
import type { ItemLayout } from './item-layouts.js';
import { mediumOfItemType } from './medium.js';
import { withoutPunctuation } from './reading.js';

export interface Copy {
  readonly mark: string;
  readonly barcode: string;
  /** By its item type, where that names one. */
  readonly medium: string;
  readonly isWithdrawn: boolean;
}

interface Item extends Copy {
  readonly field: MarcField;
}

export interface Holdings {
  readonly copies: readonly Copy[];
  readonly used: ReadonlySet<MarcField>;
}

const WITHDRAWN = /^(withdrawn|discard(ed|\/weed)?|weed(ed)?|deleted|deaccessioned)[\s\d./-]*$/i;
/** Symphony makes one up for a copy that has none. */
const AUTOMATIC_MARK = /^XX\(/;

function isWithdrawn(field: MarcField, { isGuessed }: ItemLayout): boolean {
  const isInKoha =
    field.tag === '952' && !isGuessed && valuesOf(field, '0').some((status) => /^[1-9]\d?$/.test(status));
  const isInSierra = !!isGuessed && valuesOf(field, 's').includes('w');
  return isInKoha || isInSierra || field.subfields.some(([, value]) => WITHDRAWN.test(value.trim()));
}

function itemsOf(field: MarcField, layout: ItemLayout, tidy: (text: string) => string): Item[] {
  const written = tidy(valuesOf(field, layout.mark).join(' '));
  const mark = AUTOMATIC_MARK.test(written) ? '' : written;
  const types = valuesOf(field, layout.isGuessed ? 'txy' : field.tag === '952' ? 'y8' : 'g');
  const medium = types.map((type) => (type.length <= 20 ? mediumOfItemType(type) : '')).find(Boolean) ?? '';
  const item = { field, mark, medium, isWithdrawn: isWithdrawn(field, layout) };
  const barcodes = valuesOf(field, layout.barcode).map(tidy);
  if (barcodes.length > 0) return barcodes.map((barcode) => ({ ...item, barcode }));
  // A local tag also carries commands for the loader, and record numbers.
  const isCopy = !layout.isGuessed || (written && !written.startsWith('*')) || item.isWithdrawn;
  return isCopy ? [{ ...item, barcode: '' }] : [];
}

/** An 852 may describe the place of all copies, and not one more of them. */
function addsNoCopy(item: Item, earlier: readonly Item[]): boolean {
  if (item.field.tag !== '852' || valuesOf(item.field, 't').length > 0) return false;
  return earlier.some(
    ({ mark, isWithdrawn }) => (!item.mark || mark === item.mark) && isWithdrawn === item.isWithdrawn,
  );
}

/** A copy that several tags list counts once: by its barcode, or else only in the tag that lists the most. */
export function holdingsOf(
  fields: readonly MarcField[],
  layouts: ReadonlyMap<string, ItemLayout>,
  tidy: (text: string) => string = withoutPunctuation,
): Holdings {
  const byTag = Array.from(layouts, ([tag, layout]) =>
    fields.flatMap((field) => (field.tag === tag ? itemsOf(field, layout, tidy) : [])),
  );
  const barcodesIn = (items: readonly Item[]): number => items.filter(({ barcode }) => barcode).length;
  const [fullest = []] = byTag.toSorted((a, b) => barcodesIn(b) - barcodesIn(a) || b.length - a.length);
  const items = byTag.flat();
  const byBarcode = new Map<string, Item>();
  for (const item of items.filter(({ barcode }) => barcode)) {
    const known = byBarcode.get(item.barcode) ?? item;
    byBarcode.set(item.barcode, {
      ...known,
      mark: known.mark || item.mark,
      medium: known.medium || item.medium,
      isWithdrawn: known.isWithdrawn || item.isWithdrawn,
    });
  }
  const copies = [...byBarcode.values()];
  for (const item of fullest) if (!item.barcode && !addsNoCopy(item, copies)) copies.push(item);
  const shelves = items.flatMap(({ field }) => (field.tag === '852' ? tidy(valuesOf(field, 'c').join(' ')) : []));
  const commonMark = items.find(({ mark }) => mark)?.mark ?? shelves.find(Boolean) ?? '';
  return {
    copies: copies.map((copy) => ({ ...copy, mark: copy.mark || commonMark })),
    used: new Set(items.map(({ field }) => field)),
  };
}
