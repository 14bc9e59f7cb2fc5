import { expect, test } from 'vitest';
import { pausedStocktakes } from '../../../src/model/stocktake/paused.js';
import { labelledFile } from '../../support/catalogs/barcodes.js';
import { openScreen } from '../../support/screen.js';

test('the loans take a loose scan, and never lead to the loan of a look-alike', async () => {
  const { choose, press } = await openScreen(labelledFile());
  await choose('Loans', 'Loans');
  expect(await press('<^N>A8801B<Tab>Ida<^S>')).toMatch(/Lent "Fantasia"[\s\S]*A8801B\s+for\s+8801/);
  await press('042<^S><Esc>');
  expect(await press('42<Enter>')).toContain('fits 2 items');
  expect(await press('0042<Enter>')).toContain('"0042" is not on loan');
  expect(await press('31234000088012<Enter>')).toContain('Took 31234000088012 for 8801.');
  expect(await press('<Enter>y')).toContain('Returned "Fantasia"');
});

test("a stocktake counts an item once however it is scanned, and pauses with the records' own barcodes", async () => {
  const { choose, press, session } = await openScreen(labelledFile());
  await choose('Loans', 'Stocktake');
  expect(await press('<^S>56789<Enter>')).toContain('56789, taken for 3 1234 00056 7893: found. Galliard');
  expect(await press('31234000567893<Enter>')).toMatch(/1 scan,[\s\S]*│ found .*Galliard[\s\S]*already scanned/);
  expect(await press('42<Enter>')).toContain('fits 2 items');
  await press('<Esc>');
  expect((await pausedStocktakes(session.store)).get('all')).toEqual(['3 1234 00056 7893', '42']);
  await choose('Loans', 'Stocktake');
  expect(await press('<Enter>042<Enter><^S>')).toContain('3 missing, 1 maybe found, 1 ambiguous, 2 found.');
});
