import { expect, test } from 'vitest';
import { usualDueDate } from '../../src/model/circulation/loans.js';
import { labelledFile } from '../support/catalogs/barcodes.js';
import { CHOIR, choirFile } from '../support/catalogs/choir.js';
import { fileWith } from '../support/exchange.js';
import { catalogFile, textOf } from '../support/library.js';
import { json, run, runAsync } from '../support/program.js';

const refusal = (message) => ({ status: 2, stderr: expect.stringContaining(message) });

test('a choir borrows 30 of 40, no more can go out than there are, and loans are renewed and returned', () => {
  const path = choirFile();
  expect(usualDueDate('2026-02-10')).toBe('2026-03-10');
  run(path, ['lend', '010', '--to', 'Choir', '--copies', '30']);
  expect(run(path, ['lend', '010', '--to', 'Ida', '--copies', '11'])).toMatchObject(refusal('has 10 copies in'));
  run(path, ['lend', '010', '--to', 'Ida', '--due', '31 Jan 2020']);
  expect(json(path, 'loans')).toMatchObject([
    { borrower: 'Ida', status: 'overdue', title: 'Stabat Mater' },
    { copies: '30', due: usualDueDate() },
  ]);
  expect(run(path, ['print', '--overdue']).stdout).toMatch(/overdue loans \(1 record\)[\s\S]*2020-01-31 +overdue +Ida/);
  expect(run(path, ['return', '010'])).toMatchObject(refusal('Say which with --from'));
  run(path, ['renew', '010', '--from', 'ida']);
  run(path, ['return', '010', '--from', 'Choir', '--copies', '5']);
  expect(json(path, 'loans', '--overdue')).toEqual([]);
  expect(json(path, 'loans').map(({ copies }) => copies)).toEqual(['25', '1']);
  expect(run(path, ['lend', '999', '--to', 'x'])).toMatchObject(refusal('No record has the barcode'));
  expect(run(catalogFile(CHOIR, null), ['lend', '010', '--to', 'x'])).toMatchObject(refusal('fields add barcode'));
  expect(textOf(path)).toBe(CHOIR);
});

test('of several people who lend the only copy at once, one succeeds', async () => {
  const path = choirFile();
  const results = await Promise.all(['a', 'b', 'c', 'd'].map((name) => runAsync(path, ['lend', '011', '--to', name])));
  expect(results.map(({ status }) => status).sort()).toEqual([0, 2, 2, 2]);
  expect(json(path, 'loans')).toHaveLength(1);
});

test('a loan follows its record through a modify and its undo, and a delete says so first', () => {
  const path = choirFile();
  run(path, ['modify', 'messiah', '--set', 'barcode=77']);
  run(path, ['lend', '77', '--to', 'Ida']);
  run(path, ['modify', 'messiah', '--set', 'barcode=88']);
  expect(json(path, 'loans')).toMatchObject([{ barcode: '88', title: 'Messiah' }]);
  for (const id of ['3', '1']) run(path, ['undo', id]);
  expect(json(path, 'loans')).toMatchObject([{ barcode: '013', title: 'Messiah' }]);
  expect(run(path, ['modify', 'messiah', '--set', 'barcode='])).toMatchObject(refusal('needs its barcode'));
  expect(run(path, ['delete', 'messiah'])).toMatchObject(refusal('is on loan (to Ida until'));
  run(path, ['delete', 'messiah', '--force']);
  expect(json(path, 'loans')).toEqual([]);
  run(path, ['undo']);
  expect(json(path, 'loans')).toHaveLength(1);
});

test('a stocktake reports each kind, and deletes the missing in one undoable step', () => {
  const [path, scans] = [choirFile(), fileWith('\ufeffBarcode\r\n011\r\n010\r\n555\r\n011\r\n')];
  run(path, ['lend', '013', '--to', 'Ida']);
  const report = json(path, 'stocktake', scans, 'location:cd', '--delete-missing').map(
    ({ status, barcode }) => `${status} ${barcode}`,
  );
  expect(report).toEqual(['missing 014', 'out of place 010', 'unknown 555', 'on loan 013', 'no barcode ']);
  expect(textOf(path)).not.toContain('Zadok');
  run(path, ['undo']);
  expect(textOf(path)).toBe(CHOIR);
});

test('variants are searched and offered; merging keeps the old name; respelling changes only the heading', () => {
  const path = choirFile();
  run(path, ['names', 'alias', 'Haendel, Georg Friedrich', 'handel george frideric']);
  expect(json(path, 'search', 'haendel messiah')).toHaveLength(1);
  expect(json(path, 'search', 'zadok -haendel')).toEqual([]);
  expect(run(path, ['add', 'composer=Haendel, Georg Friedrich', 'title=x']).stderr).toContain(
    'Did you mean "Handel, George Frideric"',
  );
  expect(json(path, 'names')).toMatchObject([{ from: 'Handel, G. F.', to: 'Handel, George Frideric' }]);
  run(path, ['names', 'merge', 'Handel, G. F.', 'Handel, George Frideric']);
  expect(json(path, 'search', 'composer="Handel, G. F."')).toHaveLength(3);
  const merged = textOf(path);
  run(path, ['names', 'merge', 'dvorak antonin', 'Dvořák, Antonín']);
  expect(textOf(path)).toBe(merged.replace('Dvorak, Antonin', 'Dvořák, Antonín'));
  for (const command of ['undo', 'redo', 'undo', 'undo']) expect(run(path, [command]).status).toBe(0);
  expect(textOf(path)).toBe(CHOIR);
});

test('adding a likely duplicate gives a notice, not a refusal', () => {
  const path = choirFile();
  expect(run(path, ['add', 'composer=Handel, George Frideric', 'title=MESSIAH'])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('looks like a duplicate of "Messiah"'),
  });
  expect(run(path, ['add', 'composer=Handel, George Frideric', 'title=Zadok', 'barcode=9']).stderr).not.toContain(
    'duplicate',
  );
  expect(json(path, 'duplicates').map(({ pair, title }) => pair + title)).toEqual(['1Messiah', '1MESSIAH']);
});

test('with --kiosk the commands only search the catalog', () => {
  const path = choirFile();
  run(path, ['lend', '013', '--to', 'Ida']);
  expect(run(path, ['--kiosk', 'search', '--count']).stdout).toBe('5\n');
  for (const args of [
    ['loans'],
    ['history'],
    ['search', '--table', 'loans'],
    ['export', '-o', '-'],
    ['fields', 'add', 'x'],
    ['init'],
  ]) {
    expect(run(path, ['--kiosk', ...args])).toMatchObject({ ...refusal('--kiosk'), stdout: '' });
  }
});

test('undoing the change that started a table leaves none of its rows behind', () => {
  const path = choirFile();
  for (const args of [['lend', '011', '--to', 'A'], ['undo'], ['redo'], ['undo'], ['lend', '013', '--to', 'B']])
    expect(run(path, args).status).toBe(0);
  expect(json(path, 'loans')).toMatchObject([{ borrower: 'B' }]);
});

test('nothing leaves more copies out than there are, or takes away a field that loans need', () => {
  const path = choirFile();
  for (const args of [
    ['lend', '011', '--to', 'A'],
    ['return', '011'],
    ['lend', '011', '--to', 'B'],
    ['lend', '010', '--to', 'C', '--copies', '35'],
  ])
    run(path, args);
  expect(run(path, ['undo', '2'])).toMatchObject(refusal('more copies out than it has'));
  expect(run(path, ['modify', 'stabat', '--set', 'copies=10'])).toMatchObject(refusal('more copies out than it has'));
  expect(run(path, ['fields', 'rename', 'barcode', 'code'])).toMatchObject(refusal('Loans need the field barcode'));
  expect(run(path, ['fields', 'rename', 'due', 'back', '--table', 'loans'])).toMatchObject(
    refusal('needs its field due'),
  );
  expect(run(path, ['names', 'merge', 'Handel, G. F.', 'Dvorka, Antonin'])).toMatchObject(
    refusal('Did you mean "Dvorak, Antonin"'),
  );
});

test('a stocktake deletes no record that a scan may mean, and says what it took loosely', () => {
  const path = labelledFile();
  const scans = fileWith('0036000291452\n42\n56789\n8801\n');
  const { stderr } = run(path, ['stocktake', scans, '--delete-missing']);
  expect(stderr).toMatch(/Took 2 scans loosely, such as 0036000291452 for 036000291452.\nThe scan "42" fits 2 items/);
  expect(json(path, 'search').map(({ title }) => title)).toEqual(['Fantasia', 'Galliard', 'Mass', 'Motet', 'Pavan']);
  run(path, ['lend', '8801', '--to', 'Ida']);
  for (const command of ['renew', 'return'])
    expect(run(path, [command, '08801'])).toMatchObject({ status: 0, stderr: expect.stringContaining('taking 08801') });
});
