import { firstNotBefore } from '../../../model/text/filing-order.js';
import type { Raw } from '../encoding.js';
import type { Section } from '../section.js';
import { fingerprint, type Origin } from './placement.js';

export interface Line {
  text: Raw;
  readonly isRecord: boolean;
  /** The index of the change that wrote it. */
  change?: number;
  removed?: boolean;
}

/** How far other changes may have moved a line's old place. */
const FARTHEST_DRIFT = 2000;

/** The place among `lines` nearest to `expected`, and not before `earliest`, that has the origin's neighbours. */
function placeFor(origin: Origin, lines: readonly Line[], expected: number, earliest: number, last?: Line): number {
  const fits = (place: number): number =>
    Number(fingerprint((place === earliest ? last : lines[place - 1])?.text) === origin.above) * 2 +
    Number(fingerprint(lines[place]?.text) === origin.below);
  const start = Math.max(earliest, Math.min(expected, lines.length));
  let best = start;
  let bestFit = fits(start);
  for (let distance = 1; bestFit < 2 && distance <= Math.min(FARTHEST_DRIFT, lines.length); distance++) {
    for (const place of [start - distance, start + distance]) {
      if (place >= earliest && place <= lines.length && fits(place) > bestFit) [best, bestFit] = [place, fits(place)];
    }
  }
  return best;
}

/** A section while a change set is applied to it. Its lines are read only if it is touched. */
export class SectionEdit {
  previous?: SectionEdit;
  next?: SectionEdit;
  /** The indexes of the changes that add a line at its end. */
  readonly appended: number[] = [];
  readonly restored: { readonly line: Line; readonly origin: Origin }[] = [];
  keepsHeading = false;
  /** The change set that is being reversed started it. */
  isBeingTakenBack = false;
  /** It had no records, and its composer's last has now gone. */
  isAbandoned = false;
  private opened?: Line[];
  private recordLines: number[] = [];
  private lastFreeCopies?: Map<readonly number[], number>;
  private removals = 0;

  constructor(
    readonly name: string,
    readonly key: string,
    /** Absent for a section that this change set starts. */
    readonly source?: Section,
    private newHeading?: Raw,
  ) {}

  get heading(): Raw {
    return this.newHeading ?? this.source?.heading ?? '';
  }

  get isTouched(): boolean {
    return (
      this.newHeading !== undefined || this.opened !== undefined || this.appended.length + this.restored.length > 0
    );
  }

  /** It has lost its last record, and gains none. */
  get isEmptied(): boolean {
    const isGaining = this.appended.length + this.restored.length > 0;
    return (
      (this.removals > 0 || this.isAbandoned) &&
      this.removals === this.source?.count &&
      !isGaining &&
      !this.keepsHeading &&
      this.heading !== ''
    );
  }

  get lines(): Line[] {
    this.opened ??= Array.from(this.source?.lines() ?? [], ({ text, record }, index) => {
      if (record >= 0) this.recordLines.push(index);
      return { text, isRecord: record >= 0 };
    });
    return this.opened;
  }

  /** The line of one of these identical records that no change has taken: the hinted one, or the last. -1 for none. */
  freeCopy(records: readonly number[], hint?: number): number {
    const { lines, recordLines } = this;
    const lineAt = (copy: number): number => recordLines[records[copy] as number] ?? -1;
    if (hint !== undefined && lines[hint]?.change === undefined) {
      if (lineAt(firstNotBefore(records, (record) => (recordLines[record] as number) < hint)) === hint) return hint;
    }
    // Remembered, so that removing thousands of copies does not pass the taken ones again each time.
    this.lastFreeCopies ??= new Map();
    let copy = this.lastFreeCopies.get(records) ?? records.length - 1;
    while (copy >= 0 && lines[lineAt(copy)]?.change !== undefined) copy--;
    this.lastFreeCopies.set(records, copy);
    return lineAt(copy);
  }

  respell(heading: Raw): void {
    this.newHeading = heading;
  }

  remove(line: Line): void {
    line.removed = true;
    this.removals++;
  }

  /** Takes up to this many blank lines from the end. */
  takeBlanks(count: number): Line[] {
    if (count === 0) return [];
    const { lines } = this;
    const firstBlank = lines.findLastIndex((line) => line.isRecord || line.text.trim() !== '') + 1;
    return lines.splice(Math.max(firstBlank, lines.length - count));
  }

  /** The lines as they will be written. The appended ones are made only now, so that an import never holds them all. */
  finish(lineOf: (change: number) => Line): Line[] {
    const kept = this.lines.filter((line) => !line.removed);
    const merged: Line[] = [];
    let taken = 0;
    let drift = 0;
    for (const [done, { line, origin }] of this.restored.sort((a, b) => a.origin.line - b.origin.line).entries()) {
      const place = placeFor(origin, kept, origin.line - done + drift, taken, merged.at(-1));
      drift = place - (origin.line - done);
      while (taken < place) merged.push(kept[taken++] as Line);
      merged.push(line);
    }
    const lines = merged.concat(kept.slice(taken));
    // Before the blank lines that part it from the next section.
    const end = lines.findLastIndex((line) => line.isRecord || line.text.trim() !== '') + 1;
    return lines.slice(0, end).concat(this.appended.map(lineOf), lines.slice(end));
  }
}
