import { constants } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { newerFormat } from '../../../model/refusal.js';
import { using } from '../../system/file-handles.js';
import { LF } from '../../text/envelope.js';
import { type Folder, HISTORY_FILE } from '../disk/folder.js';
import { readBytes } from './backward-lines.js';
import { parsed } from './log-lines.js';

// A log stays at version 1, which release 0.1.0 can share, until it gets its first packed line.

const PACKED_VERSION = 2;

function headerOf(version: number): Buffer {
  return Buffer.from(`${JSON.stringify({ format: 'musiclib-history', version })}\n`);
}

export const PLAIN_HEADER = headerOf(1);
export const PACKED_HEADER = headerOf(PACKED_VERSION);

export function isHeader(line: Buffer): boolean {
  return line.equals(PLAIN_HEADER) || line.equals(PACKED_HEADER);
}

export async function checkHeader(handle: FileHandle, path: string): Promise<void> {
  const start = await readBytes(handle, 0, 1024);
  const { version } = parsed<{ version?: number }>(start.subarray(0, start.indexOf(LF) + 1)) ?? {};
  if (version !== undefined && version > PACKED_VERSION) throw newerFormat(path, version);
}

/** The two headers differ in one byte, so a crash leaves one or the other. Call it under the lock. */
export function raiseToPackedVersion(folder: Folder): Promise<void> {
  return using(folder.open(HISTORY_FILE, constants.O_RDWR), async (handle) => {
    if (!PLAIN_HEADER.equals(await readBytes(handle, 0, PLAIN_HEADER.length))) return;
    await handle.write(PACKED_HEADER, 0, PACKED_HEADER.length, 0);
    await handle.sync();
  });
}
