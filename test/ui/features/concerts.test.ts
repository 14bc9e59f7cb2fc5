import { expect, test } from 'vitest';
import { deletingConcert } from '../../../src/model/repertoire/concert-edits.js';
import { openConcerts, worksFile } from '../../support/catalogs/concerts.js';
import { fileWith } from '../../support/exchange.js';
import { openScreen } from '../../support/screen.js';

test('a library without concerts has them under More…, and no key in the footer', async () => {
  const { press } = await openScreen();
  const frames = [
    await press('<Enter>'),
    await press('<Alt+f>'),
    await press('<Alt+b>'),
    await press('<Alt+s>'),
    await press('<Alt+t>'),
  ];
  expect(frames.join().match(/concert\b|concerts|performed/gi)).toBeNull();
});

test('one key adds the current or the marked records, and the programme is reordered and interrupted', async () => {
  const { press } = await openScreen(worksFile());
  await press('sib<Enter>');
  await press('<Enter><Esc>+2999-01-01<Tab>Gala<^S>/silent<Enter>  +');
  expect(await press('barcode=20<Enter>+')).toContain('F7 opens the programme');
  expect(await press('+')).toContain('Add it again?');
  const frame = await press('n<F7>><^K>interval<Enter><End><<Up><Up><Up><^D>');
  expect(frame).toMatch(/1 Sibelius.*\n.*2 +Interval.*\n.*3 Mozart.*\n.*4 Gruber/);
  expect(frame).toMatch(/Running time: 1:03:00, with 20:00 of interval[\s\S]*Players: 2 2 2 2/);
});

test("a record's details list its performances, and a search on them shows their column", async () => {
  const { path, plan } = await openConcerts(worksFile());
  for (const date of ['2019-01-01', '2020-01-01', '2999-01-01']) await plan(date, 'finlandia');
  const { press } = await openScreen(path);
  const frame = await press('/performances>1<Enter>');
  expect(frame).toMatch(/Performances[\s\S]*Finlandia.* 2 *│/);
  expect(frame).toMatch(/Performed 2 times: 2020-01-01 On 2020-01-01; 2019[\s\S]*Planned: 2999-01-01/);
});

test('a history is imported from the list of concerts, and reported on', async () => {
  const { press, choose } = await openScreen(worksFile());
  await press('<F7>');
  await choose('File', 'Import');
  await press(`${fileWith('Date,Composer,Title\n2020-01-01,Sibelius,Finlandia\n2020-01-01,Nobody,Encore\n')}<^S>`);
  expect(await press('<^S>')).toContain('matches no record');
  expect(await press('<Enter>')).toMatch(/2020-01-01 +Concert +2 +8:00/);
  expect(await press('<^K>report<Enter><^U>2020<^S>')).toMatch(/Encore[\s\S]*Finlandia/);
  expect(await press('<Esc><Down><^K>unmatched<Enter>')).not.toContain('Finlandia');
});

test('a programme closes when someone else deletes its concert', async () => {
  const { path, plan, saved, store, concert } = await openConcerts(worksFile());
  await plan('2020-01-01', 'finlandia');
  const { press, session } = await openScreen(path);
  expect(await press('<F7><Enter>')).toContain('Running time');
  await saved(async () => deletingConcert(store, await concert(1)));
  await session.store.catchUp();
  expect(await press('<Down>')).toContain('There is no concert yet');
});
