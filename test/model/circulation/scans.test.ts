import { appendFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { libraryOn } from '../../../src/api/library.js';
import { changeField } from '../../../src/model/changes/field-edits.js';
import { save } from '../../../src/model/changes/save.js';
import { undo } from '../../../src/model/changes/undo.js';
import { fitsLoosely, fittingTerm } from '../../../src/model/circulation/items/loose-barcodes.js';
import { scannedItem } from '../../../src/model/circulation/items/scans.js';
import { lending } from '../../../src/model/circulation/lending.js';
import { loanList } from '../../../src/model/circulation/loan-list.js';
import { returningScanned } from '../../../src/model/circulation/settling.js';
import { Stock } from '../../../src/model/stocktake/stocktake.js';
import { requireField } from '../../../src/model/tables/table.js';
import { barcodeForms, labelledFile } from '../../support/catalogs/barcodes.js';
import { catalogFile, openLibrary } from '../../support/library.js';
import { everyStore } from '../../support/stores.js';

const titleFor = async (store, scan) => (await scannedItem(store, scan))?.records[0].title;
const lend = (store, barcode) => save(store, () => lending(store, { barcode, borrower: 'Ida' }));
const takeBack = (store, scan) => save(store, () => returningScanned(store, scan));

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  const open = async () => openLibrary(await targetFor(labelledFile()));

  test('a loose scan lends and returns its item under its own barcode, and says so', async () => {
    const { store } = await open();
    expect((await lend(store, '0036000291452')).summary).toMatch(/"Pavan".*, taking 0036000291452 for 036000291452$/);
    expect((await lend(store, '042')).summary).not.toContain('taking');
    expect((await loanList(store)).map(({ barcode }) => barcode)).toEqual(['036000291452', '042']);
    expect((await takeBack(store, 'A36000291452B')).summary).toMatch(/^Returned "Pavan".*taking A36000291452B for/);
    await expect(takeBack(store, '0042')).rejects.toThrow('"0042" is not on loan');
    await expect(takeBack(store, '56789')).rejects.toThrow('taken for 3 1234 00056 7893, is not on loan');
  });

  test('a scan that fits two items is refused with both, even where only one is out', async () => {
    const { store } = await open();
    const both = /fits 2 items: 0042, "Motet".*; 042, "Mass"/;
    await expect(lend(store, '42')).rejects.toThrow(both);
    await lend(store, '042');
    await expect(takeBack(store, '42')).rejects.toThrow(both);
  });

  test('a loan that the API adds as a row takes a scan in the same way', async () => {
    const { store } = await open();
    await lend(store, '9000');
    const loans = libraryOn(store).table('loans');
    await loans.add({ id: '2', barcode: '31234000088012', borrower: 'Sam' });
    expect(await loans.get({ id: '2' })).toMatchObject({ barcode: '8801' });
    await expect(loans.add({ id: '3', barcode: '42', borrower: 'Sam' })).rejects.toThrow('fits 2 items');
  });

  test("scans follow another writer's changes, undo and a change of fields, and only the last reads all again", async () => {
    const { store, path } = await open();
    const other = await openLibrary(path);
    const scan = (text) => store.catchUp().then(() => titleFor(store, text));
    await lend(store, '09000');
    expect(await scan('08801')).toBe('Fantasia');
    const reading = vi.spyOn(store, 'valuesOf');
    await other.store.catchUp();
    await other.modify('fantasia', { barcode: '0777' });
    expect([await scan('08801'), await scan('777')]).toEqual([undefined, 'Fantasia']);
    await undo(other.store, 'ann');
    await takeBack(store, '09000');
    expect([await scan('08801'), await scan('777')]).toEqual(['Fantasia', undefined]);
    expect(reading).not.toHaveBeenCalled();
    await other.modify('pavan', { performer1: '555' });
    for (const [from, name] of Object.entries({ barcode: 'old', performer1: 'barcode' }))
      await save(other.store, async () => changeField(other.store, await other.table(), from, { name }));
    expect(await scan('0555')).toBe('Pavan');
  });

  test('a stocktake counts loose scans, and holds nothing missing that an ambiguous scan may mean', async () => {
    const stock = await Stock.of((await open()).store, 'location:cd');
    const findings = await stock.findings(['36000291452', 'A31234000567893B', '42', '08801', '8801', '5']);
    expect(findings.map(({ status, barcode }) => `${status} ${barcode}`)).toEqual([
      'missing 9000',
      'maybe found 042',
      'maybe found 0042',
      'ambiguous 42',
      'out of place 8801',
      'unknown 5',
      'found 036000291452',
      'found 3 1234 00056 7893',
    ]);
  });

  test("the store's search finds the barcodes that fit", async () => {
    const barcodes = fc.sample(barcodeForms, 150);
    const file = catalogFile(`*Byrd\n${barcodes.map((barcode, index) => `${index}||||${barcode}\n`).join('')}`);
    const { find, table } = await openLibrary(await targetFor(file));
    const field = requireField(await table(), 'barcode');
    await fc.assert(
      fc.asyncProperty(barcodeForms, async (scan) => {
        const found = await find('', { query: fittingTerm(scan, field) });
        expect(found.map(({ barcode }) => barcode)).toEqual(barcodes.filter((barcode) => fitsLoosely(scan, barcode)));
      }),
    );
  });
});

test.each([false, true])('a scan finds a record that another program added (read-only: %s)', async (readOnly) => {
  const path = labelledFile();
  await lend((await openLibrary(path)).store, '9000');
  const { store } = await openLibrary(path, { readOnly });
  expect([await titleFor(store, '66'), await titleFor(store, '66')]).toEqual([undefined, undefined]);
  appendFileSync(path, 'Carol||||0066\n');
  await expect.poll(() => store.catchUp().then(() => titleFor(store, '66')), { timeout: 10_000 }).toBe('Carol');
});
