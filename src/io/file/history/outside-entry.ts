import { changeSetOf, type OutsideChange } from '../../../model/changes/outside-change.js';
import { Refusal } from '../../../model/refusal.js';
import type { Change, ChangeSet } from '../../../model/store/change-set.js';
import type { Row } from '../../../model/tables/row.js';
import { respellingsIn } from '../../text/edit/splice.js';
import { RecordFinder } from '../../text/record-finder.js';
import type { TableText } from '../../text/table-text.js';
import type { Folder } from '../disk/folder.js';
import type { OpenLoss } from '../tracking/last-seen.js';
import { readHistory } from './history-log.js';

// What an entry needs whether it records a changed file or late writes.

export function orNothing<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

export function copyCounter(text: TableText): (row: Row) => number {
  const finder = new RecordFinder(text);
  return (row) => finder.copiesOf(row).reduce((sum, { records }) => sum + records.length, 0);
}

export function changeSetFor(outside: OutsideChange, text: TableText): ChangeSet {
  const changeSet = changeSetOf(outside);
  return { ...changeSet, respells: respellingsIn(text, changeSet.changes).size > 0 };
}

/** Leaves out the losses whose rows are back, as when a program finishes its writing or someone restores a copy. */
export async function unmended(folder: Folder, losses: readonly OpenLoss[], text: TableText): Promise<OpenLoss[]> {
  const open = new Set(losses);
  const copiesOf = copyCounter(text);
  const isMissed = ({ before, after }: Change, isExact: boolean): boolean =>
    before ? (isExact || !after) && copiesOf(before) === 0 : isExact && !!after && copiesOf(after) > 0;
  const ofTable = losses.filter(({ table, change }) => change && table === text.columns.table.name);
  for await (const entry of ofTable.length > 0 ? readHistory(folder) : []) {
    if (entry.id < (ofTable[0]?.change ?? 0)) break;
    const loss = ofTable.find(({ change }) => change === entry.id);
    if (!loss) continue;
    const { bearable = 0 } = loss;
    if ((await entry.changes()).filter((change) => isMissed(change, bearable === 0)).length <= bearable)
      open.delete(loss);
  }
  return [...open];
}
