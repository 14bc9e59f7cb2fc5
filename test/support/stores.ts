import { test } from 'vitest';
import { catalogFile } from './library.js';
import { testOnServer, throwawayServer } from './mariadb.js';

/** For each kind of store: its name, `test` for it, and a function that puts a catalog file there and gives its target. */
export function everyStore() {
  const server = throwawayServer();
  return [
    ['a file', test, async (path = catalogFile()) => path],
    ['MariaDB', testOnServer, async (path?) => (await (await server()).library(path)).address],
  ];
}
