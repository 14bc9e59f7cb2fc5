import { chmodSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CATALOG, catalogFile, openLibrary } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';

test('after an add the form is ready for the next item by the same composer', async () => {
  const { press, file } = await openScreen();
  const frame = await press('<^N>elg<Right><Enter>Froissart<^S>');
  expect(frame).toMatch(/▸Composer\* +Elgar, Edward.*\n. Title\* +│/);
  expect(frame).toContain('Saved "Froissart".');
  expect(await press('<Enter>Cockaigne<^S><Esc>')).toContain('▸Cockaigne');
  expect(file()).toBe(CATALOG.replace('005\n', '005\nFroissart||||\nCockaigne||||\n'));
});

test('a record can be modified again and again without leaving the form', async () => {
  const { press, file } = await openScreen();
  await press('tch<Enter><Enter><Tab> Suite<^S><Tab><Tab>1876<^S><Backspace>7<^S>');
  expect(file()).toBe(CATALOG.replace('Swan Lake||', 'Swan Lake Suite||1877'));
});

test('Tab and Return go through the fields, on to the buttons and round', async () => {
  const { press } = await openScreen();
  expect(await press(`<^N>${'<Enter>'.repeat(6)}`)).toContain('▸[ Save ]');
  expect(await press('<Tab><Tab>')).toContain('▸Composer');
  expect(await press('<ShiftTab>')).toContain('▸[ Close ]');
});

test('only Right accepts a suggestion', async () => {
  const { press } = await openScreen();
  expect(await press('<^N><Tab><Tab>four')).toContain('fournier, Pierre');
  expect(await press('<End><Enter>')).toMatch(/Performer +four +│/);
  expect(await press('<Up>n<Right><Tab>')).toMatch(/Performer +Fournier, Pierre/);
});

test('errors stand beside their fields, and nothing is saved', async () => {
  const { press, file } = await openScreen();
  expect(await press('<^N>Elgar, Edward<Tab><Tab><Tab>soon<^S>')).toMatch(
    /▸Title\* +Must be filled in[\s\S]*Year +soon +Must be a whole number/,
  );
  expect(await press('x<Tab><Tab><^U><Tab><Tab>003<^S>n')).toMatch(/▸Barcode +003 +Already used by "Symphony No\. 9"/);
  expect(file()).toBe(CATALOG);
});

test('an unknown composer is asked about, with its neighbours and near matches', async () => {
  const { press, file } = await openScreen();
  const frame = await press('<^N>Tchaikovski<Tab>Onegin<^S>');
  expect(frame).toMatch(
    /after +Elgar, Edward.*\n.*before +Tchaikovsky[\s\S]*▸Create.*\n.*Go back to the form.*\n.*Tchaikovsky, Pyotr Ilyich/,
  );
  expect(await press('n')).toMatch(/Tchaikovski.*\n.*Onegin/);
  expect(file()).toBe(CATALOG);
  await press('<^S><Down><Down><Enter>Fauré<Tab>Pavane<^S><Enter>');
  expect(file()).toBe(`${CATALOG.replace('*Tch', '*Fauré\nPavane||||\n*Tch')}Onegin||||\n`);
});

test('Delete shows the record and asks; afterwards there is no current record until one is picked', async () => {
  const screen = await openScreen();
  const { press, file } = screen;
  expect(await press('<Tab><^D>xx')).toMatch(/Title +Cello Suites[\s\S]*Delete this record\?/);
  await press('<Enter><Del>n');
  expect(file()).toBe(CATALOG);
  const frame = await press('<^D>y');
  expect(file()).not.toContain('Cello Suites');
  expect(frame).toMatch(/No current record.*\n.*Title +│\n.*Performer +│/);
  for (const keys of ['<Enter>', '<^D>']) expect(await press(keys)).toContain('There is no current record');
  expect(await screen.choose('File', 'Modify')).toContain('There is no current record');
  expect(await press('<Down><Enter>')).toMatch(/Title\* +Magnificat/);
});

test('leaving or quitting an unsaved form asks first', async () => {
  const { press, exits } = await openScreen();
  expect(await press('<^N>x<Esc>')).toContain('Leave without saving?');
  expect(await press('<Enter><^C>')).toContain('Quit without saving?');
  expect(exits).toEqual([]);
  await press('y');
  expect(exits).toEqual([true]);
});

test('a save that fails says why and leaves the form as it was', async () => {
  const { press, path, file } = await openScreen();
  await press('<^N>Elgar, Edward<Tab>Froissart');
  chmodSync(path, 0o444);
  expect(await press('<^S>')).toMatch(/Froissart[\s\S]*no permission to write/);
  chmodSync(path, 0o644);
  await press('<^S>');
  expect(file()).toContain('Froissart');
});

test('long values and many fields scroll', async () => {
  const { press } = await openScreen(catalogFile(`*A\nSTART${'-'.repeat(200)}END${'|'.repeat(39)}last\n`, null));
  expect(await press('<Tab><Enter><Tab>')).toMatch(/…-+END[\s\S]*↓ 26 more/);
  expect(await press('<Home>')).toMatch(/START-+…/);
  expect(await press('<PgDn><PgDn><PgDn>')).toMatch(/▸Field 40 +last/);
});

test('a whole session in one chunk does what it does key by key', async () => {
  const keys =
    '/cello<Enter><Down><Enter><Tab> 2<Tab><^U>bak<Right><^S><Esc><Esc>elg<Tab><^D>y<^N>Holst<Tab>Mars<^S>y'.match(
      /<[^>]+>|./g,
    );
  const [fast, slow] = [await openScreen(), await openScreen()];
  await fast.press(keys.join(''));
  for (const key of keys) await slow.press(key);
  expect(fast.file()).toMatch(/Cello Concerto 2\|Baker, Janet.*\n\*Holst\nMars/);
  expect([fast.file(), fast.frame()]).toEqual([slow.file(), slow.frame()]);
});

test.each([
  ['another composer', 'Rutter, John<Enter>Gloria<^S>y', 'Rutter, John'],
  ['the same composer', '<Enter>Gloria<^S>', 'Byrd, William'],
  ['a forename first', 'John Rutter<Enter>Gloria<^S>y', 'Rutter, John'],
  ['a y too many, and another composer', '<Enter>Mass<^S>yRutter, John<Enter>Gloria<^S>y', 'Rutter, John'],
  ['a y too many, and the same composer', '<Enter>Mass<^S>y<Enter>Gloria<^S>', 'Byrd, William'],
])('the second piece is filed rightly after %s', async (_, keys, composer) => {
  const { press, path } = await openScreen();
  await press(`<^N>Byrd, William<Enter>Ave verum<^S>y${keys}`);
  expect(await (await openLibrary(path)).find('gloria')).toMatchObject([{ composer }]);
});

test('an arranger is moved out of the composer, into a field that is added for it', async () => {
  const { press, path } = await openScreen();
  expect(await press('<^N>Elgar, arr. Willcocks<Enter>Lux aeterna<^S>y')).toContain('Saved "Lux aeterna"');
  expect(await (await openLibrary(path)).find('lux')).toMatchObject([
    { composer: 'Elgar, Edward', arranger: 'Willcocks' },
  ]);
});
