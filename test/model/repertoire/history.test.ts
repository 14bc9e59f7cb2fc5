import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test as testAlone } from 'vitest';
import { showing } from '../../../src/model/derived/fields.js';
import { selectMatching } from '../../../src/model/derived/select.js';
import { CONCERT_HISTORY } from '../../../src/model/import/columns/built-in-columns.js';
import { dateReader } from '../../../src/model/import/concerts/dates.js';
import { groupBy } from '../../../src/model/multimap.js';
import { PERFORMANCES, PERFORMED } from '../../../src/model/repertoire/performances.js';
import { concertList } from '../../../src/model/repertoire/programme.js';
import { unmatchedWorks } from '../../../src/model/repertoire/report.js';
import { allConcerts } from '../../../src/model/repertoire/tables.js';
import { allRows } from '../../../src/model/store/store.js';
import { openConcerts, worksFile } from '../../support/catalogs/concerts.js';
import { fileWith, importInto } from '../../support/exchange.js';
import { catalogFile, openLibrary } from '../../support/library.js';
import { SHARED, testWithTrialData } from '../../support/needs.js';
import { everyStore } from '../../support/stores.js';

const HISTORY = `Performed on,Event,Where,Composer,Piece,Arranged by,Conductor
3/4/19,Spring,Hall,Jean Sibelius,FINLANDIA,,X
,,,Mozart,Symphony no 41 KV 551,,X
,,,,Interval,,
,,,Nobody,Encore,,X
24/12/19,Carols,,F. Gruber,Silent night,Rutter,X
24/12/19,Midnight,,Gruber,Silent Night,,X
someday,,,Sibelius,Finlandia,,X
`;

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  test('a history comes in as people keep one, and only once', async () => {
    const { store, derived, modify, add, undo } = await openConcerts(await targetFor(worksFile()));
    const bringIn = () => importInto({ store, table: async () => CONCERT_HISTORY }, fileWith(HISTORY));
    const { warnings } = await bringIn();
    expect(warnings.map(({ row, text }) => `${row} ${text}`)).toEqual([
      '5 "Encore" (Nobody) matches no record, and is kept as text',
      expect.stringMatching(/^8 is left out for its date, "someday"/),
    ]);
    expect((await concertList(store)).map(({ row }) => `${row.date} ${row.title} ${row.works}`)).toEqual([
      '2019-04-03 Spring 3',
      '2019-12-24 Carols 1',
      '2019-12-24 Midnight 1',
    ]);
    expect(await derived('performances>0')).toEqual([
      '10 2019-12-24 1',
      '11 2019-12-24 2',
      '20 2019-04-03 1',
      '21 2019-04-03 1',
      '30 2019-04-03 1',
    ]);
    expect(await unmatchedWorks(store)).toMatchObject([{ title: 'Encore' }]);

    await modify('finlandia', { title: 'Suomi' });
    expect(await bringIn()).toMatchObject({ rows: [], held: 6 });
    await add({ composer: 'Nobody', title: 'Encore' });
    expect(await derived('suomi OR encore')).toEqual(['Encore 2019-04-03 1', '30 2019-04-03 1']);
    for (let times = 0; times < 3; times++) await undo();
    expect(store.tables).toHaveLength(1);
  });
});

testAlone.each([
  [['3/4/2019', '4/25/2019'], '2019-03-04'],
  [['3/4/2019', '25/4/2019'], '2019-04-03'],
  [['43558'], '2019-04-03'],
  [['3.4.19'], '2019-04-03'],
  [['3/4/98', '13/4/98'], '1998-04-03'],
  [['2019-04-03 19:30:00'], '2019-04-03'],
  [['Wednesday, 3 April 2019'], '2019-04-03'],
])('in the column %j the first date is %s', (column, value) => {
  expect(dateReader(column)(column[0])).toEqual({ value });
});

testAlone('dates that could be read either way are refused', () => {
  expect(() => dateReader(['3/4/2019', '5/6/2019'])).toThrow('"3/4/2019"');
});

testWithTrialData()('the performances of a real history agree with a plain count of its file', async () => {
  const read = (name) => readFileSync(join(SHARED, name), 'utf8');
  const { store, table } = await openLibrary(catalogFile(read('nyphil.txt'), read('nyphil.txt.d/schema.toml')));
  await importInto({ store, table: async () => CONCERT_HISTORY }, join(SHARED, 'concerts.csv'));
  // The file ends a composer without forenames with a comma, and the catalog does not.
  const workOf = (composer, title) => `${composer.replace(/,$/, '')}|${title}`;
  const rows = read('concerts.csv')
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.match(/"(?:[^"]|"")*"|[^,]+/g).map((cell) => cell.replace(/^"|"$/g, '').replaceAll('""', '"')));
  const byWork = groupBy(rows, ([, , , composer, title]) => workOf(composer, title));
  const records = await allRows(
    showing(store, await selectMatching(store, await table(), ''), [PERFORMED.field, PERFORMANCES.field]),
  );
  const wrong = records.filter(({ composer, title, performed, performances }) => {
    const dates = (byWork.get(workOf(composer, title)) ?? []).map(([date]) => date).sort();
    return performed !== (dates.at(-1) ?? '') || performances !== String(dates.length);
  });
  expect([(await allConcerts(store)).length, records.length, wrong]).toEqual([4140, 62_763, []]);
});

testAlone('a year or a month stands for its first day, and a title may lack its "No."', async () => {
  const { store } = await openConcerts(worksFile());
  const rows = ['2018', '', 'Dec 2019', '3/2020', '2021-05', 'n.d.', ''].map(
    (date) => `${date},Mozart,Symphony 41 K551`,
  );
  const file = fileWith(['Date,Composer,Title', ...rows].join('\n'));
  const { warnings } = await importInto({ store, table: async () => CONCERT_HISTORY }, file);
  expect((await allConcerts(store)).map(({ date }) => date)).toEqual([
    '2018-01-01',
    '2019-12-01',
    '2020-03-01',
    '2021-05-01',
  ]);
  expect(warnings.map(({ text }) => text).slice(3)).toEqual([
    '"2021-05" names no day, so its performances are dated 2021-05-01',
    expect.stringContaining('for its date, "n.d."'),
    expect.stringContaining('for the date above it, "n.d."'),
  ]);
  expect(await unmatchedWorks(store)).toEqual([]);
});
