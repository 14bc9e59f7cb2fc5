import { describe, expect, onTestFinished } from 'vitest';
import { connect } from '../../../src/api/index.js';
import { catalogFile, SCHEMA } from '../../support/library.js';
import { json, run } from '../../support/program.js';
import { everyStore } from '../../support/stores.js';

describe.each(everyStore())('derived fields in SQL on %s', (_, test, targetFor) => {
  async function open(options?, schema = SCHEMA) {
    const path = catalogFile(undefined, schema);
    for (const args of [
      ['lend', '001', '--to', 'Ann'],
      ['concerts', 'add', '2020-05-01', 'Spring'],
      ['concerts', 'append', '1', 'swan'],
    ])
      run(path, args);
    const target = await targetFor(path);
    const connection = await connect(target, options);
    onTestFinished(() => connection.close());
    return { target, connection, rows: async (sql, values?) => (await connection.run(sql, values)).at(-1).rows };
  }

  test('are read by name wherever a column is, and are no part of *', async () => {
    const { rows } = await open();
    const [magnificat, swan] = [[{ title: 'Magnificat' }], [{ title: 'Swan Lake' }]];
    const whole = await rows("SELECT * FROM records WHERE barcode = '001'");
    for (const [sql, expected, values] of [
      ["SELECT title FROM records WHERE status = 'out'", magnificat],
      ["SELECT * FROM records WHERE `STATUS` <> 'in' -- status", whole],
      ["SELECT *, status FROM records WHERE records.status = 'out'", [{ ...whole[0], status: 'out' }]],
      ['SELECT title FROM records WHERE performances > ? AND performed < ?', swan, ['0', '2021-01-01']],
      ['SELECT title FROM records ORDER BY performed DESC LIMIT 1', swan],
      [
        "SELECT missing, performed, r.performances FROM records AS r WHERE barcode = '002'",
        [{ missing: '', performed: null, performances: 0 }],
      ],
      ['SELECT MAX(performed) FROM records', [{ 'MAX(performed)': '2020-05-01' }]],
      ['SELECT status, COUNT(*) n FROM records GROUP BY status HAVING COUNT(*) > 1', [{ status: 'in', n: 5 }]],
      ["SELECT r.title FROM loans l JOIN records r ON r.barcode = l.barcode AND status = 'out'", magnificat],
      ["SELECT title FROM (SELECT title, status FROM records) t WHERE status = 'out'", magnificat],
      ["WITH t AS (SELECT title FROM records WHERE status = 'out') SELECT * FROM t", magnificat],
      ['SELECT -performances performances FROM records ORDER BY performances LIMIT 1', [{ performances: -1 }]],
      ["SELECT r.status FROM loans LEFT JOIN records r ON r.barcode = 'none'", [{ status: null }]],
    ])
      expect(await rows(sql, values), sql).toEqual(expected);
    await expect(rows('SELECT status FROM (SELECT * FROM records) t')).rejects.toThrow('is not part of *');
  });

  test('choose the rows of a write, follow each save, and cannot be written', async () => {
    const { target, rows } = await open({ write: true });
    await rows(`DELETE FROM records WHERE barcode = '002'; INSERT INTO records (composer, title) VALUES ('Elgar', 'New');
      UPDATE records SET location = status WHERE status = 'out' OR performances = 1`);
    expect(json(target, 'search', 'location=out OR location=in').map(({ barcode }) => barcode)).toEqual(['001', '006']);
    await expect(rows("UPDATE records SET status = 'in'")).rejects.toThrow('cannot be written');
    run(target, ['return', '001']);
    expect(await rows('SELECT DISTINCT status FROM records')).toEqual([{ status: 'in' }]);
  });

  test("leave a name to the library's own field, and to another table's column", async () => {
    const { rows } = await open({ write: true }, SCHEMA.replace('"location"', '"status"'));
    expect(await rows("SELECT status FROM records WHERE barcode = '001'")).toEqual([{ status: 'CD 10' }]);
    await rows("CREATE TEMPORARY TABLE t (missing TEXT); INSERT INTO t VALUES ('mine')");
    expect(await rows('SELECT missing, r.missing AS ours FROM records r, t LIMIT 1')).toEqual([
      { missing: 'mine', ours: '' },
    ]);
  });
});
