import { access, constants, readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { FolderListing } from '../../model/ports/exchange.js';
import { compareKeys } from '../../model/text/filing-order.js';
import { fold } from '../../model/text/fold.js';
import { explained } from './system-error.js';

/** No shell has expanded a path that was typed on the screen. */
export function expanded(path: string): string {
  return path.replace(/^~(?=\/|$)/, () => homedir());
}

export async function complete(typed: string): Promise<string | undefined> {
  const folder = typed.slice(0, typed.lastIndexOf('/') + 1);
  const entries = await readdir(expanded(folder) || '.', { withFileTypes: true }).catch(() => []);
  const [first] = entries
    .map((entry) => folder + entry.name + (entry.isDirectory() ? '/' : ''))
    .filter((path) => path.startsWith(typed) && (path[folder.length] !== '.' || typed.length > folder.length))
    .sort();
  return typed && first !== typed ? first : undefined;
}

/** Leaves out the catalog and its own folder, which are never to be imported or written over. */
export async function listFolder(typed: string, catalogPath?: string): Promise<FolderListing> {
  const path = resolve(expanded(typed));
  const entries = await readdir(path, { withFileTypes: true }).catch((error: unknown) =>
    Promise.reject(explained(error, `list ${path}`)),
  );
  const own = [catalogPath, `${catalogPath}.d`];
  const shown = entries.filter(({ name }) => !name.startsWith('.') && !own.includes(join(path, name)));
  const named = await Promise.all(
    shown.map(async (entry) => {
      const target = entry.isSymbolicLink() ? await stat(join(path, entry.name)).catch(() => entry) : entry;
      return target.isDirectory() ? `${entry.name}/` : entry.name;
    }),
  );
  const names = named.sort(
    (a, b) => Number(a.endsWith('/')) - Number(b.endsWith('/')) || compareKeys(fold(a), fold(b)),
  );
  return { path: join(path, '/'), parent: path === dirname(path) ? undefined : join(dirname(path), '/'), names };
}

/** A login may start in a folder that is not the person's own. */
export function writableFolder(): Promise<string> {
  return access('.', constants.W_OK).then(
    () => '',
    () => '~/',
  );
}
