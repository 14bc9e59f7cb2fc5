import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { holdingTerm } from '../../../src/model/counts/field-values.js';
import { resolveField } from '../../../src/model/counts/named-fields.js';
import { commonestFirst, countInCatalog, countValues } from '../../../src/model/counts/value-counts.js';
import { partOf } from '../../../src/model/counts/value-rows.js';
import { selectRows } from '../../../src/model/store/rows-selection.js';
import { allRows } from '../../../src/model/store/store.js';
import { NEW_CATALOG } from '../../../src/model/tables/table.js';
import { catalogFile, openLibrary } from '../../support/library.js';
import { everyStore } from '../../support/stores.js';

async function countsOf(name, rows) {
  const groups = await countValues(selectRows(NEW_CATALOG, rows), resolveField(NEW_CATALOG, name));
  return commonestFirst(groups).map(({ name: value, count }) => `${value} ${count}`);
}
const countsIn = (name, values) =>
  countsOf(
    name,
    values.map((value) => ({ [name]: value })),
  );

test('spellings of a value count as one, under the commonest, and ties go in order with the empty last', async () => {
  const titles = ['', 'No. 10', 'ETUDE', 'Étude', 'etude.', 'Étude ', 'No. 9'];
  expect(await countsIn('title', titles)).toEqual(['Étude 4', 'No. 9 1', 'No. 10 1', ' 1']);
});

test('a sharp, a sign and the break between numbers keep values apart', async () => {
  expect(await countsIn('title', ['In C', 'In C#', 'in C-sharp', 'Op. 1/2', 'Op. 12', '★', '☆'])).toHaveLength(6);
  expect(await countsIn('copies', ['5', '-5', '05', '5', 'many'])).toEqual(['5 3', '-5 1', 'many 1']);
});

test('each performer counts once for a record, in whichever field', async () => {
  const rows = [{ performer1: 'Ax; Ma', performer2: 'MA' }, { performer2: 'Ma' }, {}];
  expect(await countsOf('performer', rows)).toEqual(['Ma 2', 'Ax 1', ' 1']);
  expect(await countsOf('performer1', rows)).toEqual([' 2', 'Ax 1', 'Ma 1']);
});

test('counting stops at a signal, even while the store has not answered', async () => {
  const controller = new AbortController();
  const silent = { rows: () => new Promise(() => {}) };
  const counting = countValues(silent, resolveField(NEW_CATALOG, 'title'), { signal: controller.signal });
  controller.abort();
  await expect(counting).rejects.toMatchObject({ name: 'AbortError' });
});

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  test("the catalog's quick count, and the search for each value, agree with counting its rows", async () => {
    const pieces = ['', ' ', 'C', 'c#', 'é', 'E', '1', '01', '2', '-', '.', ';', '★', '(', 'Ж', '&#124;', 'K ', 'KV '];
    const cell = fc.array(fc.constantFrom(...pieces), { maxLength: 3 }).map((parts) => parts.join(''));
    const lines = fc.sample(fc.tuple(cell, cell, cell, cell), 150).map((cells) => `x${cells.join('|')}\n`);
    const file = catalogFile(`*Byrd\n${lines.slice(0, 90).join('')}*Tye\n${lines.slice(90).join('')}`);
    const { store, table } = await openLibrary(await targetFor(file));
    const [catalog, all] = [await table(), store.select({})];
    const counts = (groups) => groups.map(({ name, count }) => [name, count]);
    for (const name of ['composer', 'title', 'performer', 'year', 'location']) {
      const named = resolveField(catalog, name);
      const byRows = await countValues(all, named, { keepsPositions: true });
      expect(counts(await countInCatalog(store, named))).toEqual(counts(byRows));
      for (const { spellings, positions } of byRows)
        expect(await allRows(store.select({ query: holdingTerm(named, spellings) })), `${name} ${spellings}`).toEqual(
          await allRows(partOf(store, all, positions, catalog)),
        );
    }
  });
});
