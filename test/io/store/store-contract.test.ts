import { describe, expect } from 'vitest';
import { addField, changeField, removeField } from '../../../src/model/changes/field-edits.js';
import { save } from '../../../src/model/changes/save.js';
import { redo, undo } from '../../../src/model/changes/undo.js';
import { nextBarcode } from '../../../src/model/circulation/items/barcodes.js';
import { lending } from '../../../src/model/circulation/lending.js';
import { loanList } from '../../../src/model/circulation/loan-list.js';
import { merging } from '../../../src/model/composers/name-edits.js';
import { editOf } from '../../../src/model/store/row-edits.js';
import { fileWith, importInto } from '../../support/exchange.js';
import { openLibrary } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';
import { everyStore } from '../../support/stores.js';

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  const names = async ({ store }) => (await store.groups('composer')).map(({ name, count }) => `${name} ${count}`);

  test('sections come and go with their records, under the spelling that is there', async () => {
    const library = await openLibrary(await targetFor());
    await library.add({ composer: 'dvorak antonin', title: '𝄞 a|b\n\\ \0 "0042" ' });
    await library.modify('sea', { composer: 'Arne' });
    expect(await names(library)).toEqual([
      'Arne 1',
      'Bach, Johann Sebastian 2',
      'Dvořák, Antonín 3',
      'Tchaikovsky, Pyotr Ilyich 1',
    ]);
    expect(await library.one('0042')).toMatchObject({ composer: 'Dvořák, Antonín', title: '𝄞 a|b\n\\ \0 "0042" ' });
  });

  test('performers follow each save, and a field is read without its rows', async () => {
    const library = await openLibrary(await targetFor());
    const performers = async () =>
      (await library.store.groups('performer')).map(({ name, count }) => `${name} ${count}`);
    expect(await performers()).toEqual([
      'Baker, Janet 1',
      'Fournier, Pierre 2',
      'Gardiner, John Eliot 1',
      'Kubelík, Rafael 1',
    ]);
    await library.modify('sea', { performer1: 'Abbado; kubelik rafael; Abbado', barcode: '0041' });
    await library.remove('magnificat');
    expect(await performers()).toEqual(['Abbado 1', 'Fournier, Pierre 2', 'Kubelík, Rafael 2']);
    const his = await library.find('', {
      group: { by: 'performer', name: 'Kubelík, Rafael' },
      sort: { field: 'composer', descending: true },
    });
    expect(his.map(({ title }) => title)).toEqual(['Sea Pictures', 'Symphony No. 9']);
    expect(await nextBarcode(library.store)).toBe('0042');
  });

  test('many loans are each listed with their own record', async () => {
    const library = await openLibrary(await targetFor());
    const rows = Array.from({ length: 12 }, (_, index) => ({
      composer: 'Arne',
      title: `Song ${index}`,
      barcode: `A-${index}`,
    }));
    await library.edit(
      'add',
      rows.map((after) => ({ after })),
    );
    for (const { barcode } of rows)
      await save(library.store, () => lending(library.store, { barcode: barcode.toLowerCase(), borrower: 'Choir' }));
    expect(await loanList(library.store)).toMatchObject(rows);
  });

  test('a change set is whole or nothing, a stale one fails, and a barcode is given once', async () => {
    const ann = await openLibrary(await targetFor());
    const [bob, before] = [await openLibrary(ann.path, { user: 'bob' }), await ann.find()];
    await bob.remove('swan');
    await expect(
      ann.edit(
        'delete',
        before.map((row) => ({ before: row })),
      ),
    ).rejects.toThrow('changed or deleted');
    await expect(ann.add({ composer: 'X', title: 'x', barcode: '003' })).rejects.toThrow(
      'already belongs to "Symphony No. 9"',
    );
    await ann.edit('modify', [
      { before: before[0], after: { ...before[0], barcode: '001' } },
      { before: before[1], after: { ...before[1], barcode: '002' } },
    ]);
    expect([(await ann.find()).length, (await ann.history()).map(({ user }) => user)]).toEqual([5, ['ann', 'bob']]);
  });

  test('imports, changes of fields, loans and names are each undone and redone', async () => {
    const library = await openLibrary(await targetFor());
    const { store, table } = library;
    const everything = async () => [await library.find(), await names(library), await loanList(store), await table()];
    const steps = [
      () => importInto(library, fileWith('Composer,Title,Genre\nHolst,Mars,Suite\nHolst,Mars,Suite\n')),
      async () => save(store, async () => addField(store, await table(), 'first', { position: 1 })),
      async () => save(store, async () => changeField(store, await table(), 'year', { name: 'made', type: 'text' })),
      async () => save(store, async () => removeField(store, await table(), 'performer1')),
      () => save(store, () => lending(store, { barcode: '003', borrower: 'Choir' })),
      async () => {
        const before = await library.one('barcode=003');
        return save(store, async () =>
          editOf(await table(), 'modify', [{ before, after: { ...before, barcode: '77' } }]),
        );
      },
      async () => save(store, async () => merging(store, 'Holst', 'HOLST')),
      async () => save(store, async () => merging(store, 'Holst', 'Elgar, Edward')),
    ];
    const states = [await everything()];
    for (const step of steps) states.push(await step().then(everything));
    expect(await library.find('holst sea')).toHaveLength(1);
    for (const state of states.toReversed().slice(1)) expect(await undo(store, 'ann').then(everything)).toEqual(state);
    for (const state of states.slice(1)) expect(await redo(store, 'ann').then(everything)).toEqual(state);
  });

  test("the screen shows another person's change by itself, and merges it into a save", async () => {
    const { press, frame, path } = await openScreen(await targetFor());
    await press('/swan<Enter><Enter><Tab> Suite');
    const bob = await openLibrary(path, { user: 'bob' });
    await bob.modify('swan', { year: '1877' });
    await expect.poll(frame).toContain('bob has just changed this record');
    expect(await press('<^S><Esc><Esc>')).toMatch(/▸Swan Lake Suite[\s\S]*▸Tchaikovsky[\s\S]*1877/);
  });
});
