import { constants } from 'node:fs';
import { open, realpath, unlink } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Refusal } from '../../model/refusal.js';
import { NEW_CATALOG } from '../../model/tables/table.js';
import { formatSchema } from '../schema/schema-toml.js';
import { forFile, grant } from '../system/access.js';
import { syncFolder, using, writeAll } from '../system/file-handles.js';
import { codeOf, explained, unless } from '../system/system-error.js';
import { Folder, SCHEMA_FILE } from './disk/folder.js';

/** Makes a catalog and writes out its schema. It replaces neither, if one is there. */
export async function createCatalog(
  path: string,
  contents: Buffer = Buffer.alloc(0),
  catalog = NEW_CATALOG,
): Promise<void> {
  const made: string[] = [];
  try {
    await using(open(path, 'wx'), async (handle) => {
      made.push(path);
      await writeAll(handle, [contents]);
      await handle.sync();
    });
    const folder = new Folder(await realpath(path));
    const access = await folder.catalogAccess();
    await folder.prepare(access);
    const writing = using(
      folder.open(SCHEMA_FILE, constants.O_WRONLY | constants.O_CREAT | constants.O_EXCL),
      async (handle) => {
        made.push(folder.pathOf(SCHEMA_FILE));
        await grant(handle, forFile(access));
        await writeAll(handle, [Buffer.from(formatSchema([catalog]))]);
        await handle.sync();
      },
    );
    await unless(['EEXIST'], writing);
    await syncFolder(folder.path);
    await syncFolder(dirname(folder.path));
  } catch (error) {
    await Promise.allSettled(made.map((file) => unlink(file)));
    if (codeOf(error) === 'EEXIST')
      throw new Refusal(`${path} already exists, and was left as it is. Open it, or name another file.`);
    throw explained(error, `create ${path}`);
  }
}
