import { type FileHandle, open, realpath, rename, stat, unlink } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { Refusal } from '../../model/refusal.js';
import { accessOf, grant } from './access.js';
import { syncFolder, using, writeAll } from './file-handles.js';
import { explained, ifThere, unconfirmed } from './system-error.js';

/** A piece may still be in use while the next is made, so never reuse its memory. */
export type Pieces = AsyncIterable<string | Buffer>;

async function isPartOfLibrary(target: string, catalogPath: string): Promise<boolean> {
  const [file, catalog] = await Promise.all([ifThere(stat(target)), ifThere(stat(catalogPath))]);
  const isSameFile = !!file && file.ino === catalog?.ino && file.dev === catalog.dev;
  return isSameFile || target === catalogPath || `${target}${sep}`.startsWith(`${catalogPath}.d${sep}`);
}

/** The next piece is made while the system takes one. */
async function writePieces(handle: FileHandle, pieces: Pieces): Promise<void> {
  let writing: Promise<void> | undefined;
  try {
    for await (const piece of pieces) {
      await writing;
      writing = writeAll(handle, [typeof piece === 'string' ? Buffer.from(piece) : piece]);
      // Its failure is met at the next await.
      writing.catch(() => undefined);
    }
  } finally {
    await writing;
  }
}

/** Writes a file whole or not at all, and never over the catalog or into its folder. Returns where it went, for a message. */
export async function writeOutput(path: string, pieces: Pieces, catalogPath?: string): Promise<string> {
  const pour = (handle: FileHandle): Promise<void> => writePieces(handle, pieces);
  try {
    const old = await ifThere(stat(path));
    // A pipe or a device cannot be replaced, only written to.
    if (old && !old.isFile()) return await using(open(path, 'w'), pour).then(() => resolve(path));
    const target = old ? await realpath(path) : join(await realpath(dirname(path)), basename(path));
    if (catalogPath && (await isPartOfLibrary(target, catalogPath)))
      throw new Refusal(`${path} is part of the library itself. Name another file.`);
    const access = old && (await using(open(target, 'r+'), accessOf));
    const temporary = join(dirname(target), `.musiclib-${process.pid}-${Date.now()}.tmp`);
    try {
      await using(open(temporary, 'wx'), async (handle) => {
        if (access) await grant(handle, access);
        await pour(handle);
        await handle.sync();
      });
      // A failing disk should show itself while the old file is still there.
      await syncFolder(dirname(target));
      await rename(temporary, target);
    } catch (error) {
      await unlink(temporary).catch(() => undefined);
      throw error;
    }
    const doubt = await syncFolder(dirname(target)).then(() => '', unconfirmed);
    return `${resolve(path)}${old ? ', replacing the file that was there' : ''}${doubt}`;
  } catch (error) {
    throw explained(error, `write ${path}`);
  }
}
