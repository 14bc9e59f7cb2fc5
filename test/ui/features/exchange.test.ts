import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fileWith } from '../../support/exchange.js';
import { CATALOG, catalogFile, scratch, textOf } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';

test('the mapping and the first rows are shown, and can be changed, before anything is written', async () => {
  const { choose, press, file } = await openScreen();
  await choose('File', 'Import');
  const path = fileWith('Composer,What,Junk,Year\nGustav Holst,Mars,x,soon\n');
  expect(await press(`${path.slice(0, -3)}<Right><^S>`)).toMatch(
    /What +What \(new field\)[\s\S]*cannot be told which column holds the Title/,
  );
  expect(await press('<^S>')).toContain('Pick the column');
  expect(await press('<Down><Enter>t<Enter><Down><Enter><End><Enter>')).toMatch(
    /To add: 1 record[\s\S]*Junk +\(left out\)[\s\S]*Holst, Gustav +Mars/,
  );
  expect(file()).toBe(CATALOG);
  expect(await press('<Tab><^S>')).toMatch(/Imported 1 record[\s\S]*Row 2: year "soon"/);
  expect(file()).toContain('*Holst, Gustav\nMars||soon||\n');
  expect(await press('<Esc>')).toContain('▸Mars');
  await press('<^Z>');
  expect(file()).toBe(CATALOG);
});

test('each decision is shown above the columns, and can be switched', async () => {
  const { choose, press, file } = await openScreen(catalogFile('*A\na\n'));
  await choose('File', 'Import');
  const path = fileWith('Composer,Title\nEdda Holm,Mass\n,Air\n,Ode\nPeter Marsh,Tides\n,Gulls\n');
  expect(await press(`${path}<^S>`)).toMatch(
    /Header +Row 1[\s\S]*Names +2 filed by surname[\s\S]*Empty composer +Is the one above[\s\S]*▸ +1 Composer/,
  );
  expect(await press('<Up>')).toContain('An empty composer means the one above: 3 rows.');
  expect(await press('<Enter><End><Enter>')).toMatch(/▸ +Empty composer +Is \[Unknown\]/);
  expect(await press('<Up><Enter><End><Enter>')).toMatch(/▸ +Names +Kept as written/);
  await press('<^S>');
  expect(file().replaceAll('|', '')).toBe(
    '*A\na\n*Edda Holm\nMass\n*Peter Marsh\nTides\n*[Unknown]\nAir\nOde\nGulls\n',
  );
});

test('sheets are ticked before anything is written', async () => {
  const { choose, press, file } = await openScreen(catalogFile('*A\na\n'));
  await choose('File', 'Import');
  const lists = {
    works: [
      { title: 'Mass', composer: 'Holm' },
      { title: 'Air', composer: 'Holm' },
    ],
    loans: [{ title: 'Tides', due: 'soon' }],
  };
  expect(await press(`${fileWith(JSON.stringify(lists), 'a.json')}<^S>`)).toMatch(
    /To add: 2 records[\s\S]*Sheets +1 of 2: works/,
  );
  expect(await press('<Home><Enter><Down><Enter>')).toMatch(/\[x\] works[\s\S]*\[x\] loans/);
  expect(await press('<Home><Enter>')).toMatch(/To add: 3 records[\s\S]*Sheets +2 of 2/);
  expect(file()).toBe('*A\na\n');
});

test('Names turns the forename-first sections round, after a preview', async () => {
  const catalog = '*Edda Holm\nMass\n*Quay Band\nTides\n';
  const { choose, press, file } = await openScreen(catalogFile(catalog));
  await choose('Tools', 'Tidy up');
  expect(await press('put<Enter>')).toContain('Edda Holm → Holm, Edda');
  expect(file()).toBe(catalog);
  expect(await press('<^S>')).toContain('Turned 1 name round');
  expect(file()).toMatch(/^\*Holm, Edda\nMass.*\n\*Quay Band/);
});

test('a long import shows its progress, and Esc cancels it', async () => {
  const { choose, send, settle, session, file } = await openScreen();
  await choose('File', 'Import');
  session.subscribe(() => /%$/.test(session.state.busy ?? '') && send('<Esc>'));
  send(`${fileWith(`Title\n${'x\n'.repeat(400_000)}`)}<^S>`);
  expect(await settle()).toContain('Stopped. Nothing was changed.');
  expect(file()).toBe(CATALOG);
});

test('marked records, one of two copies too, are exported, and a file is replaced only after asking', async () => {
  const [{ choose, press }, output] = [
    await openScreen(catalogFile('*A\na\na\nb\n*B\nc\n')),
    fileWith('old', 'out.tsv'),
  ];
  expect(await press('<Tab> <Left>b<Tab> ')).toMatch(/•c[\s\S]*2 marked/);
  expect(await choose('File', 'Export')).toContain('The marked (2 records)');
  expect(await press(`<Tab><Tab><^U>${output}<^S>`)).toContain('Replace the file?');
  expect(await press('y')).toContain('Exported 2 records');
  expect(textOf(output).match(/^[AB]\t./gm)).toEqual(['A\ta', 'B\tc']);
});

test('a result is previewed before it is printed', async () => {
  const [{ press }, output] = [await openScreen(), join(scratch(), 'cello')];
  expect(await press(`/cello<Enter><^P><Tab>t<Tab>${output}<Tab><Tab>title<^S>`)).toMatch(
    /Music library: cello \(2 records\)[\s\S]*Cello Suites/,
  );
  expect(existsSync(`${output}.txt`)).toBe(false);
  await press('<^S>');
  expect(textOf(`${output}.txt`)).toContain('Cello Concerto');
});

test('the history, and a search or record of this run, can be printed', async () => {
  const { press } = await openScreen();
  expect(await press('/swan<Enter><Enter><Tab>!<^S><Esc><^R><^P><^S>')).toMatch(
    /history \(1 record\)[\s\S]*Modified "Swan Lake!"/,
  );
  expect(await press('<Esc><Esc><Tab><^P><^S>')).toMatch(/Preview[\s\S]*Tchaikovsky[\s\S]*Swan Lake!/);
});
