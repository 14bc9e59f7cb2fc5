import { existsSync } from 'node:fs';
import { createCatalog } from '../io/file/create.js';
import { FileStore } from '../io/file/file-store.js';
import { MemoryStore } from '../io/file/memory-store.js';
import { libraryOn } from './library.js';
import type { Library } from './types.js';

export type { ChangeSet, Field, FieldType, Key, Library, NewRow, Row, Table } from './types.js';

/** Opens the library of a catalog file. With `create`, an empty one is made if there is none. */
export async function openLibrary(
  path: string,
  options: { readonly create?: boolean; readonly readOnly?: boolean } = {},
): Promise<Library> {
  if (options.create && !options.readOnly && !existsSync(path)) await createCatalog(path);
  return libraryOn(await FileStore.open(path, { readOnly: options.readOnly }));
}

/** An empty library that lives only as long as the program. */
export async function openMemoryLibrary(): Promise<Library> {
  return libraryOn(await MemoryStore.create());
}
