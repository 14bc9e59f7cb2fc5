import type { Notice } from '../../../../model/remedy.js';
import { counted } from '../../../../model/text/wording.js';
import type { ItemLayout } from './item-layouts.js';

const subfieldList = (codes: string): string => [...codes].map((code) => `$${code}`).join(' ');

/** Counts the reader's guesses, so that each is stated once for the whole file. */
export class Decisions {
  private readonly counts = new Map<string, number>();

  private count(decision: string): void {
    this.counts.set(decision, (this.counts.get(decision) ?? 0) + 1);
  }

  filed(by: 'addedEntry' | 'performer'): void {
    this.count(
      by === 'performer'
        ? 'With no one composer, filed under the performer'
        : 'With no composer in 100, filed under the first one in 700 or 710',
    );
  }

  shelvedByClass(tag: string): void {
    this.count(`With no shelf mark in the holdings, the class number in ${tag} is taken`);
  }

  copyFrom(tag: string, { barcode, mark }: ItemLayout): void {
    const parts = [barcode && `the barcode is $${barcode}`, mark && `the shelf mark is ${subfieldList(mark)}`];
    this.count(`Copies are read from ${tag}, where by their look ${parts.filter(Boolean).join(' and ')}`);
  }

  notes(): Notice[] {
    return Array.from(this.counts, ([decision, count]) => ({ message: `${decision}: ${counted(count, 'record')}.` }));
  }
}
