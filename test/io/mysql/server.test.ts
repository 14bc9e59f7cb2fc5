import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished } from 'vitest';
import { openLibrary as openWithApi } from '../../../src/api/index.js';
import { fileWith } from '../../support/exchange.js';
import { CATALOG, catalogFile, openLibrary, scratch, textOf } from '../../support/library.js';
import { SHARED, testNeeding, testWithTrialData } from '../../support/needs.js';
import { json, PROGRAM, run } from '../../support/program.js';
import { relayTo } from '../../support/relay.js';
import { openScreen } from '../../support/screen.js';
import { certificate, everyServer, ownServer } from '../../support/servers.js';
import { inTerminal, openTerminal } from '../../support/terminal.js';

const refusal = (message) => ({ status: 2, stderr: expect.stringContaining(message) });
const NEW = { composer: 'Zelenka', title: 'Miserere' };

describe.each(everyServer())('on %s', (kind, test, server) => {
  test("a copy there and back has the same schema, rows and history, and leaves the database's own tables alone", async () => {
    const { emptyDatabase, admin } = await server();
    const [{ address, database }, back] = [await emptyDatabase(), join(scratch(), 'back.txt')];
    const path = catalogFile(
      `loose||||\n*Zorn\n${'武𝄞'.repeat(70_000)}||||0042\n*Empty\n${CATALOG}*zorn\nlong|||||x\n`,
    );
    await admin(`CREATE TABLE ${database}.loans (a INT); INSERT INTO ${database}.loans VALUES (7)`);
    for (const args of [
      ['delete', 'swan'],
      ['lend', '001', '--to', 'Choir'],
    ])
      run(path, args);
    expect(run(undefined, ['copy', path, address])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('has its own loans'),
    });
    expect(run(undefined, ['copy', path, address])).toMatchObject(refusal('--replace'));
    expect(run(undefined, ['copy', address, back]).status).toBe(0);
    for (const name of ['', '.d/schema.toml', '.d/loans.txt', '.d/history.jsonl'])
      expect(textOf(back + name) === textOf(path + name), name).toBe(true);
    expect(
      run(address, ['sql', '--write', 'UPDATE loans SET a = 8; SELECT a FROM loans', '--format', 'jsonl']).stdout,
    ).toBe('{"a":8}\n');
    const tables = await admin(
      `SELECT DISTINCT engine AS engine FROM information_schema.tables WHERE table_schema = '${database}' AND engine IS NOT NULL`,
    );
    expect(tables).toEqual([{ engine: 'InnoDB' }]);
  });

  test('init, import, check, backup and restore work on a server', async () => {
    const { emptyDatabase } = await server();
    const [one, other, backup] = [
      (await emptyDatabase()).address,
      (await emptyDatabase()).address,
      join(scratch(), 'b.xml'),
    ];
    expect(run(one, ['search'])).toMatchObject(refusal('musiclib-tui init'));
    expect(run(one, ['import', fileWith('Composer,Title,Copies\nHolst,Mars,many\n')]).status).toBe(0);
    expect(run(one, ['check'])).toMatchObject({ status: 1, stdout: expect.stringContaining('copies "many"') });
    for (const [target, ...args] of [
      [one, 'backup', '-o', backup],
      [other, 'init'],
      [other, 'restore', backup, '--replace'],
    ])
      expect(run(target, args).status).toBe(0);
    expect([json(other, 'search'), json(other, 'history')]).toEqual([json(one, 'search'), json(one, 'history')]);
  });

  test('settings come from the address, ~/.my.cnf and MYSQL_PWD; a password is never shown; SELECT alone is read-only', async () => {
    const { library, account, port, socket } = await server();
    const [{ database }, home] = [await library(), scratch()];
    const { user } = await account(database, 'SELECT', "IDENTIFIED BY 's3cret #@/'");
    const count = (address, env?) => run(address, ['search', '--count'], { env: { HOME: home, ...env } });
    expect(count(`mysql://${user}:s3cret%20%23%40%2F@127.0.0.1:${port}/${database}?compress`).stdout).toBe('6\n');
    expect(count(`mysql://${user}@/${database}?socket=${socket}`, { MYSQL_PWD: 's3cret #@/' }).stdout).toBe('6\n');
    for (const address of [
      `mysql://${user}:s3cret@127.0.0.1:${port}/${database}`,
      'mysql://reader:s3cret@127.0.0.1:x/a',
      `mysql://${user}:s3cret@127.0.0.1:${port}/`,
    ]) {
      expect(count(address)).toMatchObject({ status: 2, stderr: expect.not.stringContaining('s3cret') });
    }
    writeFileSync(
      join(home, '.my.cnf'),
      `[musiclib]\nuser = ${user}\n[client]\nuser=other\npassword="s3cret #@/" # note\nsocket=${socket}\n[mysqld]\nport=1\n`,
    );
    expect(count(`mysql:///${database}`).stdout).toBe('6\n');
    expect(run(`mysql:///${database}`, ['delete', 'swan'], { env: { HOME: home } })).toMatchObject(
      refusal('read-only'),
    );
  });

  test("the manual's grants are enough for what it says", async () => {
    const { library, account, admin } = await server();
    const { database } = await library();
    const { address, user } = await account(database, 'USAGE');
    for (const [grants, ...args] of [
      ['SELECT, INSERT, UPDATE, DELETE', 'delete', 'swan'],
      ['CREATE TEMPORARY TABLES', 'sql', '--write', 'UPDATE records SET year = 1999'],
      ['CREATE, CREATE VIEW, DROP', 'fields', 'add', 'genre'],
    ]) {
      await admin(`GRANT ${grants} ON ${database}.* TO ${user}@localhost`);
      expect(run(address, args).status, grants).toBe(0);
    }
    expect(json(address, 'sql', 'SELECT DISTINCT year, genre FROM records')).toEqual([{ year: 1999, genre: '' }]);
  });

  testNeeding(kind, 'tmux')('the password is asked for without being shown, and the screen opens', async () => {
    const { library, account } = await server();
    const { address } = await account((await library()).database, 'SELECT', "IDENTIFIED BY 'hidden'");
    const terminal = inTerminal([process.execPath, PROGRAM, address]);
    await terminal.sees('Password for');
    terminal.type('hidden<Enter>');
    await terminal.sees('read-only');
    terminal.type('<^Q>');
    await terminal.sees('status 0');
    expect(terminal.screen()).not.toContain('hidden');
  });

  test('TLS verifies the certificate and the host name, and sends a client certificate', async () => {
    const { library, account, tls } = await server();
    const [{ address, database }, stranger] = [await library(), certificate(scratch(), 'stranger')];
    expect(json(`${address}?ssl-ca=${tls.cert}`, 'sql', "SHOW SESSION STATUS LIKE 'Ssl_version'")[0].Value).toMatch(
      /^TLS/,
    );
    for (const wrong of [
      `${address}?ssl-ca=${stranger.cert}`,
      `${address}?ssl`,
      `${address.replace('127.0.0.1', 'localhost')}?ssl-ca=${tls.cert}`,
    ]) {
      expect(run(wrong, ['search'])).toMatchObject(refusal('No secure connection'));
    }
    const carded = `${(await account(database, 'SELECT', 'REQUIRE X509')).address}?ssl-ca=${tls.cert}`;
    expect([
      run(carded, ['search']).status,
      run(`${carded}&ssl-cert=${tls.cert}&ssl-key=${tls.key}`, ['search']).status,
    ]).toEqual([2, 0]);
  });

  test('a commit whose answer is lost is not applied twice, at once or when it is offered again', async () => {
    const { library, port } = await server();
    const { address } = await library();
    let drops = 2;
    const relayed = `${address}?ssl-mode=disabled`.replace(
      `:${port}`,
      `:${await relayTo(port, (sent) => sent.endsWith('COMMIT') && drops-- > 0 && 'drop the answer')}`,
    );
    const hasty = await openLibrary(relayed, { patience: 0 });
    await expect(hasty.add(NEW)).rejects.toThrow('may or may not be there');
    await expect(hasty.add(NEW)).rejects.toThrow('may or may not be there');
    await hasty.add(NEW);
    drops = 1;
    await (await openLibrary(relayed)).add({ ...NEW, title: 'Other' });
    expect(json(address, 'search', 'zelenka').map(({ title }) => title)).toEqual(['Miserere', 'Other']);
  });

  test('a server killed in mid-save is waited for, with the form kept, and the save is made once', async () => {
    const { library, port, kill, start } = await ownServer(kind);
    const { address } = await library();
    let killing;
    const relayPort = await relayTo(port, (sent) => {
      if (sent.includes('INSERT INTO musiclib_history')) killing ??= kill();
      return killing;
    });
    const { send, frame, settle } = await openScreen(
      `${address}?ssl-mode=disabled`.replace(`:${port}`, `:${relayPort}`),
      {
        patience: 120_000,
      },
    );
    send('<^N>Elgar, Edward<Tab>Froissart<^S>');
    await expect.poll(frame).toMatch(/Froissart[\s\S]*Waiting for the server/);
    await start();
    await settle();
    expect([json(address, 'search', 'froissart').length, json(address, 'history').length]).toEqual([1, 1]);
  });

  test('procedures, warnings, autocommit, other databases and users; LOAD DATA LOCAL only when asked for', async () => {
    const { library, account, emptyDatabase } = await ownServer(kind, { flags: ['--local-infile=1'] });
    // Procedures and other databases need more than the manual's rights.
    const [{ rootAddress: address, database }, elsewhere] = [await library(), await emptyDatabase()];
    const [guest, data] = [await account(database, 'SELECT', "IDENTIFIED BY 'x'"), fileWith('5\n')];
    const opened = await openWithApi(address);
    const [writer, reader] = [await opened.connect({ write: true }), await opened.connect()];
    onTestFinished(() => Promise.all([writer.close(), reader.close(), opened.close()]));
    await writer.run(
      'CREATE TABLE t (a INT AUTO_INCREMENT PRIMARY KEY); CREATE PROCEDURE p() BEGIN IF 1 THEN SELECT 1 AS a; END IF; SELECT 2 AS b; END; CREATE PROCEDURE w() DELETE FROM t',
    );
    expect((await reader.run('CALL p()')).map(({ rows }) => rows)).toEqual([[{ a: 1 }], [{ b: 2 }]]);
    await expect(reader.run('CALL w()')).rejects.toMatchObject({
      code: 1792,
      sqlState: '25006',
      statement: 'CALL w()',
    });
    expect((await reader.run("SELECT CAST('x' AS SIGNED)"))[0].warnings[0]).toContain('1292');
    expect(await writer.run('SET autocommit = 0; INSERT INTO t VALUES ()')).toMatchObject([
      {},
      { affectedRows: 1, insertId: 1 },
    ]);
    expect(await reader.exists('SELECT * FROM t')).toBe(false);
    await writer.commit();
    expect((await reader.run('SELECT a FROM t'))[0]).toMatchObject({
      rows: [{ a: 1 }],
      columns: [{ table: 't', key: true, nullable: false }],
    });
    await writer.useDatabase(elsewhere.database);
    await reader.changeUser(guest.user, 'x');
    expect([await writer.first('SELECT DATABASE() AS d'), await reader.first('SELECT CURRENT_USER() AS u')]).toEqual([
      { d: elsewhere.database },
      { u: `${guest.user}@localhost` },
    ]);
    const load = ['sql', '--write', `LOAD DATA LOCAL INFILE '${data}' INTO TABLE t`];
    expect([run(address, load).status, run(`${address}?local-infile`, load).status]).toEqual([2, 0]);
    expect(json(`${address}?charset=latin1`, 'sql', 'SELECT @@character_set_client AS c, ? AS v', 'é')).toEqual([
      { c: 'latin1', v: 'é' },
    ]);
  });

  testWithTrialData(kind, 'tmux')(
    'the New York Philharmonic catalog is edited on the server from two terminals, and comes back with only those edits',
    async () => {
      const original = join(SHARED, 'nyphil.txt');
      const [path, back] = [
        catalogFile('', readFileSync(`${original}.d/schema.toml`, 'utf8')),
        join(scratch(), 'back.txt'),
      ];
      copyFileSync(original, path);
      chmodSync(path, 0o644);
      const { address } = await (await server()).emptyDatabase();
      expect(run(undefined, ['copy', path, address]).status).toBe(0);
      const [one, other] = [await openTerminal([address]), await openTerminal([address])];
      one.type('/abert chorale<Enter><Enter><Tab> 1<^S>');
      other.type('<^N>Zzyzx, Ada<Tab>NEW<^S>y');
      await Promise.all([one.sees('62,764 records'), other.sees('Saved "NEW"')]);
      await expect
        .poll(() =>
          json(address, 'sql', 'SELECT title FROM records WHERE composer LIKE ? AND year = ?', 'Abert%', '1927'),
        )
        .toEqual([{ title: 'CHORALE 1' }]);
      for (const text of [
        'mahler c# minor',
        'kv 626',
        'dvořák -symphony year:1950..1959',
        'bernstein --limit=30 --sort=-year',
      ]) {
        const args = ['search', ...text.split(/ (?=--)/)];
        expect(json(address, ...args), text).toEqual(json(path, ...args));
      }
      run(undefined, ['copy', address, back]);
      expect(spawnSync('diff', [original, back], { encoding: 'utf8' }).stdout.match(/^[<>] [^|\n]*/gm)).toEqual([
        '< CHORALE',
        '> CHORALE 1',
        '> *Zzyzx, Ada',
        '> NEW',
      ]);
    },
  );
});
