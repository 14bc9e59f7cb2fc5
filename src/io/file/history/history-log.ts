import { open, stat } from 'node:fs/promises';
import { Refusal } from '../../../model/refusal.js';
import { counted } from '../../../model/text/wording.js';
import type { EntryFacts, LoggedEntry } from '../../store/logged-entry.js';
import { using } from '../../system/file-handles.js';
import { ifThere } from '../../system/system-error.js';
import type { Placement } from '../../text/edit/placement.js';
import { type Folder, HISTORY_FILE } from '../disk/folder.js';
import { readPending, temporaryName } from '../disk/transaction.js';
import { BackwardLines, BLOCK, readBytes } from './backward-lines.js';
import { checkHeader, isHeader } from './log-header.js';
import { type BodyLine, bodyIn, closingIn } from './log-lines.js';
import type { ChangeLine } from './packed-line.js';

// After a header line, each entry is the lines of its changes and then a closing line, which says how many bytes those
// took. So the log reads backwards from its end, and skips a large entry without reading it.

interface FoundEntry {
  readonly facts: EntryFacts;
  /** The length of its body. */
  readonly bytes: number;
  body(): Promise<readonly BodyLine[]>;
}

/** `closing` is the line that followed these bytes when the entry was found. */
async function readAgain(path: string, start: number, end: number, closing: Buffer): Promise<Buffer> {
  const read = await using(open(path, 'r'), (handle) => readBytes(handle, start, end + closing.length));
  // An erasure, a restore or a repair has moved the entries, and other lines now stand here.
  if (!closing.equals(read.subarray(end - start)))
    throw new Refusal('Someone has just rewritten the history. Try again.');
  return read.subarray(0, end - start);
}

/** Where the entry before this offset ends. */
async function endOfEarlierEntry(lines: BackwardLines, offset: number): Promise<number> {
  for (let end = offset; end > 0; ) {
    const line = await lines.endingAt(end);
    if (closingIn(line) || isHeader(line)) return end;
    end -= line.length;
  }
  return 0;
}

function changesIn(body: readonly BodyLine[]): ChangeLine[] {
  return body.filter((line): line is ChangeLine => !('layout' in line));
}

function entryOf(facts: EntryFacts, body: FoundEntry['body']): LoggedEntry {
  return {
    changes: async () => changesIn(await body()).map(({ table, before, after }) => ({ table, before, after })),
    placements: async () => {
      const lines = await body();
      const placements = new Map<string, Placement>();
      for (const line of lines) {
        if (!('layout' in line)) continue;
        const places = changesIn(lines).filter(({ table }) => table === line.table);
        placements.set(line.table, { ...line.layout, places });
      }
      return placements;
    },
    // Last, since V8 is many times slower to add properties after a spread.
    ...facts,
  };
}

async function* findEntries(folder: Folder, onDamage?: (place: string) => void): AsyncGenerator<FoundEntry> {
  let path = folder.pathOf(HISTORY_FILE);
  let end = (await ifThere(stat(path)))?.size ?? 0;
  const pending = await readPending(folder);
  if (pending?.isCommitted && pending.files.includes(HISTORY_FILE)) {
    // A restore replaces the whole log, and may have been cut short before renaming it.
    const waiting = folder.pathOf(temporaryName(pending.files.indexOf(HISTORY_FILE)));
    if (await ifThere(stat(waiting))) path = waiting;
    end = (await stat(path)).size;
  }
  if (pending && !pending.isCommitted) end = Math.min(end, pending.historyBytes);
  if (end === 0) return;

  const handle = await open(path, 'r');
  try {
    await checkHeader(handle, path);
    const lines = new BackwardLines(handle);
    for (let later: number | undefined; end > 0; ) {
      const line = await lines.endingAt(end);
      const closing = closingIn(line);
      const bodyEnd = end - line.length;
      if (!closing) {
        if (line.toString('latin1').trim() && !isHeader(line))
          onDamage?.(later === undefined ? 'its last lines' : `the lines before change ${later}`);
        end = bodyEnd;
        continue;
      }
      const { bytes, ...facts } = closing;
      const isMeasured = await lines.isLineStart(bodyEnd - bytes);
      if (!isMeasured) onDamage?.(`change ${facts.id}`);
      const bodyStart = isMeasured ? bodyEnd - bytes : await endOfEarlierEntry(lines, bodyEnd);
      // A copy, which does not keep the whole block in memory.
      const closingLine = Buffer.from(line);
      // Only until the reader moves on. An entry that is kept must notice when the history is rewritten.
      let atHand = lines.atHand(bodyStart, bodyEnd);
      const body = async (): Promise<BodyLine[]> =>
        bodyIn(atHand ?? (await readAgain(path, bodyStart, bodyEnd, closingLine)));
      try {
        yield { facts, bytes: bodyEnd - bodyStart, body };
      } finally {
        atHand = undefined;
      }
      later = facts.id;
      end = bodyStart;
    }
  } finally {
    await handle.close();
  }
}

/**
 * The saved entries, newest first. It never waits: an entry whose save is still under way is left out. It reads on past
 * damage.
 */
export async function* readHistory(folder: Folder): AsyncGenerator<LoggedEntry> {
  for await (const { facts, body } of findEntries(folder)) yield entryOf(facts, body);
}

/** The whole log, oldest first, and the places that are damaged. An entry that has lost rows says so. */
export async function salvageHistory(folder: Folder): Promise<{ entries: LoggedEntry[]; damaged: string[] }> {
  const entries: LoggedEntry[] = [];
  const damaged = new Set<string>();
  for await (const { facts, bytes, body } of findEntries(folder, (place) => damaged.add(place))) {
    const lines = await body();
    // Callers go on to read every entry. The small ones are kept, since opening the log for each costs far more.
    const entry = entryOf(facts, bytes <= BLOCK ? async () => lines : body);
    const count = changesIn(lines).length;
    if (count === entry.count) {
      entries.push(entry);
      continue;
    }
    damaged.add(`change ${entry.id}`);
    const summary = `${entry.summary} (damaged: ${count} of its ${counted(entry.count, 'row')} can be read)`;
    entries.push({ ...entry, count, summary });
  }
  return { entries: entries.reverse(), damaged: [...damaged].reverse() };
}

export async function lastEntry(folder: Folder): Promise<LoggedEntry | undefined> {
  for await (const entry of readHistory(folder)) return entry;
  return undefined;
}
