import { expect, test } from 'vitest';
import { CATALOG, catalogFile, openLibrary, SCHEMA } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';

test('a discarded form is offered in the status and the footer, and comes back with its cursor', async () => {
  const { press, file } = await openScreen();
  expect(await press('<^N>Elgar, Edward<Tab>Frois<Esc>y')).toMatch(/Ctrl\+X gets it back.*\n.*\^X Reopen/);
  expect(await press('/swan<Enter>')).toContain('^X Reopen');
  expect(await press('<^X>sart<^S><Esc>')).not.toContain('^X');
  expect(file()).toBe(CATALOG.replace('005\n', '005\nFroissart||||\n'));
});

test('opening the next form forgets it, and undo and a search form do not', async () => {
  const { press, file } = await openScreen();
  await press('tch<Enter><Enter><Tab>!<^S>?<Esc>y<^Z>');
  expect(file()).toBe(CATALOG);
  expect(await press('<^G><Esc><^X>')).toContain('Swan Lake!?');
  expect(await press('<Esc>y<^N><Esc><^X>')).toContain('There is no discarded form');
});

test('a form that was discarded to open another can still be got back', async () => {
  const { press, choose } = await openScreen();
  await press('<^N>Holst<Tab>Mars');
  await choose('File', 'Add');
  expect(await press('y')).toMatch(/▸Composer\* +│[\s\S]*Ctrl\+X gets it back/);
  expect(await press('Arne<^X>')).toContain('Leave without saving?');
  expect(await press('y')).toMatch(/▸Title\* +Mars/);
  expect(await press('<^X>y')).toMatch(/▸Composer\* +Arne/);
});

test("a form that is got back merges with someone else's change meanwhile", async () => {
  const { press, path, file } = await openScreen();
  await press('tch<Enter><Enter><Tab> Suite<Esc>y');
  await (await openLibrary(path, { user: 'bob' })).modify('swan', { year: '1877' });
  expect(await press('<^X><^S>')).toContain('together with the change by bob');
  expect(file()).toBe(CATALOG.replace('Swan Lake||', 'Swan Lake Suite||1877'));
});

test("a form comes back over its own table's list", async () => {
  const schema = `${SCHEMA}\n[tables.singers]\nfields = [{ name = "name", key = true }]\n`;
  const { press, choose } = await openScreen(catalogFile(CATALOG, schema));
  await press('<^N>Elgar, Edward<Tab>Froissart<Esc>y');
  await choose('Tools', 'Tables');
  expect(await press('s<Enter>')).toContain('Singers');
  expect(await press('<^X><^S><Esc>')).toContain('▸Froissart');
});
