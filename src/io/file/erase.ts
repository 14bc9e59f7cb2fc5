import { readFile, unlink } from 'node:fs/promises';
import type { Erased, PlanErasure } from '../../model/store/erasure.js';
import { FORGET } from '../../model/store/erasure.js';
import { applyToText } from '../store/apply-to-text.js';
import { ifThere } from '../system/system-error.js';
import { emptyTable } from '../text/table-heading.js';
import { type Folder, HISTORY_FILE } from './disk/folder.js';
import { ErasedCopies } from './erase-copies.js';
import { eraseDrafts } from './file-drafts.js';
import { ErasableLog } from './history/erase-log.js';
import type { LibraryState } from './library-state.js';
import type { StateUpdate } from './write-state.js';

/**
 * Plans one transaction for the tables, the history and the copies. Unless it is a trial, it first deletes what no
 * transaction can: afterwards, a second run would no longer know the person's other names.
 */
export async function planErasing(
  folder: Folder,
  state: LibraryState,
  plan: PlanErasure,
  isTrial?: boolean,
): Promise<{ erased: Erased; update?: StateUpdate }> {
  const log = new ErasableLog((await ifThere(readFile(folder.pathOf(HISTORY_FILE)))) ?? Buffer.alloc(0));
  const erasure = await plan(log.entries);
  const { summary, changes, tables } = erasure;
  const history = log.erased(erasure, erasure);
  const copies = await ErasedCopies.plan(folder, state, log.entries, erasure);
  const drafts = eraseDrafts(folder.path, erasure, isTrial);
  const erased = {
    rows: changes.length,
    entries: history.entries,
    files: copies.rewritten.length + drafts.count,
    warnings: [...copies.warnings, ...drafts.warnings],
  };
  if (isTrial) return { erased };
  for (const name of copies.needless) await ifThere(unlink(folder.pathOf(name)));
  if (changes.length + history.entries + copies.rewritten.length === 0) return { erased };
  const changeSet = { action: FORGET, summary, changes };
  const { texts } = await applyToText(state, changeSet, { history: () => [], newTable: emptyTable });
  const update = {
    texts,
    changeSet: { ...changeSet, changes: [] },
    earlierHistory: history.entries > 0 ? history.pieces : undefined,
    otherFiles: copies.rewritten,
    notes: { losses: (state.seen?.losses ?? []).map((loss) => ({ ...loss, message: erasure.text(loss.message) })) },
    // The old checkpoints hold the name, and the history no longer leads from them.
    renewed: tables.filter((table) => texts.has(table) && !state.unreadable?.has(table)),
  };
  return { erased, update };
}
