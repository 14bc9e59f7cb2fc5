import { describe, expect, onTestFinished, test as testOnFile } from 'vitest';
import { connect } from '../../src/api/index.js';
import { catalogFile } from '../support/library.js';
import { everyServer, ownServer } from '../support/servers.js';

async function connectTo(target, options?) {
  const connection = await connect(target, options);
  onTestFinished(() => connection.close());
  return connection;
}

describe.each(everyServer())('on %s', (name, test, server) => {
  test('the user and the database change together, or not at all', async () => {
    const { library, emptyDatabase } = await server();
    const [home, other] = [await library(), await emptyDatabase()];
    const connection = await connectTo(home.address);
    await expect(connection.changeUser(other.user, undefined, home.database)).rejects.toThrow('Access denied');
    expect(await connection.exists('SELECT 1 FROM records')).toBe(true);
    await connection.changeUser(other.user, undefined, other.database);
    expect(await connection.first('SELECT CURRENT_USER() AS user, DATABASE() AS db')).toEqual({
      user: `${other.user}@localhost`,
      db: other.database,
    });
    await connection.changeUser(home.user);
    expect(await connection.database()).toBe(home.database);
  });

  test('only a writing connection with the right shuts the server down', async () => {
    const { address, rootAddress } = await (await ownServer(name)).library();
    await expect((await connectTo(address, { write: true })).shutdown()).rejects.toThrow('the right SHUTDOWN');
    await expect((await connectTo(rootAddress)).shutdown()).rejects.toThrow('write: true');
    const connection = await connectTo(rootAddress, { write: true });
    await connection.shutdown();
    await expect.poll(() => connection.ping(), { timeout: 30_000 }).toBe(false);
  });
});

testOnFile('a file has no server to shut down', async () => {
  await expect((await connectTo(catalogFile(), { write: true })).shutdown()).rejects.toThrow('no server');
});

testOnFile('a cursor counts back from the end, and stops at the ends', async () => {
  const cursor = await (await connectTo(catalogFile())).cursor('SELECT barcode FROM records');
  const reached = [2, -1, -6, -7, 99, Number.POSITIVE_INFINITY].map((wanted) => {
    cursor.seekNearest(wanted);
    return cursor.position;
  });
  expect(reached).toEqual([2, 5, 0, 0, 6, 6]);
  expect(() => cursor.seekNearest(Number.NaN)).toThrow('whole number');
  expect(() => cursor.seek(-1)).toThrow('from 0 to 6');
});
