import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openLibrary } from '../../src/api/index.js';
import { splitStatements } from '../../src/model/sql/statements.js';
import { CATALOG, catalogFile, scratch, textOf } from '../support/library.js';
import { json, run } from '../support/program.js';
import { openScreen } from '../support/screen.js';
import { everyStore } from '../support/stores.js';

const ENDLESS = `SELECT COUNT(*) FROM ${Array.from({ length: 14 }, (_, index) => `records r${index}`).join(', ')} WHERE r0.year + r13.year + r7.year > 0`;

describe.each(everyStore())('SQL on %s', (kind, test, targetFor) => {
  async function connect(options?, path?) {
    const library = await openLibrary(await targetFor(path));
    const connection = await library.connect(options);
    onTestFinished(() => Promise.all([connection.close(), library.close()]));
    return { library, connection };
  }

  test('statements are split outside quotes, comments and routines', () => {
    const script =
      "SELECT ';?', ? -- ;?\n; /* ; */ CREATE TRIGGER t AFTER INSERT ON a BEGIN SELECT CASE WHEN 1 THEN 2 END; SELECT 1; END;\nDELIMITER $$\nSELECT 1; SELECT a$$";
    expect(
      splitStatements(script, kind === 'a file' ? 'sqlite' : 'mysql').map(({ parameters, words }) => [
        words[0],
        parameters,
      ]),
    ).toEqual([
      ['select', 1],
      ['create', 0],
      ['select', 0],
    ]);
  });

  test('values are bound, typed fields compare as their types, and NULL, empty and binary differ', async () => {
    const target = await targetFor(catalogFile(`${CATALOG}Old||850||0042\n`));
    expect(
      json(target, 'sql', 'SELECT composer, year, barcode FROM records WHERE year < ? ORDER BY year', '1962'),
    ).toEqual([
      { composer: 'Tchaikovsky, Pyotr Ilyich', year: 850, barcode: '0042' },
      { composer: 'Bach, Johann Sebastian', year: 1961, barcode: '002' },
    ]);
    expect(json(target, 'sql', 'SELECT title FROM records WHERE title = ?', "x' OR '1'='1")).toEqual([]);
    const mixed = "SELECT year AS a, location AS b, X'00ff' AS c, 1 AS c FROM records WHERE barcode = '006'";
    expect(run(target, ['sql', mixed]).stdout).toBe(
      'a    | b | c      | c_2\n-----+---+--------+----\nNULL |   | 0x00FF |   1\n',
    );
    expect(run(target, ['sql', '--format', 'csv'], { input: `${mixed};\nSELECT 2 AS d` }).stdout).toBe(
      'a,b,c,c_2\n,"",0x00FF,1\n\nd\n2\n',
    );
    expect(run(target, ['sql', 'SELECT nope FROM records'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/Error \d+ \(SQLSTATE 42\w+\): .*nope.* In: SELECT nope/),
    });
  });

  test('without --write the engine refuses every change', async () => {
    const target = await targetFor();
    for (const sql of [
      'DELETE FROM records',
      'CREATE TABLE t (a INT)',
      'PRAGMA query_only = 0; DELETE FROM records',
      'SET SESSION TRANSACTION READ WRITE; DELETE FROM musiclib_rows',
    ]) {
      expect(run(target, ['sql', sql]).status, sql).toBe(2);
    }
    expect(json(target, 'search')).toHaveLength(6);
  });

  test('with --write, changes to library tables are one checked change that can be undone', async () => {
    const target = await targetFor(catalogFile(CATALOG.replace('1965', 'c. 1965')));
    const before = json(target, 'search');
    const script =
      "UPDATE records SET location = ? WHERE title = 'Sea Pictures'; DELETE FROM records WHERE year = 1961; INSERT INTO records (composer, title) VALUES ('elgar edward', 'New')";
    expect(run(target, ['sql', '--write', script, 'Ö 1']).stderr).toMatch(
      /1 row affected[\s\S]*insert id 7[\s\S]*Changed 3 records/,
    );
    expect(json(target, 'search', 'elgar')).toMatchObject([
      { composer: 'Elgar, Edward', title: 'New' },
      { location: 'Ö 1', year: 'c. 1965' },
    ]);
    for (const sql of [
      "UPDATE records SET barcode = '9'",
      "UPDATE records SET title = ''",
      'DROP TABLE records',
      'DELETE FROM records; SELECT nope',
    ]) {
      expect(run(target, ['sql', '--write', sql]).status, sql).toBe(2);
    }
    run(target, ['undo']);
    expect(json(target, 'search')).toEqual(before);
  });

  test('a transaction is one change, and no rollback reads as a deletion', async () => {
    const { library, connection } = await connect({ write: true });
    const years = async () => (await library.table('records').search('year=2000')).length;
    await connection.begin();
    await connection.run('UPDATE records SET year = 2000');
    await connection.rollback();
    await connection.run(
      "BEGIN; SAVEPOINT s; UPDATE records SET year = 2000; ROLLBACK TO SAVEPOINT s; UPDATE records SET year = 2000 WHERE barcode = '001'",
    );
    expect(await years()).toBe(0);
    await connection.commit();
    expect([await years(), await library.table('records').count()]).toEqual([1, 6]);
  });

  test('a connection gives first rows, streams, several cursors, column details and escapes', async () => {
    const { connection } = await connect();
    const sql = 'SELECT title FROM records WHERE year > ? ORDER BY year';
    const [one, other] = [await connection.cursor(sql, [1961]), await connection.cursor(sql, [1980])];
    one.seek(1);
    expect([one.fetch(2), other.fetch(5), other.fetch()]).toEqual([
      [{ title: 'Sea Pictures' }, { title: 'Symphony No. 9' }],
      [{ title: 'Magnificat' }],
      [],
    ]);
    await other.reopen([0]);
    expect([other.length, other.columns]).toMatchObject([5, [{ name: 'title', type: expect.any(String) }]]);
    one.close();
    expect(() => one.fetch()).toThrow('closed');
    let streamed = 0;
    for await (const _ of connection.stream(
      'SELECT a.title FROM records a, records b, records c, records d, records e',
    ))
      if (++streamed === 1200) break;
    const awkward = "it's \\ é";
    expect(await connection.first(`SELECT ${connection.escape(awkward)} AS ${connection.escapeName('a`b')}`)).toEqual({
      'a`b': awkward,
    });
    expect([streamed, await connection.exists(sql, [3000]), await connection.ping()]).toEqual([1200, false, true]);
  });

  test('a long statement is cancelled, and the connection goes on', async () => {
    const { connection } = await connect();
    await connection.run('SELECT 1 FROM records');
    await expect(connection.run(ENDLESS, [], { signal: AbortSignal.timeout(300) })).rejects.toHaveProperty(
      'name',
      'TimeoutError',
    );
    expect(await connection.first('SELECT COUNT(*) AS n FROM records')).toEqual({ n: 6 });
  });

  test('the screen asks for values, runs again, exports, plans, browses, cancels and previews', async () => {
    const [{ choose, press, send, frame, path }, output] = [
      await openScreen(await targetFor()),
      join(scratch(), 'r.csv'),
    ];
    await choose('Tools', 'SQL');
    expect(await press('SELECT title FROM records WHERE year = ?<Enter>1961<^S>')).toMatch(
      /Cello Suites[\s\S]*\(1 row\)/,
    );
    expect(await press('<Esc><Up><Enter>1983<^S>')).toContain('Magnificat');
    await press(`<^S><^U>${output}<^S>`);
    expect(textOf(output)).toBe('title\nMagnificat\n');
    expect(await press('<Up><^O>sh<Enter>1<^S>')).toMatch(/SCAN records|select_type/);
    expect(await press(`<Esc><^O>b<Enter><Enter>${kind === 'a file' ? '' : '<Enter>'}`)).toMatch(
      /nullable[\s\S]*barcode/,
    );
    expect(await press('<^S><Enter>')).toContain('(6 rows)');
    expect(await press('<Esc><^O><End><Enter>')).toMatch(/sqlite|version +\| user/);
    send(`<Esc>${ENDLESS}<Enter>`);
    await expect.poll(frame).toContain('Running…');
    expect(await press('<Esc>')).toContain('Stopped');
    expect(await press("DELETE FROM records WHERE barcode = '001'<Enter>")).toContain('25006');
    expect(await press('<^O><Enter><Up><Enter>')).toMatch(/Change 1 record\?[\s\S]*Magnificat/);
    expect(json(path, 'search')).toHaveLength(6);
    await press('<^S>');
    expect(json(path, 'search')).toHaveLength(5);
  });

  test('the screen previews each change that a script commits, and goes on only once it is saved', async () => {
    const { choose, press, path } = await openScreen(await targetFor());
    const count = () => json(path, 'search').length;
    const remove = (barcode) => `DELETE FROM records WHERE barcode = ${barcode}`;
    await choose('Tools', 'SQL');
    await press('<^O><Enter>');
    for (const committing of ['BEGIN', kind === 'a file' ? 'BEGIN; END' : 'DROP TABLE IF EXISTS t']) {
      expect(await press(`${remove("'001'")}; ${committing}; ${remove("'002'")}<Enter>`)).toContain('Change 1 record?');
      expect(await press('<Esc>')).not.toContain('in a transaction');
      expect(count()).toBe(6);
    }
    await press(
      `BEGIN; ${remove('?')}; COMMIT; ${remove('?')}; BEGIN; COMMIT; SELECT COUNT(*) AS n FROM records<Enter>`,
    );
    expect([await press('001<Tab>002<^S>'), count()]).toEqual([expect.stringMatching(/Magnificat[\s\S]*the rest/), 6]);
    expect([await press('<^S>'), count()]).toEqual([expect.stringMatching(/Change 1 record\?[\s\S]*Cello Suites/), 5]);
    expect([await press('<^S>'), count()]).toEqual([expect.stringMatching(/Result[\s\S]* 4 /), 4]);
  });
});

test('SQL on a file sees every value as it is, also while its memory grows', () => {
  const filler = `${'𝄞 é'.repeat(300)}||1||\n`.repeat(21_000);
  const path = catalogFile(`*Ωmega\n武満 𝄞&#10;x||-3000000000||\n${filler}`);
  expect(
    json(path, 'sql', 'SELECT composer, title, year, typeof(year) AS type, barcode FROM records WHERE year < 0'),
  ).toEqual([{ composer: 'Ωmega', title: '武満 𝄞\nx', year: -3000000000, type: 'integer', barcode: '' }]);
  expect(
    json(path, 'sql', 'SELECT length(title) AS length, count(*) AS n FROM records GROUP BY title ORDER BY n'),
  ).toEqual([
    { length: 6, n: 1 },
    { length: 900, n: 21_000 },
  ]);
});
