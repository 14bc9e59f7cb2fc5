import { groupBy } from '../../multimap.js';
import { meaningOf } from '../../query/text-terms.js';
import type { Change, ChangeSet, HistoryEntry } from '../../store/change-set.js';
import { LaterChanges } from '../../store/later-changes.js';
import type { Store } from '../../store/store.js';
import type { Row } from '../../tables/row.js';
import { composerName, titleOf } from '../../tables/row.js';
import type { Table } from '../../tables/table.js';
import { RECORDS } from '../../tables/table.js';
import { spellingKey } from '../../text/fold.js';
import { barcodeField, barcodeOf, recordsWithAnyOf } from '../items/barcodes.js';

function isSameWork(catalog: Table, a: Row, b: Row): boolean {
  return (
    spellingKey(composerName(a)) === spellingKey(composerName(b)) &&
    meaningOf(titleOf(catalog, a)) === meaningOf(titleOf(catalog, b))
  );
}

/** The changes that give a record a barcode, or take one away. */
export function barcodeMoves({ changes }: Pick<ChangeSet, 'changes'>): Change[] {
  return changes.filter(({ table, before, after }) => table === RECORDS && barcodeOf(before) !== barcodeOf(after));
}

/** By barcode, the change in which a watched one leaves its last record, and passes to no successor. */
export async function departures(
  store: Store,
  changeSet: ChangeSet,
  isWatched: (barcode: string) => boolean,
): Promise<Map<string, Change>> {
  const { catalog } = await store.overview();
  const moves = barcodeMoves(changeSet);
  const leaving = groupBy(
    moves.filter(({ before }) => barcodeOf(before) && isWatched(barcodeOf(before))),
    ({ before }) => barcodeOf(before),
  );
  const found = new Map<string, Change>();
  if (leaving.size === 0) return found;
  const holders = groupBy(await recordsWithAnyOf(store, leaving.keys()), barcodeOf);
  const arriving = groupBy(moves, ({ after }) => barcodeOf(after));
  // A record that takes a deleted one's barcode takes its loans, as in a merge. An undo knows no such intent.
  const succeeds = (record: Row, { before, after }: Change): boolean =>
    changeSet.reverses === undefined ? !after : isSameWork(catalog, before as Row, record);
  for (const [barcode, changes] of leaving) {
    const change = (changes.findLast(({ after }) => after) ?? changes.at(-1)) as Change;
    const hasSuccessor = arriving.get(barcode)?.some(({ after }) => succeeds(after as Row, change));
    if (!hasSuccessor && (holders.get(barcode)?.length ?? 0) <= changes.length) found.set(barcode, change);
  }
  return found;
}

/** A row that an undo brings back knows its record only by the barcode, which may have passed to another since. */
export async function requireSameRecords(
  store: Store,
  changeSet: ChangeSet,
  barcodes: readonly string[],
): Promise<void> {
  if (changeSet.reverses === undefined) return;
  const doubtful = new Set(barcodes);
  for (const { after } of barcodeMoves(changeSet)) doubtful.delete(barcodeOf(after));
  if (doubtful.size === 0) return;
  const { catalog } = await store.overview();
  const later = await LaterChanges.since(store, changeSet.reverses);
  if (!barcodeField(catalog)) {
    const reshaping = later.findReshaping(RECORDS);
    if (reshaping) throw later.inTheWay(reshaping);
    return;
  }
  for await (const { entry, isEmptied } of holdersBack(store, later, doubtful))
    if (isEmptied) throw later.inTheWay(entry);
}

/** Going back through the later entries, each that moved one of the barcodes: whether it took a last record away, and how many had each before it. */
export async function* holdersBack(
  store: Store,
  later: LaterChanges,
  barcodes: ReadonlySet<string>,
): AsyncGenerator<{ entry: HistoryEntry; isEmptied: boolean; holders: ReadonlyMap<string, number> }> {
  let holders: Map<string, number> | undefined;
  for (const entry of later.standing.toReversed()) {
    const moves = barcodeMoves({ changes: await later.changesOf(entry) });
    if (!moves.some(({ before, after }) => barcodes.has(barcodeOf(before)) || barcodes.has(barcodeOf(after)))) continue;
    holders ??= new Map(
      Array.from(groupBy(await recordsWithAnyOf(store, barcodes), barcodeOf), ([barcode, rows]) => [
        barcode,
        rows.length,
      ]),
    );
    const counts = holders;
    const count = (row: Row | undefined, step: number): unknown =>
      counts.set(barcodeOf(row), (counts.get(barcodeOf(row)) ?? 0) + step);
    for (const { after } of moves) count(after, -1);
    const isEmptied = moves.some(
      ({ before }) => barcodes.has(barcodeOf(before)) && (counts.get(barcodeOf(before)) ?? 0) <= 0,
    );
    for (const { before } of moves) count(before, 1);
    yield { entry, isEmptied, holders };
  }
}
