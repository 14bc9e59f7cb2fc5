import { type Loss, lossIn, type OutsideChange } from '../../model/changes/outside-change.js';
import { OUTSIDE } from '../../model/store/change-set.js';
import { RECORDS } from '../../model/tables/table.js';
import { textOf } from '../store/contents.js';
import { compareTexts } from '../text/compare-texts.js';
import type { Placement } from '../text/edit/placement.js';
import { splice } from '../text/edit/splice.js';
import { parseText } from '../text/parse-text.js';
import { TableText } from '../text/table-text.js';
import { type Folder, HISTORY_FILE } from './disk/folder.js';
import { fileOf } from './disk/stamps.js';
import { formerText, readCopy } from './history/former-text.js';
import { readHistory } from './history/history-log.js';
import { changeSetFor, orNothing, unmended } from './history/outside-entry.js';
import { planLateWrites } from './late-writes.js';
import type { LibraryState } from './library-state.js';
import { fingerprintOf } from './tracking/fingerprint.js';
import { formerFile, type LastSeen, seenTable, writtenLate } from './tracking/last-seen.js';
import type { StateUpdate } from './write-state.js';

// Plans that bring the history up to date with what other programs have done.

interface Comparison {
  readonly outside: OutsideChange;
  readonly former?: TableText;
  readonly loss?: Loss;
}

/** Undefined where the table's rows are as they were saved. */
export async function compareWithSaved(
  folder: Folder,
  state: LibraryState,
  table: string,
): Promise<Comparison | undefined> {
  const seen = seenTable(state.seen, table);
  const rebuilt = seen && (await formerText(folder, table, seen, state.seen?.change ?? 0));
  if (!seen || !rebuilt || rebuilt === 'rewritten') return undefined;
  const text = textOf(state, table);
  const former =
    rebuilt === 'unknown' ? undefined : new TableText(rebuilt.sections, rebuilt.envelope, text.columns, rebuilt.filing);
  const changes = former && compareTexts(former, text);
  if (changes?.length === 0) return undefined;
  const file = folder.shortPathOf(fileOf(table));
  const outside = {
    table: text.columns.table,
    file,
    rowsBefore: former?.count ?? seen.count,
    rowsAfter: text.count,
    changes,
  };
  const loss = await lossIn(outside, readHistory(folder));
  const isGone = table !== RECORDS && !state.stamps.get(fileOf(table));
  return { outside, former, loss: loss && isGone ? { ...loss, message: `${file} is missing. ${loss.sizes}` } : loss };
}

async function planDifference(folder: Folder, state: LibraryState, table: string): Promise<StateUpdate> {
  const { texts } = state;
  const comparison = await compareWithSaved(folder, state, table);
  if (!comparison) return { texts, renewed: [table] };
  const { outside, former, loss } = comparison;
  const text = textOf(state, table);
  const changeSet = changeSetFor(outside, text);
  // The same changes are made to the former text, only to learn where its lines stood.
  const placement = former && orNothing(() => splice(former, changeSet.changes, undefined, changeSet).placement);
  const placements = new Map<string, Placement>(placement && [[table, placement]]);
  const losses = await unmended(folder, state.seen?.losses ?? [], text);
  const update = { texts, changeSet, former, placements, author: OUTSIDE, renewed: [table] };
  if (!loss) return { ...update, notes: { losses } };
  const { message, bearable } = loss;
  const change = state.lastChange + 1;
  if (!former || !outside.changes) {
    const name = `${table}.before-${change}.bak`;
    const why = former
      ? `That is too much to undo in this machine's memory, so the earlier file is kept as ${folder.shortPathOf(name)}.`
      : "It cannot be undone, because the folder's copy of it is missing or damaged.";
    const otherFiles = former && [{ name, pieces: former.toFile() }];
    return { ...update, otherFiles, notes: { losses: [...losses, { message: `${message} ${why}`, table }] } };
  }
  const pieces = former.toFile();
  const fingerprints = { before: await fingerprintOf(pieces), after: await fingerprintOf(text.toFile()) };
  const late = writtenLate(state.seen, state.stamps);
  return {
    ...update,
    otherFiles: [{ name: formerFile(change), pieces }],
    notes: {
      losses: [...losses, { message, table, change, bearable, fingerprints }],
      // The copy takes the room of the replaced file, which the next save would let go in any case.
      replaced: state.seen?.replaced.filter((file) => file.table !== table || late.includes(file)),
    },
  };
}

/** A history that ends too soon has lost entries, and their ids will be given out again. */
function planShortHistory(folder: Folder, state: LibraryState, seen: LastSeen): StateUpdate {
  const { lastChange, texts, outdated } = state;
  const message = `${folder.shortPathOf(HISTORY_FILE)} ${lastChange > 0 ? `ends at change ${lastChange}` : 'is missing or empty'}, but the last save was change ${seen.change}.`;
  const losses = seen.losses.map((loss) => ((loss.change ?? 0) > lastChange ? { message: loss.message } : loss));
  return { texts, renewed: outdated, notes: { losses: [...losses, { message }] } };
}

/** The next step towards a history that leads to the files as they are. Undefined when it does. */
export function planTakingIn(folder: Folder, state: LibraryState): Promise<StateUpdate> | StateUpdate | undefined {
  const { texts, seen, differing, outdated, stamps } = state;
  if (seen && seen.change > state.lastChange) return planShortHistory(folder, state, seen);
  // The catalog comes last, so that its links are followed in the other tables as those now are.
  const table = differing.at(-1);
  if (table) return planDifference(folder, state, table);
  if (outdated.length > 0) return { texts, renewed: outdated };
  const late = writtenLate(seen, stamps);
  const file = late.find((each) => each.table !== RECORDS) ?? late[0];
  return seen && file && planLateWrites(folder, state, seen, file);
}

/** While the file is still as the other program left it, the undo of a loss gives back the very bytes. */
export async function withFormerBytes(folder: Folder, state: LibraryState, update: StateUpdate): Promise<StateUpdate> {
  const loss = state.seen?.losses.find(({ change }) => change && change === update.changeSet?.reverses);
  const { table, change, fingerprints } = loss ?? {};
  if (!table || !change || !fingerprints || fingerprints.after !== seenTable(state.seen, table)?.fingerprint)
    return update;
  const { columns } = textOf(update, table);
  const file = await readCopy(folder, formerFile(change), fingerprints.before);
  if (!file) return update;
  const { sections, envelope } = await parseText(file, table);
  const texts = new Map(update.texts).set(table, new TableText(sections, envelope, columns));
  return { ...update, texts, renewed: [table] };
}
