import type { Codec } from '../encoding.js';
import { Filing } from '../filing.js';
import type { Section } from '../section.js';
import { movedSections, type Outline, splitSections } from '../split-sections.js';
import { amendedFiling, type FormerFiling, NEW_SECTION } from './amend-filing.js';
import { type Block, type Checksum, findBlocks } from './blocks.js';

/** What was worked out about an earlier version of a catalog. */
export interface FormerOutline extends Outline, FormerFiling {
  readonly blocks: readonly Block[];
}

export interface Outlined {
  readonly sections: readonly Section[];
  readonly filing: Filing;
  /** How much of the catalog had to be looked at afresh, from 0 to 1. */
  readonly freshShare: number;
  readonly isUnchanged: boolean;
}

/** Splits and files a catalog's lines, looking only at those outside the former blocks. It uses up `former`. */
export function outlineFrom(
  former: FormerOutline,
  checksumOf: Checksum,
  bytes: Buffer,
  codec: Codec,
  fileName: string,
): Outlined {
  const found = findBlocks(bytes, former.blocks, checksumOf);
  const sections: Section[] = [];
  const formerPositions: number[] = [];
  let done = 0;
  let fresh = 0;
  const splitUpTo = (end: number): void => {
    // Only the catalog's top has a section above the first heading.
    for (const section of splitSections(bytes, codec, fileName, done, end).slice(Math.min(sections.length, 1))) {
      sections.push(section);
      formerPositions.push(NEW_SECTION);
    }
    fresh += end - done;
  };
  const lines = { bytes, codec, records: former.records };
  for (const { block, at } of found) {
    if (at > done || (sections.length === 0 && block.first > 0)) splitUpTo(at);
    for (const section of movedSections(lines, former.sections, block, at - block.start)) sections.push(section);
    for (let position = block.first; position < block.next; position++) formerPositions.push(position);
    done = at + block.length;
  }
  if (done < bytes.length || sections.length === 0) splitUpTo(bytes.length);
  const isUnchanged = fresh === 0 && found.length === former.blocks.length;
  const filing = isUnchanged
    ? new Filing(former.ranks, former.hashes)
    : amendedFiling(former, sections, formerPositions);
  return { sections, filing, freshShare: fresh / (bytes.length || 1), isUnchanged };
}
