import { expect, test } from 'vitest';
import { CATALOG } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';

test('no chord leaves a form that has typing, or types in it', async () => {
  const { press, file } = await openScreen();
  await press('<^N>Holst<Tab>Mars');
  for (const chord of [
    '\x1by',
    '\x1b/',
    '\x1b\r',
    '\x1b\x7f',
    '\x1b\x0e',
    '\x1b\x13',
    '\x1b\x1b[B',
    '\x1b[8$',
    '\x1bOp',
  ])
    expect(await press(chord), JSON.stringify(chord)).toMatch(/▸Title\* +Mars +│[\s\S]*\^S Save/);
  expect(await press('\x1b\t')).toContain('▸Composer');
  expect(file()).toBe(CATALOG);
});

test('a chord that arrives cut in two does not highlight discarding; Down does', async () => {
  const { press } = await openScreen();
  await press('<^N>Holst');
  for (const rest of ['<Tab>', '<Left>', '<Right>', '<Up>', '<End>']) {
    expect(await press(`<Esc>${rest}`)).toContain('▸Go back to the form');
    expect(await press('<Enter>')).toMatch(/▸Composer\* +Holst/);
  }
  expect(await press('<Esc><Down>')).toContain('▸Leave and discard');
});

test('Alt+B and Alt+F move by a word in text, and open menus in a list', async () => {
  const { press } = await openScreen();
  expect(await press('<^N><Tab>The Planets<Alt+b>Seven <Alt+f>!')).toContain('The Seven Planets!');
  expect(await press('<Esc>y/swan lake<Alt+b><Alt+b><Alt+f> OR')).toContain('Search: swan OR lake');
  expect(await press('<Enter><Alt+f>')).toContain('▸Add');
  expect(await press('<Esc><Alt+b>')).toContain('▸By composer');
});

test('the prompts for SQL and barcodes move by a word too', async () => {
  const { press, choose } = await openScreen();
  await choose('Tools', 'SQL');
  expect(await press('select records<Alt+b>* from ')).toContain('select * from records');
  await choose('Loans', 'Stocktake');
  expect(await press('CD 1<Tab>CD 99<^S>01<Alt+b>0<Alt+f>9')).toContain('Barcode: 0019');
});

test('Esc that arrives together with / or Ctrl+N still goes back and opens, where no typing is at risk', async () => {
  const { press } = await openScreen();
  expect(await press('<Tab><Enter>\x1b/swan')).toContain('Results: swan');
  expect(await press('<Enter><Enter>\x1b\x0e')).toContain('Add a record');
});
