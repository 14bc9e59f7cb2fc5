import type { Eraser, Erasure } from '../../../model/store/erasure.js';
import { FORGOTTEN } from '../../../model/store/erasure.js';
import { RECORDS } from '../../../model/tables/table.js';
import type { StoredEntry } from '../../store/erased-lines.js';
import { erasedLines } from '../../store/erased-lines.js';
import { LF } from '../../text/envelope.js';
import { isHeader } from './log-header.js';
import { bodyLinesIn, type Closing, closingIn } from './log-lines.js';
import type { ChangeLine } from './packed-line.js';

interface Stretch {
  readonly start: number;
  readonly end: number;
}

interface LogEntry extends StoredEntry<ChangeLine> {
  readonly stretches: ReadonlyMap<ChangeLine, Stretch>;
  /** Lines that cannot be read. */
  readonly damaged: readonly Stretch[];
  /** Absent for the lines at the end of a log that was cut short. */
  readonly closing?: Stretch & { readonly facts: Closing };
}

const CATALOG_LINE = Buffer.from(`{"table":"${RECORDS}",`);

function lineOf(value: object): Buffer {
  return Buffer.from(`${JSON.stringify(value)}\n`);
}

/** A history file as bytes, so that an erasure leaves every other line, a damaged one too, exactly as it is. */
export class ErasableLog {
  /** Oldest first. */
  readonly entries: LogEntry[] = [];

  constructor(private readonly bytes: Buffer) {
    let stretches = new Map<ChangeLine, Stretch>();
    let damaged: Stretch[] = [];
    for (let end = 0; end < bytes.length; ) {
      const start = end;
      end = bytes.indexOf(LF, start) + 1 || bytes.length;
      const line = bytes.subarray(start, end);
      if (CATALOG_LINE.equals(line.subarray(0, CATALOG_LINE.length)) || isHeader(line)) continue;
      const facts = closingIn(line);
      if (facts) {
        const changes = [...stretches.keys()];
        this.entries.push({ ...facts, changes, stretches, damaged, closing: { start, end, facts } });
        stretches = new Map();
        damaged = [];
        continue;
      }
      const [body] = bodyLinesIn(line);
      if (!body) damaged.push({ start, end });
      else if (!('layout' in body) && body.table !== RECORDS) stretches.set(body, { start, end });
    }
    if (stretches.size + damaged.length === 0) return;
    const { id = 0, time = new Date().toISOString() } = this.entries.at(-1) ?? {};
    this.entries.push({
      id: id + 1,
      time,
      action: '',
      summary: '',
      changes: [...stretches.keys()],
      stretches,
      damaged,
    });
  }

  /** The new file, and how many entries differ in it. */
  erased(eraser: Eraser, { isMentionedIn }: Erasure): { pieces: Buffer[]; entries: number } {
    const pieces: Buffer[] = [];
    let copied = 0;
    let entries = 0;
    for (const entry of this.entries) {
      const edits = this.editsOf(entry, eraser, isMentionedIn);
      if (edits.length > 0) entries++;
      for (const { start, end, line } of edits) {
        pieces.push(this.bytes.subarray(copied, start), line);
        copied = end;
      }
    }
    // Joined, since each piece costs a write of its own.
    return { pieces: [Buffer.concat(pieces), this.bytes.subarray(copied)], entries };
  }

  private editsOf(
    entry: LogEntry,
    eraser: Eraser,
    isMentionedIn: Erasure['isMentionedIn'],
  ): (Stretch & { readonly line: Buffer })[] {
    const { stretches, damaged, closing } = entry;
    const erased = erasedLines(eraser, entry);
    const edits = [
      ...Array.from(erased?.lines ?? [], ([old, line]) => ({ ...(stretches.get(old) as Stretch), line: lineOf(line) })),
      ...damaged
        .filter(({ start, end }) => isMentionedIn(this.bytes.toString('utf8', start, end)))
        .map((stretch) => ({ ...stretch, line: Buffer.from(`${FORGOTTEN}\n`) })),
    ].sort((a, b) => a.start - b.start);
    if (!closing || (!erased && edits.length === 0)) return edits;
    const { facts } = closing;
    const growth = edits
      .filter(({ start }) => start >= closing.start - facts.bytes)
      .reduce((sum, { start, end, line }) => sum + line.length - (end - start), 0);
    const line = lineOf({ ...facts, summary: erased?.summary ?? facts.summary, bytes: facts.bytes + growth });
    return [...edits, { ...closing, line }];
  }
}
