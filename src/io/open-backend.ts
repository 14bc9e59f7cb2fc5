import type { Progress } from '../model/pace.js';
import type { SaveOptions } from '../model/store/store.js';
import type { Table } from '../model/tables/table.js';
import { createCatalog } from './file/create.js';
import { type FileOptions, FileStore } from './file/file-store.js';
import type { ServerOptions } from './mysql/login.js';
import { type Backend, isAddress, type WholeLibrary } from './store/backend.js';
import { MemoryStore } from './store/memory-store.js';

// A target is a catalog's path, or a server's address. The server's code loads only for an address.

export async function openBackend(target: string, options: FileOptions & ServerOptions = {}): Promise<Backend> {
  return isAddress(target)
    ? (await import('./mysql/server-store.js')).ServerStore.open(target, options)
    : FileStore.open(target, options);
}

/** What to call the target in a message. An address loses its password. */
export async function nameOfTarget(target: string): Promise<string> {
  return isAddress(target) ? (await import('./mysql/settings.js')).serverSettings(target).name : target;
}

/** Puts a whole library in the target, in one step. Returns anything that the person should know. */
export async function putLibrary(
  target: string,
  library: WholeLibrary,
  options: ServerOptions & SaveOptions & Progress & { readonly replace?: boolean },
): Promise<string | undefined> {
  if (!isAddress(target)) return (await import('./file/restore.js')).restore(library, target, options);
  const settings = await (await import('./mysql/login.js')).loggedInToDatabase(target, options);
  const server = new (await import('./mysql/server.js')).Server(settings);
  try {
    return await (await import('./mysql/transfer.js')).upload(server, library, options.replace, options);
  } finally {
    await server.close();
  }
}

export async function createLibrary(
  target: string,
  options: ServerOptions = {},
  catalog?: Table,
): Promise<string | undefined> {
  if (!isAddress(target)) return void (await createCatalog(target, undefined, catalog));
  return putLibrary(target, await (await MemoryStore.create(catalog)).whole(), options);
}
