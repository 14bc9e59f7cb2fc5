import type { Change } from '../../model/store/change-set.js';
import { type EntryParts, joinedEntry } from '../store/entry-parts.js';
import type { EntryFacts, LoggedEntry } from '../store/logged-entry.js';
import { plainChangesOf } from '../store/plain-changes.js';
import type { Place } from '../text/edit/placement.js';
import type { RunSql } from './server.js';
import type { ServerState } from './server-state.js';
import { inBatches } from './server-tables.js';
import type { StoredRow } from './stored-row.js';

/** A change with where its row stood: in the file that the library came from, or here. */
export interface ChangeLine extends Change, Place {
  readonly was?: Omit<StoredRow, 'row'>;
  readonly is?: number;
}

const PAGE = 500;

export async function linesOf(runSql: RunSql, id: number): Promise<ChangeLine[]> {
  return (await runSql<[string]>('SELECT line FROM musiclib_changes WHERE entry = ? ORDER BY number', [id])).map(
    ([line]) => JSON.parse(line),
  );
}

/** Newest first, a page at a time. */
export async function* readServerHistory(runSql: RunSql): AsyncGenerator<LoggedEntry> {
  for (let below = Number.MAX_SAFE_INTEGER; ; ) {
    const page = await runSql<[number, string]>(
      'SELECT id, facts FROM musiclib_history WHERE id < ? ORDER BY id DESC LIMIT ?',
      [below, PAGE],
    );
    for (const [id, facts] of page) {
      const layouts = async (): Promise<EntryParts['layouts']> =>
        JSON.parse((await runSql<[string]>('SELECT layouts FROM musiclib_history WHERE id = ?', [id]))[0]?.[0] ?? '{}');
      yield joinedEntry(JSON.parse(facts), layouts, () => linesOf(runSql, id));
      below = id;
    }
    if (page.length < PAGE) return;
  }
}

/** What was saved between two states, oldest first. Undefined where that is not all that happened to the rows. */
export async function savedBetween(
  runSql: RunSql,
  earlier: ServerState,
  later: ServerState,
): Promise<Change[] | undefined> {
  const count = later.revision - earlier.revision;
  if (count > PAGE || later.lastChange - earlier.lastChange !== count) return undefined;
  // A restore raises the revision too, but its entries have no token.
  const saves = await runSql<[number, string]>(
    'SELECT id, facts FROM musiclib_history WHERE id > ? AND id <= ? AND token IS NOT NULL ORDER BY id',
    [earlier.lastChange, later.lastChange],
  );
  if (saves.length !== count) return undefined;
  return plainChangesOf(saves.map(([id, facts]) => ({ ...JSON.parse(facts), changes: () => linesOf(runSql, id) })));
}

export interface NewEntry {
  readonly facts: EntryFacts;
  readonly lines: readonly ChangeLine[];
  readonly layouts?: object;
  /** Lets a save whose answer was lost find out whether it was committed. */
  readonly token?: Buffer;
}

export async function insertEntries(runSql: RunSql, entries: readonly NewEntry[]): Promise<void> {
  const heads = entries.map(({ facts, token, layouts = {} }) => [
    facts.id,
    token ?? null,
    JSON.stringify(facts),
    JSON.stringify(layouts),
  ]);
  await inBatches(runSql, 'INSERT INTO musiclib_history (id, token, facts, layouts) VALUES ?', heads);
  const lines = entries.flatMap(({ facts, lines: all }) =>
    all.map((line, number) => [facts.id, number, JSON.stringify(line)]),
  );
  await inBatches(runSql, 'INSERT INTO musiclib_changes (entry, number, line) VALUES ?', lines);
}

export async function entryWithToken(runSql: RunSql, token: Buffer): Promise<EntryFacts | undefined> {
  const [[facts] = []] = await runSql<[string]>('SELECT facts FROM musiclib_history WHERE token = ?', [token]);
  return facts === undefined ? undefined : JSON.parse(facts);
}
