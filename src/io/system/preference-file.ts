import { readFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import type { PreferenceStore, Preferences } from '../../model/ports/preferences.js';
import { hashOf } from '../../model/text/hash.js';
import { stateFolder } from './state-folder.js';
import { explained } from './system-error.js';
import { writeOutput } from './write-output.js';

function isNames(value: unknown): boolean {
  return Array.isArray(value) && value.every((name) => typeof name === 'string');
}

/** In the person's own folder, since they may have no right to write to the library's. `library` is its path or address. */
export function preferenceFile(library: string): PreferenceStore {
  const path = join(stateFolder(), 'preferences', `${(hashOf(library) >>> 0).toString(16)}.json`);
  return {
    read() {
      try {
        const { columns } = JSON.parse(readFileSync(path, 'utf8')) as Preferences;
        return { columns: Object.fromEntries(Object.entries(columns).filter(([, names]) => isNames(names))) };
      } catch {
        return { columns: {} };
      }
    },
    async write(preferences) {
      await mkdir(dirname(path), { recursive: true, mode: 0o700 }).catch((error: unknown) =>
        Promise.reject(explained(error, `write ${path}`)),
      );
      await writeOutput(path, Readable.from([`${JSON.stringify({ version: 1, library, ...preferences })}\n`]));
    },
  };
}
