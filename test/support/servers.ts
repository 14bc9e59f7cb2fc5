import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { inject, onTestFinished } from 'vitest';
import { FileStore } from '../../src/io/file/file-store.js';
import { putLibrary } from '../../src/io/open-backend.js';
import { catalogFile } from './library.js';
import { testNeeding } from './needs.js';
import { asRoot, launch } from './servers/launch.js';

export { certificate } from './servers/launch.js';

/** Every right that the manual lists. */
export const RIGHTS = 'SELECT, INSERT, UPDATE, DELETE, CREATE TEMPORARY TABLES, CREATE, CREATE VIEW, DROP, SHOW VIEW';

/** Databases and accounts are named at random, since tests in other processes use the same server. */
const uniqueName = (start) => `${start}${randomBytes(6).toString('hex')}`;

function withDatabases(server) {
  const admin = (sql) => asRoot(server.socket, sql);
  const addressOf = (user, database) => `mysql://${user}@127.0.0.1:${server.port}/${database}`;
  /** A new account with these rights on one database. `clauses` follow its name in CREATE USER. */
  const account = async (database, rights = RIGHTS, clauses = '') => {
    const user = uniqueName('user');
    await admin(`CREATE USER ${user}@localhost ${clauses}; GRANT ${rights} ON ${database}.* TO ${user}@localhost`);
    return { user, address: addressOf(user, database) };
  };
  /** `address` is that of an account with only the manual's rights. `rootAddress` is for SQL that needs more. */
  const emptyDatabase = async () => {
    const database = uniqueName('music');
    await admin(`CREATE DATABASE ${database} CHARACTER SET latin1`);
    return { database, ...(await account(database)), rootAddress: addressOf('root', database) };
  };
  /** A new database that holds a copy of this catalog file. */
  const library = async (path = catalogFile()) => {
    const [made, store] = [await emptyDatabase(), await FileStore.open(path)];
    await putLibrary(made.address, await store.whole().finally(() => store.close()), {});
    return made;
  };
  return { ...server, admin, account, emptyDatabase, library };
}

/** The server that the whole run shares. A test must change nothing there but its own databases and accounts. */
export async function sharedServer(name) {
  const starter = connect(join(inject('runFolder'), 'starter'));
  starter.write(name);
  const server = await json(starter);
  if (server.failure) throw new Error(server.failure);
  return withDatabases(server);
}

/** A server for this test alone, which can also `kill`, `start` and `signal` it. The options are `flags` and `hasTls`. */
export async function ownServer(name, options?) {
  const server = await launch(name, inject('runFolder'), options);
  onTestFinished(async () => {
    await server.kill();
    rmSync(server.folder, { recursive: true, force: true });
  });
  return withDatabases(server);
}

/** For each kind of server: its name, `test` for it, and a function that gives the shared one. */
export const everyServer = () =>
  ['MariaDB', 'MySQL'].map((name) => [name, testNeeding(name), () => sharedServer(name)]);
