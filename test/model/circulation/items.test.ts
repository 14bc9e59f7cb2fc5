import { describe, expect } from 'vitest';
import { libraryOn } from '../../../src/api/library.js';
import { saveRow } from '../../../src/model/changes/save-row.js';
import { loanList } from '../../../src/model/circulation/loan-list.js';
import { missingIn, tally } from '../../../src/model/stocktake/findings.js';
import { Stock } from '../../../src/model/stocktake/stocktake.js';
import { findDuplicates, mergingPair } from '../../../src/model/upkeep/duplicates.js';
import { openSets, SETS, setsFile } from '../../support/catalogs/sets.js';
import { everyStore } from '../../support/stores.js';

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  const open = async (contents?) => openSets(await targetFor(setsFile(contents)));
  const join = async ({ store, table }, values) =>
    saveRow(store, {
      table: await table(),
      values: { composer: 'Holst, Gustav', title: 'Egdon Heath', ...values },
      item: 'join',
    });

  test("a further work takes its item's fields, and fills those that were empty in all", async () => {
    const library = await open();
    await join(library, { barcode: '0100', copies: '2' });
    expect(await library.find('barcode=100')).toMatchObject(
      Array(3).fill({ medium: 'CD', location: 'CD 1', copies: '2' }),
    );
  });

  test('a taken barcode is refused unless the work is meant for that item, and so is a work at odds with it', async () => {
    const library = await open();
    await expect(library.add({ composer: 'X', title: 'Y', barcode: '100', location: 'CD 1' })).rejects.toThrow(
      'already belongs',
    );
    await expect(join(library, { barcode: '100', location: 'CD 9' })).rejects.toThrow('shelf mark "CD 1"');
    await expect(join(library, { barcode: '999' })).rejects.toThrow('No record has the barcode');
    await expect(join(library, { barcode: '300', title: 'planets' })).rejects.toThrow('already on that item');
  });

  test("a change of an item's field reaches all its works, with the loan, and one undo takes it back", async () => {
    const { modify, find, lend, store, undo } = await open();
    await lend('100');
    await modify('grieg', { barcode: '101', location: 'CD 2', notes: 'Lipatti' });
    expect(await find('concerto')).toMatchObject([
      { barcode: '101', location: 'CD 2', notes: 'Lipatti' },
      { barcode: '101', location: 'CD 2', notes: '' },
    ]);
    expect(await loanList(store)).toMatchObject([{ barcode: '101', title: 'Piano Concerto (+1)' }]);
    await undo();
    expect(await find('barcode=100 location="CD 1"')).toHaveLength(2);
  });

  test("an item cannot take another's barcode, nor its works two shelf marks", async () => {
    const { modify, store } = await open();
    await expect(modify('grieg', { barcode: '200' })).rejects.toThrow('already belongs to "Gloria"');
    const sql = await libraryOn(store).connect({ write: true });
    await expect(sql.run("UPDATE records SET location = composer WHERE barcode = '100'")).rejects.toThrow(
      'share their shelf mark',
    );
    await sql.close();
  });

  test('one work can leave its item, and the loan stays with the item', async () => {
    const { store, table, one, lend } = await open();
    await lend('100');
    await saveRow(store, {
      table: await table(),
      before: await one('grieg'),
      values: { barcode: '101' },
      item: 'leave',
    });
    expect(await loanList(store)).toMatchObject([{ barcode: '100', composer: 'Schumann, Robert' }]);
  });

  test('a loan covers all the works, and outlasts the deleting of all but the last', async () => {
    const { lend, remove, store, takeBack, undo } = await open();
    await lend('100');
    await expect(lend('100', 'Bo')).rejects.toThrow('0 copies in');
    await takeBack('100');
    await remove('grieg');
    await undo(2);
    expect(await loanList(store)).toMatchObject([{ borrower: 'Ida', composer: 'Schumann, Robert' }]);
    await expect(remove('schumann')).rejects.toThrow('is on loan');
  });

  test.for([{ location: 'CD 2' }, { barcode: '101' }])(
    'an undo does not put a work back on an item that has since become %o',
    async (values) => {
      const { remove, modify, undo } = await open();
      await remove('grieg');
      await modify('schumann', values);
      await expect(undo(1)).rejects.toThrow('change 2');
    },
  );

  test('an undo does not move an item without a work that has since joined it', async () => {
    const library = await open();
    await library.modify('grieg', { location: 'CD 2' });
    await join(library, { barcode: '100' });
    await expect(library.undo(1)).rejects.toThrow('change 2');
  });

  test('two works on different shelves with one barcode are no item', async () => {
    const { lend, modify, one } = await open(SETS.replace('CD 1', 'CD 7'));
    await expect(lend('100')).rejects.toThrow('Give one of them another');
    await modify('grieg', { barcode: '101' });
    expect((await one('schumann')).barcode).toBe('100');
  });

  test('a stocktake counts the item once, and Duplicates accepts it', async () => {
    const { store } = await open();
    const stock = await Stock.of(store, 'location:CD');
    expect(tally(await stock.findings(['100']))).toBe('0 missing, 1 found');
    expect(tally(await stock.findings([]))).toBe('1 missing');
    expect(missingIn(await stock.findings([]))).toHaveLength(2);
    expect(await findDuplicates(store)).toEqual([]);
  });

  test('a duplicate merges into a work of an item, whichever is first', async () => {
    const { add, find, saved, table } = await open();
    await add({ composer: 'Grieg, Edvard', title: 'Piano Concerto', notes: 'Lipatti' });
    const [onItem, loose] = await find('grieg');
    await saved(async () => mergingPair(await table(), [loose, onItem], {}));
    expect(await find('grieg')).toMatchObject([{ barcode: '100', notes: 'Lipatti' }]);
  });
});
