import { appendFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { changeField, removeField } from '../../../src/model/changes/field-edits.js';
import { save } from '../../../src/model/changes/save.js';
import { catalogFile, openLibrary } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';
import { everyStore } from '../../support/stores.js';

const CONCERTS = `*Brahms, Johannes
Symphony No. 2|Walter|1951
Symphony No. 1|Walter|1950
SYMPHONY NO 1|Szell|999
Symphony No. 1|Masur|
Requiem|Walter|1950
*Mahler, Gustav
Symphony No. 1|Walter|1950
`;

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  async function open() {
    const target = await targetFor(catalogFile(CONCERTS));
    const screen = await openScreen(target);
    const other = await openLibrary(target, { user: 'bob' });
    const browseBy = async (letters) => {
      await screen.choose('Browse', 'By any field');
      return screen.press(`${letters}<Enter>`);
    };
    const afterOther = async (change) => {
      await other.store.catchUp();
      await change(other);
      await screen.session.store.catchUp();
      return screen.settle();
    };
    const reshape = (plan, ...rest) =>
      afterOther(({ store, table }) => save(store, async () => plan(store, await table(), ...rest)));
    return { ...screen, browseBy, afterOther, reshape };
  }

  test("the catalog's values go in the field's order, and follow a delete, its undo and a new name", async () => {
    const { browseBy, press, reshape } = await open();
    expect(await browseBy('y')).toMatch(
      /4 values in the whole catalog[\s\S]*999 +1 [\s\S]*1950 +3 [\s\S]*\(empty\) +1 /,
    );
    expect(await press('195')).toMatch(/▸1950 +3 [\s\S]*Mahler/);
    expect(await press('<Enter><^D>y')).toMatch(/▸1950 +2 /);
    expect(await press('<^Z>')).toMatch(/▸1950 +3 /);
    expect(await reshape(changeField, 'year', { name: 'season', label: 'Season' })).toMatch(
      /┌ Season ─[\s\S]*▸1950 +3 /,
    );
    await press('<Esc>');
    expect(await reshape(removeField, 'season')).toMatch(/Composers[\s\S]*Season is gone/);
  });

  test('over a search it browses only that result, follows others, and goes back to it', async () => {
    const { browseBy, press, afterOther, reshape } = await open();
    await press('/brahms symphony');
    const frame = await browseBy('t');
    expect(frame).toMatch(/2 values in the result of "brahms symphony" only[\s\S]*▸Symphony No. 1 +3 /);
    expect(frame).not.toMatch(/Requiem|Mahler/);
    expect(await afterOther(({ modify }) => modify('requiem', { title: 'Symphony No. 2' }))).toMatch(
      /Symphony No. 2 +2 /,
    );
    expect(await press('<F9>y<Enter><Enter>')).toMatch(/1 of 3[\s\S]*Year +999/);
    expect(await browseBy('p')).toMatch(/result of "brahms symphony"[\s\S]*Walter +3 /);
    expect(await press('<Esc>')).toMatch(/Results.*5 found/);
    await browseBy('y');
    expect(await reshape(removeField, 'year')).toMatch(/Results[\s\S]*Year is gone/);
  });
});

test('another table is browsed by its own fields', async () => {
  const { press, choose } = await openScreen();
  await press('/magnificat<Enter><^T>Ida<^S>');
  await choose('Tools', 'Tables');
  await press('<End><Enter>l<Enter>');
  expect(await choose('Browse', 'By any field')).toContain('Browse the table loans by');
  expect(await press('bb<Enter>')).toMatch(/1 value in the table loans[\s\S]*▸Ida +1 /);
});

test('the counts follow an edit by another program', async () => {
  const { press, choose, path, session, settle } = await openScreen(catalogFile(CONCERTS));
  await choose('Browse', 'By any field');
  expect(await press('y<Enter>')).toMatch(/1951 +1 /);
  appendFileSync(path, 'Symphony No. 2|Walter|1951\n');
  await expect.poll(() => session.store.catchUp().then(settle), { timeout: 10_000 }).toMatch(/1951 +2 /);
});
