import { spawnSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test as testOnFile } from 'vitest';
import { openLibrary } from '../../src/api/index.js';
import { withoutPasswords, withoutSqlPasswords } from '../../src/model/text/passwords.js';
import { SETS_SCHEMA } from '../support/catalogs/sets.js';
import { catalogFile } from '../support/library.js';
import { ENV, json, PROGRAM, run } from '../support/program.js';
import { everyStore } from '../support/stores.js';

const RECORDS = '*Bach\nMass|||A 1|1|\nSuite||many|A 2|2|\n*Elgar\nEnigma|||A 3|3|\n';
const library = (more = '') => catalogFile(RECORDS + more, SETS_SCHEMA);
const write = (target, script) => run(target, ['sql', '--write', script]);

describe.each(everyStore())('SQL on %s', (kind, test, targetFor) => {
  test('a row that takes the id of another takes neither its loan nor its values', async () => {
    const target = await targetFor(library());
    run(target, ['lend', '3', '--to', 'Ann']);
    const before = json(target, 'search');
    const empty = kind === 'a file' ? 'DELETE FROM records' : 'TRUNCATE records';
    const refill = `CREATE TEMPORARY TABLE t AS SELECT * FROM records; ${empty}; INSERT INTO records SELECT * FROM t ORDER BY title`;
    expect(write(target, refill)).toMatchObject({ status: 0, stderr: expect.stringContaining('nothing was saved') });
    const replace =
      "DELETE FROM records WHERE barcode = '3'; INSERT INTO records (composer, title, barcode) VALUES ('Elgar', 'Enigma', '77')";
    expect(write(target, replace).stderr).toContain('is on loan');
    expect(json(target, 'search')).toEqual(before);
    const vacuum = kind === 'a file' ? '; VACUUM' : '';
    expect(write(target, `DELETE FROM records WHERE barcode = '1'${vacuum}`).stderr).toContain('Changed 1 record');
    expect(json(target, 'search')).toEqual(before.slice(1));
  });

  test('what is committed is saved, and what comes to nothing is said', async () => {
    const target = await targetFor(library());
    const set = (medium) => `UPDATE records SET medium = '${medium}'`;
    const media = () => json(target, 'search').map(({ medium }) => medium);
    expect(write(target, `BEGIN; ${set('LP')}; COMMIT; BEGIN; ${set('x')}`).stderr).toContain('not committed');
    expect(media()).toEqual(['LP', 'LP', 'LP']);
    write(target, `${set('CD')}; BEGIN; ${set('x')}; ROLLBACK`);
    expect(media()).toEqual(['CD', 'CD', 'CD']);
    expect(write(target, "UPDATE records SET composer = 'Bách' WHERE composer = 'Bach'").stderr).toMatch(
      /Nothing was saved.*merge the names/,
    );
  });

  test('a table of 256 fields is written, and no failed statement leaves a part behind', async () => {
    const names = Array.from({ length: 253 }, (_, index) => `f${index}`);
    const fields = ['"title"', '"copies", type = "int"', ...names.map((name) => `"${name}"`)];
    const schema = `version = 1\n[tables.records]\nfields = [${fields.map((it) => `{ name = ${it}, width = 9 }`)}]\n`;
    const cells = names.map(() => 'x'.repeat(39)).join('|');
    const target = await targetFor(catalogFile(`*Bach\nA|1|${cells}\nB|2|${cells}\n`, schema));
    expect(write(target, "UPDATE records SET f252 = status WHERE title = 'B'").stderr).toContain('Changed 1 record');
    const opened = await openLibrary(target);
    const connection = await opened.connect({ write: true });
    onTestFinished(() => connection.close().then(opened.close));
    for (const script of [
      "UPDATE records SET copies = CASE title WHEN 'A' THEN 7 ELSE 'many' END",
      "UPDATE records SET f0 = f0; SAVEPOINT s; UPDATE records SET f0 = 'lost'; ROLLBACK TO s",
    ]) {
      await connection.run(`BEGIN; ${script}`).catch(() => undefined);
      await connection.commit().catch(() => undefined);
    }
    expect(json(target, 'search')).toMatchObject([
      { copies: '1', f0: 'x'.repeat(39) },
      { copies: '2', f252: 'in' },
    ]);
  });

  test('a whole number keeps all its digits', async () => {
    const target = await targetFor(library('A||12345678901234567|||\nB||12345678901234568|||\n'));
    expect(json(target, 'sql', 'SELECT title, copies FROM records WHERE copies = 12345678901234567')).toEqual([
      { title: 'A', copies: '12345678901234567' },
    ]);
    expect(write(target, "UPDATE records SET medium = 'CD' WHERE title = 'Mass'").stderr).toContain('Changed 1 record');
  });

  test('NULL can be given a text, and statements can be traced', async () => {
    const args = ['sql', 'SELECT NULL AS a, ? AS b', 'none', '--null', 'none', '--trace', '--format', 'csv'];
    expect(run(await targetFor(library()), args)).toMatchObject({
      stdout: 'a,b\nnone,"none"\n',
      stderr: '> SELECT NULL AS a, ? AS b -- ["none"]\n',
    });
  });
});

testOnFile('a change is saved although the reader of the output has gone', () => {
  const path = library('Work|||||\n'.repeat(5000));
  const script = "UPDATE records SET medium = 'CD'; SELECT * FROM records";
  spawnSync('sh', ['-c', '"$0" "$1" -c "$2" sql --write "$3" | head -1', process.execPath, PROGRAM, path, script], {
    env: ENV,
  });
  expect(run(path, ['search', 'medium=CD', '--count']).stdout).toBe('5003\n');
});

testOnFile("an open connection sees another program's edit", async () => {
  const path = library();
  const opened = await openLibrary(path);
  const connection = await opened.connect();
  onTestFinished(() => Promise.all([connection.close(), opened.close()]));
  const count = async () => (await connection.first('SELECT count(*) AS n FROM records')).n;
  expect(await count()).toBe(3);
  appendFileSync(path, 'Falstaff|||||\n');
  await expect.poll(count).toBe(4);
});

testOnFile.each([
  ['restore', 'mysql://lib:S3cret@localhost/lib'],
  ['import', 'mysql://lib:S3cret@localhost/lib'],
  ['backup', '-o', 'mysql://lib:S3cret@localhost/lib.xml'],
  ['search', '-c', 'mysql:/lib:S3cret@localhost/lib'],
  ['search', '-c', 'lib:S3cret@localhost/lib'],
  ['search', '-c', 'jdbc:mysql://localhost/lib?user=lib&password=S3cret'],
])('an address that is taken for a file shows no password: %s %s %s', (...args) => {
  expect(run(args.includes('-c') ? undefined : library(), args)).toMatchObject({
    status: 2,
    stderr: expect.not.stringContaining('S3cret'),
  });
});

testOnFile('other text stays as it is', () => {
  const text =
    'No record has title:x or ann@example.org; see https://example.org/a, mysql://ann@host:3306/a or jdbc:mysql://ann@host/a';
  expect(withoutPasswords(text)).toBe(text);
  expect(withoutSqlPasswords("CREATE USER 'ann' IDENTIFIED BY 'it''s'")).toBe("CREATE USER 'ann' IDENTIFIED BY '…'");
});
