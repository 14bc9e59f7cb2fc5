import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Codec } from '../text/encoding.js';
import { type Block, blocksOf, type Checksum } from '../text/outline/blocks.js';
import { type FormerOutline, type Outlined, outlineFrom } from '../text/outline/former-outline.js';
import type { Section } from '../text/section.js';
import { outlineOf } from '../text/split-sections.js';
import type { TableText } from '../text/table-text.js';
import { gmacUnder } from './tracking/fingerprint.js';

/** A smaller catalog is outlined sooner than its cache is checked. */
const SMALLEST_CACHED = 2 << 20;
const ENDING = '.outline';
const MOST_FILES = 8;
const KEY_SIZE = 16;
/** The key, and the check that it gives. */
const SEAL_SIZE = 32;
/** An edit costs the splitting and filing of one such block, and each block costs a checksum. */
const BLOCK_SIZE = 1 << 18;
/** A cache that spares all but this much of the work is not worth holding up a start to renew. */
const BEARABLE_SHARE = 0.1;

/** The records, the sections, their ranks and their hashes as 32-bit numbers after three lengths; then the blocks in JSON. */
function encode(text: TableText, blocks: readonly Block[]): Buffer {
  const { records, sections } = outlineOf(text.sections);
  const { filing } = text;
  const parts = [
    Uint32Array.of(records.length, sections.length, filing.ranks.length),
    records,
    Uint32Array.from(sections),
    filing.ranks,
    filing.spellingHashes(text.sections),
    Buffer.from(JSON.stringify(blocks)),
  ];
  return Buffer.concat(parts.map(({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength)));
}

function decode(stored: Buffer): FormerOutline {
  let at = 0;
  const take = (count = 0): [ArrayBufferLike, number, number] => {
    at += 4 * count;
    return [stored.buffer, stored.byteOffset + at - 4 * count, count];
  };
  const [records, numbers, sections] = new Uint32Array(...take(3));
  return {
    records: new Uint32Array(...take(records)),
    sections: new Uint32Array(...take(numbers)),
    ranks: new Int32Array(...take(sections)),
    hashes: new Int32Array(...take(sections)),
    blocks: JSON.parse(stored.toString('latin1', at)),
  };
}

/**
 * Keeps where a large catalog's lines begin and how its composers file, so that the next start need not find them.
 * Each block of it is used only for the very bytes and the very program that it was made from, so it cannot be stale,
 * and anything that goes wrong with it only costs time.
 */
export class OutlineCache {
  /** It has spared most of the work. */
  hasServed = false;
  private readonly path: string;
  private crypto?: typeof import('node:crypto');
  private file?: Buffer;
  private kept?: readonly Section[];

  constructor(
    private readonly folder: string,
    catalogPath: string,
    /** Differs for each build of the program, whose rules for names may differ too. */
    private readonly build: string,
    private readonly smallest = SMALLEST_CACHED,
    private readonly blockSize = BLOCK_SIZE,
  ) {
    this.path = join(folder, encodeURIComponent(catalogPath).slice(-200) + ENDING);
  }

  /** Reads the cache, while a catalog of this size is still being read. */
  async prepare(size: number): Promise<void> {
    if (size < this.smallest) return;
    try {
      this.crypto = await import('node:crypto');
      this.file = readFileSync(this.path);
    } catch {
      // There is none yet.
    }
  }

  /** Undefined where there is no cache for this program and this encoding, or it is damaged. */
  outline(lines: Buffer, codec: Codec, fileName: string): Outlined | undefined {
    const { file } = this;
    this.file = undefined;
    if (!file || file.length <= SEAL_SIZE) return undefined;
    const key = file.subarray(0, KEY_SIZE);
    const stored = file.subarray(SEAL_SIZE);
    if (!this.seal(key, codec, stored).equals(file.subarray(0, SEAL_SIZE))) return undefined;
    const outlined = outlineFrom(decode(stored), this.checksumUnder(key), lines, codec, fileName);
    if (outlined.isUnchanged) this.kept = outlined.sections;
    this.hasServed = outlined.freshShare <= BEARABLE_SHARE;
    return outlined;
  }

  /** Synchronous, so that it can run as the process ends. Does nothing unless `prepare` was given a large catalog. */
  keep(text: TableText): void {
    if (!this.crypto || text.sections === this.kept) return;
    this.kept = text.sections;
    const temporary = join(this.folder, process.pid + ENDING);
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      this.dropOldest();
      const key = this.crypto.randomBytes(KEY_SIZE);
      const stored = encode(text, blocksOf(text.sections, this.blockSize, this.checksumUnder(key)));
      writeFileSync(temporary, Buffer.concat([this.seal(key, text.envelope.codec, stored), stored]), { mode: 0o600 });
      renameSync(temporary, this.path);
    } catch {
      // A piece left behind goes with the oldest files.
    }
  }

  /** Under a random key, no edit can match it by chance. */
  private checksumUnder(key: Buffer): Checksum {
    return gmacUnder(this.crypto as typeof import('node:crypto'), key);
  }

  private seal(key: Buffer, { name, isMixed, hasLegacyBytes }: Codec, stored: Buffer): Buffer {
    const circumstances = JSON.stringify([this.build, process.version, process.arch, name, isMixed, hasLegacyBytes]);
    return Buffer.concat([key, Buffer.from(this.checksumUnder(key)([Buffer.from(circumstances), stored]), 'hex')]);
  }

  private dropOldest(): void {
    const files = readdirSync(this.folder)
      .map((name) => join(this.folder, name))
      .filter((path) => path.endsWith(ENDING) && path !== this.path)
      .map((path) => ({ path, time: statSync(path).mtimeMs }));
    for (const { path } of files.sort((a, b) => b.time - a.time).slice(MOST_FILES - 1)) rmSync(path);
  }
}
