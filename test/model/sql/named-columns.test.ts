import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { openSql } from '../../../src/io/sql/open-sql.js';
import { fieldsReadBy } from '../../../src/model/sql/named-columns.js';
import { splitStatements } from '../../../src/model/sql/statements.js';
import { CATALOG, catalogFile, openLibrary, textOf } from '../../support/library.js';

const QUERIES = [
  'SELECT composer, COUNT(*) FROM records GROUP BY composer',
  'SELECT COUNT(*) FROM records',
  'SELECT rowid, composer FROM records',
  'SELECT Title FROM records LIMIT 3',
  "SELECT records.'barcode', [year] * 2 FROM records",
  "SELECT location FROM 'records'",
  'SELECT * FROM records',
  'SELECT r.* /* all */ FROM records r',
  'SELECT --(\n*, 1 FROM records',
  'WITH w(a, b, c, d, e, f) AS (SELECT*FROM records) SELECT d FROM w',
  'SELECT COUNT(*) FROM records a NATURAL JOIN records b',
  'SELECT COUNT(*) FROM records a JOIN records b USING (performer1)',
  "SELECT ('Elgar, Edward', 'Sea Pictures', 'Baker, Janet', 1965, 'CD 30', '005')IN records",
  'SELECT name FROM sqlite_schema',
  'SELECT composer, x FROM records, recent',
  'SELECT nothing FROM records',
];
const OTHERS = [
  'CREATE VIEW recent AS SELECT year AS x FROM records',
  'CREATE TABLE notes AS SELECT title FROM records',
  'PRAGMA table_info(records)',
  'BEGIN',
  'ROLLBACK',
  'COMMIT',
  "UPDATE records SET year = 2000 WHERE composer LIKE 'B%'",
  "WITH gone AS (SELECT 1) DELETE FROM records WHERE composer LIKE 'E%'",
];

async function connect(path) {
  const { store } = await openLibrary(path);
  const sql = await openSql(store, {});
  onTestFinished(() => sql.engine.close());
  const run = async (text) => {
    const events = [];
    try {
      for await (const event of sql.run(text, [], { mayWrite: true })) events.push(event);
    } catch (error) {
      events.push(error.message);
    }
    return events;
  };
  return { sql, run };
}

test('a session that copies only the named columns answers and saves as one that copies them all', async () => {
  const statement = fc.oneof({ weight: 3, arbitrary: fc.constantFrom(...QUERIES) }, fc.constantFrom(...OTHERS));
  await fc.assert(
    fc.asyncProperty(fc.array(statement, { minLength: 1, maxLength: 8 }), async (statements) => {
      const [path, wholePath] = [catalogFile(), catalogFile()];
      const [{ run, sql }, whole] = await Promise.all([connect(path), connect(wholePath)]);
      // It is no query, so every copy after it is whole.
      await whole.run('REINDEX');
      for (const text of statements) expect(await run(text), text).toEqual(await whole.run(text));
      expect(textOf(path)).toBe(textOf(wholePath));
      await Promise.all([sql.engine.close(), whole.sql.engine.close()]);
    }),
    {
      numRuns: Number(process.env.RUNS ?? 12),
      examples: [
        ...QUERIES.slice(3).map((query) => [[QUERIES[1], query]]),
        [[OTHERS[0], OTHERS[6], QUERIES[14]]],
        [[QUERIES[0], 'BEGIN', QUERIES[3], 'ROLLBACK', QUERIES[3]]],
      ],
    },
  );
}, 60_000);

test('columns are filled in over many pages, while a cursor is open', async () => {
  const count = 10_123;
  const lines = Array.from({ length: count }, (_, index) => `No. ${count - index}||${count - index}||\n`);
  const { run, sql } = await connect(catalogFile(`*A\n${lines.join('')}`));
  const cursor = sql.run('SELECT composer FROM records', [], { mayWrite: false });
  await cursor.next();
  const [, { rows }] = await run("SELECT COUNT(*) FROM records WHERE year = rowid AND title = 'No. ' || year");
  expect(rows).toEqual([[count]]);
  let read = 0;
  for await (const event of cursor) read += event.rows?.length ?? 0;
  expect(read).toBe(count);
});

test('a count, a product and a list after IN read no further column', async () => {
  const table = await (await openLibrary(catalogFile(CATALOG))).table();
  const [statement] = splitStatements('SELECT COUNT(*), year * 2 FROM records WHERE composer IN (?)', 'sqlite');
  expect(fieldsReadBy(statement, table).map(({ name }) => name)).toEqual(['composer', 'year']);
});
