import { readFileSync } from 'node:fs';
import mysql from 'mysql2/promise';
import { describe, expect, onTestFinished, vi } from 'vitest';
import { catalogFile, openLibrary } from '../../support/library.js';
import { everyServer } from '../../support/servers.js';

// fixtures/filing-1/server.sql is library.txt as release 0.1.0 copied it to a server, and must never be written again.

const CATALOG = readFileSync('fixtures/filing-1/library.txt', 'utf8');
const BOOK_VI = { composer: 'Monteverdi, Claudio', title: 'Madrigals, Book VI' };

async function olderServer(server) {
  const { emptyDatabase, account, admin, socket } = await server();
  const { address, database } = await emptyDatabase();
  const sql = async (text) => (await admin(`USE ${database}; ${text}`))[1];
  await sql(readFileSync('fixtures/filing-1/server.sql', 'utf8'));
  await sql(`CREATE TABLE rewritten (id BIGINT);
    CREATE TRIGGER noting AFTER UPDATE ON musiclib_rows FOR EACH ROW INSERT INTO rewritten VALUES (NEW.id)`);
  const { user } = await account(database, 'SELECT');
  const rewritten = async () => (await sql('SELECT id FROM rewritten ORDER BY id')).map(({ id }) => id);
  return { address, database, sql, rewritten, reader: `mysql://${user}@/${database}?socket=${socket}` };
}

/** Saves as an older program does: with other keys, and leaving the checkpoint behind. */
async function addAsOlder({ address, sql }, row) {
  const library = await openLibrary(address);
  const [{ name }] = await sql("SELECT name FROM musiclib_marks WHERE kind = 'k'");
  await library.add(row);
  await sql(`UPDATE musiclib_marks SET name = '${name}' WHERE kind = 'k';
    UPDATE musiclib_rows SET sort_keys = '1z', ordering = '1z' ORDER BY id DESC LIMIT 1; DELETE FROM rewritten`);
}

async function expectOrderOfFile(library, added = []) {
  const file = await openLibrary(catalogFile(CATALOG));
  for (const row of added) await file.add(row);
  const sorts = ['composer', 'title', 'location'].flatMap((field) => [{ field }, { field, descending: true }]);
  for (const sort of [undefined, ...sorts]) {
    expect(await library.store.select({ sort }).rows(1, 5)).toEqual(await file.store.select({ sort }).rows(1, 5));
    for (const query of ['', 'book', 'title:"Madrigals Book 4".."Madrigals Book VIII"', '-location:"Mus V".."Mus X"'])
      expect(await library.find(query, { sort })).toEqual(await file.find(query, { sort }));
  }
}

describe.each(everyServer())('on %s', (_, test, server) => {
  test('writers who open an older library at once rewrite only the keys that differ, once', async () => {
    const { address, rewritten, sql } = await olderServer(server);
    const state = await sql('SELECT * FROM musiclib_library');
    const libraries = await Promise.all([1, 2, 3].map(() => openLibrary(address)));
    for (const library of libraries) await expectOrderOfFile(library);
    expect(await rewritten()).toEqual([1, 2, 3, 5, 7]);
    expect(await sql('SELECT * FROM musiclib_library')).toEqual(state);
  });

  test('a start after the upgrade, and after a save, reads no row', async () => {
    const { address, sql } = await olderServer(server);
    await (await openLibrary(address)).add(BOOK_VI);
    await sql("UPDATE musiclib_rows SET cells = 'unreadable'");
    expect((await (await openLibrary(address)).store.overview()).records).toBe(9);
  });

  test('an account that may only read gets the same order, before the upgrade and after an older save', async () => {
    const older = await olderServer(server);
    await expectOrderOfFile(await openLibrary(older.reader));
    await addAsOlder(older, BOOK_VI);
    await expectOrderOfFile(await openLibrary(older.reader), [BOOK_VI]);
    expect(await older.rewritten()).toEqual([]);
  });

  test('an open library re-keys what an older program saves', async () => {
    const older = await olderServer(server);
    const library = await openLibrary(older.address);
    await addAsOlder(older, BOOK_VI);
    onTestFinished(library.store.subscribe(() => {}));
    await vi.waitFor(async () => expect(await older.rewritten()).toEqual([9]), 20_000);
    await expectOrderOfFile(library, [BOOK_VI]);
  });

  test('an upgrade that fails changes nothing, and the library opens in order', async () => {
    const { address, sql, rewritten } = await olderServer(server);
    await sql("CREATE TRIGGER failing BEFORE INSERT ON musiclib_marks FOR EACH ROW SIGNAL SQLSTATE '45000'");
    await expectOrderOfFile(await openLibrary(address));
    expect(await rewritten()).toEqual([]);
  });

  test('a library opens in order while another writer keeps the lock, and is upgraded by its next save', async () => {
    const { address, database, rewritten } = await olderServer(server);
    const holder = await mysql.createConnection({ socketPath: (await server()).socket, user: 'root', database });
    await holder.query('START TRANSACTION');
    await holder.query('SELECT * FROM musiclib_library FOR UPDATE');
    const library = await openLibrary(address);
    await expectOrderOfFile(library);
    await holder.end();
    await library.add(BOOK_VI);
    expect(await rewritten()).toHaveLength(5);
    await expectOrderOfFile(library, [BOOK_VI]);
  });
});
