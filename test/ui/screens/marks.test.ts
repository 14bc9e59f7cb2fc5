import { describe, expect, test } from 'vitest';
import { openLoans } from '../../../src/model/circulation/loans.js';
import { choirFile } from '../../support/catalogs/choir.js';
import { openConcerts, worksFile } from '../../support/catalogs/concerts.js';
import { CATALOG, openLibrary } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';
import { everyStore } from '../../support/stores.js';

const flat = (frame) => frame.replace(/[│\s]+/g, ' ');
const lent = async ({ store }) => [...(await openLoans(store)).keys()].sort();

describe.each(everyStore())('on %s', (_, testHere, targetFor) => {
  testHere('Delete takes the marked records, names those out of sight, and is undone at once', async () => {
    const { press, session } = await openScreen(await targetFor());
    expect(await press('<Tab> <Esc>elg<Tab> ')).toContain('2 marked, 1 out of sight');
    expect(flat(await press('<^D>'))).toMatch(
      /Delete 2 marked records\?.*1 of the marked is out of sight: "Cello Suites"/,
    );
    expect(await press('y')).toContain('Deleted 2 records. Ctrl+Z brings them back.');
    expect(session.state.overview.records).toBe(4);
    await press('<^Z>');
    expect(session.state.overview.records).toBe(6);
  });

  testHere('Lend and Return take the marked records, each as one change', async () => {
    const { press, session } = await openScreen(await targetFor(choirFile()));
    expect(flat(await press('/handel<Enter><^A><^T>'))).toMatch(/Lend 3 marked records.*1 of them has no barcode/);
    expect(await press('Ida<^S>')).toContain('Lent 3 items to Ida');
    expect(await lent(session)).toEqual(['013', '014', '015']);
    expect(await press('<Home>  <^E>')).toContain('Return 2 loans?');
    expect(await press('y')).toContain('Returned 2 loans of Ida');
    expect(await lent(session)).toHaveLength(1);
    await press('<^Z><^Z>');
    expect(await lent(session)).toEqual([]);
  });
});

test('only the highlighted record can be deleted instead, and the marks stay', async () => {
  const { press, file } = await openScreen();
  expect(await press('<Tab> <^D><End><Enter>y')).toContain('1 marked');
  expect(file()).toBe(CATALOG.replace(/Magnificat.*\n/, ''));
});

test('a marked record that someone changes is not deleted', async () => {
  const { press, path, file } = await openScreen();
  await press('<Tab>  <^D>');
  await (await openLibrary(path)).modify('magnificat', { year: '1999' });
  expect(await press('y')).toContain('Someone else has just changed');
  expect(file()).toBe(CATALOG.replace('1983', '1999'));
});

test('one item that is out stops the whole loan, and says which', async () => {
  const { press, session } = await openScreen(choirFile());
  await press('/messiah<Enter><^T>Ida<^S>');
  expect(flat(await press('handel<Enter><^A><^T>Bo<^S>'))).toMatch(/"Messiah".* has 0 copies in/);
  expect(await lent(session)).toEqual(['013']);
});

test('marked loans are renewed or returned, also those that the search hides', async () => {
  const { press, session, choose } = await openScreen(choirFile());
  await press('/handel<Enter><^A><^T>Ida<^S>');
  await choose('Loans', 'Loans');
  expect(await press('<Enter><^A><Enter><Down><Enter><^U>2999-01-01<^S>')).toContain('Renewed 3 loans of Ida');
  await press('zadok<Enter> messiah<Enter> ');
  expect(flat(await press('<Enter>'))).toMatch(/Return 2 loans\?.*1 of the marked is out of sight: "Zadok"/);
  await press('y');
  expect(await lent(session)).toEqual(['015']);
});

test("marked concerts, entries and fields are deleted together, and a list's marks end with it", async () => {
  const { path, plan } = await openConcerts(worksFile());
  for (const year of [2001, 2002, 2003]) await plan(`${year}-01-01`, 'finlandia', 'barcode=10', 'barcode=20');
  const { press, choose, session } = await openScreen(path);
  expect(await press('<F7>  <^D>')).toContain('Delete 2 marked concerts?');
  expect(await press('y<Home><Enter>  <^D>')).toContain('Removed 2 entries');
  await press('<Esc><Esc>');
  await choose('Tools', 'Fields');
  await press('<Down> <Esc>');
  expect(await choose('Tools', 'Fields')).not.toContain('marked');
  expect(await press('<Down>  <^D>y')).toContain('Removed the fields arranger, publisher, with their 5 values');
  await press('<^Z>');
  expect(session.state.overview.catalog.fields).toHaveLength(9);
  expect(await (await openConcerts(path)).shown('2001-01-01')).toEqual([expect.stringContaining('Mozart')]);
});

test('marks that are out of sight are not added to a concert unannounced', async () => {
  const { press } = await openScreen(worksFile());
  expect(flat(await press('<Tab> <Esc>sib<Tab>+'))).toMatch(
    /Add 1 marked record to a concert\?.*out of sight: "Nocturne in C/,
  );
});

test('the marked rows of any list are printed', async () => {
  const { press } = await openScreen();
  await press('<Tab><^D>y<Down><^D>y<^R>');
  const preview = await press(' <^P><^S>');
  expect(preview).toContain('a selection (1 record)');
});
