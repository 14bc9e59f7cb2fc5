import { createLibrary, openBackend } from '../io/open-backend.js';
import { type Backend, isAddress, MissingLibrary } from '../io/store/backend.js';
import { MemoryStore } from '../io/store/memory-store.js';
import { connectionOn } from './connection.js';
import { forPrograms, Gate } from './gate.js';
import { libraryOn } from './library.js';
import type { Connection, ConnectOptions } from './sql-types.js';
import type { Library } from './types.js';
import { API_WORDING } from './wording.js';

export type { FieldType } from './field-type.js';
export type { Column, Connection, Cursor, Result, SqlRow, SqlValue } from './sql-types.js';
export type { ChangeSet, Field, Key, Library, NewRow, Row, Table } from './types.js';

/** Opens the library of a catalog file, or at a `mysql://` address. With `create`, an empty one is made if there is none. */
export async function openLibrary(
  path: string,
  options: { readonly create?: boolean; readonly readOnly?: boolean } = {},
): Promise<Library> {
  const open = (): Promise<Backend> => openBackend(path, { readOnly: options.readOnly });
  const create = async (error: unknown): Promise<Backend> => {
    if (!(error instanceof MissingLibrary) || !options.create || options.readOnly) throw error;
    await createLibrary(path);
    return open();
  };
  try {
    return libraryOn(await open().catch(create));
  } catch (error) {
    throw forPrograms(error);
  }
}

/** SQL on the server at a `mysql://` address, which need hold no library, nor name a database. Read-only unless `write`. */
export async function connect(address: string, options: ConnectOptions = {}): Promise<Connection> {
  const { openSql, openSqlWithoutLibrary } = await import('../io/sql/open-sql.js');
  try {
    const bare = isAddress(address) && (await openSqlWithoutLibrary(address, API_WORDING));
    if (bare) return connectionOn(bare, new Gate('connection'), options);
    const store = await openBackend(address, { readOnly: !options.write });
    return connectionOn(await openSql(store, API_WORDING), new Gate('connection'), options, () => store.close());
  } catch (error) {
    throw forPrograms(error);
  }
}

/** An empty library that lives only as long as the program. */
export async function openMemoryLibrary(): Promise<Library> {
  return libraryOn(await MemoryStore.create());
}
