import type { RestorePlan } from '../../model/ports/exchange.js';
import { Refusal } from '../../model/refusal.js';
import type { HistoryEntry } from '../../model/store/change-set.js';
import { isReadable } from '../../model/store/store.js';
import { counted, grouped, localTime } from '../../model/text/wording.js';
import type { Backend } from '../store/backend.js';
import { describeLibrary } from '../store/backend.js';
import { type ReadBackup, readBackup } from './read-backup.js';

async function entriesLacking(store: Backend, { history }: ReadBackup): Promise<HistoryEntry[]> {
  const times = new Map(history.map(({ id, time }) => [id, Date.parse(time)]));
  const lacking: HistoryEntry[] = [];
  for await (const entry of store.history()) {
    if (times.get(entry.id) === Date.parse(entry.time)) break;
    lacking.push(entry);
  }
  return lacking;
}

async function tableLines(store: Backend, { contents }: ReadBackup): Promise<string[]> {
  const overview = await store.overview();
  const { tables } = overview;
  const countNow = async (table: string): Promise<string> => {
    if (!tables.some(({ name }) => name === table)) return 'none';
    return isReadable(overview, table) ? grouped(await store.select({ table }).count()) : 'unreadable';
  };
  const lines: string[] = [];
  for (const table of new Set([...tables.map(({ name }) => name), ...contents.texts.keys()])) {
    const count = contents.texts.get(table)?.count;
    lines.push(
      `${table}: ${await countNow(table)} now, ${count === undefined ? 'none' : grouped(count)} in the backup`,
    );
  }
  return lines;
}

/** Reads a backup, and says what restoring it would replace. Nothing is written until `restore` is called. */
export async function planRestore(store: Backend, path: string): Promise<RestorePlan> {
  const backup = await readBackup(path);
  await store.catchUp();
  const { lastChange } = await store.overview();
  const lacking = await entriesLacking(store, backup);
  const [latest] = lacking;
  return {
    preview: [
      `The backup${backup.time ? ` of ${localTime(backup.time)}` : ''} replaces every table, and the history.`,
      ...(await tableLines(store, backup)),
      latest
        ? `It lacks ${counted(lacking.length, 'change')}. The latest is by ${latest.user}, ${localTime(latest.time)}: ${latest.summary}.`
        : 'It has every change that was saved here.',
      ...backup.unknown.map((unknown) => `Not recognized, and left out: ${unknown}.`),
      store.catalogPath ? 'The present files are kept as copies.' : 'The present library is kept as a backup.',
    ],
    async restore(options) {
      await store.catchUp();
      if ((await store.overview()).lastChange !== lastChange)
        throw new Refusal('Someone has just changed the library, so nothing was restored. Look at it again first.');
      const note = await store.replaceWith(backup, options);
      return [`Restored ${describeLibrary(backup)}.`, note].filter(Boolean).join(' ');
    },
  };
}
