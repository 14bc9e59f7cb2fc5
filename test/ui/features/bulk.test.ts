import { expect, test } from 'vitest';
import { CATALOG, catalogFile, SCHEMA } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';

test('Set changes a field of the marked records, after a preview', async () => {
  const { choose, press, file } = await openScreen();
  await press('<Tab>  ');
  expect(await choose('Tools', 'Change many')).toContain('Change the marked: 2 records');
  expect(await press('<Tab>year<Tab>soon<^S>')).toMatch(/Year: Must\s+be a whole number/);
  expect(await press('<^U>1723<^S>')).toMatch(/Change 2 records\?[\s\S]*Year: 1961 → 1723[\s\S]*Year: 1983 → 1723/);
  expect(file()).toBe(CATALOG);
  expect(await press('<^S>')).not.toContain('marked');
  expect(file()).toBe(CATALOG.replace(/1983|1961/g, '1723'));
});

test('Delete removes the listed records, warns of a loan, and is undone at once', async () => {
  const { choose, press, file } = await openScreen();
  await press('/cello<Enter><^T>Ida<^S>');
  await choose('Tools', 'Change many');
  expect(await press('d<^S>')).toMatch(/Delete 2 records\?[\s\S]*is on loan[\s\S]*Deleting ends the loan/);
  expect(file()).toBe(CATALOG);
  expect(await press('<^S>')).toContain('Deleted 2 records.');
  expect(file()).toBe(CATALOG.replace(/Cello.*\n/g, ''));
  expect(await press('<^Z>')).toContain('On loan: to Ida');
  expect(file()).toBe(CATALOG);
});

test('two fields of one label are told apart', async () => {
  const { choose, press, file } = await openScreen(catalogFile(CATALOG, SCHEMA.replace('"Year"', '"Performer"')));
  await choose('Tools', 'Change many');
  await press('<Tab>performer (y<Tab>1700<^S><^S>');
  expect(file()).toBe(CATALOG.replace(/1983|1961/g, '1700'));
});
