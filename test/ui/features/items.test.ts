import { expect, test } from 'vitest';
import { openSets, setsFile } from '../../support/catalogs/sets.js';
import { openScreen } from '../../support/screen.js';

test('a taken barcode offers the item, and the form is then ready for its next work', async () => {
  const { press, file } = await openScreen(setsFile());
  expect(await press('<^N>Holst, Gustav<Tab>Mars<Tab>LP<Tab><Tab><Tab>100<^S>')).toMatch(
    /Medium becomes "CD"[\s\S]*Another work on that item/,
  );
  await press('yRutter, John<Tab>Carol<^S>');
  expect(file()).toMatch(/Mars\|CD\|\|CD 1\|100\|\n[\s\S]*Carol\|CD\|\|CD 1\|100\|\n/);
});

test('the details list the other works, and F6 goes round them', async () => {
  const { press } = await openScreen(setsFile());
  expect(await press('<Enter>')).toContain('With (F6): Schumann, Piano Concerto');
  expect(await press('<F6>')).toMatch(/▸Schumann[\s\S]*With \(F6\): Grieg/);
  expect(await press('<F6>')).toContain('▸Grieg');
});

test('an anthology needs only composers and titles, once it has a barcode', async () => {
  const { press, file } = await openScreen(setsFile());
  expect(await press('/requiem<Enter><F4>')).toContain('Give it the barcode 301?');
  await press('yHolst, Gustav<Tab>Mars<^S>Grieg, Edvard<Tab>Ave<^S>');
  expect(file().match(/^\w+(?=.*\|301\|)/gm)).toEqual(['Ave', 'Mars', 'Requiem']);
  expect(await press('<Esc>')).not.toContain('without saving');
});

test('another copy takes the next barcode, and all the works', async () => {
  const { press, file } = await openScreen(setsFile());
  expect(await press('<Enter><F5><Up><^U>CD 2<^S>')).toContain('with 1 other work');
  expect(file().match(/Piano Concerto\|CD\|\|CD (1\|100|2\|301)\|/g)).toHaveLength(4);
});

test.each([
  ['<Enter>', 2],
  ['<Down><Enter>', 1],
])("a changed barcode is the whole item's or one work's, as is answered with %s", async (answer, works) => {
  const { press, file } = await openScreen(setsFile());
  expect(await press('<Enter><Enter><Tab><Tab><Tab><Tab><Tab>9<^S>')).toContain('of the whole item?');
  await press(answer);
  expect(file().match(/\|1009\|/g)).toHaveLength(works);
});

test('lists show what is out or incomplete, and a kiosk shows no borrower', async () => {
  const { path, lend, lose } = await openSets(setsFile());
  await lend('200/1', 'Ida');
  await lose('200/5');
  const { press, choose } = await openScreen(path, { isKiosk: true, readOnly: true });
  expect(await press('holst')).not.toContain('Status');
  const shown = await press('/gloria<Enter>');
  expect(shown).toMatch(/Gloria.*partly out +5/);
  for (const frame of [shown, await press('<F3>'), await press('<F2>'), await press('<Enter>')])
    expect(frame).not.toContain('Ida');
  await press('<Esc><Esc>');
  await choose('Browse', 'By any field');
  expect(await press('ss<Enter><Down>')).toMatch(/in +5[\s\S]*▸partly out +1/);
});
