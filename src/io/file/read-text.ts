import { isUtf8 } from 'node:buffer';
import { constants } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { basename } from 'node:path';
import { Refusal } from '../../model/refusal.js';
import { using } from '../system/file-handles.js';
import { LF, unwrap } from '../text/envelope.js';
import type { ReadText } from '../text/parse-text.js';
import { LARGEST_FILE, splitSections } from '../text/split-sections.js';
import { notACatalog, refuseBinary } from './not-a-catalog.js';
import type { OutlineCache } from './outline-cache.js';

const FIRST_LOOK = 8192;
const PIECE = 1 << 22;

async function fill(handle: FileHandle, bytes: Buffer, from: number, to: number): Promise<number> {
  let filled = from;
  while (filled < to) {
    const { bytesRead } = await handle.read(bytes, filled, to - filled, filled);
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return filled;
}

/**
 * Two reads at once take half the time, most of which the system spends on finding the memory. What has arrived is
 * checked for UTF-8 meanwhile.
 */
async function readRest(handle: FileHandle, bytes: Buffer, from: number): Promise<{ file: Buffer; isValid: boolean }> {
  let size = bytes.length;
  let checked = 0;
  let isValid = true;
  const checkUpTo = (end: number): void => {
    isValid &&= isUtf8(bytes.subarray(checked, end));
    checked = end;
  };
  const read = async (start: number): Promise<void> => {
    const end = Math.min(start + PIECE, size);
    const filled = await fill(handle, bytes, start, end);
    // The file has been cut short meanwhile.
    if (filled < end) size = Math.min(size, filled);
  };
  for (let start = from; start < size; start += 2 * PIECE) {
    const reading = Promise.all([read(start), read(start + PIECE)]);
    // Up to a line's end, so that no character is split.
    checkUpTo(checked + bytes.subarray(checked, start).lastIndexOf(LF) + 1);
    await reading;
  }
  checkUpTo(size);
  return { file: bytes.subarray(0, size), isValid };
}

export function readText(path: string, cache?: OutlineCache): Promise<ReadText> {
  const name = basename(path);
  // Without O_NONBLOCK, opening a named pipe would wait for ever.
  return using(open(path, constants.O_RDONLY | constants.O_NONBLOCK), async (handle) => {
    const stats = await handle.stat();
    if (!stats.isFile()) throw notACatalog(name, stats.isDirectory() ? 'a folder' : 'a device or a pipe');
    if (stats.size > LARGEST_FILE)
      throw new Refusal(`${name} is larger than 1 GiB, the most that a catalog can be. Split it.`);
    const bytes = Buffer.allocUnsafeSlow(stats.size);
    const looked = await fill(handle, bytes, 0, Math.min(FIRST_LOOK, bytes.length));
    refuseBinary(name, bytes.subarray(0, looked));
    const [{ file, isValid }] = await Promise.all([readRest(handle, bytes, looked), cache?.prepare(bytes.length)]);
    const { envelope, lines } = await unwrap(file, isValid);
    const { codec } = envelope;
    return { envelope, ...(cache?.outline(lines, codec, name) ?? { sections: splitSections(lines, codec, name) }) };
  });
}
