import { expect, test } from 'vitest';
import { catalogFile } from '../support/library.js';
import { openScreen } from '../support/screen.js';

test('a name that is typed without looking does not answer a question', async () => {
  const { press } = await openScreen(catalogFile('*Arne\nAlfred\n'));
  expect(await press('<Tab><^T>Mary Jones')).toMatch(/Give it the barcode[\s\S]*Answer the question first/);
  expect(await press('<Enter>Mary Jones<^S>')).toContain('to Mary Jones until');
});

test('typing replaces the date and the count that a form offers', async () => {
  const { press } = await openScreen();
  expect(await press('<Tab><^T>Ann<Tab>Tuesday 1st January 2999<Tab>1<^S>')).toContain('to Ann until 2999-01-01');
});

test('a look-alike is named in the question, and can be picked', async () => {
  const { press, file } = await openScreen(catalogFile('*Rutter, John\nGloria\n'));
  expect(await press('<^N>John Ruter<Enter>Requiem<^S>')).toMatch(
    /Did you mean "Rutter, John"\?[\s\S]*Save under Rutter, John/,
  );
  await press('<End><Enter>');
  expect(file()).toMatch(/^\*Rutter, John\nGloria\nRequiem/);
});

test('a slash after a famous composer is taken for an arranger, and between two others it is not', async () => {
  const { press } = await openScreen();
  expect(await press('<^N>Handel/Tkach<Enter>Hallelujah<^S>')).toContain('▸Save under Handel');
  expect(await press('<Esc><Up><^A>Quill/Varro<^S>')).toContain('▸Create');
});

test('y merges no two spellings that have as many records each', async () => {
  const text = '*Ruter, John\nRequiem\n*Rutter, John\nGloria\n';
  const { choose, press, file } = await openScreen(catalogFile(text));
  await choose('Tools', 'Names');
  expect(await press('<Enter>y')).toContain('Yes, as Rutter, John');
  expect(file()).toBe(text);
});

test('Export from the fields starts at the catalog, and / begins a new search among results', async () => {
  const { choose, press } = await openScreen();
  await choose('Tools', 'Fields');
  expect(await choose('File', 'Export…')).toMatch(/What +The whole catalog/);
  expect(await press('<Esc><Esc>/cello<Enter>/magnificat')).toContain('Results: magnificat');
});

test('a form that is left can be saved from the question, with a word on Caps Lock', async () => {
  const { press, file } = await openScreen(catalogFile('*Byrd\nMass\n'));
  expect(await press('<^N>Byrd<Enter>sING JOYFULLY<Esc><Down><Down><Enter>')).toContain('Is Caps Lock on?');
  expect(file()).toContain('sING JOYFULLY');
});
