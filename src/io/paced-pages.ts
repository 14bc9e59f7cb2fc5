import type { Progress } from '../model/pace.js';
import type { Listing } from '../model/print/printout.js';
import { PAGE, pagesOf } from '../model/store/store.js';
import type { Row } from '../model/tables/row.js';

const ROWS_BETWEEN_TURNS = 200;

/** A listing's rows, with turns between them in which progress is shown and the writing can be stopped. */
export async function* pacedPages({ selection }: Listing, { signal, report }: Progress = {}): AsyncGenerator<Row[]> {
  const count = await selection.count();
  let done = 0;
  for await (const page of pagesOf(selection)) {
    for (let start = 0; start < page.length; start += ROWS_BETWEEN_TURNS) {
      signal?.throwIfAborted();
      if (count > page.length) report?.(`Writing… ${Math.floor(((done + start) * 100) / count)}%`);
      yield page.slice(start, start + ROWS_BETWEEN_TURNS);
      await new Promise((next) => setImmediate(next));
    }
    done += page.length;
  }
  // A workbook's strings and a PDF's fonts are written only now.
  if (count > PAGE) report?.('Finishing the file…');
  await new Promise((next) => setImmediate(next));
}
