import type { Section } from '../section.js';

const FIRST_SLOTS = 1 << 10;
/** A hash, and the value's number plus one. */
const SLOT_SIZE = 2;

/**
 * Numbers the different values of cells from 0, in the order in which they are met. It tells them by their bytes, which
 * spares making a string of each of the many that repeat.
 */
export class DistinctCells {
  private slots = new Int32Array(FIRST_SLOTS * SLOT_SIZE);
  /** The values' bytes, one after another. */
  private pool = Buffer.alloc(0);
  /** Where each begins, and last where they all end. */
  private readonly starts = [0];

  numberOf(section: Section, record: number, position: number): number {
    const { bytes } = section;
    const start = section.startOfCell(record, position);
    const end = section.endOfCell(start);
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ (bytes[at] as number), 0x9e3779b1) ^ (hash >>> 15);
    let slot = this.slotFor(hash);
    for (; this.slots[slot + 1] !== 0; slot = this.after(slot)) {
      const number = (this.slots[slot + 1] as number) - 1;
      if (this.slots[slot] === hash && this.holds(number, bytes, start, end)) return number;
    }
    const count = this.add(bytes, start, end);
    this.slots[slot] = hash;
    this.slots[slot + 1] = count;
    if (2 * count * SLOT_SIZE > this.slots.length) this.grow();
    return count - 1;
  }

  private slotFor(hash: number): number {
    return ((hash ^ (hash >>> 16)) * SLOT_SIZE) & (this.slots.length - 1);
  }

  private after(slot: number): number {
    return (slot + SLOT_SIZE) & (this.slots.length - 1);
  }

  private holds(number: number, bytes: Buffer, start: number, end: number): boolean {
    const { pool, starts } = this;
    const shift = (starts[number] as number) - start;
    if (starts[number + 1] !== end + shift) return false;
    for (let at = start; at < end; at++) if (pool[at + shift] !== bytes[at]) return false;
    return true;
  }

  /** Returns how many values there now are. */
  private add(bytes: Buffer, start: number, end: number): number {
    let used = this.starts[this.starts.length - 1] as number;
    if (used + end - start > this.pool.length) {
      const grown = Buffer.allocUnsafeSlow(2 * (used + end - start));
      this.pool.copy(grown, 0, 0, used);
      this.pool = grown;
    }
    for (let at = start; at < end; at++) this.pool[used++] = bytes[at] as number;
    return this.starts.push(used) - 1;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += SLOT_SIZE) {
      if (old[from + 1] === 0) continue;
      let slot = this.slotFor(old[from] as number);
      while (this.slots[slot + 1] !== 0) slot = this.after(slot);
      this.slots[slot] = old[from] as number;
      this.slots[slot + 1] = old[from + 1] as number;
    }
  }
}
