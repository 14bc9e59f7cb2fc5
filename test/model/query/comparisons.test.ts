import { describe, expect, test as plainTest } from 'vitest';
import { parseQuery } from '../../../src/model/query/parse.js';
import { didYouMean } from '../../../src/model/store/did-you-mean.js';
import { relativeDate } from '../../../src/model/text/dates.js';
import { catalogFile, openLibrary } from '../../support/library.js';
import { everyStore } from '../../support/stores.js';

const SCHEMA = `version = 1
[tables.records]
fields = [{ name = "title" }, { name = "year" }, { name = "copies", type = "int" }, { name = "lastsung", label = "Last sung", type = "date" }]`;
const CATALOG = `*A\na|1949|9|2004-12-20\nb|1950|10|2004-12-21\nc|1951|11|${relativeDate('1 year ago')}\nd|unknown||${relativeDate('today')}\ne\n`;

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  test("a comparison goes by the field's order, and leaves out empty values", async () => {
    const library = await openLibrary(await targetFor(catalogFile(CATALOG, SCHEMA)));
    const searches = {
      'year<1950': 'a',
      'year<=1950': 'ab',
      'year > 1950': 'c',
      'year>=1950 copies<11': 'b',
      'copies>9': 'bc',
      '-copies>9': 'ade',
      'lastsung<2004-12-21': 'a',
      'lastsung>2004': 'cd',
      '"Last sung"<="21 December 2004"': 'ab',
      'lastsung<"2 years ago"': 'ab',
      'lastsung>=13 months ago': 'cd',
      'lastsung<today': 'abc',
      'lastsung:"3 weeks ago"..today': 'd',
    };
    for (const [text, titles] of Object.entries(searches))
      expect((await library.find(text)).map(({ title }) => title).join(''), text).toBe(titles);
  });
});

plainTest.each([
  'lastsung:2025..-12-21',
  'lastsung>2024-13-45',
  'year:1950..abc',
  'year:1950..1959..1970',
  'title:a..-',
  'copies<many',
])('%s is refused, and while it is typed finds nothing', async (text) => {
  const library = await openLibrary(catalogFile(CATALOG, SCHEMA));
  const table = await library.table();
  await expect(parseQuery(text, table)).rejects.toThrow('does not suit the field');
  expect(await library.store.select({ query: await parseQuery(text, table, { forgiving: true }) }).count()).toBe(0);
});

plainTest('a suggestion mends the field, and never makes a range of a date', async () => {
  const library = await openLibrary(catalogFile(CATALOG, SCHEMA));
  const suggest = async (text) => didYouMean(library.store, await library.table(), text);
  expect([await suggest('yaer<1950'), await suggest('lastsung:1990-12-21')]).toEqual(['year<1950', undefined]);
});

plainTest.each([
  ['1 month ago', '2024-02-29'],
  ['a year ago', '2023-03-31'],
  ['2 weeks ago', '2024-03-17'],
  ['in 1 day', '2024-04-01'],
  ['2 years', undefined],
])('on 31 March 2024, %s is %s', (text, date) => expect(relativeDate(text, new Date(2024, 2, 31))).toBe(date));
