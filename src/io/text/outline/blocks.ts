import { groupBy } from '../../../model/multimap.js';
import { hashOf } from '../../../model/text/hash.js';
import { LF } from '../envelope.js';
import { type Section, STAR } from '../section.js';
import { piecesOf } from '../split-sections.js';

// A block is a stretch of whole sections, known by its checksum. An edit changes few blocks and only moves the others,
// so what was worked out about those still holds.

export interface Block {
  /** Its sections' positions, the second being past its last. */
  readonly first: number;
  readonly next: number;
  /** Where it began in the file. */
  readonly start: number;
  readonly length: number;
  /** The hash of its first line, by which it is found again. */
  readonly heading: number;
  readonly checksum: string;
}

export type Checksum = (pieces: readonly Buffer[]) => string;

/** Each but the last has at least `size` bytes. */
export function blocksOf(sections: readonly Section[], size: number, checksumOf: Checksum): Block[] {
  const blocks: Block[] = [];
  let first = 0;
  let start = 0;
  let length = 0;
  sections.forEach((section, position) => {
    const next = position + 1;
    length += section.end - section.start;
    if (length < size && next < sections.length) return;
    const heading = hashOf((sections[first] as Section).heading);
    blocks.push({ first, next, start, length, heading, checksum: checksumOf(piecesOf(sections.slice(first, next))) });
    first = next;
    start += length;
    length = 0;
  });
  return blocks;
}

/** The blocks that these lines still have, in their former order, and where each now begins. */
export function findBlocks(
  bytes: Buffer,
  blocks: readonly Block[],
  checksumOf: Checksum,
): { block: Block; at: number }[] {
  const [top, ...others] = blocks;
  const byHeading = groupBy(others, ({ heading }) => heading);
  const headingFrom = (at: number): number =>
    at === 0 && bytes[0] === STAR ? 0 : bytes.indexOf('\n*', Math.max(0, at - 1)) + 1 || bytes.length;
  const isAt = ({ length, checksum }: Block, at: number): boolean =>
    headingFrom(at + length) === at + length && checksumOf([bytes.subarray(at, at + length)]) === checksum;
  // Lines above the first heading are read by other rules, so the first block counts only at the top.
  const found = top && isAt(top, 0) ? [{ block: top, at: 0 }] : [];
  for (let at = headingFrom(found[0]?.block.length ?? 0); at < bytes.length; ) {
    const heading = hashOf(bytes.toString('latin1', at, bytes.indexOf(LF, at) + 1 || bytes.length));
    const passed = found.at(-1)?.block.next ?? 0;
    const block = byHeading.get(heading)?.find(({ first }) => first >= passed);
    if (block && isAt(block, at)) {
      found.push({ block, at });
      at += block.length;
    } else at = headingFrom(at + 1);
  }
  return found;
}
