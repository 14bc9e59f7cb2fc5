import { describe, expect } from 'vitest';
import { libraryOn } from '../../../src/api/library.js';
import { listedBorrowers } from '../../../src/model/circulation/borrowers.js';
import { nextFreeBarcode } from '../../../src/model/circulation/free-barcodes.js';
import { LOANS } from '../../../src/model/circulation/loans.js';
import { importTarget } from '../../../src/model/import/plan.js';
import { builtInRows } from '../../../src/model/store/built-in-tables.js';
import { openSets, setsFile } from '../../support/catalogs/sets.js';
import { fileWith, importInto } from '../../support/exchange.js';
import { everyStore } from '../../support/stores.js';

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  const open = async () => openSets(await targetFor(setsFile()));

  test('a loan takes the listed spelling of a name or a card, and any other name as it is', async () => {
    const { enrol, lend } = await open();
    await enrol('Müller, Eva', { barcode: '7001' });
    for (const typed of ['muller eva', '7001', 'A7001B'])
      expect(await lend('200', typed)).toContain('to Müller, Eva until');
    expect(await lend('200', 'Guest')).toContain('to Guest until');
  });

  test("two borrowers cannot share a name or a card, nor a card an item's barcode", async () => {
    const { enrol, modify, store } = await open();
    await enrol('Eva', { barcode: '301' });
    await expect(enrol('EVA')).rejects.toThrow('already a borrower "Eva"');
    await expect(enrol('Bo', { barcode: '301' })).rejects.toThrow('already belongs');
    await expect(enrol('Bo', { barcode: '200' })).rejects.toThrow("both a borrower's card and");
    await expect(modify('gloria', { barcode: '301' })).rejects.toThrow("both a borrower's card and");
    expect(await nextFreeBarcode(store)).toBe('302');
  });

  test('all their loans follow a new name', async () => {
    const { enrol, lend, takeBack, store, undo } = await open();
    await enrol('Eva');
    await lend('100', 'Eva');
    await takeBack('100');
    await lend('200/1', 'Eva');
    await libraryOn(store).table('borrowers').change({ name: 'Eva' }, { name: 'Eva Lee' });
    const borrowers = async () => (await builtInRows(store, LOANS)).map(({ borrower }) => borrower);
    expect(await borrowers()).toEqual(['Eva Lee', 'Eva Lee']);
    await lend('200/2', 'Eva Lee');
    await undo(5);
    expect(await borrowers()).toEqual(['Eva', 'Eva', 'Eva']);
  });

  test("an import starts the list, and knows a choir's headers", async () => {
    const { store } = await open();
    const file = fileWith(
      '```csv\nFirst name,Surname,Voice,Folder #,Email address\nEva,Lee,Alto,7.0,eva@example.org\n```\n',
    );
    const library = { store, table: async () => importTarget(await store.overview(), 'borrowers') };
    await importInto(library, file);
    expect(await importInto(library, file)).toMatchObject({ held: 1 });
    expect(await listedBorrowers(store)).toEqual([
      { name: 'Lee, Eva', group: 'Alto', number: '7', email: 'eva@example.org', barcode: '' },
    ]);
  });
});
