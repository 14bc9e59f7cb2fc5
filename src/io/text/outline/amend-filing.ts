import { compareKeys, firstNotBefore } from '../../../model/text/filing-order.js';
import { Filing, NO_COMPOSER, spellingHashOf } from '../filing.js';
import type { Section } from '../section.js';

/** The former position of a section that had none. */
export const NEW_SECTION = -1;

/** By former position, as `Filing` gives them. */
export interface FormerFiling {
  readonly ranks: Int32Array;
  readonly hashes: Int32Array;
}

/** The sections' hashes, and those of the sections that have come or gone. */
function spellingsAfter(
  formerHashes: Int32Array,
  sections: readonly Section[],
  formerPositions: readonly number[],
): { hashes: Int32Array; touched: Set<number> } {
  const hashes = new Int32Array(sections.length);
  const touched = new Set<number>();
  let passed = 0;
  for (let position = 0; position < sections.length; position++) {
    const former = formerPositions[position] as number;
    if (former === NEW_SECTION) {
      hashes[position] = spellingHashOf(sections[position] as Section);
      touched.add(hashes[position] as number);
    } else {
      while (passed < former) touched.add(formerHashes[passed++] as number);
      hashes[position] = formerHashes[passed++] as number;
    }
  }
  for (const hash of formerHashes.subarray(passed)) touched.add(hash);
  return { hashes, touched };
}

/**
 * What `Filing.of` gives for a catalog that has lost and gained sections, and kept the others in their order. It reads
 * only the names of composers who lost or gained one, and a few beside them.
 */
export function amendedFiling(
  former: FormerFiling,
  sections: readonly Section[],
  formerPositions: readonly number[],
): Filing {
  const { hashes, touched } = spellingsAfter(former.hashes, sections, formerPositions);
  const sectionAt = (position: number): Section => sections[position] as Section;
  const formerRankAt = (position: number): number => former.ranks[formerPositions[position] as number] as number;
  const refiled: number[] = [];
  // By former rank, the first position of each other composer.
  const firsts = new Int32Array(former.ranks.length).fill(NEW_SECTION);
  for (let position = sections.length - 1; position >= 0; position--) {
    if (touched.has(hashes[position] as number)) refiled.push(position);
    else if (formerRankAt(position) !== NO_COMPOSER) firsts[formerRankAt(position)] = position;
  }
  refiled.reverse();
  const settled = firsts.filter((position) => position !== NEW_SECTION);
  const among = Filing.of(refiled.map(sectionAt), true);

  // The two orders are merged, and the first section of each composer gets its rank.
  const ranks = new Int32Array(sections.length);
  const refiledRanks: number[] = [];
  let passed = 0;
  const passUpTo = (end: number): void => {
    for (; passed < end; passed++) ranks[settled[passed] as number] = passed + refiledRanks.length;
  };
  for (const composer of among.composersOf(refiled.map(sectionAt))) {
    const position = refiled[composer.sections[0] as number] as number;
    const { filing } = composer.first.nameKeys;
    const isBefore = (other: number): boolean =>
      (compareKeys(sectionAt(other).nameKeys.filing, filing) || other - position) < 0;
    passUpTo(firstNotBefore(settled, isBefore));
    refiledRanks.push(passed + refiledRanks.length);
  }
  passUpTo(settled.length);
  for (let position = 0; position < sections.length; position++)
    ranks[position] = ranks[firsts[formerRankAt(position)] ?? NEW_SECTION] ?? NO_COMPOSER;
  refiled.forEach((position, index) => {
    ranks[position] = refiledRanks[among.ranks[index] as number] ?? NO_COMPOSER;
  });
  return new Filing(ranks, hashes);
}
