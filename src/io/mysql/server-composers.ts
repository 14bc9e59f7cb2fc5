import type { Group } from '../../model/store/grouping.js';
import { compareKeys, nameKey } from '../../model/text/filing-order.js';
import type { RunSql } from './server.js';

export interface ServerComposer extends Group {
  readonly filing: string;
}

/** In filing order. The list is read after every change of the catalog, so unchanged composers reuse their keys from `earlier`. */
export async function readComposers(runSql: RunSql, earlier: readonly ServerComposer[]): Promise<ServerComposer[]> {
  const found = await runSql<[string, number]>('SELECT name, records FROM musiclib_composers ORDER BY composer');
  const known = new Map(earlier.map((composer) => [composer.name, composer]));
  const composers = found.map(({ 0: name, 1: count }) => {
    const old = known.get(name);
    return old?.count === count ? old : { name, count, filing: nameKey(name) };
  });
  return composers.sort((a, b) => compareKeys(a.filing, b.filing));
}
