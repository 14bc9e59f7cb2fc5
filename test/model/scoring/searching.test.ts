import { describe, expect, test as plainTest } from 'vitest';
import { save } from '../../../src/model/changes/save.js';
import { ownForces, recordingForces } from '../../../src/model/finding/own-forces.js';
import { searchByFields } from '../../../src/model/query/by-fields.js';
import { declareField } from '../../../src/model/tables/table.js';
import { scoringsFile } from '../../support/catalogs/scorings.js';
import { openLibrary } from '../../support/library.js';
import { json, run } from '../../support/program.js';
import { everyStore } from '../../support/stores.js';

const FORCES = '"2 2 2 2 - 2 2 0 0 - timp - str"';

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  test('a scoring is found by its players', async () => {
    const { find } = await openLibrary(await targetFor(scoringsFile()));
    const searches = {
      [`scoring<=${FORCES}`]: 'Classic Duo',
      [`scoring<${FORCES}`]: 'Duo',
      [`scoring>=${FORCES}`]: 'Classic Romantic',
      [`scoring>${FORCES}`]: 'Romantic',
      'scoring<="2 ob, 2 hn, keyboard, chorus, str"': 'Baroque Mass',
      'scoring:harp': 'Duo Romantic',
      'scoring:horn': 'Classic Mass Romantic',
      'scoring:"cor anglais"': 'Baroque',
      'scoring:orchestra': 'Vague',
    };
    for (const [search, titles] of Object.entries(searches))
      expect(
        (await find(search))
          .map(({ title }) => title)
          .sort()
          .join(' '),
        search,
      ).toBe(titles);
    await expect(find('scoring<=orchestra')).rejects.toThrow(/does not suit the field.*scoring takes players/);
  });

  test("the library's forces are written only when they change", async () => {
    const { store } = await openLibrary(await targetFor(scoringsFile()));
    for (const forces of ['flute, harp', '2 oboes']) await save(store, () => recordingForces(store, forces));
    expect(await ownForces(store)).toBe('2 oboes');
    expect((await recordingForces(store, '2 oboes')).changes).toEqual([]);
    await expect(recordingForces(store, 'everyone')).rejects.toThrow('does not say who plays');
  });

  test('the commands sort by size, and name parts from a scoring', async () => {
    const target = await targetFor(scoringsFile());
    expect(
      json(target, 'search', 'anon', '--sort', 'scoring')
        .map(({ title }) => title)
        .join(' '),
    ).toBe('Duo Baroque Classic Romantic Mass Vague');
    run(target, ['parts', 'add', '5', 'Cello']);
    run(target, ['parts', 'add', '5', 'Spare', '--from-scoring']);
    expect(
      json(target, 'parts', 'list', '5')
        .map(({ part }) => part)
        .join(),
    ).toBe('Cello,Score,Harp,Guitar,Spare');
    expect(run(target, ['parts', 'add', '5', '--from-scoring']).stderr).toContain('has all the parts');
    expect(run(target, ['parts', 'add', '4', '--from-scoring']).stderr).toContain('does not say how many play');
  });
});

plainTest.each([
  ['scoring', '2(pic) 2 2 2 - 4 2 3 1', 'f<="2(pic) 2 2 2 - 4 2 3 1"'],
  ['scoring', 'English horn', 'f:"English horn"'],
  ['scoring', '>= 2 harps', 'f>="2 harps"'],
  ['scoring', 'harp OR piano', 'f:(harp OR piano)'],
  ['date', '2 years ago', 'f<"2 years ago"'],
  ['date', '2004', 'f:2004'],
  ['date', '2001..2004', 'f:2001..2004'],
  ['text', '2 years ago', 'f:(2 years ago)'],
])('in a %s field, %s is the search %s', (type, f, search) => {
  expect(searchByFields({ name: 'records', fields: [declareField('f', { type })] }, { f })).toBe(search);
});
