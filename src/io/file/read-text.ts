import { constants } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { basename } from 'node:path';
import { Refusal } from '../../model/refusal.js';
import { using } from '../system/file-handles.js';
import { unwrap } from '../text/envelope.js';
import type { ReadText } from '../text/parse-text.js';
import { LARGEST_FILE, splitSections } from '../text/split-sections.js';
import { notACatalog, refuseBinary } from './not-a-catalog.js';
import type { OutlineCache } from './outline-cache.js';

const FIRST_LOOK = 8192;

async function fill(handle: FileHandle, bytes: Buffer, from: number, to: number): Promise<number> {
  let filled = from;
  while (filled < to) {
    const { bytesRead } = await handle.read(bytes, filled, to - filled, filled);
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return filled;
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
    // Two reads at once take half the time, most of which the system spends on finding the memory.
    const middle = (looked + bytes.length) >>> 1;
    const [first, second] = await Promise.all([
      fill(handle, bytes, looked, middle),
      fill(handle, bytes, middle, bytes.length),
      cache?.prepare(bytes.length),
    ]);
    const file = bytes.subarray(0, first < middle ? first : second);
    const { envelope, lines } = await unwrap(file);
    const { codec } = envelope;
    return { envelope, ...(cache?.outline(lines, codec, name) ?? { sections: splitSections(lines, codec, name) }) };
  });
}
