import { describe, expect } from 'vitest';
import { today } from '../../../src/model/circulation/loans.js';
import { allRows } from '../../../src/model/store/store.js';
import { catalogFile } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';
import { everyStore } from '../../support/stores.js';

const SCHEMA = `version = 2
[tables.records]
fields = [
  { name = "title" },
  { name = "season" },
  { name = "accompaniment" },
  { name = "copies", type = "int" },
  { name = "grade" },
  { name = "sung", type = "date" },
]
`;
const WORKS = `*Bach, Carl Philipp Emanuel
Magnificat|Advent|organ|40|5|
*Bach, Johann Sebastian
March in D|||3|3|
Motet|Advent|unacc.|30||2001-01-01
*Byrd, William
March No. 3|||3|1|
Rorate|Advent|a cappella|29||
Vigilate|Advent|unaccompanied|31||${today()}
*Vaughan Williams, Ralph
O taste|Advent|A cappella|100||
`;

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  const found = async ({ session }) =>
    (await allRows(session.state.screens.at(-1).list.selection)).map(({ title }) => title).sort();

  test('searches are asked in plain words', async () => {
    const screen = await openScreen(await targetFor(catalogFile(WORKS, SCHEMA)));
    const unaccompanied = ['Motet', 'O taste', 'Rorate', 'Vigilate'];
    await screen.press('/');
    for (const [words, titles] of Object.entries({
      unaccompanied,
      'unacc.': unaccompanied,
      'a cappella': unaccompanied,
      'grade 3 march': ['March in D'],
      'js bach': ['March in D', 'Motet'],
      'cpe bach': ['Magnificat'],
      rvw: ['O taste'],
    })) {
      await screen.press(`<^U>${words}`);
      expect(await found(screen), words).toEqual(titles);
    }
    expect(await screen.press('<^U>status:bogus')).toContain('in, partly out, out, overdue');
  });

  test('Search by fields needs no syntax', async () => {
    const screen = await openScreen(await targetFor(catalogFile(WORKS, SCHEMA)));
    await screen.press(
      '<^G><Tab><Tab>Advent<Tab>unaccompanied<Tab>at least 30 copies<Tab><Tab>not sung for three years<^S>',
    );
    expect(await found(screen)).toEqual(['Motet', 'O taste']);
  });
});
