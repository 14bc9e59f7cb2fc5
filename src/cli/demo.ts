import { mkdtempSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createCatalog } from '../io/file/create.js';

/** Copies the sample library to a scratch folder, which goes when the program ends. */
export async function scratchDemo(): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'musiclib-demo-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const path = join(folder, 'demo.txt');
  // Relative to the built program in dist/.
  await createCatalog(path, await readFile(new URL('../fixtures/demo.txt', import.meta.url)));
  return path;
}
