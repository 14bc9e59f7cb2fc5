import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MemoryStore } from '../../../src/io/store/memory-store.js';
import { planImport } from '../../../src/model/import/plan.js';
import { NEW_CATALOG } from '../../../src/model/tables/table.js';

async function planned(rows) {
  const headers = ['composer', 'title', 'year', 'copies'];
  const source = { name: 'list', format: 'a list', headers, rows: rows.map((cells) => ({ number: 1, cells })) };
  const plan = await planImport(await MemoryStore.create(), NEW_CATALOG, source, { rules: [] });
  return { rows: plan.rows, warnings: plan.warnings };
}

test('a row gets the same values and warnings below rows like it as it does alone', () => {
  const cell = fc.constantFrom('', '2', '2.0', ' 2 ', 'some', 'e\u0301\r\n');
  const row = fc.tuple(fc.constant('Bach, Johann'), fc.constantFrom('Air', '2.0'), cell, cell);
  return fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 2, maxLength: 5 }), async (rows) => {
      const alone = await Promise.all(rows.map((cells) => planned([cells])));
      expect(await planned(rows)).toEqual({
        rows: alone.flatMap((plan) => plan.rows),
        warnings: alone.flatMap((plan) => plan.warnings),
      });
    }),
  );
});
