import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished } from 'vitest';
import { connect } from '../../../src/api/index.js';
import { CATALOG, catalogFile, openLibrary, scratch } from '../../support/library.js';
import { run } from '../../support/program.js';
import { everyServer } from '../../support/servers.js';

describe.each(everyServer())('on %s', (name, test, server) => {
  async function connectTo(options?) {
    const connection = await connect((await (await server()).library()).address, options);
    onTestFinished(() => connection.close());
    return connection;
  }

  test('shapes and vectors come as their bytes, and a FLOAT with its own digits', async () => {
    const connection = await connectTo();
    const hasVectors = /^9/.test((await connection.version()).server);
    for (const bytes of ['POINT(1, 2)', ...(hasVectors ? ["STRING_TO_VECTOR('[1,2]')"] : [])])
      for (const values of [[], [1]]) {
        const sql = `SELECT ${bytes} a, HEX(${bytes}) b, CAST(1.1 AS FLOAT) f, NULLIF(${bytes}, ${bytes}) n`;
        const { a, b, f, n } = await connection.first(sql + (values[0] ? ' WHERE 1 = ?' : ''), values);
        expect([Buffer.from(a).toString('hex').toUpperCase(), f, n]).toEqual([b, 1.1, null]);
      }
  });

  test('a read-only connection sets user variables, and nothing else', async () => {
    const connection = await connectTo();
    const script =
      "-- names\nSET @c = 'Elgar, Edward', @`d` := CONCAT('L\\'a', ','); SELECT title, @d AS d FROM records";
    expect(await connection.first(`${script} WHERE composer = @c`)).toEqual({ title: 'Sea Pictures', d: "L'a," });
    for (const rest of [', autocommit = 0', ', @@autocommit = 0', ' --\n, autocommit = 0', ' /*!, autocommit = 0 */'])
      await expect(connection.run(`SET @a = 1${rest}`), rest).rejects.toThrow('25006');
  });

  test("a write compares with the database's own tables as a query does, whatever their collation", async () => {
    const connection = await connectTo({ write: true });
    for (const collation of ['utf8mb4_unicode_ci', name === 'MySQL' ? 'utf8mb4_0900_as_cs' : 'utf8mb4_czech_ci']) {
      await connection.run(`DROP TABLE IF EXISTS wanted; CREATE TABLE wanted (title TEXT COLLATE ${collation});
        INSERT INTO wanted VALUES ('MAGNIFICAT')`);
      for (const sql of [
        'UPDATE records SET location = title WHERE title IN (SELECT title FROM wanted)',
        'UPDATE records r JOIN wanted w ON w.title = r.title SET r.location = w.title, year = 1',
        "UPDATE records SET year = 2 WHERE EXISTS (SELECT 1 FROM wanted WHERE records.title LIKE CONCAT(title, '%'))",
        'UPDATE wanted SET title = title WHERE title IN (SELECT title FROM records)',
      ])
        expect((await connection.run(sql))[0].affectedRows, sql).toBe(1);
    }
  });

  test('a derived field needs the right to make a copy, and leaves a read-only connection so', async () => {
    const { library, account } = await server();
    const { address, database } = await library();
    const sql = 'SELECT status FROM records';
    expect(run((await account(database, 'SELECT')).address, ['sql', sql]).stderr).toMatch(
      /status is derived.*CREATE TEMPORARY TABLES/,
    );
    expect(run(address, ['sql', `SET autocommit = 0; ${sql}`]).stderr).toContain('read-only transaction');
  });

  test('a search finds a word at the end of a very long value', async () => {
    const path = catalogFile(`${CATALOG}Works|${'Allegro and Andante '.repeat(50_000)}zither|||\n`);
    const [file, onServer] = [
      await openLibrary(path),
      await openLibrary((await (await server()).library(path)).address),
    ];
    for (const query of ['performer1:zither', '-performer1:zither', '"andante zither"', 'barcode:006', '-location:cd'])
      expect((await onServer.find(query)).map(({ title }) => title)).toEqual(
        (await file.find(query)).map(({ title }) => title),
      );
  });

  if (name === 'MySQL')
    test("without TLS, a first login needs the server's public key, which is fetched only on request", async () => {
      const { library, account, admin } = await server();
      const [{ database }, home] = [await library(), scratch()];
      const [{ Value: key }] = await admin("SHOW STATUS LIKE 'Caching_sha2_password_rsa_public_key'");
      writeFileSync(join(home, 'key.pem'), key);
      // The server has not cached a new account's login.
      const logIn = async (options, filed = '') => {
        const { address } = await account(database, 'SELECT', "IDENTIFIED WITH caching_sha2_password BY 'S3cret'");
        writeFileSync(join(home, '.my.cnf'), `[client]\npassword=S3cret\n${filed}\n`);
        return run(`${address}?ssl-mode=disabled${options}`, ['search', '--count'], { env: { HOME: home } });
      };
      expect((await logIn('')).stderr).toMatch(/server-public-key-path.*get-server-public-key/);
      expect((await logIn('&get-server-public-key=false', 'get-server-public-key')).status).toBe(2);
      expect((await logIn(`&server-public-key-path=${home}/.my.cnf`)).stderr).toContain('no RSA public key');
      for (const option of ['get-server-public-key', `server-public-key-path=${home}/key.pem`])
        expect([(await logIn(`&${option}`)).stdout, (await logIn('', option)).stdout]).toEqual(['6\n', '6\n']);
    });
});
