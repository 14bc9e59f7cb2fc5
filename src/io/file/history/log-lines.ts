import type { EntryFacts } from '../../store/logged-entry.js';
import type { Placement } from '../../text/edit/placement.js';
import { LF } from '../../text/envelope.js';
import { type ChangeLine, type PackedLine, unpack } from './packed-line.js';

const CLOSING_START = Buffer.from('{"id":');

export type Closing = EntryFacts & { readonly bytes: number };
type PlacementLine = { readonly layout: Omit<Placement, 'places'>; readonly table: string };
export type BodyLine = ChangeLine | PlacementLine;

export function parsed<T>(line: Buffer): T | undefined {
  try {
    return JSON.parse(line.toString('utf8')) ?? undefined;
  } catch {
    return undefined;
  }
}

function isRowOrAbsent(row: unknown): boolean {
  return row === undefined || (!!row && Object.values(row).every((value) => typeof value === 'string'));
}

function isWholeChange({ before, after }: ChangeLine): boolean {
  return !!(before || after) && isRowOrAbsent(before) && isRowOrAbsent(after);
}

/** What one line of the file stands for: one body line, many where it is packed, and none where it is damaged. */
export function bodyLinesIn(bytes: Buffer): BodyLine[] {
  const line = parsed<BodyLine | PackedLine>(bytes);
  if (typeof line?.table !== 'string') return [];
  if ('layout' in line) return [line];
  return ('packed' in line ? unpack(line) : [line]).filter(isWholeChange);
}

/** Leaves out the lines that are damaged. */
export function bodyIn(bytes: Buffer): BodyLine[] {
  const lines: BodyLine[] = [];
  for (let at = 0; at < bytes.length; ) {
    const next = bytes.indexOf(LF, at) + 1 || bytes.length;
    lines.push(...bodyLinesIn(bytes.subarray(at, next)));
    at = next;
  }
  return lines;
}

export function closingIn(line: Buffer): Closing | undefined {
  if (!CLOSING_START.equals(line.subarray(0, CLOSING_START.length))) return undefined;
  const closing = parsed<Closing>(line);
  if (!closing) return undefined;
  const { id, count, bytes, time, user, action, summary } = closing;
  const isWhole =
    [id, count, bytes].every((number) => Number.isInteger(number) && number >= 0) &&
    [time, user, action, summary].every((text) => typeof text === 'string');
  return isWhole && !Number.isNaN(Date.parse(time)) ? closing : undefined;
}
