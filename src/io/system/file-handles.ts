import { type FileHandle, open } from 'node:fs/promises';
import { unless } from './system-error.js';

/** How a system says that a folder cannot be opened or synced at all, as on some network mounts. */
const NO_FOLDER_SYNC = ['EINVAL', 'EBADF', 'ENOTSUP', 'ENOSYS', 'EISDIR', 'EACCES'];

export async function using<T>(opening: Promise<FileHandle>, use: (handle: FileHandle) => Promise<T>): Promise<T> {
  const handle = await opening;
  try {
    return await use(handle);
  } finally {
    await handle.close();
  }
}

export async function writeAll(handle: FileHandle, pieces: Iterable<Buffer>): Promise<void> {
  for (const piece of pieces) {
    for (let done = 0; done < piece.length; ) done += (await handle.write(piece, done)).bytesWritten;
  }
}

export async function syncFolder(path: string): Promise<void> {
  await unless(
    NO_FOLDER_SYNC,
    using(open(path, 'r'), (handle) => handle.sync()),
  );
}
