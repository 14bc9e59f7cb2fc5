import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test as testOnFile } from 'vitest';
import { removeField, startTable } from '../../../src/model/changes/field-edits.js';
import { ruleFaults } from '../../../src/model/changes/rules.js';
import { loanList } from '../../../src/model/circulation/loan-list.js';
import { markingParts, missingIn, tally } from '../../../src/model/stocktake/findings.js';
import { Stock } from '../../../src/model/stocktake/stocktake.js';
import { allRows } from '../../../src/model/store/store.js';
import { declareField } from '../../../src/model/tables/table.js';
import { bulkDelete } from '../../../src/model/upkeep/bulk-edit.js';
import { openSets, setsFile } from '../../support/catalogs/sets.js';
import { run } from '../../support/program.js';
import { everyStore } from '../../support/stores.js';

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  const open = async () => openSets(await targetFor(setsFile()));

  test('copies go by number, each in, out or missing', async () => {
    const { lend, lose, parts, takeBack, store } = await open();
    await lend('0200/02');
    await lose('200/5');
    expect(await parts('200')).toEqual(['1 in', '2 out Ida', '3 in', '4 in', '5 missing']);
    expect(await loanList(store, { to: 'IDA' })).toMatchObject([{ barcode: '200/2', title: 'Gloria' }]);
    await expect(lend('200/2', 'Bo')).rejects.toThrow('already out: to Ida');
    await expect(lend('200/5')).rejects.toThrow('is missing');
    await expect(lend('200/6')).rejects.toThrow('numbered from 1 to 5');
    await expect(takeBack('200/1')).rejects.toThrow('not on loan');
    await takeBack('200/2');
    expect(await takeBack('200/5')).toMatch(/^Found copy 5/);
    expect(await allRows(store.select({ table: 'parts' }))).toEqual([]);
  });

  test('loans by count share the copies with those by number, and leave out the missing', async () => {
    const { lend, lose, parts } = await open();
    await lend('200/1');
    await lose('200/2');
    await expect(lend('200', 'Bo', { copies: 4 })).rejects.toThrow(/3 copies in.*Missing: 2/);
    await lend('200', 'Bo', { copies: 3 });
    expect(await parts('200')).toEqual(['1 out Ida', '2 missing', '3 out Bo', '4 out Bo', '5 out Bo']);
    await expect(lend('200/3')).rejects.toThrow('already out');
  });

  test('named parts keep their order, may hold a slash, and together are one copy', async () => {
    const { name, lend, parts, takeBack, takeOff } = await open();
    await name('300', 'Oboe 2', 'Flûte 2/Piccolo', 'Horn');
    await expect(name('300', 'oboe2')).rejects.toThrow('two parts');
    await lend('300/flute 2/piccolo');
    await lend('300/#3', 'Bo');
    expect(await parts('300')).toEqual(['Oboe 2 in', 'Flûte 2/Piccolo out Ida', 'Horn out Bo']);
    await expect(lend('300', 'Cy')).rejects.toThrow('0 copies in');
    await expect(takeOff('300/Horn')).rejects.toThrow('out to Bo');
    await takeBack('300', { from: 'Bo' });
    await takeOff('300/Horn');
    expect(await parts('300')).toHaveLength(2);
  });

  test('a barcode that really holds a slash comes first', async () => {
    const { lend } = await open();
    expect(await lend('300/1')).toMatch(/^Lent "Suite"/);
    await expect(lend('300/1/1')).rejects.toThrow('Copy 1 of "Suite" (Holst, Gustav) is already out');
  });

  test('a group gets its own numbers first, and never the number of another member who could have it', async () => {
    const { enrol, handOut, lend, parts } = await open();
    for (const [name, number] of [
      ['Al', ''],
      ['Bo', '1'],
      ['Cy', '4'],
      ['Di', ''],
    ])
      await enrol(name, { number });
    await enrol('Ed', { group: 'Band; choir', number: '3' });
    await enrol('Flo', { group: 'Band' });
    await lend('200/4', 'Di');
    expect(await handOut('200')).toMatch(/^Handed out 4 copies.*1 did not get their own number$/);
    expect(await parts('200')).toEqual(['1 out Bo', '2 out Al', '3 out Ed', '4 out Di', '5 out Cy']);
    await expect(handOut('200')).rejects.toThrow('already has a part');
  });

  test('with too few parts nothing is handed out, unless that is asked for', async () => {
    const { enrol, handOut, parts } = await open();
    await enrol('Al');
    await enrol('Bo');
    await expect(handOut('100')).rejects.toThrow(/none for 1 other: Bo.*--force/);
    await expect(handOut('100', { group: 'Band' })).rejects.toThrow('The groups are: Choir');
    expect(await handOut('100', { mayFallShort: true })).toContain('1 went without');
    expect(await parts('100')).toEqual(['1 out Al']);
  });

  test('a set is collected from everyone but some, as one change', async () => {
    const { lend, collect, parts, undo } = await open();
    for (const copy of '1234') await lend(`200/${copy}`, `Singer ${copy}`);
    await lend('200', 'Guest');
    await expect(collect('200', '2, 9')).rejects.toThrow('no part "9"');
    await expect(collect('200', '5')).rejects.toThrow('nothing was collected');
    expect(await collect('200', '2-3')).toMatch(/^Collected 3 .*2 still out: 2, 3$/);
    expect(await parts('200')).toEqual(['1 in', '2 out Singer 2', '3 out Singer 3', '4 in', '5 in']);
    await undo();
    expect((await parts('200')).filter((part) => part.includes('out'))).toHaveLength(5);
  });

  test('parts follow a new barcode, hold on to their copies and fields, and go with their item', async () => {
    const { lend, lose, modify, parts, store, table, saved, one, undo } = await open();
    await lend('200/4');
    await lose('200/5');
    await modify('gloria', { barcode: '201', copies: '4' });
    expect(await parts('201')).toEqual(['1 in', '2 in', '3 in', '4 out Ida']);
    await expect(modify('gloria', { copies: '3' })).rejects.toThrow('"201/4"');
    await lose('201/4');
    await expect(saved(async () => removeField(store, await table(), 'copies'))).rejects.toThrow(
      'need the field copies',
    );
    await expect(modify('gloria', { barcode: '' })).rejects.toThrow('has parts');
    await saved(async () => bulkDelete(await table(), [await one('gloria')]));
    expect(await allRows(store.select({ table: 'parts' }))).toEqual([]);
    await undo();
    expect(await parts('201')).toContain('4 missing');
  });

  test('an undo cannot lend a part twice', async () => {
    const { lend, takeBack, undo } = await open();
    await lend('200/1');
    await takeBack('200/1');
    await lend('200/1', 'Bo');
    await expect(undo(2)).rejects.toThrow('change 3');
  });

  test("a stocktake counts a set's parts once one is scanned, and never deletes the set for one", async () => {
    const { lend, lose, store, saved, parts } = await open();
    await lend('200/2');
    await lose('200/3');
    const findings = await (await Stock.of(store, 'gloria')).findings(['0200/1', '200/3', '200/9']);
    expect(findings.map(({ status, barcode }) => `${barcode} ${status}`)).toEqual([
      '200/4 missing',
      '200/5 missing',
      '200/9 unknown',
      '200/2 on loan',
      '200/1 found',
      '200/3 found',
    ]);
    expect(missingIn(findings)).toEqual([]);
    await saved(() => markingParts(store, findings));
    expect(await parts('200')).toEqual(['1 in', '2 out Ida', '3 in', '4 missing', '5 missing']);
  });

  test('copies that are out by count are not reported as missing', async () => {
    const { lend, store } = await open();
    await lend('200', 'Ida', { copies: 2 });
    const stock = await Stock.of(store, 'gloria');
    expect(tally(await stock.findings(['200/1', '200/2', '200/3']))).toBe('0 missing, 2 on loan, 3 found');
    expect(tally(await stock.findings(['200/1', '200/2']))).toBe('0 missing, 3 maybe found, 2 found');
  });

  test("a library's own tables called parts and borrowers keep their meaning", async () => {
    const { saved, store, enrol, handOut, parts } = await open();
    for (const name of ['parts', 'borrowers'])
      await saved(() => startTable(store, { name, fields: [declareField('thing', { key: true })] }));
    await enrol('Al');
    await handOut('200');
    expect((await parts('200'))[0]).toBe('1 out Al');
    expect(store.tables.map(({ name }) => name).sort()).toEqual([
      'borrowers',
      'library_borrowers',
      'library_parts',
      'loans',
      'parts',
      'records',
    ]);
    expect(await allRows(store.select({ table: 'parts' }))).toEqual([]);
  });
});

testOnFile('check lists the parts that another program has cut loose, and they can be mended', async () => {
  const { lend, lose, store, path, findAgain } = await openSets(setsFile());
  await lend('200/1');
  await lose('100/1');
  const rewrite = (file, from, to) => writeFileSync(file, readFileSync(file, 'utf8').replaceAll(from, to));
  rewrite(`${path}.d/parts.txt`, '100|', '109|');
  rewrite(`${path}.d/loans.txt`, /\|$/gm, '|2020-01-01');
  await store.catchUp();
  expect((await ruleFaults(store)).map(({ problem }) => problem)).toEqual([
    expect.stringContaining('"109/1" has no record'),
    expect.stringContaining('"200/1" names loan 1'),
  ]);
  await findAgain('200/1');
  expect(await ruleFaults(store)).toHaveLength(1);
});

testOnFile('parts whose record another program has deleted can still be returned', async () => {
  const { lend, takeBack, collect, store, path } = await openSets(setsFile());
  for (const number of [1, 2, 3]) await lend(`200/${number}`, `Singer ${number}`);
  writeFileSync(path, readFileSync(path, 'utf8').replace(/^.*\|200\|.*\n/m, ''));
  await store.catchUp();
  expect(await takeBack('200/2')).toContain('from Singer 2');
  await collect('200');
  expect(await ruleFaults(store)).toEqual([]);
});

testOnFile('a stocktake tells of a missing part that has turned up', async () => {
  const { lose, store } = await openSets(setsFile());
  await lose('200/2');
  const findings = await (await Stock.of(store, 'gloria')).findings(['200/1', '200/2']);
  expect(tally(findings)).toBe('3 missing, 2 found (1 of them had been missing)');
});

testOnFile('check finds works on one item that disagree about its copies', () => {
  const path = setsFile('*Grieg\nConcerto||2|A|1|\n*Holst\nPlanets|||A|1|\n*Rutter\nGloria||3|A|1|\n');
  expect(run(path, ['check']).stdout).toMatch(/^[^\n]*line 6: copies is 3, but 2 for another work on the item 1\n$/);
});
