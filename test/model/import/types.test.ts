import { expect, test } from 'vitest';
import { TYPES } from '../../../src/model/tables/types/index.js';
import { emptyLibrary, fileWith, imported, importInto } from '../../support/exchange.js';
import { catalogFile, openLibrary } from '../../support/library.js';

const schemaWith = (fields) => `version = 2\n[tables.records]\nfields = [{ name = "title" }, ${fields}]\n`;
const CHOIR = schemaWith('{ name = "voicing", type = "voicing" }, { name = "duration", type = "duration" }');
const listOf = (header, values) =>
  `Composer,Title,${header}\n${values.map((value, index) => `Byrd,Motet ${index},${value}\n`).join('')}`;

test('new fields get the types that they show, and keep their values as written', async () => {
  const { table, rows, notes, warnings } = await imported(
    listOf('Voices,Length,Time,Pages', ["satb,17',19:30,4", 'SSA,ca. 4 min,20:00,12', 'SAB,varies,11:00,8']),
  );
  expect(table.fields.slice(-4).map(({ type }) => type)).toEqual(['voicing', 'duration', 'text', 'text']);
  expect(rows.map(({ length }) => length)).toEqual(["17'", 'ca. 4 min', 'varies']);
  expect(notes.join()).toContain('length has the type duration');
  expect(warnings).toMatchObject([{ row: 4, text: expect.stringContaining('"varies" is kept') }]);
});

test.each([
  ['Dauer', ['03:36:00', '04:10:00', '00:45:00'], ['3:36', '4:10', '0:45']],
  ['Timing', ['3:36', '25:10:00'], ['3:36', '25:10']],
  ['Length', ['4:33', '1:05:00'], ['4:33', '1:05:00']],
  ['Length', ['0:17:00', '0:42:00', '1:05:00'], ['0:17:00', '0:42:00', '1:05:00']],
  ['Length', ['1:05:00', '1:10:30'], ['1:05:00', '1:10:30']],
  ['Seconds', ['216', '45'], ['3:36', '0:45']],
  ['duration_ms', ['216400'], ['3:36']],
  ['Total Time', ['216400'], ['3:36']],
  ['Minutes', ['17', '135'], ['17', '135']],
])('%s with %j gives %j, in a new field or an old one, and only once', async (header, written, stored) => {
  const path = fileWith(listOf(header, written));
  for (const library of [await emptyLibrary(), await openLibrary(catalogFile('', CHOIR))]) {
    const { table, rows } = await importInto(library, path);
    const [field, other] = table.fields.filter(({ type }) => type === 'duration');
    expect([rows.map((row) => row[field.name]), other]).toEqual([stored, undefined]);
    expect((await importInto(library, path)).rows).toEqual([]);
  }
});

test("iTunes' Time is in seconds", async () => {
  const { rows } = await imported(
    'Name\tArtist\tComposer\tAlbum\tTime\nAria\tGould\tBach\tGoldberg\t113\n',
    'list.txt',
  );
  expect(rows).toMatchObject([{ time: '1:53' }]);
});

test('Besetzung reaches the voicing, and a time of day does not reach the duration', async () => {
  const library = await openLibrary(catalogFile('', CHOIR));
  const { rows } = await importInto(library, fileWith(listOf('Besetzung,Time', ['SATB,19:30'])));
  expect(rows).toMatchObject([{ voicing: 'SATB', duration: '', time: '19:30' }]);
});

test('a text field stays one, and the rows that it holds are known', async () => {
  const library = await openLibrary(catalogFile('*Byrd\nMotet 0|216\n', schemaWith('{ name = "seconds" }')));
  const { rows, table } = await importInto(library, fileWith(listOf('Seconds', ['216', '45'])));
  expect([rows, table.fields[2].type]).toMatchObject([[{ seconds: '45' }], 'text']);
});

test('large numbers with no unit are minutes, and the report says how to make them seconds', async () => {
  const library = await openLibrary(catalogFile('', CHOIR));
  const { rows, notes } = await importInto(library, fileWith(listOf('Duration', ['216', '354'])));
  expect([rows[0].duration, notes.join()]).toEqual(['216', expect.stringContaining('head the column Seconds')]);
});

test.each([
  [['2019-11-23 07:06:22', '2020-01-02 11:12:13', '2021-12-21 10:22:01']],
  [['2021-12-21', '2022-02-22', '2020-11-10']],
  [['21/12/2021', '22/02/2022', '10/11/2020']],
  [['0171-2221', '0208-4321', '9782-2211']],
])('a column of %o is no scoring', (values) => {
  expect([
    TYPES.scoring.isShownBy(values, 'Added'),
    TYPES.scoring.isShownBy(['2222-4231', '3222-4331'], 'Added'),
  ]).toEqual([false, true]);
});
