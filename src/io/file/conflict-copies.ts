import { readdir } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname } from 'node:path';
import { unless } from '../system/system-error.js';
import { type Folder, HISTORY_FILE, SCHEMA_FILE } from './disk/folder.js';
import { fileOf } from './disk/stamps.js';
import type { LibraryState } from './library-state.js';
import { copiesOf, LAST_SEEN_FILE } from './tracking/last-seen.js';

// A sync tool keeps the losing version of a file under the same name, with a mark before a dot or at the end.

/** Dropbox's and Nextcloud's marks, in several languages; Syncthing's, ownCloud's and rclone's; git mergetool's. */
const CONFLICT = /^( ?\(.*[ck]onfli[ckt].*\)|(?=.*\d)[._][^.]*conflict[^.]*|_(LOCAL|REMOTE)_\d+)$/i;
/** Google Drive's and iCloud's marks. A longer number is more likely a year. */
const NUMBER = /^( ?\(\d\d?\)| \d\d?)$/;
/** OneDrive adds the computer's name. */
const ANY_HOST = /^-[^.]+$/;
const USUAL_HOST = /^-[^.]*\b(DESKTOP|LAPTOP|PC\d*|MacBook|iMac|Mac)\b[^.]*$/;

interface Copy {
  readonly name: string;
  readonly original: string;
  readonly mark: string;
}

/** The names that are one of the originals with something added. */
async function markedIn(path: string, originals: readonly string[]): Promise<Copy[]> {
  const names = (await unless(['ENOENT', 'ENOTDIR', 'EACCES'], readdir(path))) ?? [];
  return names.sort().flatMap((name) =>
    originals.flatMap((original) =>
      [...original.matchAll(/\.|$/g)].flatMap(({ index }) => {
        const mark = name.slice(index, index + name.length - original.length);
        return mark && name === original.slice(0, index) + mark + original.slice(index) ? { name, original, mark } : [];
      }),
    ),
  );
}

function describe(name: string, original: string, isNeedless?: boolean): string {
  const advice = isNeedless
    ? 'It holds nothing that the library needs. Delete it.'
    : 'It may hold changes that the library and its backups lack. Compare the two, enter what is missing, then delete the copy or move it away.';
  return `${name} looks like a sync tool's conflict copy of ${original}. ${advice}`;
}

/** A message for each conflict copy of the catalog, of its folder, or of a file in that folder. */
export async function conflictCopies(folder: Folder, { texts, seen }: LibraryState): Promise<string[]> {
  const { catalogName, catalogPath } = folder;
  const tracking = [LAST_SEEN_FILE, ...copiesOf(seen)];
  const files = [...[...texts.keys()].map(fileOf).filter(Boolean), SCHEMA_FILE, HISTORY_FILE, ...tracking];
  const inside = (await markedIn(folder.path, files)).filter(({ mark }) =>
    [CONFLICT, NUMBER, ANY_HOST].some((pattern) => pattern.test(mark)),
  );
  const near = await markedIn(dirname(catalogPath), [catalogName, `${catalogName}.d`]);
  const knownMarks = [`-${hostname().split('.')[0]}`, ...inside.map(({ mark }) => mark)];
  // People name their own files in these ways too, so a vague mark needs more evidence beside the catalog.
  const beside = near.filter(({ name, mark }) => {
    if (CONFLICT.test(mark)) return true;
    const isAnotherLibrary = near.some((other) => other.name === `${name}.d` || `${other.name}.d` === name);
    const isKnown = knownMarks.some((known) => known.toLowerCase() === mark.toLowerCase());
    return !isAnotherLibrary && (isKnown || NUMBER.test(mark) || USUAL_HOST.test(mark));
  });
  return [
    ...beside.map(({ name, original }) => describe(name, original)),
    ...inside.map(({ name, original }) =>
      describe(folder.shortPathOf(name), folder.shortPathOf(original), tracking.includes(original)),
    ),
  ];
}
