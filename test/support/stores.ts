import fc from 'fast-check';
import { test } from 'vitest';
import { catalogFile } from './library.js';
import { everyServer } from './servers.js';

/** For each kind of store: its name, `test` for it, and a function that puts a catalog file there and gives its target. */
export const everyStore = () => [
  ['a file', test, async (path = catalogFile()) => path],
  ...everyServer().map(([name, testOn, server]) => [
    name,
    testOn,
    async (path?) => (await (await server()).library(path)).address,
  ]),
];

/** Settings for a property. The two servers run the same code of ours, so each takes half of the runs, from its own seed. */
export function runsOn(store, runs) {
  const { seed } = fc.readConfigureGlobal();
  const numRuns = Math.ceil(store === 'a file' ? runs : runs / 2);
  return { numRuns, seed: store === 'MySQL' ? seed + 1 : seed };
}
