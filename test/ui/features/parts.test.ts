import { expect, test } from 'vitest';
import { openSets, setsFile } from '../../support/catalogs/sets.js';
import { textOf } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';

async function atParts(search = 'gloria') {
  const library = await openSets(setsFile());
  for (const name of ['Al', 'Bo', 'Cy', 'Di']) await library.enrol(name);
  const screen = await openScreen(library.path);
  await screen.press(`/${search}<Enter><F3>`);
  const parts = (barcode = '200') => library.store.catchUp().then(() => library.parts(barcode));
  return { ...screen, parts };
}

test.each([
  ['scanning', '200/1<Enter>0200/3<Enter><^E><Enter>'],
  ['marking', ' <Down> <^E><Enter>'],
  ['naming those that stay out', '2, 4<Enter><^E><Down><Enter>'],
])('a set is collected by %s', async (_, keys) => {
  const { press, parts } = await atParts();
  await press('<^T><Enter>');
  expect(await press(keys)).not.toContain('marked');
  expect(await parts()).toEqual(['1 in', '2 out Bo', '3 in', '4 out Di', '5 in']);
});

test("another set's part rings, and marks nothing", async () => {
  const { press, bells } = await atParts();
  expect(await press('100/1<Enter>')).toContain('is not of this set');
  expect(bells).toHaveLength(1);
});

test('parts are named, lent, lost and found', async () => {
  const { press, parts } = await atParts('planets');
  await press('<^N>Score, Oboe 2, Horn<^S><Enter><Enter>Al<^S><Down><Enter>m<Enter>');
  expect(await parts('300')).toEqual(['Score out Al', 'Oboe 2 missing', 'Horn in']);
  await press('<Enter><Enter>');
  expect((await parts('300'))[1]).toBe('Oboe 2 in');
});

test('too few parts are asked about', async () => {
  const { press, parts } = await atParts('grieg');
  expect(await press('<^T><Enter>')).toContain('none for 3 others');
  await press('y');
  expect(await parts('100')).toEqual(['1 out Al']);
});

test("a part is returned from the list of loans, and the borrowers' list shows what each has", async () => {
  const { press, choose, parts } = await atParts();
  await press('<^T><Enter>');
  await choose('Loans', 'Borrowers');
  expect(await press('bo<Enter>')).toContain('Has 1 (F3): Gloria (200/2)');
  expect(await press('<F3>')).toContain('Loans to Bo');
  await press('<Enter><Enter>y');
  expect((await parts())[1]).toBe('2 in');
});

test('the borrower that is highlighted can be forgotten', async () => {
  const { press, choose, path } = await atParts();
  await choose('Loans', 'Borrowers');
  await press('cy<Enter>');
  expect(await choose('Loans', 'Forget')).toContain('Forget this borrower?');
  await press('<Down><Enter>');
  expect(textOf(`${path}.d/borrowers.txt`).match(/^\w+(?=\|)/gm)).toEqual(['Al', 'Bo', 'Di']);
});
