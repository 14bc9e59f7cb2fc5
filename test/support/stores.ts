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
