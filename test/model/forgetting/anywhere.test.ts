import { appendFileSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { draftFolder } from '../../../src/io/file/file-drafts.js';
import { startTable } from '../../../src/model/changes/field-edits.js';
import { save } from '../../../src/model/changes/save.js';
import { undo } from '../../../src/model/changes/undo.js';
import { LOANS } from '../../../src/model/circulation/loans.js';
import { eraserOf } from '../../../src/model/forgetting/eraser.js';
import { forget } from '../../../src/model/forgetting/forget.js';
import { KnownNames } from '../../../src/model/forgetting/known-names.js';
import { readLedger } from '../../../src/model/forgetting/ledger.js';
import { personTarget } from '../../../src/model/forgetting/person.js';
import { pausedStocktakes, pausing } from '../../../src/model/stocktake/paused.js';
import { declareField } from '../../../src/model/tables/table.js';
import { catalogFile, openLibrary, textOf } from '../../support/library.js';
import { everyStore } from '../../support/stores.js';
import { deskOf, everythingKept } from './desk.js';

const ANNA = { email: 'aq@example.org', barcode: 'CARD77' };
const HERS = /quix|aq@|card77/;
const WITH_NOTES = { name: 'loans', fields: [...LOANS.fields, declareField('note')] };

/** Returned loans with the names as they are given, which the desk would respell. */
const addLoans = (desk, ...loans) =>
  desk.edit(
    'loans',
    'add',
    loans.map((loan, index) => ({ after: { id: `${index + 1}`, barcode: '001', returned: '2020-01-01', ...loan } })),
  );

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  const open = async () => {
    const { store, path } = await openLibrary(await targetFor());
    const desk = deskOf(store);
    await save(store, () => startTable(store, WITH_NOTES));
    const column = async (field) => (await desk.loans()).map((loan) => loan[field]);
    return { store, path, desk, column, kept: () => everythingKept(path) };
  };

  test('a person goes in both name orders, whichever is listed or typed', async () => {
    for (const listed of ['van Quix, Anna', 'Anna van Quix', undefined])
      for (const name of ['van Quix, Anna', 'anna van quix']) {
        const { store, desk, column, kept } = await open();
        await addLoans(desk, { borrower: 'Anna van Quix' }, { borrower: 'van Quix, Anna' }, { borrower: 'Anna' });
        await desk.borrowAndReturn('002', 'Anna van Quix');
        if (listed) await desk.list(listed);
        await forget(store, { name });
        expect(await column('borrower')).toEqual(['(forgotten)', '(forgotten)', 'Anna', '(forgotten)']);
        expect(await kept()).not.toMatch(HERS);
      }
  });

  test('a listed borrower whose name has the same words stays', async () => {
    const { store, desk, column } = await open();
    await addLoans(desk, { borrower: 'Thomas, James' }, { borrower: 'James, Thomas', note: 'for James, Thomas' });
    for (const name of ['Thomas, James', 'James, Thomas']) await desk.list(name);
    await forget(store, { name: 'Thomas, James' });
    expect(await desk.names()).toEqual(['James, Thomas']);
    expect(await column('borrower')).toEqual(['(forgotten)', 'James, Thomas']);
    expect(await column('note')).toEqual(['', 'for James, Thomas']);
  });

  test("the name, e-mail and card go from anyone's notes, and an edit of a note can still be undone", async () => {
    const { store, desk, column, kept } = await open();
    await desk.list('Quix, Anna', ANNA);
    await addLoans(
      desk,
      { borrower: 'Quix, Anna', note: 'Wrote to aq@example.org' },
      { borrower: 'Bob', note: 'Anna Quix has it' },
    );
    const before = (await desk.loans())[1];
    const edit = await desk.edit('loans', 'modify', [{ before, after: { ...before, note: 'card77, not Anna Lee' } }]);
    expect((await forget(store, { name: 'Anna Quix' })).entry.summary).toBe('Forgot a borrower, who had 1 loan');
    expect(await column('note')).toEqual(['Wrote to (forgotten)', '(forgotten), not Anna Lee']);
    expect(await kept()).not.toMatch(HERS);
    await undo(store, 'ann', edit.id);
    expect((await desk.loans())[1]).toMatchObject({ borrower: 'Bob', note: '(forgotten) has it' });
  });

  test('a date takes the names from the notes of the old loans only', async () => {
    const { store, desk, column } = await open();
    await desk.list('Quix, Anna', ANNA);
    const loan = { borrower: 'Quix, Anna', note: 'Anna Quix, aq@example.org' };
    await addLoans(desk, loan, { ...loan, returned: '2022-01-01' });
    await forget(store, { before: '2021-01-01' });
    expect(await column('note')).toEqual(['(forgotten), (forgotten)', loan.note]);
  });

  test("a scanned card leaves a paused stocktake, and drafts go unless they are the catalog's or someone else's", async () => {
    const { store, path, desk, kept } = await open();
    await desk.list('Quix, Anna', ANNA);
    await save(store, () => pausing(store, 'A', ['001', 'CARD77', 'Anna Quix']));
    const folder = path.startsWith('mysql') ? draftFolder(undefined, path).path : `${path}.d`;
    mkdirSync(folder, { recursive: true });
    const drafts = [
      ['#form', { to: 'Bob' }],
      ['records', { title: 'For Anna Qui' }],
      ['#form', { to: 'Anna Qui' }],
      ['#form', { note: 'Ask\nAnna Quix' }],
      ['loans', { borrower: 'Bob', note: 'for Anna Quix' }],
      ['borrowers', { name: '', email: ANNA.email }],
      ['stocktake', { shelves: 'A', '#scans': '002\nCARD77' }],
    ];
    for (const [index, [table, values]] of drafts.entries()) {
      const draft = { version: 1, time: '2026-01-01T00:00:00Z', pid: 2 ** 30, table, values };
      writeFileSync(join(folder, `draft-${index}.json`), JSON.stringify(draft));
    }
    expect((await forget(store, { name: 'CARD77' })).message).toContain('a paused stocktake');
    expect(readdirSync(folder).filter((name) => name.startsWith('draft'))).toEqual(['draft-0.json', 'draft-1.json']);
    expect([...(await pausedStocktakes(store))]).toEqual([['A', ['001']]]);
    expect(await kept()).not.toMatch(HERS);
  });

  const eachRow = (change) => (text) => text.replace(/^[^*\n].*$/gm, (line) => change(line.split('|')));
  const GARBLINGS = {
    semicolons: eachRow((cells) => cells.join(';')),
    tabs: eachRow((cells) => cells.join('\t')),
    spaces: eachRow((cells) => cells.join(' ')),
    'quoted CSV': eachRow((cells) => cells.map((cell) => `"${cell}"`).join()),
    'a further column': eachRow((cells) => ['1', ...cells].join('|')),
    'a lost column': eachRow((cells) => cells.slice(1).join('|')),
    'turned columns': eachRow((cells) => [cells[1], cells[2], cells[0], ...cells.slice(3)].join('|')),
    'a cut-off line': (text) => text.replace(/Quix, Zo.*/s, 'Qui'),
    'another encoding': (text) => Buffer.from(text).toString('latin1'),
    'a pasted line': (text) => `${text}9,001,Zoë Quix,,,\n`,
  };
  for (const [name, garble] of Object.entries(GARBLINGS))
    test(`an undone edit that left ${name} keeps nothing of the person`, async () => {
      const file = catalogFile();
      const source = await openLibrary(file);
      const desk = deskOf(source.store);
      await desk.list('Zoë Vroom', { group: 'Altos', email: 'zv@example.org', barcode: 'CARD88' });
      await desk.list('Quix, Zoë', { group: 'Altos', ...ANNA });
      for (const borrower of await desk.names()) await desk.borrowAndReturn('001', borrower);
      for (const table of ['loans', 'borrowers']) {
        const path = `${file}.d/${table}.txt`;
        writeFileSync(path, garble(textOf(path)));
        await source.store.catchUp();
        await undo(source.store, 'ann', (await desk.entries()).at(-1).id);
      }
      const { store, path } = await openLibrary(await targetFor(file));
      const others = async () => JSON.stringify(await deskOf(store).entries()).match(/vroom|zv@/gi);
      const before = await others();
      await forget(store, { name: 'Zoë Quix' });
      expect(await everythingKept(path)).not.toMatch(/\bqui|aq@|card77/);
      expect(await others()).toEqual(before);
      expect(await deskOf(store).names()).toEqual(['Zoë Vroom']);
      expect((await store.whole()).flaws ?? []).toEqual([]);
    });
});

test('a name that another program wrote over a second borrower goes, and that borrower stays', async () => {
  const { store, path } = await openLibrary();
  const desk = deskOf(store);
  await desk.list('Quix', ANNA);
  await desk.list('Vroom', { email: 'v@example.org' });
  const file = `${path}.d/borrowers.txt`;
  writeFileSync(file, textOf(file).replace('Vroom', 'Quix'));
  await store.catchUp();
  await undo(store, 'ann', 3);
  await forget(store, { name: 'Quix' });
  expect(await everythingKept(path)).not.toMatch(HERS);
  expect(await desk.borrower('Vroom')).toMatchObject({ email: 'v@example.org' });
});

test('a damaged line that ends inside the name goes, and a copy in UTF-16 is reported', async () => {
  const { store, path } = await openLibrary();
  await deskOf(store).list('Anna Quixley');
  appendFileSync(`${path}.d/history.jsonl`, '{"table":"loans","after":{"borrower":"Anna Quix\n');
  writeFileSync(`${path}.d/loans.csv`, '1;Quixley, Anna;', 'utf16le');
  expect((await forget(store, { name: 'Anna Quixley' })).warnings).toEqual([expect.stringContaining('loans.csv')]);
  expect(await everythingKept(path)).not.toMatch(HERS);
});

test('hidden values stay as they are', async () => {
  const { store } = await openLibrary();
  await deskOf(store).borrowAndReturn('001', 'Quix');
  const ledger = await readLedger(store, []);
  const eraser = eraserOf(personTarget(ledger, 'Quix').scope, new KnownNames(ledger.versions));
  expect(eraser.row('loans', { borrower: 'Quix', _part: 'Quix' })).toEqual({ borrower: '(forgotten)', _part: 'Quix' });
});
