import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { stampOf } from '../../io/file/disk/stamps.js';
import { FileStore } from '../../io/file/file-store.js';
import { OutlineCache } from '../../io/file/outline-cache.js';
import { openBackend } from '../../io/open-backend.js';
import { type Backend, isAddress } from '../../io/store/backend.js';
import { catalogOf } from '../../io/store/contents.js';
import { askPassword } from './password.js';

function cacheFor(path: string): OutlineCache | undefined {
  try {
    const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'musiclib-tui');
    return new OutlineCache(folder, resolve(path), stampOf(statSync(new URL(import.meta.url), { bigint: true })));
  } catch {
    // An account may have no home.
    return undefined;
  }
}

/** Opens a file or a server for this run of the program, which may ask for a password and keep a cache. */
export async function openLibrary(target: string, readOnly?: boolean, isForScreen = false): Promise<Backend> {
  const cache = isAddress(target) ? undefined : cacheFor(target);
  const store = await openBackend(target, { readOnly, askPassword, cache, isWatched: isForScreen });
  if (store instanceof FileStore) {
    const keep = (): void => cache?.keep(catalogOf(store.state));
    if (!cache?.hasServed) keep();
    process.once('exit', keep);
  }
  return store;
}
