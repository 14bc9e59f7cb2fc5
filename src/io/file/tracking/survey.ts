import { readdir, stat } from 'node:fs/promises';
import { RECORDS } from '../../../model/tables/table.js';
import type { Contents } from '../../store/contents.js';
import { unless } from '../../system/system-error.js';
import { TABLE_START } from '../../text/table-heading.js';
import type { TableText } from '../../text/table-text.js';
import { type Folder, SCHEMA_FILE } from '../disk/folder.js';
import { fileOf, type Stamps, sizeOf } from '../disk/stamps.js';
import { CATALOG_FILE } from '../disk/transaction.js';
import { fingerprintOf } from './fingerprint.js';
import {
  checkpointFile,
  fieldsOf,
  folderIdentity,
  LAST_SEEN_FILE,
  type LastSeen,
  lastingStamp,
  seenTable,
  writtenLate,
} from './last-seen.js';

/** How the files compare with what this program last saw of them. */
export interface Tracking {
  readonly seen?: LastSeen;
  /** The tables whose bytes another program has changed. */
  readonly differing: readonly string[];
  /** The tables that need a new checkpoint for any other reason. */
  readonly outdated: readonly string[];
  readonly hasLateWrites: boolean;
  /** Why the folder may not belong with the catalog. Nothing is written until a person has settled that. */
  readonly doubts: readonly string[];
}

interface Reading extends Contents {
  readonly stamps: Stamps;
}

const ABSENT = ['ENOENT', 'ENOTDIR', 'EACCES'];

function changeTimeIn(stamp = ''): bigint {
  return BigInt(stamp.split(',')[3] ?? 0);
}

/** The files of the folder that hold a table's rows, though the schema has no such table. */
export async function undeclaredTables(folder: Folder, { texts }: Contents): Promise<string[]> {
  const found: string[] = [];
  for (const name of (await unless(ABSENT, readdir(folder.path))) ?? []) {
    const table = /^(\w+)\.txt$/.exec(name)?.[1];
    if (!table || texts.has(table)) continue;
    const size = (await unless(ABSENT, stat(folder.pathOf(name))))?.size ?? 0;
    if (size > TABLE_START.length + 1) found.push(name);
  }
  return found;
}

export function notDeclared(folder: Folder, file: string): string {
  return `${folder.shortPathOf(file)} has rows, but ${SCHEMA_FILE} does not declare its table.`;
}

function doubtsAboutSchema(
  folder: Folder,
  { texts, schema }: Reading,
  seen: LastSeen,
  differing: readonly string[],
): string[] {
  const schemaPath = folder.shortPathOf(SCHEMA_FILE);
  return Object.entries(seen.tables).flatMap(([table, { count, fields }]) => {
    const text = texts.get(table);
    if (!text) return count > 0 ? notDeclared(folder, fileOf(table)) : [];
    const present = fieldsOf(text);
    if (fields && !present)
      return `${schemaPath} ${schema === undefined ? 'is missing' : 'no longer declares the catalog'}, so the columns have lost their names.`;
    const moved = present?.find((name, column) => fields?.includes(name) && fields[column] !== name);
    return moved && !differing.includes(table)
      ? `${schemaPath} has the field ${moved} in another column than at the last save, but the ${table} have not moved.`
      : [];
  });
}

/** A copy has taken the folder's place, while the catalog stayed: it is the very file that was saved, or a later one. */
async function isFromAnotherDay(
  folder: Folder,
  { stamps }: Reading,
  seen: LastSeen,
  differs: boolean,
): Promise<boolean> {
  const stats = await stat(folder.path, { bigint: true });
  if (seen.folder === folderIdentity(stats) || seen.folder === `${stats.ino},0`) return false;
  const stamp = stamps.get(CATALOG_FILE);
  const isSameFile = lastingStamp(stamp) === seenTable(seen, RECORDS)?.stamp;
  return changeTimeIn(stamp) <= stats.ctimeNs && (isSameFile || (differs && changeTimeIn(stamp) < stats.birthtimeNs));
}

async function hasOtherBytes(table: string, text: TableText, stamps: Stamps, seen: LastSeen): Promise<boolean> {
  const before = seenTable(seen, table);
  const stamp = stamps.get(fileOf(table));
  // A program can set a file's time of writing back, but not its time of change.
  const isUntouched =
    lastingStamp(stamp) === before?.stamp && changeTimeIn(stamp) <= changeTimeIn(stamps.get(LAST_SEEN_FILE));
  if (!before || isUntouched) return false;
  const pieces = text.toFile();
  return before.size !== sizeOf(pieces) || before.fingerprint !== (await fingerprintOf(pieces));
}

export async function survey(folder: Folder, reading: Reading, seen: LastSeen | undefined): Promise<Tracking> {
  const { texts, stamps, lastChange, unreadable } = reading;
  const readable = [...texts].filter(([table]) => !unreadable?.has(table));
  if (!seen) {
    const strays = reading.schema === undefined && lastChange > 0 ? await undeclaredTables(folder, reading) : [];
    const doubts = strays.map((file) => notDeclared(folder, file));
    return { differing: [], outdated: readable.map(([table]) => table), hasLateWrites: false, doubts };
  }
  const differing: string[] = [];
  const outdated: string[] = [];
  for (const [table, text] of readable) {
    const before = seenTable(seen, table);
    if (await hasOtherBytes(table, text, stamps, seen)) differing.push(table);
    else if (
      seen.change !== lastChange ||
      before?.stamp !== lastingStamp(stamps.get(fileOf(table))) ||
      before.fields?.join() !== fieldsOf(text)?.join() ||
      !stamps.get(checkpointFile(table))
    )
      outdated.push(table);
  }
  const differs = differing.includes(RECORDS);
  // An older release may have changed the fields since, and it keeps no record here.
  const doubts = lastChange > seen.change ? [] : doubtsAboutSchema(folder, reading, seen, differing);
  if (await isFromAnotherDay(folder, reading, seen, differs)) {
    const name = folder.catalogName;
    const risk = differs ? `${name} is not the catalog that it last saved` : 'it may lack later loans and changes';
    doubts.unshift(
      `The folder ${name}.d has been put back from a copy, which ends at change ${lastChange}, and ${risk}.`,
    );
  }
  return { seen, differing, outdated, hasLateWrites: writtenLate(seen, stamps).length > 0, doubts };
}
