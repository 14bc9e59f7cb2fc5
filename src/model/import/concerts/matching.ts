import { readCredit } from '../../composers/credit.js';
import { composerOfVariant, NAMES } from '../../composers/variants.js';
import { lastKnown } from '../../links/links.js';
import { memoize } from '../../memoize.js';
import { groupBy } from '../../multimap.js';
import { meaningOf } from '../../query/text-terms.js';
import { keyOfEntry, Works } from '../../repertoire/works.js';
import { builtInRows } from '../../store/built-in-tables.js';
import type { Store } from '../../store/store.js';
import { allRows } from '../../store/store.js';
import type { Row } from '../../tables/row.js';
import { composerName, titleOf, UNKNOWN_COMPOSER, valueIn } from '../../tables/row.js';
import { COMPOSER } from '../../tables/table.js';
import { spellingKey, wordsOf } from '../../text/fold.js';

/** Whether a name as a list has it may be the catalog's composer: in any order, or the surname with or without initials. */
function mayBe(written: string, composer: string): boolean {
  const words = wordsOf(written);
  const surname = wordsOf(composer.split(',')[0] ?? '');
  const all = wordsOf(composer);
  return (
    surname.every((word) => words.includes(word)) && words.every((word) => all.some((own) => own.startsWith(word)))
  );
}

/** Lists write "Symphony 3" for "Symphony No. 3". */
function titleKey(title: string): string {
  return meaningOf(title).replace(/(?:no)+(?=\d)/g, '');
}

/** Finds, for each work of a history, the catalog's own composer and title. One that fits several works fits none. */
export async function catalogNamesFor(store: Store, entries: readonly Row[]): Promise<(entry: Row) => Row | undefined> {
  const { catalog } = await store.overview();
  const works = new Works(catalog);
  const exact = await works.recordsFor(store, entries);
  const others = [...new Map(entries.map((entry) => [keyOfEntry(entry), entry]))].filter(([key]) => !exact.has(key));
  const composers = (await store.groups('composer')).map(({ name }) => name);
  const variants = await builtInRows(store, NAMES);
  const bySurname = groupBy(composers, (name) => wordsOf(name)[0]);
  const composersFor = (written: string): string[] => {
    const plain = readCredit(written).composers || UNKNOWN_COMPOSER;
    const known = composerOfVariant(variants, plain);
    return known
      ? [known]
      : [...new Set(wordsOf(plain))].flatMap((word) => bySurname.get(word) ?? []).filter((name) => mayBe(plain, name));
  };
  const sections = new Map<string, Map<string, Row[]>>();
  const loose = new Map<string, Row[]>();
  for (const [key, entry] of others) {
    const fitting: Row[] = [];
    for (const name of composersFor(valueIn(entry, COMPOSER))) {
      const records = sections.has(name) ? [] : await allRows(store.select({ group: { by: 'composer', name } }));
      const meaningOfTitle = memoize(titleKey, Infinity);
      const byMeaning = sections.get(name) ?? groupBy(records, (record) => meaningOfTitle(titleOf(catalog, record)));
      sections.set(name, byMeaning);
      fitting.push(...(byMeaning.get(titleKey(valueIn(entry, 'title'))) ?? []));
    }
    if (new Set(fitting.map((record) => spellingKey(composerName(record)))).size === 1) loose.set(key, fitting);
  }
  return (entry) => {
    const records = exact.get(keyOfEntry(entry)) ?? loose.get(keyOfEntry(entry)) ?? [];
    const written = valueIn(entry, 'arranger');
    const record =
      records.find((each) => works.isSameWork(entry, each)) ??
      records.find((each) => each.arranger && mayBe(written, each.arranger));
    if (!record) return undefined;
    const { composer = '', title = '', arranger = '' } = lastKnown(catalog, record);
    return { composer, title, arranger: written && (arranger || written) };
  };
}
