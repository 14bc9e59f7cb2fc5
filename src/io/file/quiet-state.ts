import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../../model/refusal.js';
import type { SaveOptions } from '../../model/store/store.js';
import { ifThere } from '../system/system-error.js';
import type { Folder } from './disk/folder.js';
import { fileOf, isCurrent } from './disk/stamps.js';
import { targetPath } from './disk/transaction.js';
import { type LibraryState, readState } from './library-state.js';
import type { OutlineCache } from './outline-cache.js';
import { replacedFile, seenTable, writtenLate } from './tracking/last-seen.js';

export interface QuietOptions extends SaveOptions {
  /** For how many milliseconds a file that another program changed must have been left alone. */
  readonly quiet?: number;
  readonly patience?: number;
  readonly cache?: OutlineCache;
}

const QUIET_MS = 250;
/** A file that has shrunk is likely to be half written, and is given this many times as long. */
const WHEN_SHRUNK = 8;
const PATIENCE_MS = 15_000;

interface Wait {
  readonly table: string;
  /** In milliseconds. */
  readonly left: number;
}

/** The longest wait that any file needs. Undefined where no other program has written one. */
async function longestWait(
  folder: Folder,
  { differing, seen, stamps }: LibraryState,
  quiet: number,
): Promise<Wait | undefined> {
  const files = [
    ...differing.map((table) => ({ table, name: fileOf(table) })),
    ...writtenLate(seen, stamps).map((file) => ({ table: file.table, name: replacedFile(file) })),
  ];
  let longest: Wait | undefined;
  for (const { table, name } of files) {
    const stats = await ifThere(stat(targetPath(folder, name)));
    if (!stats) continue;
    const isShort = stats.size < (seenTable(seen, table)?.size ?? 0) * 0.9 || !!seen?.losses.length;
    const needed = isShort ? quiet * WHEN_SHRUNK : quiet;
    // Another machine's clock may be ahead.
    const left = Math.min(needed, needed - (Date.now() - stats.mtimeMs));
    if (!longest || left > longest.left) longest = { table, left };
  }
  return longest;
}

/** Reads the library once no other program is writing its tables. Older programs take seconds, and no lock. */
export async function readQuietState(
  folder: Folder,
  earlier: LibraryState | undefined,
  { quiet = QUIET_MS, patience = PATIENCE_MS, cache, signal, onWait }: QuietOptions,
): Promise<LibraryState> {
  const began = performance.now();
  for (let state = await readState(folder, earlier, cache); ; state = await readState(folder, state)) {
    const wait = await longestWait(folder, state, quiet);
    if (!wait) return state;
    if (wait.left > 0) await sleep(wait.left, undefined, { signal });
    if (await isCurrent(folder, state.stamps)) return state;
    const waited = performance.now() - began;
    if (waited >= patience)
      throw new Refusal(
        `Another program is still writing ${folder.shortPathOf(fileOf(wait.table))}. Try again when it has finished.`,
      );
    onWait?.(waited, 'another program to finish writing');
  }
}
