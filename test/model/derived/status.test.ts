import { describe, expect } from 'vitest';
import { addField } from '../../../src/model/changes/field-edits.js';
import { selectMatching } from '../../../src/model/derived/select.js';
import { searchBest } from '../../../src/model/finding/best-search.js';
import { allRows } from '../../../src/model/store/store.js';
import { openSets, setsFile } from '../../support/catalogs/sets.js';
import { everyStore } from '../../support/stores.js';

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  async function open() {
    const library = await openSets(await targetFor(setsFile()));
    await library.lend('100', 'Ida', { due: '2020-01-01' });
    await library.lend('200/1');
    await library.name('300', 'Oboe 2', 'Horn', 'Tuba');
    await library.lose('300/Horn');
    await library.lose('300/Oboe 2');
    await library.lend('300/Tuba');
    const titles = async (text, sort?) =>
      (await allRows(await selectMatching(library.store, await library.table(), text, sort)))
        .map(({ title }) => title)
        .join();
    return { ...library, titles };
  }

  test('status and missing are searched like other fields', async () => {
    const { titles } = await open();
    expect(await titles('status=out')).toBe('Planets');
    expect(await titles('status:out')).toBe('Planets,Gloria');
    expect(await titles('status:overdue')).toBe('Piano Concerto,Piano Concerto');
    expect(await titles('status:in')).toBe('Suite,Requiem');
    expect(await titles('rutter -status:in')).toBe('Gloria');
    expect(await titles('missing:oboe OR title:suite')).toBe('Planets,Suite');
    expect(await titles('-missing=""')).toBe('Planets');
    expect(await titles('overdue')).toBe('');
  });

  test('the forgiving search takes them as they are', async () => {
    const { store, table } = await open();
    const { selection, forgiveness } = await searchBest(store, await table(), 'ruter status:in');
    expect(await allRows(selection)).toMatchObject([{ title: 'Requiem' }]);
    expect(forgiveness.describe(await allRows(selection))).toBe('Including Rutter for ruter');
  });

  test('they sort both ways, with ties in filing order and empty values last', async () => {
    const { titles } = await open();
    expect(await titles('', 'status')).toBe('Suite,Requiem,Gloria,Planets,Piano Concerto,Piano Concerto');
    expect(await titles('-concerto', '-status')).toBe('Planets,Gloria,Suite,Requiem');
    expect(await titles('-concerto', '-missing')).toBe('Planets,Suite,Gloria,Requiem');
  });

  test("a library's own field called status keeps its meaning", async () => {
    const { titles, saved, store, table, modify } = await open();
    await saved(async () => addField(store, await table(), 'status'));
    await modify('requiem', { status: 'overdue' });
    expect(await titles('status:overdue')).toBe('Requiem');
  });
});
