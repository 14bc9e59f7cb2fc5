import type { Codec, Raw } from '../encoding.js';
import type { Section } from '../section.js';
import { splitSections } from '../split-sections.js';

const BATCH_BYTES = 4 * 1024 ** 2;

/**
 * A new version's sections, in the file's order. Rewritten ones that follow each other share a buffer, so that
 * thousands of them are written to the disk as they lie, without first being copied into one.
 */
export class SectionList {
  private readonly sections: Section[] = [];
  /** Its first `used` bytes are the batch so far. */
  private scratch = Buffer.alloc(0);
  private used?: number;

  constructor(private readonly codec: Codec) {}

  keep(section: Section): void {
    this.flush();
    this.sections.push(section);
  }

  /** One section's lines. Only the file's first has no heading. */
  write(lines: readonly Raw[]): void {
    let used = this.used ?? 0;
    const needed = lines.reduce((bytes, line) => bytes + line.length, used);
    if (needed > this.scratch.length) {
      const larger = Buffer.allocUnsafe(Math.max(needed, 2 * this.scratch.length));
      this.scratch.copy(larger, 0, 0, used);
      this.scratch = larger;
    }
    for (const line of lines) used += this.scratch.write(line, used, 'latin1');
    this.used = used;
    if (used >= BATCH_BYTES) this.flush();
  }

  finish(): Section[] {
    this.flush();
    return this.sections;
  }

  private flush(): void {
    const { sections, used } = this;
    if (used === undefined) return;
    const batch = splitSections(Buffer.from(this.scratch.subarray(0, used)), this.codec, 'the catalog');
    // Later in the file, nothing stands above a batch's first heading.
    for (const section of batch.slice(sections.length > 0 ? 1 : 0)) sections.push(section);
    this.used = undefined;
  }
}
