import { Refusal } from '../../model/refusal.js';
import { MOST_FIELDS } from '../../model/table.js';
import type { Codec } from './encoding.js';
import { LF } from './envelope.js';
import { BAR, Section } from './section.js';

export const LARGEST_FILE = 1024 ** 3;
export const LONGEST_LINE = 1024 ** 2;
const STAR = 0x2a;
const SPACE = 0x20;

function isBlank(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte !== SPACE && byte !== 0x09 && byte !== 0x0d) return false;
  }
  return true;
}

function countCells(bytes: Buffer, start: number, end: number): number {
  let cells = 1;
  for (let at = start; at < end; at++) if (bytes[at] === BAR) cells++;
  return cells;
}

/** The number of cells in the longest record. */
export function widestRecord(sections: readonly Section[]): number {
  let widest = 0;
  for (const { bytes, extent } of sections) {
    for (const start of extent.records) {
      let cells = 1;
      for (let at = start; at < extent.end && bytes[at] !== LF; at++) if (bytes[at] === BAR) cells++;
      if (cells > widest) widest = cells;
    }
  }
  return widest;
}

/** Finds the sections and their records. The first section is what stands above the first heading, often nothing. */
export function splitSections(bytes: Buffer, codec: Codec, fileName: string): Section[] {
  const sections: Section[] = [];
  let starts = new Uint32Array(16 + (bytes.length >>> 6));
  let [count, first] = [0, 0];
  let [start, body] = [0, 0];
  let [hasGaps, afterGap] = [false, false];
  const closeAt = (end: number): void => {
    sections.push(new Section(bytes, { start, body, end, records: starts.subarray(first, count), hasGaps }, codec));
  };

  for (let at = 0, line = 1; at < bytes.length; line++) {
    let end = bytes.indexOf(LF, at);
    if (end < 0) end = bytes.length;
    const next = Math.min(end + 1, bytes.length);
    if (end - at > LONGEST_LINE && end - at - Number(bytes[end - 1] === 0x0d) > LONGEST_LINE) {
      throw new Refusal(`Line ${line} of ${fileName} is longer than 1 MiB. Shorten it in a text editor.`);
    }
    if (bytes[at] === STAR) {
      closeAt(at);
      [start, body, first, hasGaps, afterGap] = [at, next, count, false, false];
    } else if (sections.length === 0 ? countCells(bytes, at, end) === 1 : isBlank(bytes, at, end)) {
      afterGap = count > first;
    } else {
      if (end - at >= MOST_FIELDS && countCells(bytes, at, end) > MOST_FIELDS) {
        throw new Refusal(`Line ${line} of ${fileName} has more than ${MOST_FIELDS} fields. Mend it in a text editor.`);
      }
      if (count === starts.length) {
        const grown = new Uint32Array(count * 2);
        grown.set(starts);
        starts = grown;
      }
      starts[count++] = at;
      hasGaps ||= afterGap;
    }
    at = next;
  }
  closeAt(bytes.length);
  return sections;
}
