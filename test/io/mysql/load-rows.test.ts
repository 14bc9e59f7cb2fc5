import fc from 'fast-check';
import mysql from 'mysql2/promise';
import { describe, expect, onTestFinished } from 'vitest';
import { FileStore } from '../../../src/io/file/file-store.js';
import { loadRows } from '../../../src/io/mysql/load-rows.js';
import { createServerTables } from '../../../src/io/mysql/server-tables.js';
import { insertRows } from '../../../src/io/mysql/stored-row.js';
import { putLibrary } from '../../../src/io/open-backend.js';
import { CATALOG, catalogFile, openLibrary } from '../../support/library.js';
import { everyServer } from '../../support/servers.js';
import { runsOn } from '../../support/stores.js';

const WORDS = ['Du Pré', 'du pre', ';', ' ', 'CD 9', '007', "l'a", '\\', '?', '&#124;', '武満', '𝄞', 'x'.repeat(30)];
const CELL = fc.string({ unit: fc.constantFrom(...WORDS), maxLength: 4 });
const LINE = fc.oneof(
  CELL.map((name) => `*A${name}\n`),
  fc.array(CELL, { minLength: 2, maxLength: 6 }).map((cells) => `${cells.join('|')}\n`),
);
const manyRecords = (count) =>
  `*Many\n${Array.from({ length: count }, (_, index) => `Étude ${index}|Player ${index % 7}|1999|CD ${index}|${index}\n`).join('')}`;

async function wholeOf(contents) {
  const store = await FileStore.open(catalogFile(contents));
  return store.whole().finally(() => store.close());
}

describe.each(everyServer())('on %s', (kind, test, server) => {
  test('loading a table stores the same rows and marks as inserting them', async () => {
    const { emptyDatabase, socket } = await server();
    const { database, user } = await emptyDatabase();
    const connection = await mysql.createConnection({ socketPath: socket, user, database, charset: 'utf8mb4' });
    onTestFinished(() => connection.end());
    const runSql = async (sql, values?) => (await connection.query(sql, values))[0] as never;
    await createServerTables(runSql);
    const storedBy = async (write) => {
      await runSql('START TRANSACTION');
      await write();
      const rows = await runSql('SELECT * FROM musiclib_rows ORDER BY id');
      const marks = await runSql('SELECT * FROM musiclib_marks ORDER BY kind, mark, row_id');
      await runSql('ROLLBACK');
      return JSON.stringify([rows, marks]);
    };
    const agrees = async (lines) => {
      const text = (await wholeOf(lines.join(''))).contents.texts.get('records');
      const rows = Array.from({ length: text.count }, (_, record) => ({
        id: 5 + record,
        section: text.positionOf(record),
        row: text.row(record),
      }));
      const loaded = await storedBy(() => loadRows(runSql, text, 5, () => {}));
      return loaded === (await storedBy(() => insertRows(runSql, text.columns, rows)));
    };
    // The example takes several statements.
    await fc.assert(fc.asyncProperty(fc.array(LINE), agrees), {
      ...runsOn(kind, fc.readConfigureGlobal().numRuns),
      examples: [[[manyRecords(2500)]]],
    });
  });

  test('a copy needs only the listed grants, and one that is stopped late leaves the old library', async () => {
    const { emptyDatabase, account, admin, socket } = await server();
    const { database } = await emptyDatabase();
    const { user } = await account(database, 'SELECT, INSERT, UPDATE, DELETE, CREATE, CREATE VIEW, DROP');
    expect(await admin('SELECT @@local_infile AS allowed')).toEqual([{ allowed: 0 }]);
    const address = `mysql://${user}@/${database}?socket=${socket}`;
    await putLibrary(address, await wholeOf(CATALOG), {});
    const checksums = () => admin(`CHECKSUM TABLE ${database}.musiclib_rows, ${database}.musiclib_marks`);
    const before = await checksums();

    const stopper = new AbortController();
    const report = (text) => / [6-9]\d%/.test(text) && stopper.abort();
    const stopped = putLibrary(address, await wholeOf(manyRecords(8000)), {
      replace: true,
      signal: stopper.signal,
      report,
    });
    await expect(stopped).rejects.toThrow(/abort/i);
    expect(await checksums()).toEqual(before);
    expect(await (await openLibrary(address)).store.select({}).count()).toBe(6);
  });
});
