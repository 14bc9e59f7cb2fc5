import type { ItemState, Part } from '../circulation/item-state.js';
import { isIn, itemStates } from '../circulation/item-state.js';
import { BARCODE, barcodeOf } from '../circulation/items/barcodes.js';
import { totalCopies } from '../circulation/items/works.js';
import { markingFound, markingMissing } from '../circulation/part-edits.js';
import { groupBy } from '../multimap.js';
import type { ChangeSet } from '../store/change-set.js';
import type { Store } from '../store/store.js';
import type { Row } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { COMPOSER, declareField } from '../tables/table.js';
import { counted, grouped } from '../text/wording.js';

export const STATUSES = [
  'missing',
  'maybe found',
  'ambiguous',
  'out of place',
  'unknown',
  'on loan',
  'no barcode',
  'found',
] as const;

export type StockStatus = (typeof STATUSES)[number];

export interface Finding {
  readonly status: StockStatus;
  readonly barcode: string;
  /** The works on the item. */
  readonly records: readonly Row[];
  /** Where the finding is about one part of a set. */
  readonly part?: Part;
}

export const STOCK_LIST: Table = {
  name: 'stock report',
  fields: [
    declareField('status', { width: 12, key: true }),
    declareField(BARCODE, { width: 10, key: true }),
    declareField('location', { label: 'Shelf mark', width: 12, type: 'shelfmark', key: true }),
    declareField(COMPOSER, { width: 24 }),
    declareField('title', { width: 40 }),
  ],
};

/** Copies that are out by count may be any that were not scanned, so none of those is known to be missing. */
export function partFindings(set: ItemState, records: readonly Row[], isScanned: (part: Part) => boolean): Finding[] {
  const unseen = set.parts.filter((part) => isIn(part) && !isScanned(part)).length;
  const byCount = totalCopies(set.loansByCount);
  const statusOf = (part: Part): StockStatus => {
    if (isScanned(part)) return 'found';
    if (set.loansHolding(part).length > 0) return 'on loan';
    if (part.isMissing || set.isNamed || byCount === 0) return 'missing';
    return unseen <= byCount ? 'on loan' : 'maybe found';
  };
  return set.parts.map((part) => ({ status: statusOf(part), barcode: set.codeOf(part), records, part }));
}

/** The records of the items that are missing as a whole. */
export function missingIn(findings: readonly Finding[]): Row[] {
  return findings.flatMap(({ status, records, part }) => (status === 'missing' && !part ? records : []));
}

/** Marks the parts that were not there as missing, and the missing ones that were as found. Undefined for none. */
export async function markingParts(store: Store, findings: readonly Finding[]): Promise<ChangeSet | undefined> {
  const overview = await store.overview();
  const bySet = groupBy(
    findings.filter(({ part }) => part),
    ({ records }) => barcodeOf(records[0]),
  );
  const edits = Array.from(await itemStates(store, bySet.keys()), ([barcode, item]) => {
    const those = (status: StockStatus): Part[] =>
      bySet
        .get(barcode)
        ?.flatMap(({ part, status: its }) => (its === status && part && item.partNamed(part.name)) || []) ?? [];
    const lost = those('missing').filter(isIn);
    const found = those('found').filter(({ isMissing }) => isMissing);
    return [
      lost.length > 0 ? markingMissing(overview, item, lost) : [],
      found.length > 0 ? markingFound(overview, item, found) : [],
    ];
  }).flat(2);
  const changes = edits.flatMap((edit) => edit.changes);
  const summary =
    edits.length > 1 ? `Marked ${counted(changes.length, 'part')} as missing or found` : edits[0]?.summary;
  return summary ? { action: 'parts', summary, changes, reshapes: edits[0]?.reshapes } : undefined;
}

/** The parts that were scanned although they are marked as missing. */
export function turnedUp(findings: readonly Finding[]): string[] {
  return findings.flatMap(({ status, part, barcode }) => (status === 'found' && part?.isMissing ? barcode : []));
}

export function tally(findings: readonly Finding[]): string {
  const counts = STATUSES.map(
    (status) => [findings.filter((finding) => finding.status === status).length, status] as const,
  );
  const back = turnedUp(findings).length;
  return counts
    .flatMap(([count, status]) => (count > 0 || status === 'missing' ? `${grouped(count)} ${status}` : []))
    .join(', ')
    .concat(back > 0 ? ` (${grouped(back)} of them had been missing)` : '');
}
