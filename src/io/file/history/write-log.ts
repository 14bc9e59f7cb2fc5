import { open } from 'node:fs/promises';
import type { Change } from '../../../model/store/change-set.js';
import { RECORDS } from '../../../model/tables/table.js';
import type { EntryFacts, LoggedEntry } from '../../store/logged-entry.js';
import { using } from '../../system/file-handles.js';
import { ifThere } from '../../system/system-error.js';
import type { Placement } from '../../text/edit/placement.js';
import { LF } from '../../text/envelope.js';
import { type Folder, HISTORY_FILE } from '../disk/folder.js';
import { readBytes } from './backward-lines.js';
import { PACKED_HEADER, PLAIN_HEADER } from './log-header.js';
import { type ChangeLine, MOST_PACKED, pack } from './packed-line.js';

/** Packing shuts release 0.1.0 out of the history, so it waits for a change that is large enough to be worth that. */
export const FEWEST_PACKED = 10_000;
const PIECE = 1 << 15;

/** Only the catalog's rows are packed, because forgetting rewrites those of other tables line by line. */
export function needsPacking(changes: readonly Change[]): boolean {
  return changes.reduce((count, { table }) => count + Number(table === RECORDS), 0) >= FEWEST_PACKED;
}

/** What must come before a new entry: the header of a new log, or the line end that a damaged one lacks. */
export async function historyLeadIn(folder: Folder): Promise<Buffer> {
  const lastByte = await ifThere(
    using(open(folder.pathOf(HISTORY_FILE), 'r'), async (handle) => {
      const { size } = await handle.stat();
      return size > 0 ? (await readBytes(handle, size - 1, size))[0] : undefined;
    }),
  );
  if (lastByte === undefined) return PLAIN_HEADER;
  return Buffer.from(lastByte === LF ? '' : '\n');
}

function* bodyOf(
  changes: readonly Change[],
  placements: ReadonlyMap<string, Placement>,
  isPacked: boolean,
): Generator<object> {
  const places = new Map([...placements].map(([table, placement]) => [table, placement.places.values()]));
  const waiting: ChangeLine[] = [];
  for (const { table, before, after } of changes) {
    const place = places.get(table)?.next().value;
    const line = { table, before, after, from: place?.from, to: place?.to };
    const waits = isPacked && table === RECORDS;
    if (waiting.length >= (waits ? MOST_PACKED : 1)) yield pack(RECORDS, waiting.splice(0));
    if (waits) waiting.push(line);
    else yield line;
  }
  if (waiting.length > 0) yield pack(RECORDS, waiting);
  for (const [table, { places: _, ...layout }] of placements) yield { table, layout };
}

export function* formatEntry(
  { id, ...facts }: EntryFacts,
  changes: readonly Change[],
  placements: ReadonlyMap<string, Placement>,
  isPacked: boolean,
): Generator<Buffer> {
  let bytes = 0;
  let text = '';
  for (const line of bodyOf(changes, placements, isPacked)) {
    text += `${JSON.stringify(line)}\n`;
    if (text.length < PIECE) continue;
    const piece = Buffer.from(text);
    bytes += piece.length;
    text = '';
    yield piece;
  }
  yield Buffer.from(`${text}${JSON.stringify({ id, ...facts, bytes: bytes + Buffer.byteLength(text) })}\n`);
}

/** A whole log, in pieces. */
export async function formatHistory(entries: readonly LoggedEntry[]): Promise<Buffer[]> {
  let header = PLAIN_HEADER;
  const pieces: Buffer[] = [];
  // Small entries are joined, since each piece costs a write of its own.
  const small: Buffer[] = [];
  for (const { changes: readChanges, placements, ...facts } of entries) {
    const changes = await readChanges();
    const isPacked = needsPacking(changes);
    if (isPacked) header = PACKED_HEADER;
    for (const piece of formatEntry(facts, changes, await placements(), isPacked)) {
      if (piece.length < PIECE) small.push(piece);
      else pieces.push(Buffer.concat(small.splice(0)), piece);
    }
  }
  return [header, ...pieces, Buffer.concat(small)];
}
