import type { FileHandle } from 'node:fs/promises';
import { LF } from '../../text/envelope.js';

export const BLOCK = 64 * 1024;

export async function readBytes(handle: FileHandle, start: number, end: number): Promise<Buffer> {
  const buffer = Buffer.allocUnsafe(end - start);
  const { bytesRead } = await handle.read(buffer, 0, buffer.length, start);
  return buffer.subarray(0, bytesRead);
}

/** Reads a file's lines from its end, a block at a time. */
export class BackwardLines {
  private block: Buffer = Buffer.alloc(0);
  private blockStart = 0;

  constructor(private readonly handle: FileHandle) {}

  /** The line that ends at this offset, with its line end. */
  async endingAt(end: number): Promise<Buffer> {
    for (let size = BLOCK; ; size *= 2) {
      const { block, blockStart } = this;
      const length = end - blockStart;
      if (length > 0 && length <= block.length) {
        const start = length < 2 ? 0 : block.lastIndexOf(LF, length - 2) + 1;
        if (start > 0 || blockStart === 0) return block.subarray(start, length);
      }
      await this.load(end, size);
    }
  }

  async isLineStart(offset: number): Promise<boolean> {
    if (offset <= 0) return offset === 0;
    if (offset <= this.blockStart || offset > this.blockStart + this.block.length) await this.load(offset, BLOCK);
    return this.block[offset - this.blockStart - 1] === LF;
  }

  /** These bytes, if they came with the last line that was read. */
  atHand(start: number, end: number): Buffer | undefined {
    const { block, blockStart } = this;
    const isInBlock = start >= blockStart && end <= blockStart + block.length;
    return isInBlock ? block.subarray(start - blockStart, end - blockStart) : undefined;
  }

  private async load(end: number, size: number): Promise<void> {
    this.blockStart = Math.max(0, end - size);
    const bytes = await readBytes(this.handle, this.blockStart, end);
    // A save that was taken back meanwhile has made the file shorter.
    this.block = bytes.length === end - this.blockStart ? bytes : Buffer.concat([bytes], end - this.blockStart);
  }
}
