import { describe, expect, test } from 'vitest';
import { MemoryStore } from '../../../src/io/store/memory-store.js';
import { changeField, startTable } from '../../../src/model/changes/field-edits.js';
import { save } from '../../../src/model/changes/save.js';
import { redo, undo } from '../../../src/model/changes/undo.js';
import { LOANS, today } from '../../../src/model/circulation/loans.js';
import { forget } from '../../../src/model/forgetting/forget.js';
import { suggestValue } from '../../../src/model/store/suggestions.js';
import { declareField, requireField } from '../../../src/model/tables/table.js';
import { openLibrary } from '../../support/library.js';
import { everyStore } from '../../support/stores.js';
import { deskOf, everythingKept } from './desk.js';

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  const open = async () => {
    const library = await openLibrary(await targetFor());
    const desk = deskOf(library.store);
    const summaries = async () => (await desk.entries()).map(({ summary }) => summary);
    return { ...library, desk, summaries, kept: () => everythingKept(library.path) };
  };

  test('a card finds the person, and their names, e-mail and card go from everything', async () => {
    const { store, desk, kept, summaries } = await open();
    await desk.borrowAndReturn('003', 'CARD77');
    await desk.borrowAndReturn('001', 'zoe quillfeather');
    await desk.list('Zoë Quillfeather', { email: 'zq@example.org', barcode: 'CARD77' });
    await desk.lend('002', 'CARD77');
    await desk.renew('002');
    await desk.rename('Zoë Quillfeather', `Zoë Wrenfield (${'very '.repeat(12)}long)`);
    await expect(forget(store, { name: 'card77' })).rejects.toThrow('still has 1 loan out (002)');
    await desk.giveBack('002');
    const before = await kept();
    expect((await forget(store, { name: 'card77' }, { isTrial: true })).message).toMatch(
      /formerly "Zoë Quillfeather", from the list of borrowers, 3 loans and 9 history entries/,
    );
    expect(await kept()).toBe(before);

    expect((await forget(store, { name: 'card77' })).message).toContain('made earlier still hold the name');
    expect(await kept()).not.toMatch(/zo[eë]|quillf|wrenf|zq@|card77|very/);
    expect((await desk.loans()).map(({ borrower }) => borrower)).toEqual(Array(3).fill('(forgotten)'));
    expect((await summaries()).slice(4).map((text) => text.replace(/ until .*/, ''))).toEqual([
      'Added "(forgotten)" to the borrowers',
      'Lent "Cello Suites" (Bach, Johann Sebastian) to (forgotten)',
      'Renewed "Cello Suites" (Bach, Johann Sebastian) for (forgotten)',
      'Modified "(forgotten)" (borrowers)',
      'Returned "Cello Suites" (Bach, Johann Sebastian) from (forgotten)',
      'Forgot a borrower, who had 3 loans',
    ]);
    expect(await forget(store, { name: 'card77' })).toMatchObject({ isFound: false });
    expect(await suggestValue(store, LOANS, requireField(LOANS, 'borrower'), '(f')).toBeUndefined();
    await expect(desk.lend('001', '(forgotten)')).rejects.toThrow('cannot borrow');
  });

  test('a title, a composer and longer names that hold the name stay', async () => {
    const { store, desk, add, summaries } = await open();
    await add({ composer: 'Ann', title: 'A card from Ann', performer1: 'Ann', barcode: '007' });
    for (const name of ['Anna', 'Joanne', 'Ann Lee']) {
      await desk.list(name);
      await desk.borrowAndReturn('007', name);
    }
    const others = await desk.entries();
    await desk.borrowAndReturn('007', 'Ann');
    await forget(store, { name: 'ANN' });
    expect((await desk.entries()).slice(0, others.length)).toEqual(others);
    expect((await summaries()).at(-2)).toBe('Returned "A card from Ann" (Ann) from (forgotten)');
    expect((await desk.loans()).map(({ borrower }) => borrower)).toEqual(['Anna', 'Joanne', 'Ann Lee', '(forgotten)']);
  });

  test('a name that has passed to another borrower stays theirs', async () => {
    const { store, desk, kept } = await open();
    await desk.list('Ann Lee', { email: 'first@example.org' });
    await desk.borrowAndReturn('001', 'Ann Lee');
    await desk.rename('Ann Lee', 'Ann Smith');
    await expect(forget(store, { name: 'Ann Lee' })).rejects.toThrow('a former name of "Ann Smith"');
    await desk.list('Ann Lee', { email: 'second@example.org' });
    await desk.lend('002', 'Ann Lee');
    const later = (await desk.entries()).slice(4);
    await forget(store, { name: 'Ann Smith' });
    const entries = await desk.entries();
    expect(JSON.stringify(entries.slice(0, 4))).not.toContain('Ann');
    expect(entries.slice(4, -1)).toEqual(later);
    expect(await kept()).not.toMatch(/smith|first@/);
  });

  test('undo neither reopens a loan to nobody nor lists nobody, and takes back the rest', async () => {
    const { store, desk, modify, one, kept } = await open();
    const edit = await modify('swan', { year: '1999' });
    const listing = await desk.list('Quill');
    const both = await desk.edit('borrowers', 'add', [{ after: { name: 'Wren' } }, { after: { name: 'Bob' } }]);
    const [lent, returned] = await desk.borrowAndReturn('001', 'Quill');
    const deletion = await desk.edit('loans', 'delete', [{ before: (await desk.loans())[0] }]);
    for (const name of ['Quill', 'Wren']) await forget(store, { name });
    await expect(undo(store, 'ann')).rejects.toThrow('erased names for good');
    await undo(store, 'ann', deletion.id);
    expect(await desk.loans()).toMatchObject([{ borrower: '(forgotten)', returned: today() }]);
    for (const { id } of [listing, lent, returned])
      await expect(undo(store, 'ann', id)).rejects.toThrow('its borrower has been forgotten');
    await undo(store, 'ann', both.id);
    expect(await desk.names()).toEqual([]);
    await redo(store, 'ann');
    expect(await desk.names()).toEqual(['Bob']);
    await undo(store, 'ann', edit.id);
    expect((await one('swan')).year).toBe('');
    expect(await kept()).not.toMatch(/quill|wren/);
  });

  test('a date takes the loans returned by then, in all their versions, and nothing else', async () => {
    const { store, desk, summaries } = await open();
    await desk.list('Quill');
    await desk.lend('001', 'Quill');
    const [old] = await desk.loans();
    await desk.edit('loans', 'modify', [{ before: old, after: { ...old, returned: '2020-05-01' } }]);
    await desk.borrowAndReturn('002', 'Quill');
    await desk.lend('003', 'Quill');
    await desk.rename('Quill', 'Wren');
    const before = await desk.entries();
    expect(await forget(store, { before: '2020-04-30' })).toMatchObject({ isFound: false });
    await forget(store, { before: '1 May 2020' });
    const entries = await desk.entries();
    expect((await desk.loans()).map(({ borrower }) => borrower)).toEqual(['(forgotten)', 'Wren', 'Wren']);
    expect(await desk.names()).toEqual(['Wren']);
    expect(JSON.stringify(entries.slice(1, 3))).not.toContain('Quill');
    expect([entries[0], ...entries.slice(3, 6)]).toEqual([before[0], ...before.slice(3, 6)]);
    expect((await summaries()).slice(6)).toEqual([
      'Modified "Wren" (borrowers)',
      'Forgot the names on 1 loan returned by 2020-05-01',
    ]);
    await undo(store, 'ann', 7);
    expect((await desk.loans()).map(({ borrower }) => borrower)).toEqual(['(forgotten)', 'Quill', 'Quill']);
  });

  test("a library's own table of borrowers is left alone", async () => {
    const { store, desk } = await open();
    await save(store, () => startTable(store, { name: 'borrowers', fields: [declareField('name', { key: true })] }));
    await desk.edit('borrowers', 'add', [{ after: { name: 'Quill' } }]);
    const own = await desk.entries();
    await desk.list('Quill', { email: 'q@example.org' });
    await forget(store, { name: 'Quill' });
    const entries = await desk.entries();
    expect(entries.slice(0, 2)).toEqual(own);
    expect(JSON.stringify(entries.slice(2))).not.toMatch(/Quill|q@/);
    expect(await desk.names()).toEqual([]);
    expect(await store.select({ table: 'borrowers' }).rows(0, 9)).toEqual([{ name: 'Quill' }]);
  });

  test('a table that became the loans by renaming a field is cleaned under the old name too', async () => {
    const { store, desk, kept } = await open();
    const own = { name: 'loans', fields: LOANS.fields.with(2, declareField('who')) };
    await save(store, () => startTable(store, own));
    await desk.edit('loans', 'add', [{ after: { id: '1', barcode: '001', who: 'Quill', returned: '2020-01-01' } }]);
    await save(store, () => changeField(store, own, 'who', { name: 'borrower' }));
    await forget(store, { name: 'Quill' });
    expect(await kept()).not.toContain('quill');
  });

  test('someone else who has the library open goes on without bringing the name back', async () => {
    const { store, desk, path, kept } = await open();
    const other = deskOf((await openLibrary(path)).store);
    await other.borrowAndReturn('1', 'Quill');
    const [stale] = await other.loans();
    await forget(store, { name: 'Quill' });
    await expect(other.edit('loans', 'modify', [{ before: stale, after: { ...stale, due: '' } }])).rejects.toThrow(
      'Someone else has just changed',
    );
    await other.lend('2', 'Bob');
    expect((await desk.entries()).map(({ action }) => action)).toEqual(['lend', 'return', 'forget', 'lend']);
    expect(await kept()).not.toContain('quill');
  });
});

describe('in memory', () => {
  test('the rows and the history lose the name', async () => {
    const source = await openLibrary();
    await deskOf(source.store).list('Quill');
    await deskOf(source.store).borrowAndReturn('001', 'Quill');
    const store = await MemoryStore.create();
    await store.replaceWith(await source.store.whole());
    await forget(store, { name: 'Quill' });
    const desk = deskOf(store);
    expect((await desk.entries()).map(({ count }) => count)).toEqual([1, 1, 1, 0]);
    expect(JSON.stringify([await desk.entries(), await desk.loans(), await desk.names()])).not.toContain('Quill');
  });
});
