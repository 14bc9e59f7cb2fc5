import type { Group } from '../../model/grouping.js';
import { compareKeys, nameKey } from '../../model/text/filing-order.js';
import type { Ask } from './server.js';

export interface ServerComposer extends Group {
  /** In hexadecimal. */
  readonly digest: string;
  readonly filing: string;
}

const ALL = 'SELECT HEX(composer), name, records FROM musiclib_composers';

/** In filing order. They are read again after every change, so what has not changed is taken from `earlier`. */
export async function readComposers(ask: Ask, earlier: readonly ServerComposer[]): Promise<ServerComposer[]> {
  const found = await ask<[string, string, number]>(ALL);
  const known = new Map(earlier.map((composer) => [composer.name, composer]));
  return found
    .map(({ 0: digest, 1: name, 2: count }) => {
      const old = known.get(name);
      return old?.count === count ? old : { digest, name, count, filing: nameKey(name) };
    })
    .sort((a, b) => compareKeys(a.filing, b.filing) || compareKeys(a.digest, b.digest));
}
