import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readSource } from '../../../src/io/formats/read-source.js';
import { redo, undo } from '../../../src/model/changes/undo.js';
import { emptyLibrary, fileWith, imported, importInto } from '../../support/exchange.js';
import { CATALOG, catalogFile, openLibrary, SCHEMA, textOf } from '../../support/library.js';
import { SHARED, testWithTrialData } from '../../support/needs.js';

const PLAIN = 'Composer,Title,Barcode\n"Fauré, Gabriel",Élégie,0042\n';
const ROW = { composer: 'Fauré, Gabriel', title: 'Élégie', barcode: '0042' };

test.each(
  Object.entries({
    'a byte-order mark': `\ufeff${PLAIN}`,
    'UTF-16': Buffer.from(`\ufeff${PLAIN}`, 'utf16le'),
    'Windows-1252': iconv.encode(PLAIN, 'win1252'),
    'Mac Roman with bare returns': iconv.encode(PLAIN.replaceAll('\n', '\r'), 'macintosh'),
    'decomposed accents': PLAIN.normalize('NFD'),
    semicolons: 'Komponist;Titel;Strichcode\r\nFauré, Gabriel;Élégie;0042\r\n',
    tabs: 'COMPOSITEUR\tTITRE\tCode-barres\nFauré, Gabriel\tÉlégie\t0042',
    'a sep= line': 'sep=;\nSäveltäjä;Teos;Viivakoodi\nFauré, Gabriel;Élégie;="0042"\n',
    'a title and blank rows': `Our library, 2026\n\n,,\n${PLAIN},,\n`,
    'stray spaces': ' Composer , Title,Barcode,,\n "Fauré, Gabriel" ," Élégie ", 0042\n',
    'a repeated header and a total': `${PLAIN}Composer,Title,Barcode\nTotal,,1\n`,
    JSON: `{"items": [{"Composer": "Fauré, Gabriel", "Title": "Élégie", "Barcode": "0042", "Notes": null},]}`,
    'JSON Lines': `${JSON.stringify(ROW)}\n\n`,
    XML: '<list><item barcode="0042"><composer>Faur&#233;, Gabriel</composer><title><![CDATA[Élégie]]></title></item></list>',
  }),
)('a file with %s reads the same', async (_, contents) =>
  expect((await imported(contents, 'list.txt')).rows).toEqual([ROW]),
);

test.each([
  ['windows-1250', 'Dvořák'],
  ['windows-1251', 'Чайковский'],
  ['cp850', 'Händel'],
])('%s is recognized, and the guess is stated', async (encoding, composer) => {
  const { rows, notes } = await imported(iconv.encode(`Composer,Title\n${composer},x\n`, encoding));
  expect(rows[0].composer).toBe(composer);
  expect(notes[0]).toContain(`read as ${encoding}`);
});

test('stray quotes stay text and swallow no row, and line breaks in cells are kept', async () => {
  const csv =
    'Title,Notes\n"Eroica" Symphony,12" disc\n"Unclosed,a\nNext,b\n"Two\r\nlines","say ""hi"""\n"The "Hen" Symphony",c\n';
  const { rows, warnings } = await imported(csv);
  expect(rows.map(({ title, notes }) => [title, notes])).toEqual([
    ['"Eroica" Symphony', '12" disc'],
    ['"Unclosed', 'a'],
    ['Next', 'b'],
    ['Two\nlines', 'say "hi"'],
    ['The "Hen" Symphony', 'c'],
  ]);
  expect(warnings).toMatchObject([{ row: 3 }]);
});

test('no column is dropped: unknown, repeated, unnamed and surplus ones become fields, once', async () => {
  const [library, path] = [
    await emptyLibrary(),
    fileWith('Album,Artist,Artist,Voicing,Voicing,,Жанр\nA,B,C,D,E,F,G,H\n'),
  ];
  await importInto(library, path);
  expect(await library.one('a')).toMatchObject({
    composer: 'B',
    title: 'A',
    performer1: 'C',
    voicing: 'D',
    voicing_2: 'E',
    column_6: 'F',
    column_7: 'G',
    column_8: 'H',
  });
  expect(await importInto(library, path)).toMatchObject({ held: 1, rows: [], changeSet: { reshapes: undefined } });
});

test('held rows are skipped and repeats kept; names join their sections; one undo takes it all back', async () => {
  const library = await openLibrary();
  const csv =
    'Composer,Title,Year,Genre\nJohann Sebastian Bach,Mass,soon,Sacred\nGustav Holst,Mars,,\nGustav Holst,Mars,,\n';
  const plan = await importInto(library, fileWith(csv));
  const saved = textOf(library.path);
  expect(saved).toContain('002|\nMass||soon|||Sacred\n');
  expect(saved).toContain('*Holst, Gustav\nMars|||||\nMars|||||\n');
  expect(plan).toMatchObject({ warnings: [{ row: 2 }], notes: [expect.stringContaining('--keep-names')] });
  expect(await importInto(library, fileWith(`${csv}Gustav Holst,Mars,,\n`))).toMatchObject({
    held: 3,
    rows: [{ title: 'Mars' }],
  });
  await undo(library.store, 'ann');
  await undo(library.store, 'ann');
  expect([textOf(library.path), textOf(`${library.path}.d/schema.toml`)]).toEqual([CATALOG, SCHEMA]);
  await redo(library.store, 'ann');
  expect(textOf(library.path)).toBe(saved);
});

function workbook(sheets) {
  const files = {
    'xl/workbook.xml': `<workbook><sheets>${sheets.map((_, n) => `<sheet name="S${n}" r:id="r${n}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Type="x/styles" Target="styles.xml"/>${sheets.map((_, n) => `<Relationship Id="r${n}" Target="s${n}.xml"/>`).join('')}</Relationships>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0000"/><numFmt numFmtId="165" formatCode="d mmmm yyyy"/></numFmts><cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="21"/></cellXfs></styleSheet>',
    ...Object.fromEntries(sheets.map((sheet, n) => [`xl/s${n}.xml`, `<worksheet>${sheet}</worksheet>`])),
  };
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)]))));
}
const cells = (...texts) => texts.map((text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`).join('');

test('a workbook is read as the sheet shows it, past a first sheet of prose', async () => {
  const book = workbook([
    `<sheetData><row>${cells('Please keep this list tidy.')}</row></sheetData>`,
    `<sheetData><row>${cells('Composer', 'Title', 'Barcode', 'Bought', 'Length', 'Copies')}</row>
     <row>${cells('Holst', 'Mars')}<c s="1"><v>42</v></c><c s="2"><v>45382</v></c><c s="3"><v>0.005</v></c><c><f>1+2</f><v>3</v></c></row>
     <row><c r="B3" t="str"><f>"x"</f><v>Venus</v></c><c><v>9790006465712</v></c></row></sheetData><mergeCells><mergeCell ref="A2:A3"/></mergeCells>`,
  ]);
  expect((await imported(book, 'a.xlsx')).rows).toEqual([
    { composer: 'Holst', title: 'Mars', barcode: '0042', bought: '31 March 2024', length: '0:07:12', copies: '3' },
    { composer: 'Holst', title: 'Venus', barcode: '9790006465712' },
  ]);
  await expect(imported(book, 'a.xlsx', { sheets: ['Nope'] })).rejects.toThrow('Use one of: S0, S1');
});

test('another catalog brings its records and its fields', async () => {
  const library = await emptyLibrary();
  await importInto(
    library,
    catalogFile(
      '*A\na&#124;b|SATB\n',
      'version = 1\n[tables.records]\nfields = [{ name = "title" }, { name = "voices", label = "For" }]',
    ),
  );
  expect(await library.one('for:satb')).toMatchObject({ composer: 'A', title: 'a|b', voices: 'SATB' });
});

test('JSON numbers keep their digits, and nested values become columns', async () => {
  const { rows } = await imported(
    '[{"title": "x", "barcode": 12345678901234567890, "price": 1.10, "tags": ["a", "b"], "box": {"no": 1}}]',
    'a.json',
  );
  expect(rows[0]).toMatchObject({ barcode: '12345678901234567890', price: '1.10', tags: 'a; b', box_no: '1' });
});

test.each([
  ['deep.json', `${'['.repeat(65)}${']'.repeat(65)}`, 'more than 64 levels'],
  ['deep.xml', `${'<a>'.repeat(65)}${'</a>'.repeat(65)}`, 'more than 64 levels'],
  ['entity.xml', '<!DOCTYPE a [<!ENTITY x "boom">]><a><b><title>&x;</title></b></a>', 'only the standard entities'],
  ['cut.json', '[{"title": "a"},\n{"title": ', 'line 2: it ends too soon'],
  ['old.xls', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'Save it as .xlsx'],
  ['cut.xlsx', workbook(['']).subarray(0, 200), 'damaged'],
  ['empty.csv', '\n,,\n', 'no rows'],
])('%s is refused clearly', (name, contents, message) => expect(imported(contents, name)).rejects.toThrow(message));

test('more than 1 GiB is refused, packed or not', async () => {
  const huge = fileWith('');
  truncateSync(huge, 1024 ** 3 + 1);
  await expect(importInto(await emptyLibrary(), huge)).rejects.toThrow('larger than 1 GiB');
  // The stated size must be one that so many packed bytes could hold.
  const bomb = Buffer.from(zipSync({ 'xl/workbook.xml': randomBytes(1_100_000) }));
  bomb.writeUInt32LE(1024 ** 3 + 1, bomb.indexOf('PK\x01\x02') + 24);
  await expect(imported(bomb, 'a.xlsx')).rejects.toThrow('1 GiB when unpacked');
});

testWithTrialData()('the trial files import whole', async () => {
  const counts = {
    'openopus.csv': 24_975,
    'discogs.csv': 84,
    'nyphil.txt': 62_763,
    'marc/batch.xml': 2,
    'marc/record_set_045.mrc': 16,
    'marc/fields_700_4_samp.mrc': 11,
    'marc/u399.mrc': 1,
    'marc/louis_armstrong.marc': 1,
  };
  for (const [name, count] of Object.entries(counts)) {
    const library = await emptyLibrary();
    await importInto(library, join(SHARED, name));
    expect((await library.store.overview()).records, name).toBe(count);
  }
  for (const name of readdirSync(join(SHARED, 'csv-spectrum/csvs'))) {
    const [header, ...rows] = (
      await readSource(join(SHARED, 'csv-spectrum/csvs', name), { headerScore: () => 0 })
    ).rows.map((row) => row.cells);
    const expected = JSON.parse(readFileSync(join(SHARED, 'csv-spectrum/json', name.replace('csv', 'json')), 'utf8'));
    expect(
      rows.map((row) => Object.fromEntries(header.map((column, index) => [column, row[index]]))),
      name,
    ).toEqual(expected);
  }
});

test('a stray quote that an inch mark seems to close swallows no rows', async () => {
  const { rows, warnings } = await imported(
    'Composer,Title,Notes\nBach,"Coffee,x\nHolst,Planets,y\nElgar,Enigma 12",z\n',
  );
  expect([rows.map(({ title }) => title), warnings.map(({ row }) => row)]).toEqual([
    ['"Coffee', 'Planets', 'Enigma 12"'],
    [2],
  ]);
  expect((await imported('Composer,Title,Notes\nBach,"Coffee,x\nElgar,Enigma 12",z\n')).warnings).toMatchObject([
    { row: 2 },
  ]);
});

test('surnames and forenames in two columns are one composer', async () => {
  const row = { composer: 'Holst, Gustav', title: 'Mars' };
  expect((await imported('First name,Surname,Title\nGustav,Holst,Mars\n')).rows).toEqual([row]);
  expect(
    (
      await imported('Holst,Gustav,Mars\n', 'a.csv', {
        rules: [
          ['1', 'composer'],
          ['2', 'composer'],
          ['3', 'title'],
        ],
      })
    ).rows,
  ).toEqual([row]);
});

test('a record that has only been added to since it was imported is not imported again', async () => {
  const [library, path] = [await emptyLibrary(), fileWith(PLAIN)];
  await importInto(library, path);
  await library.modify('elegie', { year: '1880' });
  expect(await importInto(library, path)).toMatchObject({ held: 1, rows: [] });
});
