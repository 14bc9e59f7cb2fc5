import { type BigIntStats, constants } from 'node:fs';
import { lstat, readdir, readFile, rename, unlink } from 'node:fs/promises';
import { dirname } from 'node:path';
import { newerFormat, Refusal } from '../../../model/refusal.js';
import { type Access, forFile, grant } from '../../system/access.js';
import { syncFolder, using, writeAll } from '../../system/file-handles.js';
import { ifThere, unconfirmed } from '../../system/system-error.js';
import { type Folder, HISTORY_FILE } from './folder.js';

// A save writes each new file under a temporary name, notes them in `pending.json`, appends to the history, and then
// renames. The first rename is the moment of the save: until then the note says how to go back, and afterwards how to
// finish.

const PENDING_FILE = 'pending.json';
/** The catalog, among the names of files in the folder. */
export const CATALOG_FILE = '';
const VERSION = 1;
const TEMPORARY = /^pending-\d+\.tmp$/;
const { O_WRONLY, O_CREAT, O_EXCL, O_APPEND } = constants;

export interface NewFile {
  readonly name: string;
  readonly pieces: readonly Buffer[];
}

export interface Pending {
  /** The history's length before the save. */
  readonly historyBytes: number;
  readonly files: readonly string[];
  readonly isCommitted: boolean;
}

export interface Transaction {
  readonly files: readonly NewFile[];
  /** One more file, which is made from what the others turn out to be on the disk. */
  describe?(written: ReadonlyMap<string, BigIntStats>): NewFile;
  /** Work that can be done while the disk takes a file. */
  meanwhile?(): void;
  /** What to append to the history. */
  readonly history: Iterable<Buffer>;
  /** Asked at the last moment, because an outside editor takes no lock. */
  isStillCurrent(): Promise<boolean>;
  beforeRename?(): Promise<void>;
  onWarning?(warning: string): void;
}

export function temporaryName(index: number): string {
  return `pending-${index}.tmp`;
}

export function targetPath(folder: Folder, name: string): string {
  return name === CATALOG_FILE ? folder.catalogPath : folder.pathOf(name);
}

/** The save that is under way, or that a crash cut short. */
export async function readPending(folder: Folder): Promise<Pending | undefined> {
  const text = await ifThere(readFile(folder.pathOf(PENDING_FILE), 'utf8'));
  // A note without its line end was cut short itself, before anything else was touched.
  if (!text?.endsWith('\n')) return undefined;
  let note: { version?: unknown; historyBytes?: unknown; files?: unknown } | null;
  try {
    note = JSON.parse(text);
  } catch {
    return undefined;
  }
  const { version, historyBytes, files } = note ?? {};
  if (typeof version === 'number' && version > VERSION) throw newerFormat(folder.pathOf(PENDING_FILE), version);
  if (
    typeof historyBytes !== 'number' ||
    !Array.isArray(files) ||
    !files.every((name) => /^(\w[\w.-]*)?$/.test(name))
  ) {
    return undefined;
  }
  return { historyBytes, files, isCommitted: !(await ifThere(lstat(folder.pathOf(temporaryName(0))))) };
}

export async function needsRecovery(folder: Folder): Promise<boolean> {
  const names = (await ifThere(readdir(folder.path))) ?? [];
  return names.some((name) => name === PENDING_FILE || TEMPORARY.test(name));
}

async function finish(folder: Folder, files: readonly string[]): Promise<void> {
  // The first rename must be on the disk before any that depends on it.
  await syncFolder(dirname(targetPath(folder, files[0] ?? CATALOG_FILE)));
  for (const [index, name] of files.entries()) {
    if (index > 0) await ifThere(rename(folder.pathOf(temporaryName(index)), targetPath(folder, name)));
  }
  if (files.length > 1) await syncFolder(folder.path);
  await unlink(folder.pathOf(PENDING_FILE));
}

/** Finishes or takes back a save that was cut short. Call it under the lock. */
export async function recover(folder: Folder): Promise<void> {
  if (!(await needsRecovery(folder))) return;
  const pending = await readPending(folder);
  if (pending?.isCommitted) await finish(folder, pending.files);
  else {
    if (pending) {
      await ifThere(
        using(folder.open(HISTORY_FILE, O_WRONLY), async (history) => {
          if ((await history.stat()).size > pending.historyBytes) await history.truncate(pending.historyBytes);
          await history.sync();
        }),
      );
    }
    // The note goes first: a note without its temporary file would mean that the save was made.
    await ifThere(unlink(folder.pathOf(PENDING_FILE)));
    await syncFolder(folder.path);
  }
  for (const name of await readdir(folder.path)) if (TEMPORARY.test(name)) await unlink(folder.pathOf(name));
}

function writeNew(
  folder: Folder,
  name: string,
  pieces: readonly Buffer[],
  access: Access,
  meanwhile?: () => void,
): Promise<BigIntStats> {
  return using(folder.open(name, O_WRONLY | O_CREAT | O_EXCL), async (handle) => {
    if (!(await grant(handle, access))) {
      throw new Refusal(
        `You are not in the group of ${folder.catalogName}, so a save would shut its members out. Ask to be added to group ${access.gid}.`,
      );
    }
    await writeAll(handle, pieces);
    await Promise.all([handle.sync(), meanwhile?.()]);
    return handle.stat({ bigint: true });
  });
}

/** Saves all the files and the history, or none. False when an outside editor got in first. Call it under the lock. */
export async function commit(folder: Folder, access: Access, transaction: Transaction): Promise<boolean> {
  const files = transaction.files.toSorted((a, b) => a.name.length - b.name.length);
  const names = files.map((file) => file.name);
  try {
    const written = new Map<string, BigIntStats>();
    for (const [index, { name, pieces }] of files.entries()) {
      const given = name === CATALOG_FILE ? access : forFile(access);
      written.set(name, await writeNew(folder, temporaryName(index), pieces, given, transaction.meanwhile));
    }
    const last = transaction.describe?.(written);
    if (last) {
      await writeNew(folder, temporaryName(names.length), last.pieces, forFile(access));
      names.push(last.name);
    }
    await using(folder.openShared(HISTORY_FILE, O_WRONLY | O_APPEND, access), async (history) => {
      const note = { version: VERSION, historyBytes: (await history.stat()).size, files: names };
      await writeNew(folder, PENDING_FILE, [Buffer.from(`${JSON.stringify(note)}\n`)], forFile(access));
      await syncFolder(folder.path);
      await writeAll(history, transaction.history);
      await history.sync();
    });
    if (!(await transaction.isStillCurrent())) {
      await recover(folder);
      return false;
    }
    await transaction.beforeRename?.();
    await rename(folder.pathOf(temporaryName(0)), targetPath(folder, names[0] ?? CATALOG_FILE));
  } catch (error) {
    // If this fails as well, the note stays, and the next run takes the save back.
    await recover(folder).catch(() => undefined);
    throw error;
  }
  await finish(folder, names).catch((error: unknown) => {
    transaction.onWarning?.(`The change is saved${unconfirmed(error)}.`);
  });
  return true;
}
