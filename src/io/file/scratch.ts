import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { createCatalog } from './create.js';
import { type FileOptions, FileStore } from './file-store.js';

/** A copy of a library in a scratch folder, which goes when the program ends. */
export async function scratchCopy(original: string, options?: FileOptions): Promise<FileStore> {
  const folder = mkdtempSync(join(tmpdir(), 'musiclib-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const path = join(folder, basename(original));
  await createCatalog(path, readFileSync(original));
  // Written anew, since an installed file may be read-only.
  for (const name of readdirSync(`${original}.d`))
    writeFileSync(join(`${path}.d`, name), readFileSync(join(`${original}.d`, name)));
  return FileStore.open(path, options);
}
