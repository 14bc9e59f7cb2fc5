import { constants, readdirSync, writeFileSync } from 'node:fs';
import extensions from 'fs-native-extensions';
import { expect, test } from 'vitest';
import { CATALOG, openLibrary } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';

/** Ann has typed a new title for Swan Lake, and Bob has the catalog open too. */
async function whileEditing() {
  const screen = await openScreen();
  await screen.press('tch<Enter><Enter><Tab> Suite');
  return { ...screen, bob: await openLibrary(screen.path, { user: 'bob' }) };
}

test('changes to different fields merge', async () => {
  const { press, bob, file } = await whileEditing();
  await bob.modify('swan', { year: '1877' });
  await bob.modify('swan', { composer: 'Elgar, Edward' });
  expect(await press('<^S>')).toContain('together with the change by bob');
  expect(file()).toMatch(/005\nSwan Lake Suite\|\|1877\|\|006\n$/);
});

test("an outside editor's change merges too, and a look-alike record is not taken for it", async () => {
  const { press, path, file } = await whileEditing();
  writeFileSync(path, CATALOG.replace('Swan Lake||||006', 'Swan Lake||1877||'));
  await press('<^S>');
  expect(file()).toMatch(/Swan Lake Suite\|\|1877\|\|\n$/);
  writeFileSync(path, `${file()}Swan Lake Suite||1895||\n`);
  await press(' 1<^S><^U>Mine');
  await press('<Esc>y<Enter><Tab>!');
  writeFileSync(path, file().replace(/Swan Lake Suite 1.*\n/, ''));
  expect(await press('<^S>')).toContain('Add the record again?');
});

test.each([
  ['<Enter>', 'Swan Lake Suite||1877'],
  ['<Down><Enter>', 'Lebedinoye ozero||1877'],
])('for the same field both values are shown, and %s chooses', async (keys, saved) => {
  const { press, bob, file } = await whileEditing();
  await bob.modify('swan', { title: 'Lebedinoye ozero', year: '1877' });
  expect(await press('<^S>')).toMatch(/Yours: +Swan Lake Suite.*\n.*Theirs: Lebedinoye ozero/);
  expect(await press('<Esc>')).toMatch(/Title\* +Swan Lake Suite/);
  await press(`<^S>${keys}`);
  expect(file()).toContain(saved);
});

test('a record that was deleted meanwhile is offered to be added again', async () => {
  const { press, bob, file } = await whileEditing();
  await bob.remove('swan');
  expect(await press('<^S>')).toContain('bob deleted "Swan Lake"');
  await press('y');
  expect(file()).toBe(CATALOG.replace('Swan Lake', 'Swan Lake Suite'));
});

test('a record that changed is shown again before it is deleted', async () => {
  const { press, path, file } = await openScreen();
  await press('tch<Tab><^D>');
  await (await openLibrary(path, { user: 'bob' })).modify('swan', { year: '1877' });
  expect(await press('y')).toMatch(/1877[\s\S]*Delete this record\?[\s\S]*bob has just changed/);
  expect(file()).toContain('Swan Lake');
});

test("others' changes appear by themselves, and keep the cursor and an open form", async () => {
  const { press, path, frame } = await openScreen();
  await press('dvo<Tab><Down>');
  writeFileSync(path, `*Adams\nx\n${CATALOG.replace('Symphony No. 9|', 'A Hero||||\nSymphony No. 9 in E|')}`);
  await expect.poll(frame).toMatch(/Adams[\s\S]*▸Symphony No\. 9 in E/);
  await press('<^N>Half typed');
  writeFileSync(path, CATALOG);
  await expect.poll(frame).toMatch(/6 records[\s\S]*Half typed/);
});

test('waiting for another writer is shown, and Esc gives it up with the form intact', async () => {
  const { send, press, frame, bob, file } = await whileEditing();
  const lock = await bob.store.folder.open('lock', constants.O_RDWR | constants.O_CREAT);
  extensions.tryLock(lock.fd);
  send('<^S>');
  await expect.poll(frame).toContain('Waiting for someone else');
  expect(await press('<Esc>')).toMatch(/Swan Lake Suite[\s\S]*Stopped/);
  expect(file()).toBe(CATALOG);
  await lock.close();
});

test('an unsaved form is offered at the next start, and forgotten once it is saved', async () => {
  const { path, bob } = await whileEditing();
  const drafts = () => readdirSync(`${path}.d`).filter((name) => name.startsWith('draft'));
  await expect.poll(drafts).toHaveLength(1);
  await bob.modify('swan', { year: '1877' });
  const next = await openScreen(path);
  expect(next.frame()).toContain('Restore your unsaved form?');
  await next.press('y<^S>');
  expect(next.file()).toContain('Swan Lake Suite||1877');
  expect(drafts()).toEqual([]);
});

test('the History screen shows changed fields, filters, and undoes any change', async () => {
  const { press, path, file } = await openScreen();
  await (await openLibrary(path, { user: 'bob' })).modify('swan', { year: '1877' });
  await press('<Tab><^D>y');
  expect(await press('<^Z>')).toContain('▸Cello Suites');
  expect(await press('<^Y><^Z><^R><End>')).toMatch(/5 of 5[\s\S]*Year: \(empty\) → 1877/);
  expect(await press('/<Tab>bob<^S>')).toMatch(/Person bob.*1 of 1/);
  await press('<Enter><^S>y');
  expect(file()).toBe(CATALOG);
});

test('the searches made and the records opened in this run can be returned to', async () => {
  const { press } = await openScreen();
  expect(await press('/sea<Enter><Enter><Tab>!<^S><Esc><Esc><^R><Tab>')).toMatch(
    /Search +sea[\s\S]*Record +"Sea Pictures"/,
  );
  expect(await press('<Down><Enter>')).toMatch(/Title\* +Sea Pictures!/);
  expect(await press('<Esc><^R><Tab><Down><Enter>')).toMatch(/Search: sea[\s\S]*1 found/);
});

test('the cursor stays on a record that I moved and someone else then changed, and never takes its neighbour', async () => {
  const { press, path, frame } = await openScreen();
  await press('<Tab><Enter><Tab><^U>Zither<^S>');
  const bob = await openLibrary(path, { user: 'bob' });
  await bob.modify('zither', { year: '1700' });
  await expect.poll(frame).toContain('bob has just changed this record');
  expect(await press('<Esc>')).toMatch(/ Magnificat.*\n.*▸Zither/);
  await bob.remove('zither');
  await expect.poll(frame).toContain('No current record');
});
