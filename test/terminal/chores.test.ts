import { expect } from 'vitest';
import { CHOIR, choirFile } from '../support/catalogs/choir.js';
import { catalogFile, textOf } from '../support/library.js';
import { testNeeding } from '../support/needs.js';
import { json, run } from '../support/program.js';
import { openTerminal } from '../support/terminal.js';

const test = testNeeding('tmux');

test('many records are changed at once, after a preview, and one undo takes it back', async () => {
  const path = choirFile();
  const { type, sees } = await openTerminal([path]);
  type('/location:cd<Enter><^A><Alt+t>tidy<Enter>ch<Enter>r<Tab>shelf<Right><Tab>Disc<Tab>CD<^S>');
  await sees(/Change 4 records\?[\s\S]*Shelf mark: CD 1 → Disc 1/);
  expect(textOf(path)).toBe(CHOIR);
  type('<^S>');
  await sees('Modified 4 records');
  expect(textOf(path)).toBe(CHOIR.replaceAll('CD', 'Disc'));
  type('<^Z>');
  await sees('Took back');
  expect(textOf(path)).toBe(CHOIR);
});

test('a record is lent, shows as out, warns before a delete, and is renewed and returned by its barcode', async () => {
  const path = choirFile();
  const { type, sees } = await openTerminal([path]);
  type('<Tab><^T>Chamber choir<Tab><^U>2030-01-31<Tab><^U>30<^S>');
  await sees('On loan: 30 of 40, to Chamber choir until');
  type('<^D>');
  await sees(/is on loan[\s\S]*Yes, delete it/);
  type('n<Left>handel<Tab><^T>');
  await sees('Give it the barcode 015?');
  type('ycham<Right><^S>');
  await sees('Lent "Water Music" (Handel, G. F.) to Chamber choir');
  type('<Alt+l><Enter>see<Enter>010<Enter><Enter><Down><Down><Enter><^S>015<Enter><Enter>y');
  await sees('Returned "Water Music"');
  expect(json(path, 'loans')).toMatchObject([{ barcode: '010', due: '2030-02-28' }]);
  expect(textOf(path)).toContain('Water Music|||CD 2|015|');
});

test('a catalog with no barcode field is offered one', async () => {
  const path = catalogFile('*A\na|b\n', null);
  const { type, sees } = await openTerminal([path]);
  type('<^T>yyIda<^S>');
  await sees('Lent "a" (A) to Ida');
  expect(textOf(path)).toBe('*A\na|b|000001\n');
});

test('a stocktake drops no fast scan, survives a dropped connection and a pause, and deletes the missing', async () => {
  const path = choirFile();
  const first = await openTerminal([path]);
  first.type('<Alt+l>s<Enter>CD 1<Tab>CD 9<^S>');
  first.type(`${Array.from({ length: 200 }, (_, index) => `9${index}\r\n`).join('')}011<Enter>`);
  await first.sees(/201 scans[\s\S]*011: found/);
  process.kill(first.pid(), 'SIGHUP');
  await first.sees('status 129');

  const { type, sees } = await openTerminal([path]);
  await sees('taking stock, with 201 scans');
  type('y010<Enter><Esc>');
  await sees('Paused the stocktake');
  type('<Alt+l>s<Enter><Enter>013<Enter><^S>');
  await sees('1 missing, 1 out of place, 200 unknown, 1 no barcode, 2 found');
  type('<^S><End><Enter><^S>');
  await sees('Finished the stocktake');
  expect(textOf(path)).toBe(CHOIR.replace(/Zadok.*\n/, ''));
  expect(json(path, 'search', '--table', 'stocktake')).toEqual([]);
});

test('names are merged and respelled, and the new-section question offers a variant', async () => {
  const path = choirFile();
  const { type, sees } = await openTerminal([path]);
  type('<Alt+t>n<Enter>');
  await sees(/Handel, G\. F\. +Handel, George Frideric +initials/);
  type(
    '<Enter>y<^K>respell<Enter>dvo<Right><Tab>Dvořák, Antonín<Right><^S><^K>other spelling<Enter>dvo<Right><Tab>Dworschak<^S>',
  );
  await sees('Recorded "Dworschak" as a variant of Dvořák, Antonín');
  expect(textOf(path).match(/^\*.*/gm)).toEqual(['*Dvořák, Antonín', '*Handel, George Frideric']);
  type('<Esc><^N>Dworschak<Tab>x<^S>');
  await sees('Save under Dvořák, Antonín');
});

test('duplicates are shown side by side and merged field by field', async () => {
  const path = choirFile(`${CHOIR}ZADOK||1727|cd 4||\n`.replace('Zadok|||CD 4|014|', 'Zadok||1727|CD 4|014|'));
  const { type, sees } = await openTerminal([path]);
  type('<Alt+t>d<Enter><Enter>');
  await sees(/Title +Zadok +│ ZADOK/);
  type('<^S><Down><Enter><Enter>');
  await sees('No duplicates');
  expect(textOf(path)).toBe(CHOIR.replace('Zadok||', 'ZADOK||1727'));
});

test('a kiosk browses and searches, shows what is out but not to whom, and offers nothing else', async () => {
  const path = choirFile();
  run(path, ['lend', '013', '--to', 'Ida Secret']);
  const { type, sees, screen } = await openTerminal([path, '--kiosk']);
  type('/messiah<Enter><^R><^P><^T><^N><^D><^Z> ');
  await sees(/1 of 1[\s\S]*On loan: until 2/);
  expect(screen()).not.toMatch(/Secret|File|marked/);
  type('<Enter>');
  await sees('┌ Record ');
  type('<Alt+t>');
  await sees('Show the help');
  expect(screen()).not.toMatch(/Secret|History|Loans|Tables|Back up/);
  expect(textOf(path)).toBe(CHOIR);
});
