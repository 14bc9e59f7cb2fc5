import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createCatalog } from './create.js';
import { type FileOptions, FileStore } from './file-store.js';

/** A library in a scratch folder, which goes when the program ends. */
export async function scratchLibrary(
  name = 'library.txt',
  contents?: Buffer,
  options?: FileOptions,
): Promise<FileStore> {
  const folder = mkdtempSync(join(tmpdir(), 'musiclib-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  await createCatalog(join(folder, name), contents);
  return FileStore.open(join(folder, name), options);
}
