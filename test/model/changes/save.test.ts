import { rmSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { changeField, startTable } from '../../../src/model/changes/field-edits.js';
import { review, save } from '../../../src/model/changes/save.js';
import { saveRow } from '../../../src/model/changes/save-row.js';
import { undo } from '../../../src/model/changes/undo.js';
import { lending } from '../../../src/model/circulation/lending.js';
import { loanList } from '../../../src/model/circulation/loan-list.js';
import { LOANS } from '../../../src/model/circulation/loans.js';
import { returningScanned } from '../../../src/model/circulation/settling.js';
import { declareField } from '../../../src/model/tables/table.js';
import { bulkDelete } from '../../../src/model/upkeep/bulk-edit.js';
import { choirFile } from '../../support/catalogs/choir.js';
import { CATALOG, catalogFile, openLibrary } from '../../support/library.js';
import { run } from '../../support/program.js';
import { everyStore } from '../../support/stores.js';

async function atTheDesk(target) {
  const library = await openLibrary(target);
  const { store, table, one } = library;
  return {
    ...library,
    lend: (barcode, copies?) => save(store, () => lending(store, { barcode, borrower: 'Ann', copies })),
    takeBack: (barcode) => save(store, () => returningScanned(store, barcode)),
    deleting: async (text) => bulkDelete(await table(), [await one(text)]),
    rename: (from, name) => save(store, async () => changeField(store, await table(), from, { name })),
    undo: (id?) => undo(store, 'ann', id),
    lent: async () => (await loanList(store)).map(({ title }) => title),
  };
}

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  test('a plan that another writer overtakes runs again, and so do the rules', async () => {
    const ann = await atTheDesk(await targetFor());
    const bob = await atTheDesk(ann.path);
    const overtaken = (plan, meanwhile) => {
      let runs = 0;
      return save(ann.store, async () => {
        const changeSet = await plan();
        if (runs++ === 0) await meanwhile();
        return changeSet;
      });
    };
    await expect(
      overtaken(
        () => ann.deleting('swan'),
        () => bob.lend('006'),
      ),
    ).rejects.toThrow('is on loan');
    await expect(
      overtaken(
        () => lending(ann.store, { barcode: '005', borrower: 'Ann' }),
        () => bob.remove('sea'),
      ),
    ).rejects.toThrow('No record has the barcode');
    await overtaken(
      () => lending(ann.store, { barcode: '001', borrower: 'Ann' }),
      () => bob.lend('002'),
    );
    expect((await loanList(ann.store)).map(({ id, barcode }) => `${id} ${barcode}`)).toEqual([
      '1 006',
      '2 002',
      '3 001',
    ]);
  });

  test('an objection that was overruled does not cover a later one', async () => {
    const { store, lend, deleting, lent } = await atTheDesk(await targetFor(choirFile()));
    await lend('010');
    const changeSet = await deleting('stabat');
    const { objections } = await review(store, changeSet);
    await lend('010', 30);
    await expect(save(store, () => changeSet, { overruled: objections })).rejects.toThrow('31 of 40');
    await save(store, () => changeSet, { overruled: (await review(store, changeSet)).objections });
    expect(await lent()).toEqual([]);
  });

  test('an undo reopens a loan only for the record that was lent', async () => {
    const desk = await atTheDesk(await targetFor());
    await desk.lend('001');
    const { id } = await desk.takeBack('001');
    await desk.modify('magnificat', { barcode: '50' });
    await desk.modify('suites', { barcode: '001' });
    await expect(desk.undo(id)).rejects.toThrow('because change 3 ');
    await desk.undo(4);
    await desk.undo(3);
    await desk.remove('magnificat');
    await expect(desk.undo(id)).rejects.toThrow('because change 7 ');
    await desk.undo(7);
    await desk.undo(id);
    expect(await desk.lent()).toEqual(['Magnificat']);
  });

  test('an undo neither takes away a lent record, nor the field that loans need, nor gives a loan to another work', async () => {
    const desk = await atTheDesk(await targetFor());
    await desk.rename('barcode', 'code');
    const renamed = await desk.rename('code', 'barcode');
    const before = await desk.one('swan');
    const relabelled = await desk.edit('modify', [
      { before, after: { ...before, barcode: '60' } },
      { after: { composer: 'Arne', title: 'Comus', barcode: '006' } },
    ]);
    await desk.lend('006');
    await expect(desk.undo(renamed.id)).rejects.toThrow('Loans need the field barcode');
    await expect(desk.undo(relabelled.id)).rejects.toThrow('cannot be undone: "Comus" (Arne) is on loan');
    expect(await desk.lent()).toEqual(['Comus']);
  });

  test('a loan that is written as a plain row needs its record and a free copy', async () => {
    const { store, lend } = await atTheDesk(await targetFor());
    await lend('001');
    const addLoan = (barcode, copies = '1') =>
      saveRow(store, { table: LOANS, values: { id: '9', barcode, copies, borrower: 'Sam' } });
    await expect(addLoan('777')).rejects.toThrow('No record has the barcode "777"');
    await expect(addLoan('001')).rejects.toThrow('more copies out than it has');
    await expect(addLoan('002', '2')).rejects.toThrow('more copies out than it has');
  });

  test('an undo that would do nothing is refused, and not recorded', async () => {
    const { store, undo: undoChange, history } = await atTheDesk(await targetFor());
    const members = { name: 'members', fields: [declareField('name')] };
    await save(store, () => startTable(store, members));
    await saveRow(store, { table: members, values: { name: 'Ann' } });
    await expect(undoChange(1)).rejects.toThrow('because change 2 ');
    expect(await history()).toHaveLength(2);
    await undoChange();
    await undoChange();
    await save(store, () => startTable(store, members));
    await expect(undoChange(4)).rejects.toThrow('because change 5 ');
    expect(await history()).toHaveLength(5);
  });
});

test('check lists, by its line, a loan whose record is gone', async () => {
  const { path, lend, takeBack } = await atTheDesk(catalogFile());
  await lend('005');
  await takeBack('005');
  await lend('006');
  writeFileSync(path, CATALOG.replace('|005', '|55').replace('|006', '|66'));
  // Without this file, the edit cannot be followed.
  rmSync(`${path}.d/last-seen.json`);
  expect(run(path, ['check'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(
      /^library\.txt\.d\/loans\.txt, line 3: loan 2, to Ann, has no record: none has the barcode "006"\. [^\n]*\n$/,
    ),
  });
});
