import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { catalogFile, scratch } from '../../support/library.js';
import { json, run } from '../../support/program.js';
import { openScreen } from '../../support/screen.js';
import { everyServer } from '../../support/servers.js';

const MOVE = 'INSERT INTO records (composer, title, barcode) SELECT * FROM inbox';

async function withInbox(server, barcode) {
  const { library, admin } = await server();
  const { address, database } = await library();
  await admin(
    `USE ${database}; CREATE TABLE inbox (composer TEXT, title TEXT, barcode TEXT); INSERT INTO inbox VALUES ('Holst', 'Mars', '50'), ('Holst', 'Venus', '${barcode}')`,
  );
  const counts = async () => [(await admin(`SELECT * FROM ${database}.inbox`)).length, json(address, 'search').length];
  return { address, counts };
}

describe.each(everyServer())('on %s', (kind, test, server) => {
  test("when the library's half is refused, the database's own tables stay as they were", async () => {
    const { address, counts } = await withInbox(server, '002');
    for (const script of [
      `BEGIN; ${MOVE}; DELETE FROM inbox; COMMIT`,
      `${MOVE}; DELETE FROM inbox`,
      `DELETE FROM inbox WHERE title = 'Mars'; ${MOVE}`,
      `${MOVE}; TRUNCATE inbox`,
      `BEGIN; ${MOVE}; DROP TABLE inbox`,
      `SET autocommit = 0; ${MOVE}; DELETE FROM inbox; SET autocommit = 1`,
      'DELETE FROM inbox; UPDATE records SET year = 1; SELECT nope',
    ])
      expect([run(address, ['sql', '--write', script]).status, await counts()], script).toEqual([2, [2, 6]]);
  });

  test('otherwise both halves are committed', async () => {
    for (const script of [
      `SET TRANSACTION ISOLATION LEVEL SERIALIZABLE; BEGIN; ${MOVE}; DELETE FROM inbox; COMMIT`,
      `CREATE TEMPORARY TABLE t AS SELECT * FROM records; ${MOVE}; DELETE FROM inbox; ROLLBACK`,
    ]) {
      const { address, counts } = await withInbox(server, '51');
      expect([run(address, ['sql', '--write', script]).status, await counts()], script).toEqual([0, [0, 8]]);
    }
  });

  test("on the screen, both halves wait for the preview's answer", async () => {
    const { address, counts } = await withInbox(server, '51');
    const { choose, press } = await openScreen(address);
    await choose('Tools', 'SQL');
    expect(await press(`<^O><Enter>BEGIN; ${MOVE}; DELETE FROM inbox; COMMIT<Enter>`)).toContain('Change 2 records?');
    await press('<Esc>');
    expect(await counts()).toEqual([2, 6]);
    await press('<Up><Enter><^S>');
    expect(await counts()).toEqual([0, 8]);
  });

  test('a preview that is left by a menu frees the rows that it had locked', async () => {
    const { address, counts } = await withInbox(server, '51');
    const { choose, press } = await openScreen(address);
    await choose('Tools', 'SQL');
    expect(await press(`<^O><Enter>${MOVE}; DELETE FROM inbox<Enter>`)).toContain('Change 2 records?');
    await choose('Browse', 'By composer');
    expect(run(address, ['sql', '--write', 'SELECT * FROM inbox FOR UPDATE NOWAIT']).status).toBe(0);
    expect(await counts()).toEqual([2, 6]);
  });

  test('no password reaches the history, an error or a trace', async () => {
    const { rootAddress: address, database } = await (await server()).library();
    const script = `CREATE USER ${database}@localhost IDENTIFIED BY 'S3cret'; UPDATE records SET year = 1 WHERE barcode = '001'`;
    const said = [script, "CREATE USER x IDENTIFIED WRONGLY BY 'S3cret'"].map(
      (sql) => run(address, ['sql', '--write', '--trace', sql]).stderr,
    );
    expect(said.join()).not.toContain('S3cret');
    expect(json(address, 'history')[0].summary).toBe(
      "Changed 1 record by SQL: UPDATE records SET year = 1 WHERE barcode = '001'",
    );
  });

  test("the library's own tables are not changed in a roundabout way, nor files read without --write", async () => {
    // As root, so that no refusal comes from a missing right.
    const { rootAddress: address } = await (await server()).library();
    for (const sql of [
      'SET STATEMENT max_statement_time = 10 FOR DELETE FROM musiclib_rows',
      'ANALYZE DELETE FROM musiclib_rows',
      '/*M! DELETE FROM musiclib_rows */',
      "EXECUTE IMMEDIATE 'DELETE FROM musiclib_rows'",
      'BEGIN NOT ATOMIC DELETE FROM musiclib_rows; END',
      'CREATE OR REPLACE TABLE musiclib_rows (a INT)',
    ])
      expect(run(address, ['sql', '--write', sql]).stderr, sql).toContain("the library's own");
    expect(run(address, ['sql', "SELECT LOAD_FILE('note')"]).stderr).toContain('READ ONLY');
    const { stderr } = run(address, [
      'sql',
      '--write',
      'SET STATEMENT max_statement_time = 10 FOR UPDATE records SET year = 7',
    ]);
    // SET STATEMENT is MariaDB's own.
    expect(stderr).toContain(kind === 'MariaDB' ? 'Changed 6 records' : 'Error 1064');
    expect(json(address, 'search', 'year=7')).toHaveLength(kind === 'MariaDB' ? 6 : 0);
  });

  test('a replaced library is kept as a backup', async () => {
    const { address } = await (await server()).library();
    run(address, ['delete', 'swan']);
    const before = json(address, 'search');
    const { stderr } = run(undefined, ['copy', catalogFile(), address, '--replace']);
    run(address, ['restore', /kept as the backup (.*\.json)/.exec(stderr)[1], '--replace']);
    expect([json(address, 'search'), json(address, 'history').length]).toEqual([before, 1]);
  });

  test('a respelling survives a copy, though the first heading is empty', async () => {
    const { address } = await (await server()).library(
      catalogFile('*Dvorak, A\n*Elgar\nEnigma\n*Dvorak, A\nRusalka\n'),
    );
    const back = join(scratch(), 'back.txt');
    run(address, ['names', 'merge', 'Dvorak, A', 'Dvořák, A']);
    run(undefined, ['copy', address, back]);
    expect(json(back, 'search', 'rusalka')[0].composer).toBe('Dvořák, A');
  });
});
