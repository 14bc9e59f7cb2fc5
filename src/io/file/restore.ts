import { readdir, readFile, realpath, stat, unlink, writeFile } from 'node:fs/promises';
import { Refusal } from '../../model/refusal.js';
import type { SaveOptions } from '../../model/store/store.js';
import { RECORDS } from '../../model/tables/table.js';
import { formatSchema } from '../schema/schema-toml.js';
import type { WholeLibrary } from '../store/backend.js';
import { explained, ifThere } from '../system/system-error.js';
import { TABLE_START } from '../text/table-heading.js';
import { Folder, HISTORY_FILE, SCHEMA_FILE } from './disk/folder.js';
import { whileLocked } from './disk/lock.js';
import { fileOf } from './disk/stamps.js';
import { CATALOG_FILE, commit, type NewFile, recover, targetPath } from './disk/transaction.js';
import { refuseIfProtected } from './disk/write-access.js';
import { formatHistory } from './history/write-log.js';
import { Sighting } from './tracking/sighting.js';

async function filesOf({ contents, history }: WholeLibrary): Promise<NewFile[]> {
  return [
    ...[...contents.texts].map(([table, text]) => ({ name: fileOf(table), pieces: text.toFile() })),
    { name: SCHEMA_FILE, pieces: [Buffer.from(contents.schema ?? formatSchema([]))] },
    { name: HISTORY_FILE, pieces: await formatHistory(history) },
  ];
}

/** Copies of all that is there now, and empty files for the tables that the backup does not have. */
async function makingWay(folder: Folder, restored: readonly NewFile[], suffix: string): Promise<NewFile[]> {
  const others = (await readdir(folder.path)).filter(
    (name) => /^\w+\.txt$/.test(name) || [SCHEMA_FILE, HISTORY_FILE].includes(name),
  );
  const files: NewFile[] = [];
  for (const name of [CATALOG_FILE, ...others]) {
    const old = await readFile(targetPath(folder, name));
    if (old.length > 0) files.push({ name: `${name || RECORDS}.${suffix}`, pieces: [old] });
    if (!restored.some((file) => file.name === name)) files.push({ name, pieces: [Buffer.from(TABLE_START)] });
  }
  return files;
}

/**
 * Rebuilds a library in one step. The old one is not opened, since it may be broken. Says where its files are kept,
 * if it had any.
 */
export async function restore(
  backup: WholeLibrary,
  path: string,
  options: SaveOptions & { readonly replace?: boolean } = {},
): Promise<string | undefined> {
  let isNew = false;
  try {
    const old = await ifThere(stat(path));
    if (old && !old.isFile()) throw new Refusal(`${path} is not a file. Name the catalog to restore to.`);
    if (old && !options.replace)
      throw new Refusal(`${path} is already there, and was left as it is.`, {
        remedy: { setting: 'replace', target: 'file' },
      });
    if (!old) await writeFile(path, '', { flag: 'wx' });
    isNew = !old;
    const folder = new Folder(await realpath(path));
    await refuseIfProtected(folder);
    const files = await filesOf(backup);
    const suffix = `before-restore-${Date.now()}.bak`;
    return await whileLocked(folder, options, async (access) => {
      await recover(folder);
      const kept = await makingWay(folder, files, suffix);
      const { texts, lastChange } = backup.contents;
      const outcome = { change: lastChange, texts, files, stamps: new Map(), renewed: [...texts.keys()] };
      const sighting = await Sighting.of(folder, undefined, outcome);
      await commit(folder, access, {
        files: [...files, ...kept, ...sighting.checkpoints],
        describe: sighting.describe,
        history: [],
        isStillCurrent: async () => true,
        onWarning: options.onWarning,
      });
      await sighting.sweep();
      return kept.length > 0 ? `The old files are kept as ${folder.pathOf(`*.${suffix}`)}.` : undefined;
    });
  } catch (error) {
    if (isNew) await unlink(path).catch(() => undefined);
    throw explained(error, `write ${path}`);
  }
}
