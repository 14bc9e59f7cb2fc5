import type { Row } from '../tables/row.js';

/** A run of a listing's rows that begins a page, under the listing's title and the date. */
export interface Section {
  /** How many rows it takes. */
  readonly size: number;
  /** In a PDF, also the running head of its further pages. */
  readonly heading?: string;
  /** Stands in place of today's. */
  readonly date?: string;
  /** Paragraphs before the rows. An empty one is a blank line. */
  readonly above?: readonly string[];
  readonly below?: readonly string[];
}

/** Some rows of one section, with the section where they are its first or its last. */
interface Stretch {
  readonly begins?: Section;
  readonly rows: readonly Row[];
  readonly ends?: Section;
}

/** Deals the rows out to the sections. Where the rows stop short, as in a preview, so do the sections. */
export async function* inSections(
  sections: readonly Section[],
  pages: AsyncIterable<readonly Row[]>,
): AsyncGenerator<Stretch> {
  const source = pages[Symbol.asyncIterator]();
  let waiting: readonly Row[] = [];
  for (const section of sections) {
    let left = section.size;
    do {
      if (left > 0 && waiting.length === 0) {
        const next = await source.next();
        if (next.done) return;
        waiting = next.value;
      }
      const begins = left === section.size ? section : undefined;
      const rows = waiting.slice(0, left);
      waiting = waiting.slice(left);
      left -= rows.length;
      yield { begins, rows, ends: left === 0 ? section : undefined };
    } while (left > 0);
  }
  // Lets the source run to its end, where it reports its progress.
  await source.next();
}
