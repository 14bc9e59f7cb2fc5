import { appendFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { openBackend } from '../../../src/io/open-backend.js';
import { addField } from '../../../src/model/changes/field-edits.js';
import { save } from '../../../src/model/changes/save.js';
import { redo, undo } from '../../../src/model/changes/undo.js';
import { addingBorrower, listedBorrowers } from '../../../src/model/circulation/borrowers.js';
import { barcodeOf, recordsWithBarcode } from '../../../src/model/circulation/items/barcodes.js';
import { lending } from '../../../src/model/circulation/lending.js';
import { isOpen, LOANS, nextLoanId, openLoans } from '../../../src/model/circulation/loans.js';
import { isAway, partRowsAway } from '../../../src/model/circulation/parts.js';
import { prepareScans } from '../../../src/model/circulation/prepare-scans.js';
import { returningScanned } from '../../../src/model/circulation/settling.js';
import { forget } from '../../../src/model/forgetting/forget.js';
import { groupBy } from '../../../src/model/multimap.js';
import { Refusal } from '../../../src/model/refusal.js';
import { editOf } from '../../../src/model/store/row-edits.js';
import { allRows, requireTable } from '../../../src/model/store/store.js';
import { choirFile } from '../../support/catalogs/choir.js';
import { openLibrary } from '../../support/library.js';
import { everyStore, runsOn } from '../../support/stores.js';

const BARCODES = ['010', '011', '013', '014', 'Nö 15'];
const SCANS = ['010', '010/1', '010/2', '010/7', '011', '013', '014'];

const pick = (list, n) => list[n % list.length];
const rowsOf = (store, table) => allRows(store.select({ table }));
const lend = (store, barcode) => save(store, () => lending(store, { barcode, borrower: 'Ida' }));
const takeBack = (store, scan) => save(store, () => returningScanned(store, scan));

function editRow(store, table, n, changed) {
  return save(store, async () => {
    const before = pick(await rowsOf(store, table), n);
    const edit = { before, ...changed(before) };
    return before && editOf(requireTable(await store.overview(), table), 'modify', [edit]);
  });
}

/** A library that has all the tables, as a file. */
async function startedFile() {
  const { store, path } = await openLibrary(choirFile());
  await save(store, () => addingBorrower(store, { name: 'Ida', barcode: 'C1' }));
  await lend(store, '010/3');
  await lend(store, '014');
  return path;
}

/** With its history read now, since a restore replaces the log that the entries point into. */
async function backupOf(store) {
  const whole = await store.whole();
  const history = [];
  for (const entry of whole.history) {
    const [changes, placements] = [await entry.changes(), await entry.placements()];
    history.push({ ...entry, changes: async () => changes, placements: async () => placements });
  }
  return { ...whole, history };
}

async function keptValues(store) {
  return {
    open: [...(await openLoans(store))],
    nextId: await nextLoanId(store),
    away: await partRowsAway(store),
    borrowers: await listedBorrowers(store),
    items: await Promise.all(BARCODES.map((barcode) => recordsWithBarcode(store, barcode))),
    records: (await store.overview()).records,
  };
}

async function plainValues(store) {
  const [records, loans, parts, borrowers] = await Promise.all(
    ['records', 'loans', 'parts', 'borrowers'].map((table) => rowsOf(store, table)),
  );
  return {
    open: [...groupBy(loans.filter(isOpen), barcodeOf)],
    nextId: expect.toSatisfy((next) => loans.every(({ id }) => Number(id) < next)),
    away: parts.filter(isAway),
    borrowers,
    items: BARCODES.map((barcode) => records.filter((record) => barcodeOf(record) === barcodeOf({ barcode }))),
    records: records.length,
  };
}

const STEPS = {
  lend: ({ store }, n) => lend(store, pick(SCANS, n)),
  return: ({ store }, n) => takeBack(store, pick(SCANS, n)),
  undo: ({ store, first }) =>
    store.overview().then(({ lastChange }) => lastChange > first && undo(store, 'ann', lastChange)),
  redo: ({ store }) => redo(store, 'ann'),
  'delete a loan': ({ store }, n) => editRow(store, 'loans', n, () => ({})),
  'renumber a loan': ({ store }, n) => editRow(store, 'loans', n, (loan) => ({ after: { ...loan, id: String(n) } })),
  'add a loan as a bare row': ({ store }, n) =>
    save(store, () => ({
      action: 'sql',
      summary: 'Ran SQL',
      changes: [{ table: 'loans', after: { id: `0${n}`, barcode: '010', borrower: pick(['Sam', 'S\ram'], n) } }],
    })),
  'add a borrower': ({ store }, n) => save(store, () => addingBorrower(store, { name: pick(['Zoë', 'Al', 'Mo'], n) })),
  'rename a borrower': ({ store }, n) =>
    editRow(store, 'borrowers', n, (row) => ({ after: { ...row, name: `B${n}` } })),
  'relabel a record': ({ store }, n) =>
    editRow(store, 'records', n, (record) => ({ after: { ...record, barcode: pick(BARCODES, n >> 2) } })),
  'add a work': ({ store }, n) =>
    save(store, async () => ({
      ...editOf((await store.overview()).catalog, 'add', [
        { after: { composer: pick(['Arne', 'Zelenka'], n), title: `Air ${n}`, barcode: pick(BARCODES, n) } },
      ]),
      mayRepeat: () => true,
    })),
  'add a field': ({ store }, n) =>
    save(store, async () => addField(store, requireTable(await store.overview(), LOANS.name), `note${n}`)),
  forget: ({ store }, n) => forget(store, { name: pick(['Zoë', 'Al', 'Mo', 'Ida'], n) }),
  restore: ({ store, backups }, n) => store.replaceWith(pick(backups, n)),
  'back up': async ({ store, backups }) => backups.push(await backupOf(store)),
  'edit the file of loans': ({ store }, n) => {
    if (!store.catalogPath) return;
    const path = `${store.catalogPath}.d/loans.txt`;
    appendFileSync(path, `${n % 8}|010|Outsider ${n}|1|||\n`);
  },
};

describe.each(everyStore())('on %s', (kind, test, targetFor) => {
  test('what is kept between scans is what a plain reading gives, whoever changes the library and however', async () => {
    const step = fc.record({
      name: fc.oneof(fc.constantFrom('lend', 'return', 'undo'), fc.constantFrom(...Object.keys(STEPS))),
      writer: fc.nat(1),
      n: fc.nat(40),
      // Steps between two looks are followed together.
      isLookedAt: fc.boolean(),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 15, maxLength: 30 }), async (steps) => {
        const target = await targetFor(await startedFile());
        const options = [{}, {}, { readOnly: true }];
        const stores = await Promise.all(options.map((own) => openBackend(target, { user: 'ann', quiet: 0, ...own })));
        try {
          const [backups, first] = [[await backupOf(stores[0])], (await stores[0].overview()).lastChange];
          for (const store of stores) await prepareScans(store).then(() => keptValues(store));
          for (const { name, writer, n, isLookedAt } of steps) {
            const store = stores[writer];
            await store.catchUp();
            await (async () => STEPS[name]({ store, backups, first }, n))().catch((error) => {
              if (!(error instanceof Refusal)) throw error;
            });
            for (const each of isLookedAt ? stores : []) {
              await each.catchUp();
              expect(await keptValues(each)).toEqual(await plainValues(each));
            }
          }
        } finally {
          await Promise.all(stores.map((store) => store.close()));
        }
      }),
      runsOn(kind, fc.readConfigureGlobal().numRuns / 8),
    );
  });

  test("scans and their undo, one's own or another desk's, read no table of loans or borrowers again", async () => {
    const { store, path } = await openLibrary(await targetFor(await startedFile()));
    const other = (await openLibrary(path)).store;
    await keptValues(store);
    const select = vi.spyOn(store, 'select');
    await lend(store, '011');
    await lend(other, '010/1');
    await takeBack(other, '011');
    await lend(store, '013');
    await undo(store, 'ann');
    expect(await keptValues(store)).toMatchObject({ nextId: 6, away: [{ part: '1' }, { part: '3' }] });
    expect(select.mock.calls.filter(([{ table }]) => ['loans', 'borrowers'].includes(table))).toEqual([]);
  });

  test('a forgotten borrower is gone from what every desk keeps', async () => {
    const { store, path } = await openLibrary(await targetFor(await startedFile()));
    const other = (await openLibrary(path)).store;
    await save(store, () => addingBorrower(store, { name: 'Zoë' }));
    for (const each of [store, other]) await each.catchUp().then(() => keptValues(each));
    await forget(other, { name: 'Zoë' });
    await store.catchUp();
    for (const each of [store, other]) expect(await listedBorrowers(each)).toMatchObject([{ name: 'Ida' }]);
  });

  for (const since of [0, 2])
    test(`a restored library is read afresh, though it has one change more (${since} saved since)`, async () => {
      const { store, path } = await openLibrary(await targetFor(await startedFile()));
      const other = (await openLibrary(path)).store;
      const steps = [() => lend(other, '013'), () => takeBack(other, '014')];
      const start = await backupOf(other);
      for (const step of steps.slice(since)) await step();
      const backup = await backupOf(other);
      await other.replaceWith(start);
      await lend(store, '011');
      await keptValues(store);
      await other.replaceWith(backup);
      for (const step of steps.slice(0, since)) await step();
      await store.catchUp();
      expect([...(await openLoans(store)).keys()]).toEqual(['010', '013']);
    });

  test('loans that share an id keep their order through a return and its undo', async () => {
    const file = await startedFile();
    appendFileSync(`${file}.d/loans.txt`, '2|011|Sam|1|||\n');
    const { store } = await openLibrary(await targetFor(file));
    await takeBack(store, '011');
    await keptValues(store);
    await undo(store, 'ann');
    expect([...(await openLoans(store)).keys()]).toEqual(['010', '014', '011']);
  });

  test('a change that is saved during a reading is not counted twice', async () => {
    const { store, path } = await openLibrary(await targetFor(await startedFile()));
    const other = (await openLibrary(path)).store;
    const saves = [() => lend(other, '011').then(() => !store.catalogPath || store.catchUp())];
    const counting = {
      read: async () => Promise.resolve(saves.pop()?.()).then(() => store.select({ table: 'loans' }).count()),
      follow: (count, changes) => count + changes.filter(({ before }) => !before).length,
    };
    await store.digestOf('loans', counting);
    await store.catchUp();
    expect(await store.digestOf('loans', counting)).toBe(3);
  });
});

test('a reader sees an edit from outside that follows a save, though the history tells only of the save', async () => {
  const { store, path } = await openLibrary(await startedFile());
  const reader = (await openLibrary(path, { readOnly: true, quiet: 0 })).store;
  await keptValues(reader);
  await lend(store, '011');
  appendFileSync(`${path}.d/loans.txt`, '9|013|Sam|1|||\n');
  await reader.catchUp();
  expect([...(await openLoans(reader)).keys()]).toEqual(['010', '014', '011', '013']);
});
