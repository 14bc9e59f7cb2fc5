import type { BigIntStats } from 'node:fs';
import { newerFormat } from '../../../model/refusal.js';
import { RECORDS } from '../../../model/tables/table.js';
import type { TableText } from '../../text/table-text.js';
import type { Stamps } from '../disk/stamps.js';

export const LAST_SEEN_FILE = 'last-seen.json';
const VERSION = 2;

/** One table's file, as this program last wrote it or took it in. */
export interface SeenTable {
  readonly fingerprint: string;
  /** See `lastingStamp`. While it holds, the fingerprint need not be taken. */
  readonly stamp: string;
  readonly size: number;
  readonly count: number;
  /** The names of the columns; absent for a catalog with no schema. */
  readonly fields?: readonly string[];
  /** This program wrote the file, so no other can be halfway through writing it. */
  readonly isOwn: boolean;
  /** A copy of the file after one change. The later entries of the history lead from it to the present. */
  readonly checkpoint: { readonly change: number; readonly fingerprint: string };
  /** The work that replaying those entries would take. */
  readonly drift: number;
}

/** Another program's file that a save replaced, kept by a hard link in case that program is still writing it. */
export interface ReplacedFile extends Pick<SeenTable, 'fingerprint' | 'stamp' | 'size' | 'fields'> {
  readonly table: string;
  readonly change: number;
  readonly time: number;
}

export interface OpenLoss {
  readonly message: string;
  readonly table?: string;
  /** The entry whose undo mends it. */
  readonly change?: number;
  readonly bearable?: number;
  /** Where a copy of the file from before the loss is kept: its fingerprint, and that of what the other program left. */
  readonly fingerprints?: { readonly before: string; readonly after: string };
}

export interface LastSeen {
  /** The history's last entry at the time. */
  readonly change: number;
  /** See `folderIdentity`. */
  readonly folder: string;
  readonly tables: Readonly<Record<string, SeenTable>>;
  /** At most one for each table. */
  readonly replaced: readonly ReplacedFile[];
  /** Oldest first. */
  readonly losses: readonly OpenLoss[];
}

export const checkpointFile = (table: string): string => `checkpoint-${table}.copy`;
export const replacedFile = ({ change, table }: ReplacedFile): string =>
  `replaced-${change}${table === RECORDS ? '' : `_${table}`}.copy`;
export const formerFile = (change: number): string => `before-${change}.copy`;
export const IS_COPY = /^(checkpoint|replaced|before)-\w+\.copy$/;

/** The copies that are still needed. */
export function copiesOf(seen: LastSeen | undefined): string[] {
  return [
    ...Object.keys(seen?.tables ?? {}).map(checkpointFile),
    ...(seen?.replaced ?? []).map(replacedFile),
    ...(seen?.losses ?? []).flatMap(({ change, fingerprints }) => (change && fingerprints ? formerFile(change) : [])),
  ];
}

export function seenTable(seen: LastSeen | undefined, table: string): SeenTable | undefined {
  return seen && Object.hasOwn(seen.tables, table) ? seen.tables[table] : undefined;
}

export function fieldsOf({ columns }: TableText): string[] | undefined {
  return columns.declared ? columns.signature.split(',') : undefined;
}

/** A stamp without the time of the last status change, which a rename or a link moves. */
export function lastingStamp(stamp = ''): string {
  return stamp.split(',', 3).join();
}

/** The replaced files that have been written to since they were last read. */
export function writtenLate(seen: LastSeen | undefined, stamps: Stamps): ReplacedFile[] {
  return (seen?.replaced ?? []).filter((file) => {
    const stamp = lastingStamp(stamps.get(replacedFile(file)));
    return stamp && stamp !== file.stamp;
  });
}

/** Differs for a copy of the folder. Where the system keeps no time of birth, it gives another time in its place. */
export function folderIdentity({ ino, birthtimeNs, ctimeNs }: BigIntStats): string {
  return [ino, birthtimeNs === ctimeNs ? 0 : birthtimeNs].join();
}

/** Version 1 can name only the catalog's replaced file. It is written whenever that is enough, so older releases can save. */
export function formatLastSeen(seen: LastSeen): Buffer {
  const [first] = seen.replaced;
  const stored = seen.replaced.every(({ table }) => table === RECORDS)
    ? { version: 1, ...seen, replaced: first && { ...first, table: undefined } }
    : { version: VERSION, ...seen };
  return Buffer.from(`${JSON.stringify(stored)}\n`);
}

/** Undefined for a damaged file: tracking then starts afresh. */
export function parseLastSeen(text: string, path: string): LastSeen | undefined {
  let version: unknown;
  try {
    const { version: given, ...stored } = JSON.parse(text);
    version = given;
    if (version === 1) stored.replaced = stored.replaced ? [{ ...stored.replaced, table: RECORDS }] : [];
    const seen: LastSeen = stored;
    const isWhole =
      [seen.change, ...seen.losses.map(({ change = 0 }) => change)].every(Number.isInteger) &&
      seen.replaced.every(({ change, table }) => Number.isInteger(change) && /^\w+$/.test(table ?? '')) &&
      seen.losses.every(({ message }) => typeof message === 'string') &&
      Object.entries(seen.tables).every(
        ([name, { checkpoint, fields = [] }]) =>
          /^\w+$/.test(name) && Number.isInteger(checkpoint.change) && fields.every((field) => /^\w+$/.test(field)),
      );
    if ((version === 1 || version === VERSION) && isWhole) return seen;
  } catch {
    // It is not JSON, or not of this shape.
  }
  if (typeof version === 'number' && version > VERSION) throw newerFormat(path, version);
  return undefined;
}
