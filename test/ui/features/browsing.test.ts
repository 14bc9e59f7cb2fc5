import { expect, test } from 'vitest';
import { widthOf } from '../../../src/model/text/display.js';
import { CATALOG, catalogFile } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';

test('typing jumps to a composer, whose records and current record show beside', async () => {
  const frame = await (await openScreen()).press('dvo<Enter><Down>');
  expect(frame).toContain('C [D] E');
  expect(frame).toMatch(/▸Dvořák, Antonín +2 /);
  expect(frame).toContain('2 of 2');
  expect(frame).toMatch(/▸Symphony No\. 9[\s\S]*Barcode +003/);
});

test('long lists scroll by page and to either end', async () => {
  const numbers = Array.from({ length: 100 }, (_, index) => index + 1);
  const { press } = await openScreen(
    catalogFile(`*A\n${numbers.map((n) => `Song ${n}\n`).join('')}${numbers.map((n) => `*Name ${n}\nx\n`).join('')}`),
  );
  expect(await press('<End>')).toContain('▸Name 100');
  expect(await press('<Home><Tab><PgDn>')).toContain('▸Song 10 ');
  expect(await press('<End><Down>')).toContain('100 of 100');
  expect(await press('song 42')).toContain('▸Song 42');
});

test('search follows the typing, marks its matches, and offers its own syntax', async () => {
  const { press, styledFrame } = await openScreen();
  expect(await press('/cel')).toContain('2 found');
  expect(styledFrame()).toContain('\x1b[35mCel\x1b[');
  expect(await press('lo "conc')).toContain('1 found');
  expect(await press('<^U>dvorjak')).toContain('Including Dvořák for dvorjak');
  expect(await press('<^U>cello NOT bach')).toContain('Did you mean: cello -bach');
  expect(await press('<Enter>')).toContain('1 found');
});

test('the last highlighted result stays the current record', async () => {
  const screen = await openScreen();
  await screen.press('/swan<Enter><Esc>');
  expect(await screen.choose('File', 'Modify')).toMatch(/Title\* +Swan Lake/);
});

test('the form searches by its fields', async () => {
  const screen = await openScreen();
  await screen.choose('Search', 'Search by fields');
  const frame = await screen.press('<Tab>cello<Tab>pierre fournier<Tab>1962..<^S>');
  expect(frame).toContain('title:cello performer1:(pierre fournier) year:1962..');
  expect(frame).toContain('1 found');
});

test('Browse goes by performer or along the shelves, and any list sorts by any field', async () => {
  const screen = await openScreen();
  await screen.choose('Browse', 'By performer');
  expect(await screen.press('fou')).toMatch(/Cello Suites[\s\S]*Cello Concerto/);
  expect(await screen.choose('Browse', 'Along the shelves')).toMatch(/CD 9 [\s\S]*CD 10 [\s\S]*CD 30 [\s\S]*CD 216/);
  expect(await screen.press('cd 30')).toMatch(/▸Elgar/);
  expect(await screen.press('/<F9>y<Enter>')).toMatch(/Year↑[\s\S]*1961[\s\S]*1962[\s\S]*1965/);
  expect(await screen.press('<F9><Enter>')).toMatch(/Year↓[\s\S]*1983[\s\S]*1972/);
});

test('Esc opens the menus, help lists the keys, and stray typing changes nothing', async () => {
  const { press, file } = await openScreen();
  expect(await press('<Esc>')).toMatch(/▸Add[\s\S]*Modify[\s\S]*Delete/);
  expect(await press('dy1<Esc>?<PgDn>')).toContain('Ctrl+Q');
  await press('<Esc>dy<Tab>dyq0123');
  expect(file()).toBe(CATALOG);
});

test('the keys that a menu shows work while it is open', async () => {
  const { press } = await openScreen();
  expect(await press('<Esc>/swan')).toContain('Results: swan');
  expect(await press('<F10><^N>')).toContain('Add a record');
});

test.each([
  [60, 16],
  [80, 24],
  [100, 40],
])('every screen fills %i×%i exactly, with wide and combining characters', async (columns, rows) => {
  const wide = `*武満 徹武満 徹武満 徹武満 徹\n${`${'ノヴェンバー'.repeat(20)}|e\u0301e\u0301\x1b[2J\u200b|||\n`.repeat(30)}`;
  const { press } = await openScreen(catalogFile(wide), { size: { columns, rows } });
  for (const keys of [
    '<Tab>',
    '<Alt+t>',
    '<Alt+b>',
    '<Esc><Enter><Tab>',
    '<^U>x<Up>y<^S>',
    '<Esc><Esc>y/',
    '<Enter><^D>',
    'n?',
  ]) {
    const lines = (await press(keys)).split('\n');
    expect(lines).toHaveLength(rows);
    for (const line of lines.filter((text) => /^[┌│├└]/.test(text))) expect(widthOf(line), line).toBe(columns);
  }
});

test('a window that is too small says so, and loses nothing', async () => {
  const { press, session, settle } = await openScreen();
  await press('<^N>Half typed');
  session.resize({ columns: 40, rows: 10 });
  expect(await settle()).toContain('too small');
  session.resize({ columns: 80, rows: 24 });
  expect(await settle()).toContain('Half typed');
});

test('read-only says so, offers no changes, and still shows a whole record', async () => {
  const { press, frame, file } = await openScreen(catalogFile(), { readOnly: true });
  expect(frame().split('\n')[0]).toContain('read-only');
  expect(frame()).not.toContain('^N');
  expect(await press('<Tab><^D>')).toContain('The catalog is read-only');
  expect(await press('<Enter>')).toContain('Record (read-only)');
  expect(file()).toBe(CATALOG);
});

test('a key that takes long says so, until it is done', async () => {
  const { session, frame, settle } = await openScreen();
  let finish;
  session.enqueue(() => new Promise((resolve) => (finish = resolve)));
  await expect.poll(frame).toContain('Working…');
  finish();
  expect(await settle()).not.toContain('Working…');
});

test.each([
  ['the opening screen', ''],
  ["a composer's records", '<Enter>'],
  ['a result', '/sea<Enter>'],
  ['the performers', '<Alt+b>by performer<Enter>'],
])('scans on %s show their items, and open no form', async (_, keys) => {
  const { press, file } = await openScreen();
  await press(keys);
  for (const [scan, shown] of [
    ['003', /▸.*Symphony No. 9/],
    ['999999', /999999/],
    ['005', /▸.*Sea Pictures/],
    ['003', /▸.*Symphony No. 9/],
  ]) {
    const frame = await press(`${scan}<Enter>`);
    expect(frame).toMatch(shown);
    expect(frame).not.toContain('Modify a record');
  }
  expect(file()).toBe(CATALOG);
});

test('in a large catalog the records of one title are one row, which opens', async () => {
  const lines = Array.from(
    { length: 1200 },
    (_, index) => `Concerto No. ${index % 40}, K. ${460 + (index % 40)}|Player ${index}\n`,
  );
  const { press, file } = await openScreen(catalogFile(`*Mozart\n${lines.join('')}`));
  expect(await press('<Enter>')).toMatch(/▸Concerto No. 0.*\(30\).*\n.*Concerto No. 1,.*\(30\)/);
  expect(await press('488')).toMatch(/▸Concerto No. 28, K. 488/);
  expect(await press('<Enter>')).toMatch(/Player \d*8 .*\n.*Player \d*8 /);
  await press('<Down><^D>y');
  expect(file().match(/K\. 488/g)).toHaveLength(29);
});
