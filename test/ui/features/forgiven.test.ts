import { join } from 'node:path';
import { expect, test } from 'vitest';
import { catalogFile, scratch, textOf } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';

const CATALOG = '*Handel, George\nSinfonia\nSymphony for the Queen\nMessiah\n*Haydn, Joseph\nSymphony\n';
const open = () => openScreen(catalogFile(CATALOG));

test('the screen ranks the results, and says what it forgave', async () => {
  const { press } = await open();
  expect(await press('/haendel messiah')).toMatch(/Messiah[\s\S]*Including Handel for haendel/);
  expect(await press('<^U>symphony')).toMatch(
    /Haydn, Joseph +Symphony[\s\S]*for the Queen[\s\S]*Sinfonia[\s\S]*Including Sinfonia for symphony/,
  );
  expect(await press('<^U>year>soon')).toContain('"soon", that does not suit');
});

test('export, marking all and Change many take only the exact matches', async () => {
  const [{ press, choose, file }, output] = [await open(), join(scratch(), 'out.tsv')];
  await press('/symphony<Enter>');
  expect(await choose('File', 'Export')).toContain('This result, without 1 near match');
  await press(`<Tab><Tab><^U>${output}<^S>`);
  expect(textOf(output).match(/S\w+(?= |\t)/g)).toEqual(['Symphony', 'Symphony']);
  expect(await press('<^A>')).toContain('Marked 2 records. Left out: 1 near match');
  await press('<^A>');
  expect(await choose('Tools', 'Change many')).toContain('Change the exact matches: 2 records');
  await press('<Right><Right><^S><^S>');
  expect(file()).toBe('*Handel, George\nSinfonia\nMessiah\n');
});

test('where all matches are near, they must be marked first', async () => {
  const { press, choose } = await open();
  await press('/haendel messiah<Enter>');
  expect(await choose('Tools', 'Change many')).toContain('only near matches');
  expect(await press('<^P>')).toContain('only near matches');
  await press(' ');
  expect(await choose('File', 'Export')).toContain('The marked (1 record)');
});

test('a work is given a nickname, and is then found by it', async () => {
  const { press, choose } = await open();
  await press('/messiah<Enter>');
  await choose('Search', 'Nickname');
  expect(await press('Warhorse<^S>')).toContain('Recorded "Warhorse"');
  expect(await press('/<^U>warhorse')).toContain('Including Messiah for warhorse');
});
