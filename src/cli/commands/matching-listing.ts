import { withDerivedFields } from '../../model/derived/fields.js';
import { selectMatching } from '../../model/derived/select.js';
import type { Listing } from '../../model/print/printout.js';
import { libraryName } from '../../model/store/settings.js';
import { type Store, sortOf } from '../../model/store/store.js';
import { COMPOSER, RECORDS, type Table } from '../../model/tables/table.js';
import { reportNoMatch } from './search.js';

export const QUERY_ARGUMENT = ['[query...]', 'a search; without one, everything'] as const;
export const SORT_OPTION = ['--sort <field>', 'order by this field; -FIELD for the reverse'] as const;

/** Undefined, after saying so, when a search finds nothing. */
export async function matchingListing(
  store: Store,
  table: Table,
  text: string,
  sortText?: string,
): Promise<Listing | undefined> {
  const sort = sortOf(withDerivedFields(table), sortText);
  const selection = await selectMatching(store, table, text, sortText);
  if (text && (await selection.count()) === 0) return void (await reportNoMatch(store, table, text));
  const name = await libraryName(store, (await store.overview()).name);
  const title = [name, table.name !== RECORDS && table.name, text].filter(Boolean).join(': ');
  return { title, table, selection, sortedBy: sort?.field === COMPOSER ? undefined : sort?.field };
}
