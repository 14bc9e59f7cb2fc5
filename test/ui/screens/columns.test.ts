import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { preferenceFile } from '../../../src/io/system/preference-file.js';
import { stateFolder } from '../../../src/io/system/state-folder.js';
import { addField, changeField, removeField } from '../../../src/model/changes/field-edits.js';
import { save } from '../../../src/model/changes/save.js';
import { catalogFile, openLibrary, SCHEMA, textOf } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';
import { everyStore } from '../../support/stores.js';

const WITH_VOICING = SCHEMA.replace(
  /\]\n$/,
  '  { name = "voicing", width = 8 },\n  { name = "notes", width = 40 },\n]\n',
);
const headingOf = (frame) => frame.split('\n')[3].split('│').at(-2).trim().split(/ +/).join(' ');

test('empty fields take no column, until a record fills one', async () => {
  const path = catalogFile('*Byrd\nAve verum|||Box 1||SATB|\nJustorum animae|||Box 2||SSATB|\n', WITH_VOICING);
  const { frame, settle, session } = await openScreen(path);
  expect(headingOf(frame())).toBe('Title Shelf mark Voicing');
  await (await openLibrary(path)).modify('ave', { year: '1605' });
  await session.store.catchUp();
  expect(headingOf(await settle())).toBe('Title Year Shelf mark Voicing');
});

test('no shelf mark is cut for the sake of a lesser column, marked or not', async () => {
  const marks = fc.array(fc.stringMatching(/^[A-Z][A-Z0-9.]{0,25}$/), { minLength: 1, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(marks, async (shelves) => {
      const lines = shelves.map((shelf, index) => `Work ${index}|${index ? '' : 'Szell'}|1950|${shelf}||SATB|\n`);
      const { press } = await openScreen(catalogFile(`*A\n${lines.join('')}`, WITH_VOICING));
      for (const keys of ['<Enter>', ' ']) {
        const rows = (await press(keys)).split('\n').slice(4);
        for (const [index, shelf] of shelves.entries()) expect(rows[index]).toContain(` ${shelf} `);
      }
    }),
    { numRuns: Number(process.env.RUNS ?? 12) },
  );
});

describe.each(everyStore())('on %s', (_, testHere, targetFor) => {
  testHere("a person's own columns last from run to run, and through changes of fields", async () => {
    const target = await targetFor();
    const first = await openScreen(target);
    await first.choose('Browse', 'Columns');
    expect(headingOf(await first.press('pe ba <^S>'))).toBe('Title Year Shelf mark Barcode');
    const { store, table } = await openLibrary(target);
    await save(store, async () => removeField(store, await table(), 'year'));
    await save(store, async () => changeField(store, await table(), 'barcode', { label: 'Tag' }));
    await save(store, async () => addField(store, await table(), 'genre'));
    const second = await openScreen(target);
    expect(headingOf(second.frame())).toBe('Title Shelf mark Tag');
    await second.choose('Browse', 'Columns');
    expect(headingOf(await second.press('let<Tab>'))).toMatch(/^Title Performer Shelf mark/);
  });
});

test.each([
  [80, 24],
  [60, 16],
  [160, 40],
])('at %i×%i the details keep each field in its place from record to record', async (columns, rows) => {
  const records = [`A title|Szell|1950|CD 1|1|SATB|${'note '.repeat(60)}`, 'B||||||', 'C|Somebody||CD 2|2||x'];
  const { press } = await openScreen(catalogFile(`*A\n${records.join('\n')}\n`, WITH_VOICING), {
    size: { columns, rows },
  });
  const places = [];
  for (const keys of ['<Enter>', '<Down>', '<Down>']) {
    const lines = (await press(keys)).split('\n');
    const row = lines.findIndex((line, index) => index > 3 && line.includes('Shelf mark'));
    places.push([row, lines[row].indexOf('Shelf mark')]);
  }
  expect(places).toEqual([places[0], places[0], places[0]]);
});

test('a field that the search names gets a column, and a loan takes no room from the shelf mark', async () => {
  const { press } = await openScreen(
    catalogFile(
      `*A\n${'A long title '.repeat(4)}|Szell|1950|Cabinet 3, drawer 12b|0042|SATB|${'loud '.repeat(9)}\n`,
      WITH_VOICING,
    ),
  );
  expect(await press('<Tab><^T>Ida<^S>')).toMatch(/▸A long.* Cabinet 3, drawer 12b +out/);
  expect(headingOf(await press('/notes:loud'))).toContain('Notes');
});

test.each([
  ['{"version":1,"columns":{"records":["title","barcode"]}}', 'Title Barcode'],
  ['{"version":1,"columns":{"records":["gone"]}}', 'Title Performer Year Shelf mark'],
  ['{"version":1,"columns":{"records":7}}', 'Title Performer Year Shelf mark'],
  ['{"vers', 'Title Performer Year Shelf mark'],
])('the stored preferences %s give the columns %s', async (stored, heading) => {
  const path = catalogFile();
  await preferenceFile(path).write({ columns: {} });
  const folder = join(stateFolder(), 'preferences');
  const own = readdirSync(folder).find((name) => textOf(join(folder, name)).includes(path));
  writeFileSync(join(folder, own), stored);
  expect(headingOf((await openScreen(path)).frame())).toBe(heading);
});
