import { expect, test } from 'vitest';
import { save } from '../../../src/model/changes/save.js';
import { lending } from '../../../src/model/circulation/lending.js';
import { loanList } from '../../../src/model/circulation/loan-list.js';
import { choirFile } from '../../support/catalogs/choir.js';
import { openLibrary } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';

async function withLoans() {
  const path = choirFile();
  const { store } = await openLibrary(path, { user: 'bob' });
  const lend = (request) => save(store, () => lending(store, request));
  await lend({ barcode: '010', borrower: 'Chamber choir', copies: 30, due: '2999-01-01' });
  await lend({ barcode: '013', borrower: 'Ida', due: '2001-01-01' });
  return { ...(await openScreen(path)), lend, loans: async () => store.catchUp().then(() => loanList(store)) };
}

test('Overdue loans lists only those, prints them, and says when none is left', async () => {
  const { choose, press } = await withLoans();
  const frame = await choose('Loans', 'Overdue loans');
  expect(frame).toMatch(/Overdue loans.*1 found[\s\S]*2001-01-01 overdue +Ida +Messiah/);
  expect(frame).not.toContain('Chamber choir');
  expect(await press('<^P><^S>')).toContain('Music library: Overdue loans (1 record)');
  expect(await press('<Esc><Esc><Enter><Enter>y')).toContain('Nothing is overdue.');
});

test('Return some takes back that many, and refuses more than are out', async () => {
  const { choose, press, loans } = await withLoans();
  await choose('Loans', 'Loans');
  expect(await press('010<Enter><Enter><Down><Enter>')).toMatch(
    /Return some: Stabat Mater[\s\S]*30 copies lent to Chamber choir/,
  );
  expect(await press('31<^S>')).toContain('From 1 to 30 copies can be returned');
  expect(await press('<^U>28<^S>')).toMatch(/Returned 28 of "Stabat Mater"[\s\S]*still\s+has 2/);
  expect(await loans()).toMatchObject([{ barcode: '013' }, { barcode: '010', copies: '2' }]);
});

test('a record that is lent while its delete is being asked about is asked about again', async () => {
  const { press, lend, file, loans } = await withLoans();
  expect(await press('/zadok<Enter><^D>')).not.toContain('on loan');
  await lend({ barcode: '014', borrower: 'Sam' });
  expect(await press('y')).toMatch(/Delete this record\?[\s\S]*is on loan \(to Sam/);
  expect(file()).toContain('Zadok');
  await press('y');
  expect([file().includes('Zadok'), (await loans()).length]).toEqual([false, 2]);
});

test('a kiosk shows that a record is out, but not to whom', async () => {
  const { press } = await openScreen((await withLoans()).path, { isKiosk: true, readOnly: true });
  const frame = await press('/messiah');
  expect(frame).toContain('On loan: until 2001-01-01');
  expect(frame).not.toContain('Ida');
});
