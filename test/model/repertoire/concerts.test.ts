import { writeFileSync } from 'node:fs';
import { describe, expect, test as testOnFile } from 'vitest';
import { libraryOn } from '../../../src/api/library.js';
import { startTable } from '../../../src/model/changes/field-edits.js';
import { ruleFaults } from '../../../src/model/changes/rules.js';
import { merging } from '../../../src/model/composers/name-edits.js';
import { programmeListing, pullListing } from '../../../src/model/print/concerts.js';
import {
  concertList,
  describeRunningTime,
  describeWant,
  handingOutProgramme,
  itemsOf,
  programmeOf,
} from '../../../src/model/repertoire/programme.js';
import { performanceReport, unmatchedWorks } from '../../../src/model/repertoire/report.js';
import { entriesWhere } from '../../../src/model/repertoire/tables.js';
import { allRows } from '../../../src/model/store/store.js';
import { declareField } from '../../../src/model/tables/table.js';
import { mergingPair } from '../../../src/model/upkeep/duplicates.js';
import { openConcerts, WORKS, worksFile } from '../../support/catalogs/concerts.js';
import { everyStore } from '../../support/stores.js';

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  const open = async () => openConcerts(await targetFor(worksFile()));

  test('a programme is ordered, interrupted and totalled', async () => {
    const { plan, change, shown, store, one, concert } = await open();
    await plan('24 December 2020', 'finlandia', 'barcode=21');
    const carol = await one('rutter');
    await change(1, (edits) => edits.appending([carol]));
    await change('2020-12-24', (edits) => edits.moving(3, 1));
    await change(1, (edits) => edits.addingInterval('15', 2));
    await change(1, (edits) => edits.removing(1));
    expect(await shown(1)).toEqual([
      '1 Sibelius, Jean Finlandia 8:00',
      '2 Interval 15:00',
      '3 Mozart, Wolfgang Amadeus Symphony No. 41, K. 551 33:00',
    ]);
    expect(await concertList(store)).toMatchObject([{ row: { works: '2', duration: '56:00' } }]);
    await change(1, (edits) => edits.timing(3, '10'));
    expect(describeRunningTime(await programmeOf(store, await concert(1)))).toBe(
      'Running time: 33:00, with 15:00 of interval',
    );
    await expect(change(1, (edits) => edits.moving(1, 4))).rejects.toThrow('no position 4');
  });

  test('a date names its concert only if it has one', async () => {
    const { plan, concert } = await open();
    await plan('2020-01-01');
    await plan('2020-01-01');
    await expect(concert('1 Jan 2020')).rejects.toThrow('has 2 concerts');
    await expect(concert('2020-01-02')).rejects.toThrow('no concert on 2020-01-02');
    await expect(plan('2020-02-30')).rejects.toThrow('no such day');
  });

  test('copies share their performances, arrangements and keys do not, and the future does not count', async () => {
    const { plan, derived } = await open();
    await plan('2019-05-01', 'barcode=20', 'barcode=10', 'title="Nocturne in C# minor"');
    await plan('2021-05-01', 'barcode=21', 'barcode=21');
    await plan('2999-01-01', 'barcode=20', 'finlandia');
    expect(await derived('')).toEqual([
      'Nocturne in C minor 0',
      'Nocturne in C# minor 2019-05-01 1',
      '10 2019-05-01 1',
      '11 0',
      '20 2021-05-01 2',
      '21 2021-05-01 2',
      '30 0',
    ]);
  });

  test('never is before every date, in a search and in an order', async () => {
    const { plan, derived } = await open();
    await plan('2019-05-01', 'barcode=10');
    await plan('today', 'finlandia');
    const barcodes = async (text, sort?) =>
      (await derived(`-barcode="" -mozart ${text}`, sort)).map((row) => row.slice(0, 2)).join();
    expect(await barcodes('performed<"2 years ago"')).toBe('10,11');
    expect(await barcodes('performed>2000')).toBe('10,30');
    expect(await barcodes('performed=""')).toBe('11');
    expect(await barcodes('performances=0')).toBe('11');
    expect(await barcodes('performances>=1')).toBe('10,30');
    expect(await barcodes('', 'performed')).toBe('11,10,30');
    expect(await barcodes('', '-performed')).toBe('30,10,11');
  });

  test('a programme follows a new title, a merged composer, and its own copy to another shelf', async () => {
    const { plan, modify, saved, store, shown, undo, concert } = await open();
    await plan('2020-01-01', 'finlandia', 'barcode=21');
    await modify('finlandia', { title: 'Finlandia, Op. 26' });
    await saved(() => merging(store, 'Sibelius, Jean', 'Sibelius, Johan', true));
    await modify('barcode=21', { barcode: '22', location: 'A 10' });
    await modify('barcode=20', { title: 'Jupiter' });
    expect(await shown(1)).toEqual([
      '1 Sibelius, Johan Finlandia, Op. 26 8:00',
      '2 Mozart, Wolfgang Amadeus Symphony No. 41, K. 551 33:00',
    ]);
    const { selection } = await pullListing(store, await concert(1));
    expect((await allRows(selection)).map(({ location }) => location)).toEqual(['A 9', 'A 10']);
    for (let times = 0; times < 4; times++) await undo();
    expect((await shown(1))[0]).toBe('1 Sibelius, Jean Finlandia 8:00');
  });

  test('a programme follows a merge of two records that were spelled apart', async () => {
    const { add, plan, find, saved, table, derived } = await open();
    await add({ composer: 'Sibelius, Jean', title: 'Finlandia op 26' });
    await plan('2020-01-01', 'finlandia 26');
    await saved(async () => mergingPair(await table(), await find('finlandia'), {}));
    expect(await derived('finlandia')).toEqual(['30 2020-01-01 1']);
  });

  test('an entry passes to another copy, and then stays as text with what a report needs', async () => {
    const { plan, remove, store, derived, undo } = await open();
    await plan('2020-01-01', 'barcode=21', 'barcode=10');
    await remove('barcode=21');
    await remove('barcode=20');
    await remove('barcode=10');
    expect(await performanceReport(store, {})).toMatchObject([
      { title: 'Silent Night', arranger: '', duration: '3:00' },
      { composer: 'Mozart, Wolfgang Amadeus', publisher: 'Bärenreiter', duration: '31:00', performances: '1' },
    ]);
    expect([await derived('rutter'), await ruleFaults(store)]).toEqual([['11 0'], []]);
    await undo();
    expect(await unmatchedWorks(store)).toHaveLength(1);
  });

  test('a report covers its period, and no concert that is still to come', async () => {
    const { plan, store } = await open();
    for (const date of ['2019-12-31', '2020-01-01', '2020-12-31', '2999-01-01']) await plan(date, 'finlandia');
    const times = async (period) => (await performanceReport(store, period))[0]?.performances;
    expect([
      await times({}),
      await times({ since: '2020', until: '2020' }),
      await times({ until: '2020-01-01' }),
      await times({ since: '2021', until: '3000' }),
    ]).toEqual(['3', '2', '2', undefined]);
    await expect(times({ since: 'soon' })).rejects.toThrow('"soon"');
  });

  test('entries go with their concert, and none is added without one', async () => {
    const { plan, change, one, store, undo } = await open();
    await plan('2020-01-01');
    const work = await one('finlandia');
    await change(1, (edits) => edits.appending([work]));
    await expect(undo(1)).rejects.toThrow('change 2');
    const sql = await libraryOn(store).connect({ write: true });
    await expect(sql.run("INSERT INTO programmes (concert, position, title) VALUES (7, 1, 'X')")).rejects.toThrow(
      'no concert 7',
    );
    await sql.run('UPDATE concerts SET id = 7');
    expect(await entriesWhere(store, [])).toMatchObject([{ concert: '7' }]);
    await sql.run('DELETE FROM concerts');
    await sql.close();
    expect(await entriesWhere(store, [])).toEqual([]);
  });

  test("a programme's sets are handed out in one change, and it then says so", async () => {
    const { plan, enrol, saved, store, concert, lose } = await open();
    await plan('2999-01-01', 'barcode=10', 'barcode=11', 'finlandia');
    await enrol('Al');
    await enrol('Bo');
    await lose('11/1');
    expect(await saved(async () => handingOutProgramme(store, await concert(1), { group: 'Choir' }))).toMatch(
      /^Handed out 4 copies of 2 sets.*left out "Finlandia", as a set needs/,
    );
    const pieces = await programmeOf(store, await concert(1));
    const items = await itemsOf(store, pieces);
    expect(pieces.map((piece) => describeWant(piece, items))).toEqual(['partly out', 'out, missing 1', '']);
  });

  test("a library's own table of concerts keeps its name", async () => {
    const { saved, store, plan, derived } = await open();
    await saved(() => startTable(store, { name: 'concerts', fields: [declareField('date', { key: true })] }));
    await plan('2020-01-01', 'finlandia');
    expect([await derived('finlandia'), await allRows(store.select({ table: 'concerts' }))]).toEqual([
      ['30 2020-01-01 1'],
      [],
    ]);
  });
});

testOnFile('check lists an entry whose record another program has deleted', async () => {
  const { plan, path, store } = await openConcerts(worksFile());
  await plan('2020-01-01', 'finlandia');
  writeFileSync(path, WORKS.replace(/Finlandia.*\n/, ''));
  await store.catchUp();
  expect(await ruleFaults(store)).toMatchObject([
    { problem: expect.stringContaining('removed "Finlandia"') },
    { problem: expect.stringContaining('no longer in the catalog') },
  ]);
});

testOnFile('an entry keeps its duration when it passes to a copy that has none', async () => {
  const { plan, shown, remove } = await openConcerts(worksFile(WORKS.replace('33:00', '')));
  await plan('2020-01-01', 'barcode=20');
  await remove('barcode=20');
  expect(await shown(1)).toEqual(['1 Mozart, Wolfgang Amadeus Symphony No. 41, K. 551 31:00']);
});

testOnFile('a printed programme numbers its works, and not the interval', async () => {
  const { plan, change, store, concert } = await openConcerts(worksFile());
  await plan('2020-01-01', 'finlandia', 'rutter');
  await change(1, (edits) => edits.addingInterval('15', 1));
  const { selection } = await programmeListing(store, await concert(1));
  expect((await allRows(selection)).map(({ position }) => position)).toEqual(['1', '', '2']);
});
