import type { Progress } from '../model/pace.js';
import type { Listing } from '../model/print/printout.js';
import { PAGE } from '../model/store/store.js';
import type { Output } from './formats/common/file-format.js';
import { TextSelection } from './text/search/text-selection.js';
import { widestRecord } from './text/split-sections.js';

async function* pagesOfNumbers(selection: TextSelection, { signal, report }: Progress): AsyncGenerator<Uint32Array> {
  const count = await selection.count();
  for (let done = 0; done < count; done += PAGE) {
    signal?.throwIfAborted();
    if (count > PAGE) report?.(`Writing… ${Math.floor((done * 100) / count)}%`);
    yield await selection.recordNumbers(done, PAGE);
    await new Promise((next) => setImmediate(next));
  }
  if (count > PAGE) report?.('Finishing the file…');
}

/** Where a listing's rows lie in a table's text. Undefined unless they do, and no line has more cells than fields. */
export function storedRecords({ table, selection }: Listing, progress: Progress): Output['stored'] {
  if (!(selection instanceof TextSelection)) return undefined;
  const { text } = selection;
  const namesOf = ({ fields }: Listing['table']): string => fields.map(({ name }) => name).join();
  const fits = namesOf(table) === namesOf(text.columns.table) && widestRecord(text.sections) <= text.columns.width;
  return fits ? { text, pages: pagesOfNumbers(selection, progress) } : undefined;
}
