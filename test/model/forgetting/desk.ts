import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import mysql from 'mysql2/promise';
import { SERVER_TABLES } from '../../../src/io/mysql/server-tables.js';
import { save } from '../../../src/model/changes/save.js';
import { addingBorrower, listedBorrowers } from '../../../src/model/circulation/borrowers.js';
import { lending } from '../../../src/model/circulation/lending.js';
import { LOANS } from '../../../src/model/circulation/loans.js';
import { renewingScanned, returningScanned } from '../../../src/model/circulation/settling.js';
import { builtInRows } from '../../../src/model/store/built-in-tables.js';
import { editOf } from '../../../src/model/store/row-edits.js';
import { requireTable } from '../../../src/model/store/store.js';

/** Every byte that a library keeps besides its catalog file, in lower case. */
export async function everythingKept(target) {
  if (!target.startsWith('mysql://')) {
    const folder = `${target}.d`;
    return readdirSync(folder)
      .map((name) => `${name}\n${readFileSync(join(folder, name), 'utf8')}`)
      .join('\n')
      .toLowerCase();
  }
  const connection = await mysql.createConnection(target);
  const values = [];
  for (const table of Object.keys(SERVER_TABLES))
    for (const row of (await connection.query(`SELECT * FROM ${table}`))[0]) values.push(...Object.values(row));
  await connection.end();
  return values.join('\n').toLowerCase();
}

/** The desk's work on one store. */
export function deskOf(store) {
  const edit = async (table, action, edits) =>
    save(store, async () => editOf(requireTable(await store.overview(), table), action, edits));
  const borrower = async (name) => (await listedBorrowers(store)).find((row) => row.name === name);
  const lend = (barcode, name) => save(store, () => lending(store, { barcode, borrower: name }));
  const giveBack = (barcode) => save(store, () => returningScanned(store, barcode));
  return {
    edit,
    borrower,
    lend,
    giveBack,
    list: (name, values = {}) => save(store, () => addingBorrower(store, { name, ...values })),
    renew: (barcode) => save(store, () => renewingScanned(store, barcode)),
    borrowAndReturn: async (barcode, name) => [await lend(barcode, name), await giveBack(barcode)],
    rename: async (from, name) =>
      edit('borrowers', 'modify', [{ before: await borrower(from), after: { ...(await borrower(from)), name } }]),
    loans: () => builtInRows(store, LOANS),
    names: async () => (await listedBorrowers(store)).map(({ name }) => name),
    /** Oldest first. */
    entries: async () => {
      const entries = [];
      for await (const entry of store.history()) {
        const { id, time, action, summary, count, reverses } = entry;
        entries.unshift({ id, time, action, summary, count, reverses, changes: await entry.changes() });
      }
      return entries;
    },
  };
}
