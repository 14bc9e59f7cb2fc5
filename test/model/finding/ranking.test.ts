import fc from 'fast-check';
import { describe, expect } from 'vitest';
import { matches } from '../../../src/model/query/match.js';
import { allRows } from '../../../src/model/store/store.js';
import { openLibrary } from '../../support/library.js';
import { everyStore, runsOn } from '../../support/stores.js';
import { bestRows, catalogOf, found } from './catalogs.js';

const WORKS = {
  'Abrin, Tessa': ['Elegy for Morvan', 'Fantasy on Ember Song', 'Ember Song II', 'Sinfonie Nr. 5', 'Six Concertos'],
  'Aldous, Pim': ['Overture|Morvan, Lia', 'Harbour Concerto No. 1'],
  'Massenet, Jules': ['Thaïs'],
  'Morvan, Edo': [
    'Overture',
    'Ember Song',
    'Mass',
    'Quartet No. 5',
    'Symphony No. 1, Op. 5',
    'Symphony No. 5, Op. 40',
    'Chamber Symphony for 5 players',
  ],
};
const named = (rows) => rows.map(({ composer, title }) => `${composer.split(',')[0]}: ${title}`);
const many = (count, lineOf) => Array.from({ length: count }, (_, index) => lineOf(index));

const stores = everyStore();

describe.each(stores)('on %s', (_, test, targetFor) => {
  const open = async (sections) => openLibrary(await targetFor(catalogOf(sections)));

  test('the best match comes first, and ties keep the filing order', async () => {
    const library = await open(WORKS);
    const first = async (text, count) => named(await bestRows(library, text)).slice(0, count);
    expect(await first('morvan overture', 2)).toEqual(['Morvan: Overture', 'Aldous: Overture']);
    expect(await first('overture', 2)).toEqual(['Aldous: Overture', 'Morvan: Overture']);
    expect(await first('ember song', 3)).toEqual([
      'Morvan: Ember Song',
      'Abrin: Ember Song II',
      'Abrin: Fantasy on Ember Song',
    ]);
    expect(await first('morvan symphony 5', 1)).toEqual(['Morvan: Symphony No. 5, Op. 40']);
    expect(await first('morvan 5', 2)).toEqual(['Morvan: Symphony No. 5, Op. 40', 'Morvan: Quartet No. 5']);
    expect(await first('symphony 5', 2)).toEqual(['Morvan: Symphony No. 5, Op. 40', 'Abrin: Sinfonie Nr. 5']);
    expect(await first('concertos', 2)).toEqual(['Abrin: Six Concertos', 'Aldous: Harbour Concerto No. 1']);
    expect(await first('embre song', 1)).toEqual(['Morvan: Ember Song']);
    expect(await first('mass', 2)).toEqual(['Morvan: Mass', 'Massenet: Thaïs']);
    expect(named(await bestRows(library, 'morvan')).slice(-2)).toEqual(['Abrin: Elegy for Morvan', 'Aldous: Overture']);
  });

  test('a composer as typed comes before one who sounds alike', async () => {
    const library = await open({ 'Schuman, William': ['Symphony No. 3'], 'Schumann, Robert': ['Symphony No. 3'] });
    expect(named(await bestRows(library, 'schumann third'))).toEqual([
      'Schumann: Symphony No. 3',
      'Schuman: Symphony No. 3',
    ]);
  });

  test('a sort takes the place of the ranking', async () => {
    const { selection } = await found(await open(WORKS), 'ember songs', { sort: { field: 'title', descending: true } });
    expect((await allRows(selection)).map(({ title }) => title)).toEqual([
      'Fantasy on Ember Song',
      'Ember Song II',
      'Ember Song',
    ]);
  });

  test('the best is found behind thousands of lesser matches, and every row is in one place', async () => {
    const library = await open({
      'Abrin, Tessa': [
        ...many(1700, (index) => `Fantasy ${index} on Ember Song`),
        ...many(300, (index) => `Air ${index}|Ember Song Choir`),
      ],
      'Zeller, Zoe': ['Ember Song'],
    });
    const { selection } = await found(library, 'ember song');
    const rows = await allRows(selection);
    expect([rows[0].title, rows.at(-1).title, await selection.count()]).toEqual(['Ember Song', 'Air 299', 2001]);
    expect(new Set(named(rows)).size).toBe(2001);
    for (const index of [0, 1, 1700, 1701, 2000]) {
      const fresh = (await found(library, 'ember song')).selection;
      expect([await fresh.rows(index, 1), await fresh.indexOf(rows[index])]).toEqual([[rows[index]], index]);
    }
  });
});

for (const [kind, testOn, onServer] of stores.slice(1))
  testOn(
    `a file, with or without its filters, and ${kind} give the same rows, which are those that match`,
    async () => {
      const words = [
        'Symphony',
        'Sinfonie',
        'No.',
        '5',
        'V',
        'Op. 5',
        '1-6',
        'Fire-Moth',
        "l'Été",
        'Flötenkonzert',
        'flute',
        'Grünvald',
        'the',
        'Lanterns',
        'Ember',
      ];
      const cell = fc.array(fc.constantFrom(...words), { minLength: 1, maxLength: 4 }).map((parts) => parts.join(' '));
      const lines = fc.sample(fc.tuple(cell, cell), 600).map((cells) => cells.join('|'));
      const path = catalogOf({
        'Ember, Ann': lines.slice(0, 20),
        'Gruenvald, Jo': lines.slice(20, 320),
        'Lantern, Bo': lines.slice(320),
      });
      const [plain, filtered, server] = [
        await openLibrary(path),
        await openLibrary(path),
        await openLibrary(await onServer(path)),
      ];
      await filtered.store.prepareSearches('records');
      const everything = await plain.find();
      const typed = fc.constantFrom(
        'symphonies',
        'sinf',
        '5',
        'fifth',
        'op 5',
        'firemoth',
        'moth',
        'fyre',
        'lete',
        'flute',
        'concerto',
        'grunvald',
        'the',
        'lantern',
        'embr',
        'e',
        '-ember',
        'title:lanterns',
        '"the flute"',
      );
      await fc.assert(
        fc.asyncProperty(fc.array(typed, { minLength: 1, maxLength: 3 }), async (parts) => {
          const text = parts.join(' ');
          const { query, selection } = await found(plain, text);
          const rows = await allRows(selection);
          expect(rows).toHaveLength(everything.filter((row) => matches(query, row)).length);
          expect(rows).toEqual(expect.arrayContaining((await plain.find(text)).slice(0, 20)));
          expect(await bestRows(filtered, text)).toEqual(rows);
          expect(await (await found(server, text)).selection.rows(0, 10)).toEqual(rows.slice(0, 10));
        }),
        runsOn(kind, Number(process.env.RUNS ?? 40)),
      );
    },
  );
