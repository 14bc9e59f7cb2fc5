import { unlink } from 'node:fs/promises';
import { Refusal } from '../../model/refusal.js';
import type { ChangeSet, HistoryEntry } from '../../model/store/change-set.js';
import type { SaveOptions } from '../../model/store/store.js';
import type { AppliedChanges } from '../store/apply-to-text.js';
import { factsOf } from '../store/logged-entry.js';
import type { Access } from '../system/access.js';
import { LARGEST_FILE } from '../text/split-sections.js';
import { TABLE_START } from '../text/table-heading.js';
import type { TableText } from '../text/table-text.js';
import { type Folder, HISTORY_FILE, SCHEMA_FILE } from './disk/folder.js';
import { fileOf, isCurrent, type Stamps, sizeOf, stampsOf } from './disk/stamps.js';
import { commit, type NewFile } from './disk/transaction.js';
import { raiseToPackedVersion } from './history/log-header.js';
import { formatEntry, historyLeadIn, needsPacking } from './history/write-log.js';
import type { LibraryState } from './library-state.js';
import {
  copiesOf,
  IS_COPY,
  LAST_SEEN_FILE,
  type LastSeen,
  lastingStamp,
  replacedFile,
  writtenLate,
} from './tracking/last-seen.js';
import { type Outcome, Sighting } from './tracking/sighting.js';

/** What a save is to write. */
export interface StateUpdate extends Omit<AppliedChanges, 'changeSet'>, Partial<Pick<Outcome, 'renewed' | 'notes'>> {
  /** Absent where the history has nothing to record. */
  readonly changeSet?: ChangeSet;
  /** Whose change it is, if not the user's. */
  readonly author?: string;
  /** For an outside change that is in the file already, the table as it was before. */
  readonly former?: TableText;
  readonly otherFiles?: readonly NewFile[];
  /** Takes the place of the history so far. The new entry follows it. */
  readonly earlierHistory?: readonly Buffer[];
}

function filesOf({ texts, schema, dropped = new Map(), otherFiles = [] }: StateUpdate, state: LibraryState): NewFile[] {
  // A dropped table's file is emptied too, or its last rows would come back when the table is next started.
  const changed = [...texts]
    .filter(([table, text]) => text.sections !== state.texts.get(table)?.sections)
    .concat([...dropped]);
  const files = changed.map(([table, text]) => ({ name: fileOf(table), pieces: text.toFile() }));
  if (files.some(({ pieces }) => sizeOf(pieces) > LARGEST_FILE)) {
    throw new Refusal('The catalog would be larger than 1 GiB, so nothing was saved. Split it.');
  }
  return [
    ...files,
    ...(schema === undefined ? [] : [{ name: SCHEMA_FILE, pieces: [Buffer.from(schema)] }]),
    ...otherFiles,
  ];
}

/** The stamps of what was just written. One that cannot be trusted is left wrong, so that the file is read again. */
async function stampsAfter(folder: Folder, files: readonly NewFile[], seen: LastSeen): Promise<Stamps> {
  const names = [HISTORY_FILE, LAST_SEEN_FILE, ...copiesOf(seen), ...files.map((file) => file.name)];
  const stamps = new Map(await stampsOf(folder, names).catch(() => names.map((name) => [name, 'unknown'] as const)));
  const expected = Object.entries(seen.tables).map(([table, { stamp }]) => [fileOf(table), stamp] as const);
  for (const file of seen.replaced) expected.push([replacedFile(file), file.stamp]);
  for (const [name, stamp] of expected)
    if (stamps.get(name) && lastingStamp(stamps.get(name)) !== stamp) stamps.set(name, 'unknown');
  return stamps;
}

/** Undefined when an outside editor changed the library meanwhile. Call it under the lock. */
export async function writeState(
  folder: Folder,
  access: Access,
  state: LibraryState,
  plan: StateUpdate,
  { user, onWarning, signal }: SaveOptions & { readonly user: string },
): Promise<{ state: LibraryState; entry?: HistoryEntry } | undefined> {
  const { changeSet, texts, renewed = [], notes } = plan;
  const facts = changeSet && factsOf(changeSet, state.lastChange + 1, plan.author ?? user);
  const change = facts?.id ?? state.lastChange;
  const files = filesOf(plan, state);
  const outcome = { change, texts, files, stamps: state.stamps, changeSet, renewed, notes };
  const sighting = await Sighting.of(folder, state.seen, outcome);
  const leadIn = await historyLeadIn(folder);
  const isPacked = !!changeSet && needsPacking(changeSet.changes);
  function* history(): Generator<Buffer> {
    if (!facts || !changeSet) return;
    yield leadIn;
    yield* formatEntry(facts, changeSet.changes, plan.placements ?? new Map(), isPacked);
  }
  const { earlierHistory } = plan;
  const newHistory = earlierHistory ? [{ name: HISTORY_FILE, pieces: [...earlierHistory, ...history()] }] : [];
  const isStillCurrent = (): Promise<boolean> => {
    signal?.throwIfAborted();
    // Late writes to a replaced file are no reason to hold up a save.
    return isCurrent(folder, state.stamps, (name) => name === HISTORY_FILE || IS_COPY.test(name));
  };
  const isSaved = await commit(folder, access, {
    files: [...files, ...newHistory, ...sighting.checkpoints],
    meanwhile: sighting.takeFingerprints,
    describe: sighting.describe,
    history: earlierHistory ? [] : history(),
    isStillCurrent,
    beforeRename: async () => {
      await sighting.keepReplaced();
      // As late as can be, so that a save that fails does not shut older releases out.
      if (isPacked) await raiseToPackedVersion(folder);
    },
    onWarning,
  });
  if (!isSaved) return undefined;
  await sighting.sweep();
  // An undo leaves no file that was not there before. The file was emptied in the save, so a crash here loses nothing.
  for (const [table, text] of plan.dropped ?? [])
    if (Buffer.concat(text.toFile()).toString() === TABLE_START)
      await unlink(folder.pathOf(fileOf(table))).catch(() => undefined);
  const seen = sighting.seen as LastSeen;
  const stamps = new Map([
    ...[...state.stamps].filter(([name]) => !IS_COPY.test(name)),
    ...(await stampsAfter(folder, files, seen)),
  ]);
  const stillDue = (tables: readonly string[]): string[] => tables.filter((table) => !renewed.includes(table));
  return {
    entry: facts && changeSet && { ...facts, changes: async () => [...changeSet.changes] },
    state: {
      ...state,
      texts,
      schema: plan.schema ?? state.schema,
      isUnused: state.isUnused && !changeSet,
      lastChange: change,
      lastChangeTime: facts?.time ?? state.lastChangeTime,
      stamps,
      seen,
      differing: stillDue(state.differing),
      outdated: stillDue(state.outdated),
      hasLateWrites: state.hasLateWrites && writtenLate(seen, stamps).length > 0,
      doubts: [],
    },
  };
}
