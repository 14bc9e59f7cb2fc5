import { readFile } from 'node:fs/promises';
import { lossIn } from '../../model/changes/outside-change.js';
import { Refusal } from '../../model/refusal.js';
import type { Change } from '../../model/store/change-set.js';
import { OUTSIDE } from '../../model/store/change-set.js';
import { type Row, rowIdentity } from '../../model/tables/row.js';
import { textOf } from '../store/contents.js';
import { compareTexts } from '../text/compare-texts.js';
import { respellingsIn, splice } from '../text/edit/splice.js';
import type { TableText } from '../text/table-text.js';
import type { Folder } from './disk/folder.js';
import { fileOf } from './disk/stamps.js';
import { readCopy, textOfCopy } from './history/former-text.js';
import { readHistory } from './history/history-log.js';
import { changeSetFor, copyCounter, orNothing, unmended } from './history/outside-entry.js';
import type { LibraryState } from './library-state.js';
import { fingerprintOf } from './tracking/fingerprint.js';
import {
  checkpointFile,
  fieldsOf,
  type LastSeen,
  lastingStamp,
  type ReplacedFile,
  replacedFile,
} from './tracking/last-seen.js';
import type { StateUpdate } from './write-state.js';

/** What was written to the replaced file since it was last looked at, as changes to today's table. */
async function lateChanges(
  folder: Folder,
  text: TableText,
  replaced: ReplacedFile,
  file: Buffer,
): Promise<Change[] | undefined> {
  const start = file.subarray(0, replaced.size);
  const base =
    (await fingerprintOf([start])) === replaced.fingerprint
      ? start
      : await readCopy(folder, checkpointFile(replaced.table), replaced.fingerprint);
  if (!base || replaced.fields?.join() !== fieldsOf(text)?.join()) return undefined;
  const read = (bytes: Buffer): Promise<TableText> => textOfCopy(bytes, replaced.table, replaced.fields);
  const written = await read(file);
  const [copiesHere, copiesWritten] = [copyCounter(text), copyCounter(written)];
  const brought = new Map<string, number>();
  // An undo of the loss may have brought the row back already.
  const isLacking = (row: Row): boolean => {
    const copies = copiesHere(row);
    if (copies === 0) return true;
    const earlier = brought.get(rowIdentity(row)) ?? 0;
    brought.set(rowIdentity(row), earlier + 1);
    return copies + earlier < copiesWritten(row);
  };
  // A row that has been changed here meanwhile stays as it is, beside the other program's version of it.
  return compareTexts(await read(base), written)?.flatMap(({ table, before, after }): Change[] => {
    if (before && copiesHere(before) > 0) return [{ table, before, after }];
    return after && isLacking(after) ? [{ table, after }] : [];
  });
}

export async function planLateWrites(
  folder: Folder,
  state: LibraryState,
  seen: LastSeen,
  old: ReplacedFile,
): Promise<StateUpdate> {
  const stamp = lastingStamp(state.stamps.get(replacedFile(old)));
  const file = await readFile(folder.pathOf(replacedFile(old)));
  const fingerprint = await fingerprintOf([file]);
  const replaced = seen.replaced.map((each) =>
    each === old ? { ...old, stamp, size: file.length, fingerprint } : each,
  );
  const nothingNew = { texts: state.texts, notes: { replaced } };
  if (fingerprint === old.fingerprint) return nothingNew;
  const { table } = old;
  const path = folder.shortPathOf(fileOf(table));
  // The table may have been dropped since, or have become unreadable.
  const former = orNothing(() => textOf(state, table));
  const changes =
    former &&
    (await lateChanges(folder, former, old, file).catch((error: unknown) =>
      error instanceof Refusal ? undefined : Promise.reject(error),
    ));
  if (changes?.length === 0) return nothingNew;
  const spliced =
    changes &&
    orNothing(() =>
      splice(former, changes, undefined, {
        respells: former.columns.hasComposer && respellingsIn(former, changes).size > 0,
      }),
    );
  if (!spliced) {
    const name = `${table}.late-${old.change}.bak`;
    const message = `Another program went on writing ${path} after change ${old.change}, and that could not be brought in. Its version is kept as ${folder.shortPathOf(name)}.`;
    const losses = [...seen.losses.filter((loss) => loss.message !== message), { message, table }];
    return { texts: state.texts, otherFiles: [{ name, pieces: [file] }], notes: { replaced, losses } };
  }
  const { text, placement } = spliced;
  const outside = {
    table: text.columns.table,
    file: path,
    rowsBefore: former.count,
    rowsAfter: text.count,
    changes,
  };
  const loss = await lossIn(outside, readHistory(folder));
  const losses = await unmended(folder, seen.losses, text);
  if (loss) losses.push({ message: loss.message, bearable: loss.bearable, table, change: state.lastChange + 1 });
  return {
    texts: new Map(state.texts).set(table, text),
    changeSet: changeSetFor(outside, former),
    placements: new Map([[table, placement]]),
    author: OUTSIDE,
    notes: { replaced, losses },
  };
}
