import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connect } from '../../../src/api/index.js';
import { requireRecent } from '../../../src/io/mysql/login.js';
import { readOptionFile } from '../../../src/io/mysql/options/option-file.js';
import { serverSettings } from '../../../src/io/mysql/settings.js';
import { ServerEngine } from '../../../src/io/sql/server-engine.js';
import { gather } from '../../../src/model/sql/results.js';
import { SqlSession } from '../../../src/model/sql/sql-session.js';
import { catalogFile, openLibrary, scratch } from '../../support/library.js';
import { testNeeding } from '../../support/needs.js';
import { json, run } from '../../support/program.js';
import { openScreen } from '../../support/screen.js';
import { certificate, everyServer, ownServer, RIGHTS } from '../../support/servers.js';

const UNUSUAL = [
  '--autocommit=0',
  '--completion-type=CHAIN',
  '--transaction-isolation=SERIALIZABLE',
  '--sql-mode=ANSI,NO_BACKSLASH_ESCAPES',
  // MySQL 9 has dropped this one.
  '--loose-skip-character-set-client-handshake',
  '--character-set-server=latin1',
  '--init-connect=SET sql_select_limit = 2, sql_safe_updates = 0',
];
const cipherOf = (address, options?) =>
  run(address, ['sql', "SHOW SESSION STATUS LIKE 'Ssl_cipher'", '--format', 'jsonl'], options);
const printedDefaults = (path) =>
  Object.fromEntries(
    execFileSync('my_print_defaults', [`--defaults-file=${path}`, 'client', 'client-server', 'client-mariadb'], {
      encoding: 'utf8',
    })
      .split('\n')
      .filter(Boolean)
      .map((line) => /^--(\w+)=(.*)$/.exec(line).slice(1)),
  );
const encrypted = { stdout: expect.stringMatching(/"Value":"\w/) };
const plain = { stdout: expect.stringContaining('"Value":""') };
const insecure = { status: 2, stderr: expect.stringContaining('No secure connection') };

describe.each(everyServer())('on %s', (kind, test, server) => {
  test('a server with unusual defaults works as any other', async () => {
    const { address } = await (await ownServer(kind, { flags: UNUSUAL, hasTls: false })).library();
    const { store } = await openLibrary(address);
    await store.catchUp();
    expect(run(address, ['add', 'composer=Elgar, Edward', "title=武 \\ it's"]).status).toBe(0);
    await store.catchUp();
    expect((await store.overview()).records).toBe(7);
    expect(run(address, ['sql', '--write', 'UPDATE records SET year = 5']).stderr).toContain('Changed 7 records');
    const [backup, copy] = ['b.xml', 'copy.txt'].map((name) => join(scratch(), name));
    run(address, ['backup', '-o', backup]);
    run(copy, ['restore', backup]);
    expect(json(copy, 'search', '武')).toMatchObject([{ title: "武 \\ it's", year: '5' }]);
    expect([cipherOf(address), cipherOf(`${address}?ssl-mode=required`)]).toMatchObject([plain, insecure]);
  });

  test('ssl-mode verifies as much as it says, and TLS is preferred', async () => {
    const { library, tls } = await server();
    const [{ address }, folder] = [await library(), scratch()];
    const stranger = certificate(scratch(), 'stranger').cert;
    const misnamed = address.replace('127.0.0.1', 'localhost');
    copyFileSync(tls.cert, join(folder, 'ca.pem'));
    for (const [tried, expected] of [
      [address, encrypted],
      [`${address}?ssl-mode=disabled`, plain],
      [`${address}?ssl-mode=REQUIRED`, encrypted],
      [`${address}?ssl-mode=verify_ca&ssl-ca=${stranger}`, insecure],
      [`${misnamed}?ssl-mode=verify_ca&ssl-ca=${tls.cert}`, encrypted],
      [`${misnamed}?ssl-mode=verify_identity&ssl-ca=${tls.cert}`, insecure],
      [`${address}?ssl-capath=${folder}`, encrypted],
      [`${address}?ssl-mode=maybe`, { status: 2, stderr: expect.stringContaining('verify_identity') }],
    ])
      expect(cipherOf(tried), tried).toMatchObject(expected);
  });

  test("a certificate like MySQL's stock one, which names no host, can be used", async () => {
    const { library, admin, tls } = await ownServer(kind);
    const [{ address }, folder] = [await library(), scratch()];
    const openssl = (line) => execFileSync('openssl', line.split(' '), { cwd: folder, stdio: 'ignore' });
    const subject = (role) =>
      `-newkey rsa:2048 -nodes -subj /CN=MySQL_Server_8.0.40_Auto_Generated_${role}_Certificate`;
    openssl(`req -x509 ${subject('CA')} -days 2 -keyout ca.key -out ca.pem`);
    openssl(`req ${subject('Server')} -keyout server.key -out server.req`);
    openssl('x509 -req -in server.req -days 2 -CA ca.pem -CAkey ca.key -set_serial 2 -out server.pem');
    copyFileSync(join(folder, 'server.pem'), tls.cert);
    copyFileSync(join(folder, 'server.key'), tls.key);
    await admin(kind === 'MariaDB' ? 'FLUSH SSL' : `SET GLOBAL ssl_ca = '${folder}/ca.pem'; ALTER INSTANCE RELOAD TLS`);
    const modes = ['preferred', 'required', 'verify_ca', 'verify_identity'];
    const authority = (mode) => (mode.startsWith('verify') ? `&ssl-ca=${folder}/ca.pem` : '');
    expect(modes.map((mode) => cipherOf(`${address}?ssl-mode=${mode}${authority(mode)}`))).toMatchObject([
      encrypted,
      encrypted,
      encrypted,
      insecure,
    ]);
  });

  test('an interactive session has the interactive timeout', async () => {
    const { address } = await (await server()).emptyDatabase();
    const timeout = (options) => json(address + options, 'sql', 'SELECT @@wait_timeout AS seconds')[0].seconds;
    expect([timeout(''), timeout('?interactive')]).toEqual([5555, 7777]);
  });

  test('utf8mb3 and auto, and two connections', async () => {
    const { library, account } = await server();
    const { address, database } = await library();
    for (const charset of ['utf8mb3', 'auto'])
      expect(json(`${address}?charset=${charset}`, 'sql', 'SELECT ? AS v', 'é')).toEqual([{ v: 'é' }]);
    const { address: limited } = await account(database, RIGHTS, 'WITH MAX_USER_CONNECTIONS 2');
    expect(json(limited, 'search', '--best', 'symphonies dvorak')).toEqual(
      json(address, 'search', '--best', 'symphonies dvorak'),
    );
    expect(run(limited, ['delete', 'swan']).status).toBe(0);
  });

  test('a stalled server is reported, the form is kept, and it is saved once the server answers', async () => {
    const { library, signal } = await ownServer(kind);
    const { address } = await library();
    const { press, frame } = await openScreen(address);
    await press('<^N>Elgar, Edward<Tab>Froissart');
    signal('SIGSTOP');
    onTestFinished(() => signal('SIGCONT'));
    expect(await press('<^S>')).toMatch(/Froissart[\s\S]*no connection/);
    await expect.poll(() => press('<Left>')).toContain('no connection');
    signal('SIGCONT');
    await expect.poll(frame).toContain('can be reached again');
    await press('<^S>');
    expect(json(address, 'search', 'froissart')).toHaveLength(1);
  });

  test("a stall during a person's own SQL is reported, and the next statement runs", async () => {
    const { emptyDatabase, signal } = await ownServer(kind);
    const sql = await connect((await emptyDatabase()).address);
    await sql.run('SELECT 1');
    signal('SIGSTOP');
    onTestFinished(() => signal('SIGCONT'));
    await expect(sql.run('SELECT 2')).rejects.toThrow('no connection');
    signal('SIGCONT');
    await expect.poll(() => sql.run('SELECT 3 AS n')).toHaveLength(1);
    await sql.close();
  });

  test('a slow statement is not taken for a stall', async () => {
    const { address } = await (await server()).emptyDatabase();
    expect(json(address, 'sql', 'SELECT SLEEP(7) AS slept')).toEqual([{ slept: 0 }]);
  });

  test('a connection needs no library or database, and tells of its server', async () => {
    const { emptyDatabase, port } = await server();
    const { database, user } = await emptyDatabase();
    const [bare, traced] = [`mysql://${user}@127.0.0.1:${port}`, []];
    const sql = await connect(`${bare}/?found-rows=false&multi-statements=false&interactive`, {
      write: true,
      trace: (...call) => traced.push(call),
    });
    expect([await sql.database(), await sql.databases()]).toEqual([undefined, expect.arrayContaining([database])]);
    await sql.useDatabase(database);
    await sql.run('CREATE TABLE t (price DECIMAL(6, 2), name TEXT)');
    await sql.setAutocommit(false);
    await sql.run('INSERT INTO t VALUES (?, ?)', [1, 'a']);
    expect([sql.autocommit, traced.at(-1)]).toEqual([false, ['INSERT INTO t VALUES (?, ?)', [1, 'a']]]);
    expect(await sql.run('UPDATE t SET price = 1')).toMatchObject([
      { affectedRows: 0, info: expect.stringContaining('Rows matched: 1') },
    ]);
    await expect(sql.run('SELECT 1; SELECT 2')).rejects.toThrow('one statement at a time');
    expect([await sql.tables(), await sql.columns('t')]).toMatchObject([
      ['t'],
      [{ numeric: true, decimals: 2 }, { numeric: false }],
    ]);
    expect([(await sql.version()).server, Number((await sql.status()).Threads_connected) > 0]).toEqual([
      expect.stringMatching(kind === 'MariaDB' ? /MariaDB/ : /^\d+\.\d+\.\d+$/),
      true,
    ]);
    await sql.commit();
    await sql.close();
    expect([sql.isOpen, json(bare, 'sql', `SELECT name FROM ${database}.t`)]).toEqual([false, [{ name: 'a' }]]);
  });

  testNeeding('MariaDB')('a login that cannot be given is named', async () => {
    const { emptyDatabase, account } = await ownServer('MariaDB', { flags: ['--plugin-load-add=auth_ed25519'] });
    const { address } = await account(
      (await emptyDatabase()).database,
      RIGHTS,
      "IDENTIFIED VIA ed25519 USING PASSWORD('x')",
    );
    expect(run(address.replace('@', ':x@'), ['search']).stderr).toContain('asks for a login by client_ed25519');
  });
});

testNeeding('my_print_defaults')('option files are read as the mariadb client reads them', () => {
  const home = scratch();
  mkdirSync(join(home, 'more'));
  writeFileSync(join(home, 'more/b.cnf'), '[client-mariadb]\nuser = b\npassword = "a"b#c" d"\n');
  writeFileSync(join(home, 'more/a.cnf'), "[client-server]\nuser = a\nhost = it's#here\nport = 1 # one\n");
  writeFileSync(join(home, 'more/c.txt'), '[client]\nuser = c\n');
  writeFileSync(join(home, 'my.cnf'), `[client]\nuser = first\nsocket = "a"b"\n!includedir ${home}/more\n`);
  const read = Object.fromEntries(readOptionFile(join(home, 'my.cnf')));
  expect(read).toEqual({ user: 'b', password: '"a"b', host: "it's#here", port: '1', socket: 'a"b' });
  expect(read).toEqual(printedDefaults(join(home, 'my.cnf')));
});

testNeeding('my_print_defaults')('any value in an option file is read as the mariadb client reads it', () => {
  const path = join(scratch(), 'my.cnf');
  const value = fc.string({ unit: fc.constantFrom(...'ast"\'#; =\\'), minLength: 1, maxLength: 7 });
  fc.assert(
    fc.property(value, (password) => {
      writeFileSync(path, `[client]\npassword = x${password}\nuser = ${password}x${password}\n`);
      expect(Object.fromEntries(readOptionFile(path))).toEqual(printedDefaults(path));
    }),
    { numRuns: 200 },
  );
});

test('versions compare by their numbers', () => {
  for (const version of ['8.0.17', '8.4.0-log', '5.5.5-10.11.2-MariaDB'])
    expect(() => requireRecent('x', version)).not.toThrow();
  for (const version of ['8.0.9', '10.2.44-MariaDB']) expect(() => requireRecent('x', version)).toThrow('too old');
});

testNeeding('MySQL 5.7')(
  'MySQL 5.7 is refused before anything is written, and its error 1137 is explained',
  async () => {
    const { emptyDatabase, admin } = await ownServer('MySQL 5.7', { hasTls: false });
    const { address, database } = await emptyDatabase();
    expect(run(undefined, ['copy', catalogFile(), address])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/MySQL 5\.7\.\d+, which is too old/),
    });
    expect(await admin(`SHOW TABLES FROM ${database}`)).toEqual([]);

    // MariaDB has no error 1137, so it is met here, past the check at login.
    const engine = new ServerEngine(serverSettings(`${address}?ssl-mode=disabled`));
    onTestFinished(() => engine.close());
    const script =
      'CREATE TEMPORARY TABLE t (n INT); UPDATE t SET n = 1 WHERE n IN (SELECT n FROM (SELECT n FROM t) u)';
    await expect(gather(new SqlSession(engine, undefined, {}).run(script, [], { mayWrite: true }))).rejects.toThrow(
      /Can't reopen table[\s\S]*CREATE TEMPORARY TABLE/,
    );
  },
);
