import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished } from 'vitest';
import { connect, openLibrary } from '../../../src/api/index.js';
import { catalogFile, SCHEMA } from '../../support/library.js';
import { json, run } from '../../support/program.js';
import { everyServer } from '../../support/servers.js';

const EDIT = 'SELECT, INSERT, UPDATE, DELETE';
const TITLE = "SELECT title FROM records WHERE barcode = '001'";
const refusal = (message) => ({ status: 2, stderr: expect.stringMatching(message) });

describe.each(everyServer())('on %s', (_, test, server) => {
  async function setUp(path?) {
    const { library, account, admin } = await server();
    const { address, database } = await library(path);
    const as = async (rights) => (await account(database, rights)).address;
    const direct = async (sql) => (await admin(`USE ${database}; ${sql}`))[1];
    /** Changes the fields as an earlier release let an editor do, leaving the view as it was. */
    const changeBehindView = async (...args) => {
      const [{ 'Create View': view }] = await direct('SHOW CREATE VIEW records');
      expect(run(address, ['fields', ...args]).status).toBe(0);
      await direct(view.replace('CREATE', 'CREATE OR REPLACE'));
    };
    return { address, database, as, direct, changeBehindView };
  }

  async function connectTo(address, options?) {
    const connection = await connect(address, options);
    onTestFinished(() => connection.close());
    return connection;
  }

  test('each row of the manual has the rights that it needs, and no more', async () => {
    const { as, direct } = await setUp();
    const steps = [
      [EDIT, ['add', 'composer=Elgar, Edward', 'title=Enigma'], /INSERT, UPDATE and DELETE/],
      ['CREATE TEMPORARY TABLES', ['sql', '--write', 'UPDATE records SET year = 1'], /CREATE TEMPORARY TABLES/],
      ['SHOW VIEW', ['sql', `EXPLAIN ${TITLE}`], /SHOW VIEW/],
      ['CREATE VIEW, DROP', ['fields', 'set', 'barcode', '--position', '1'], /CREATE VIEW and DROP/],
    ];
    const rights = ['SELECT'];
    let address = await as('SELECT');
    expect([json(address, 'search').length, json(address, 'sql', TITLE)]).toEqual([6, [{ title: 'Magnificat' }]]);
    for (const [added, args, advice] of steps) {
      expect(run(address, args)).toMatchObject(refusal(advice));
      rights.push(added);
      address = await as(rights.join());
      expect(run(address, args).status, added).toBe(0);
    }
    expect(await direct(TITLE)).toEqual([{ title: 'Magnificat' }]);
    const copy = (target) => run(undefined, ['copy', catalogFile(), target, '--replace']);
    expect(copy(address)).toMatchObject(refusal(/CREATE/));
    expect(copy(await as(`${EDIT}, CREATE`))).toMatchObject(refusal(/CREATE VIEW and DROP/));
    expect(copy(await as(`${EDIT}, CREATE, CREATE VIEW, DROP`)).status).toBe(0);
    expect(await direct(TITLE)).toEqual([{ title: 'Magnificat' }]);
  });

  test('an editor cannot make a view wrong, by a change or by an undo', async () => {
    const { address, as, direct } = await setUp();
    run(address, ['fields', 'set', 'barcode', '--position', '1']);
    for (const editor of [await as(EDIT), await as(`${EDIT}, DROP`)])
      for (const args of [['undo'], ['fields', 'set', 'year', '--type', 'duration']])
        expect(run(editor, args)).toMatchObject(refusal(/Nothing was changed.*CREATE VIEW and DROP/));
    expect(run(await as(EDIT), ['fields', 'add', 'season']).status).toBe(0);
    expect(await direct(TITLE)).toEqual([{ title: 'Magnificat' }]);
  });

  test('an editor lends and programmes, and SQL finds the tables that this starts', async () => {
    const { address, as, direct } = await setUp();
    const editor = await as(EDIT);
    for (const args of [
      ['lend', '001', '--to', 'Ann'],
      ['concerts', 'add', '2020-05-01', 'Spring'],
      ['concerts', 'append', '1', 'magnificat'],
    ])
      expect(run(editor, args), args.join(' ')).toMatchObject({ status: 0 });
    const counts = 'SELECT (SELECT COUNT(*) FROM loans) AS loans, (SELECT COUNT(*) FROM record_links) AS links';
    const reader = await connectTo(await as('SELECT'));
    await expect(reader.run(counts)).rejects.toThrow(/missing or out of date.*CREATE VIEW/);
    expect(await reader.tables()).toContain('loans');
    expect((await reader.run('SHOW TABLES'))[0].warnings.join()).toContain('loans');
    const copier = await as(`${EDIT}, CREATE TEMPORARY TABLES`);
    expect(json(copier, 'sql', counts)).toEqual([{ loans: 1, links: 1 }]);
    expect(run(copier, ['sql', '--write', "UPDATE loans SET due = '2099-01-01'"]).stderr).toContain('Changed 1');
    run(address, ['search']);
    expect([await direct(counts), (await reader.run(counts))[0]]).toMatchObject([[{ loans: 1 }], { warnings: [] }]);
  });

  test('an editor programmes in a library of release 0.2', async () => {
    const { emptyDatabase, account, admin } = await server();
    const { database } = await emptyDatabase();
    await admin(`USE ${database}; ${readFileSync('fixtures/concerts-2/server.sql', 'utf8')}`);
    const { address } = await account(database, EDIT);
    for (const args of [['concerts', 'append', '1', 'enigma'], ['lend', '102', '--to', 'Ann'], ['undo'], ['undo']])
      expect(run(address, args), args.join(' ')).toMatchObject({ status: 0 });
  });

  test('a view that is already wrong is refused, stood in for, or mended, as the rights allow', async () => {
    const { address, as, direct, changeBehindView } = await setUp();
    const [reader, copier] = [await as('SELECT'), await as('SELECT, CREATE TEMPORARY TABLES')];
    await changeBehindView('set', 'barcode', '--position', '1');
    expect(run(reader, ['sql', TITLE])).toMatchObject(refusal(/out of date/));
    const connection = await connectTo(copier);
    expect(await connection.first(TITLE)).toEqual({ title: 'Magnificat' });
    await connection.changeUser(new URL(reader).username);
    await expect(connection.run(TITLE)).rejects.toThrow('out of date');
    await (await openLibrary(address)).close();
    expect(await direct(TITLE)).toEqual([{ title: 'Magnificat' }]);
  });

  test('a view that reads a duration as a whole number is found out', async () => {
    const { address, as, changeBehindView } = await setUp(catalogFile('*Bach\nAir||4:33||001\n', SCHEMA));
    await changeBehindView('set', 'year', '--type', 'duration');
    expect(run(await as('SELECT'), ['sql', 'SELECT year FROM records'])).toMatchObject(refusal(/out of date/));
    expect(json(address, 'sql', 'SELECT year FROM records')).toEqual([{ year: 273 }]);
  });

  test('fields are not changed while a transaction holds the view', async () => {
    const { address } = await setUp();
    const connection = await connectTo(address);
    await connection.run(`BEGIN; ${TITLE}`);
    expect(run(address, ['fields', 'set', 'barcode', '--position', '1'])).toMatchObject(
      refusal(/open SQL transaction/),
    );
  });
});
