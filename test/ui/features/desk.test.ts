import { expect, test } from 'vitest';
import { loanList } from '../../../src/model/circulation/loan-list.js';
import { openSets, setsFile } from '../../support/catalogs/sets.js';
import { textOf } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';

async function atDesk() {
  const library = await openSets(setsFile());
  await library.enrol('Lee, Ann', { barcode: '7001', number: '2' });
  await library.enrol('Lee, Bo', { barcode: '7002' });
  const screen = await openScreen(library.path);
  await screen.press('<F2>');
  const out = async () => {
    await library.store.catchUp();
    return (await loanList(library.store)).map(({ barcode, borrower }) => `${barcode} ${borrower}`);
  };
  return { ...screen, out };
}

test('a scanner alone changes the borrower and lends, in one burst, whatever ends its scans', async () => {
  const { press, out, bells } = await atDesk();
  expect(await press('7001<Enter>100<Enter>\n200/4<Tab>7002<Enter>0300<Enter>')).toContain('"Planets"');
  expect(await out()).toEqual(['100 Lee, Ann', '200/4 Lee, Ann', '300 Lee, Bo']);
  expect(bells).toEqual([]);
});

test('a refusal rings and stays in view, and the next scan works', async () => {
  const { press, out, bells } = await atDesk();
  const frame = await press('100<Enter>7001<Enter>555<Enter>100<Enter>');
  expect(frame).toMatch(/REFUSED +555[\s\S]*REFUSED +100 +Nobody is picked[\s\S]*Refused 555: No record/);
  expect([bells.length, await out()]).toEqual([2, ['100 Lee, Ann']]);
});

test('a borrower or a group is picked by name, or need not be listed', async () => {
  const { press, out } = await atDesk();
  expect(await press('lee')).toMatch(/▸Lee, Ann[\s\S]*Lee, Bo[\s\S]*lee +not listed/);
  await press('<Down><Enter>100<Enter>Guest<Enter>300<Enter>cho<Enter>200<Enter>');
  expect(await out()).toEqual(['100 Lee, Bo', '300 Guest', '200/1 Lee, Bo', '200/2 Lee, Ann']);
});

test('in return mode each scan returns, and Ctrl+Z takes back only what was scanned here', async () => {
  const { press, out } = await atDesk();
  await press('7001<Enter>100<Enter>200/1<Enter><Tab>100<Enter>200/1<Enter>');
  expect(await out()).toEqual([]);
  await press('<^Z>');
  expect(await out()).toEqual(['200/1 Lee, Ann']);
  expect(await press('<^Z><^Z><^Z><^Z>')).toContain('no scan to take back');
  expect(await press('lee')).toContain('Lee, Bo');
});

test('the due date holds for the next scans', async () => {
  const { press, path } = await atDesk();
  await press('<^K>due date<Enter><^U>2031-05-01<^S>7001<Enter>100<Enter>');
  expect(textOf(`${path}.d/loans.txt`)).toContain('|2031-05-01|');
});

test('a card in return mode says whose copy it is, and never starts lending', async () => {
  const { press, out } = await atDesk();
  expect(await press('7001<Enter>200<Enter>7002<Enter>200<Enter><Tab>200<Enter>')).toContain('Scan the card');
  expect(await press('7002<Enter>200<Enter>')).toContain('returning from Lee, Bo');
  expect(await out()).toEqual(['200 Lee, Ann']);
});

test('a second scan and an unknown card are named for what they are', async () => {
  const { press } = await atDesk();
  expect(await press('7001<Enter>300<Enter>300<Enter>')).toContain('Lee, Ann already has "Planets"');
  expect(await press('200<Enter>200<Enter>')).toMatch(/now\s+have\s+2/);
  expect(await press('7009<Enter>')).toContain('Still lending to Lee, Ann');
  expect(await press('<Tab>300<Enter>300<Enter>')).toContain('Already in: "Planets"');
});
