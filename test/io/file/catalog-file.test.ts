import { mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CATALOG, catalogFile, openLibrary, SCHEMA, scratch, textOf } from '../../support/library.js';
import { asCommand } from '../../support/refusals.js';

async function after(contents, change, schema = null) {
  const library = await openLibrary(catalogFile(contents, schema));
  await change(library);
  return textOf(library.path);
}
const adding =
  (composer, title = 'New') =>
  (library) =>
    library.add({ composer, title });

test.each([
  ['at the end of its section, before blank lines', '*A\na|\n\n*C\nc|\n', 'A', '*A\na|\nNew|\n\n*C\nc|\n'],
  ["under the file's spelling", '*Dvořák, A.\na|\n', 'dvorak a', '*Dvořák, A.\na|\nNew|\n'],
  ['in a new section before the next composer', '*A\na|\n*Ö\nc|\n', 'B', '*A\na|\n*B\nNew|\n*Ö\nc|\n'],
  ['by bytes in a file sorted that way', '*Z\na|\n*b\nc|\n*Á\nd|\n', 'a b', '*Z\na|\n*a b\nNew|\n*b\nc|\n*Á\nd|\n'],
  [
    'before the next composer in an unsorted file',
    '*M\nm|\n*C\nc|\n*X\nx|\n',
    'B',
    '*M\nm|\n*B\nNew|\n*C\nc|\n*X\nx|\n',
  ],
  ["with the file's line ends", '*A\r\na|', 'B', '*A\r\na|\r\n*B\r\nNew|\r\n'],
  ['after a heading with no line end', 'Caption\r\n*A', 'A', 'Caption\r\n*A\r\nNew||\r\n'],
  ['with bare returns', '*A\ra|\r', 'A', '*A\ra|\rNew|\r'],
  ['before a DOS end mark', '*A\r\na|\r\n\x1a', 'B', '*A\r\na|\r\n*B\r\nNew|\r\n\x1a'],
  ['under a caption', 'My library\n*B\nb|\n', 'A', 'My library\n*A\nNew|\n*B\nb|\n'],
])('a new record goes %s', async (_, before, composer, expected) => {
  expect(await after(before, adding(composer))).toBe(expected);
});

test('only the four escapes are written, and only where needed', async () => {
  const text = await after('*A\na|\n', (library) =>
    library.add({ composer: 'A', title: '*a|b\nR&B &#124; &#9; \\n', performer1: '*' }),
  );
  expect(text).toBe('*A\na|\n&#42;a&#124;b&#10;R&B &#38;#124; &#9; \\n|*\n');
});

test("removing a section's last record removes its heading, and no empty section besides", async () => {
  expect(await after('*A\n*B\nb|\n\n*C\nc|\n', (library) => library.remove('title=b'))).toBe('*A\n\n*C\nc|\n');
});

test('one delete removes one copy', async () => {
  expect(await after('*A\na|\na|\n', (library) => library.remove('a'))).toBe('*A\na|\n');
});

test('a modified record keeps its line, gains missing fields and keeps surplus ones', async () => {
  const change = async (library) => {
    await library.modify('short', { year: '1' });
    await library.modify('long', { year: '2' });
  };
  expect(await after('*A\nshort\nlong&#38;|||||x|\nz\n', change, SCHEMA)).toBe(
    '*A\nshort||1||\nlong&#38;||2|||x|\nz\n',
  );
});

test('a record whose composer changes moves', async () => {
  expect(await after('*A\na|\n*B\nb|\n', (library) => library.modify('title=a', { composer: 'B' }))).toBe(
    '*B\nb|\na|\n',
  );
});

test('repeated sections are one composer, and records above the first are under [Unknown]', async () => {
  const { store } = await openLibrary(catalogFile('Caption\nloose|\n*Weber, von\na\n*Empty\n*weber Von\nb\n', null));
  expect((await store.groups('composer')).map(({ name, count }) => [name, count])).toEqual([
    ['Empty', 0],
    ['[Unknown]', 1],
    ['Weber, von', 2],
  ]);
});

test('a file with no schema has as many fields as its longest row, and an unused one the usual fields', async () => {
  const names = async (contents) =>
    (await (await openLibrary(catalogFile(contents, null))).table()).fields.map((field) => field.name);
  expect(await names('*A\na\na|b|c|d|e\n')).toEqual([
    'composer',
    'title',
    'performer1',
    'performer2',
    'field4',
    'field5',
  ]);
  expect(await names('')).toContain('barcode');
});

test('Windows-1252 is read and written, and a character that it lacks is refused with the way out', async () => {
  const library = await openLibrary(catalogFile(Buffer.from('*Faur\xe9\n\x93Pavane\x94|\x81\n', 'latin1'), null));
  expect(await library.find('faure')).toEqual([{ composer: 'Fauré', title: '“Pavane”', performer1: '\x81' }]);
  await library.add({ composer: 'Fauré', title: 'Élégie €' });
  await expect(asCommand(library.add({ composer: 'Dvořák', title: 'x' }))).rejects.toThrow(
    'check --fix --encoding utf-8',
  );
  expect((await readFile(library.path)).toString('latin1')).toBe(
    '*Faur\xe9\n\x93Pavane\x94|\x81\n\xc9l\xe9gie \x80|\n',
  );
});

test('a Windows-1252 line in a UTF-8 file reads rightly, as do the others', async () => {
  const library = await openLibrary(
    catalogFile(Buffer.concat([Buffer.from('*Dvořák\n'), Buffer.from('L\xe9gende\n', 'latin1')]), null),
  );
  expect(await library.find('legende')).toEqual([{ composer: 'Dvořák', title: 'Légende' }]);
});

test('a barcode that is taken is refused, by the name of its record', async () => {
  const library = await openLibrary();
  await expect(library.add({ composer: 'X', title: 'x', barcode: '003' })).rejects.toThrow(
    '"Symphony No. 9" (Dvořák, Antonín)',
  );
  expect(textOf(library.path)).toBe(CATALOG);
});

test.each([
  ['sheet.xlsx', 'PK\x03\x04....', 'sheet.xlsx is a spreadsheet'],
  ['photo.png', '\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0', 'photo.png is a binary file'],
  ['list.txt', 'Composer,Title\nBach,Mass\n', 'list.txt is a spreadsheet'],
  ['data.json', '[\n{"a":1}\n]\n', 'XML or JSON'],
  ['long.txt', `*A\n${'x'.repeat(1024 * 1024 + 1)}\n`, 'Line 2 of long.txt is longer than 1 MiB'],
  ['wide.txt', `*A\n${'|'.repeat(256)}\n`, 'more than 256 fields'],
])('%s is refused by name', async (name, contents, message) => {
  const path = join(scratch(), name);
  writeFileSync(path, contents, 'latin1');
  await expect(openLibrary(path)).rejects.toThrow(message);
});

test('a folder, and a file over 1 GiB, are refused', async () => {
  const [folder, huge] = [join(scratch(), 'music'), catalogFile()];
  mkdirSync(folder);
  truncateSync(huge, 1024 ** 3 + 1);
  await expect(openLibrary(folder)).rejects.toThrow('music is a folder');
  await expect(openLibrary(huge)).rejects.toThrow('larger than 1 GiB');
});

test.each([
  ['version = 1\n[tables.records\n', 'line 2'],
  [SCHEMA.replace('"int"', '"integer"'), 'line 7 (table records, field 3): "type" must be one of'],
  [SCHEMA.replace('unique', 'uniq'), 'line 9 (table records, field 5): "uniq" is not a known setting'],
  [SCHEMA.replace('"year"', '"title"'), 'line 7 (table records, field 3): there is already a field named title'],
  [`${SCHEMA}[tables."../x"]\nfields = [{ name = "a" }]`, 'line 11 (table ../x): the table name'],
  [SCHEMA.replace('version = 1', 'version = 4'), 'newer musiclib-tui'],
])('a mistake in the schema is reported with its place (%#)', async (schema, message) => {
  await expect(openLibrary(catalogFile(CATALOG, schema))).rejects.toThrow(message);
});
