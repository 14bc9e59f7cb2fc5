import { utils, write } from '@e965/xlsx';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test, vi } from 'vitest';
import { linesIn, linesOf, notesOf, sourceOf } from './source.js';

const zipped = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));

function book(bookType, sheets, change = (_) => {}) {
  const made = utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) utils.book_append_sheet(made, utils.aoa_to_sheet(rows), name);
  change(made);
  return write(made, { bookType, type: 'buffer' });
}

const GRADES = {
  About: [['Please keep this list tidy.'], ['Ask Ann for the key.']],
  'Grade 1': [['Our easiest'], ['Title', 'Composer'], ['Mass', 'Holm']],
  Empty: [],
  'Grade 2': [
    ['Komponist', 'TITLE', 'Voicing'],
    ['Fauré', 'Élégie', 'SATB'],
  ],
  'Grade 3': [['Ode', 'Varga']],
};

describe.each(['xlsx', 'biff8', 'ods', 'fods', 'xlml'])('a workbook in %s', (type) => {
  const file = book(type, GRADES);

  test('gives the sheet with the list as it is, and names the others', async () => {
    const source = await sourceOf(file);
    expect(linesOf(source)).toEqual(['Our easiest', 'Title|Composer', 'Mass|Holm']);
    expect(source.sheets.map(Object.values)).toEqual([
      ['About', 2, false],
      ['Grade 1', 1, true],
      ['Grade 2', 1, false],
      ['Grade 3', 1, false],
    ]);
  });

  test('joins all its lists by their headers, and accounts for the rest', async () => {
    const source = await sourceOf(file, 'a', { sheets: 'all' });
    expect(linesOf(source)).toEqual([
      'Title|Composer|Voicing|sheet',
      'Mass|Holm||Grade 1',
      'Élégie|Fauré|SATB|Grade 2',
      'Ode|Varga||Grade 3',
    ]);
    expect(source).toMatchObject({ handedDown: ['sheet'], warnings: [{ row: 1, sheet: 'Grade 1', isLeftOut: true }] });
    expect(source.rows[0]).toMatchObject({ number: 3, sheet: 'Grade 1' });
    expect(notesOf(source)).toContain('left out: "About"');
  });

  test('gives each row its merged cell, and keeps the digits of a barcode', async () => {
    const merged = book(
      type,
      {
        A: [
          ['Holm', 'Mass', 9790006465712],
          [null, 'Ode'],
        ],
      },
      ({ Sheets }) => {
        Sheets.A['!merges'] = [utils.decode_range('A1:A2')];
      },
    );
    expect(await linesIn(merged)).toEqual(['Holm|Mass|9790006465712', 'Holm|Ode']);
  });
});

test('sheets are chosen by name or position, and an unknown one is refused', async () => {
  const file = book('xlsx', GRADES);
  expect((await sourceOf(file, 'a', { sheets: ['4', 'grade1'] })).rows.map(({ sheet }) => sheet)).toEqual([
    'Grade 1',
    'Grade 2',
  ]);
  await expect(sourceOf(file, 'a', { sheets: ['Grade 1', '0'] })).rejects.toThrow('Use one of: About, Grade 1');
  await expect(sourceOf('a,b', 'a.csv', { sheets: ['1'] })).rejects.toThrow('has no sheets');
});

test('joined sheets may have unknown headers, a given header, or none', async () => {
  const file = book('xlsx', {
    A: [
      ['Wer', 'Was'],
      ['a', 'b'],
    ],
    B: [
      ['Wer', 'Was'],
      ['c', 'd'],
    ],
  });
  expect(await linesIn(file, 'a', { sheets: 'all' })).toEqual(['Wer|Was|sheet', 'a|b|A', 'c|d|B']);
  expect(await linesIn(file, 'a', { sheets: 'all', header: 2 })).toEqual(['a|b|c|d|sheet']);
  expect(await linesIn(file, 'a', { sheets: 'all', header: 0 })).toEqual([
    '||sheet',
    'Wer|Was|A',
    'a|b|A',
    'Wer|Was|B',
    'c|d|B',
  ]);
});

test.each(['xlsx', 'biff8'])('a hidden sheet of %s is read only when it is named', async (type) => {
  const file = book(type, { Old: GRADES['Grade 2'], New: GRADES['Grade 1'] }, (made) =>
    utils.book_set_sheet_visibility(made, 0, 1),
  );
  expect(await linesIn(file, 'a', { sheets: 'all' })).toEqual(['Title|Composer|sheet', 'Mass|Holm|New']);
  expect((await sourceOf(file, 'a', { sheets: ['Old'] })).format).toContain('"Old"');
});

test('the numbers of an XLS file are read as its sheet shows them', async () => {
  const cells = [
    [42, '0000'],
    [46112, 'm/d/yy'],
    [46112, 'yyyy'],
    [0.005, 'mm:ss'],
  ].map(([v, z]) => ({ t: 'n', v, z }));
  expect(await linesIn(book('biff8', { A: [cells] }))).toEqual(['0042|2026-03-31|2026|07:12']);
});

test('a workbook with a password is refused as such', async () => {
  const xls = book('biff8', GRADES);
  // The record after the workbook's first becomes FilePass.
  const start = xls.indexOf(Buffer.from('0908100000060500', 'hex'));
  Buffer.from('2f000600000000000000', 'hex').copy(xls, start + 20);
  const ods = zipped({ 'content.xml': 'x', 'META-INF/manifest.xml': '<manifest:encryption-data/>' });
  for (const file of [xls, ods]) await expect(sourceOf(file)).rejects.toThrow('protected by a password');
});

test('an XLSX file is read whatever its parts are called, with strict dates and regional formats', async () => {
  const link = (type, target) =>
    `<Relationship Id="${type}" Type="http://purl.oclc.org/x/${type}" Target="${target}"/>`;
  const values = [
    [1, 'n', 46112],
    [2, 'n', 0.5],
    [2, 'n', 46112],
    [3, 'd', '1985-01-01'],
    [3, 'd', '1742-04-13'],
    [4, 'd', '00:04:32.9999999'],
    [0, 'd', '2026-03-31T00:00:00'],
  ];
  const file = zipped({
    '_rels/.rels': `<Relationships>${link('officeDocument', '/book/main.xml')}</Relationships>`,
    'book/main.xml': '<workbook><sheets><sheet name="S" id="worksheet"/></sheets></workbook>',
    'book/_rels/main.xml.rels': `<Relationships>${link('worksheet', 'my%20sheet.xml')}${link('styles', '../styles.xml')}</Relationships>`,
    'styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="yyyy"/></numFmts><cellXfs>${[0, 31, 55, 164, 45].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
    'book/my sheet.xml': `<worksheet><sheetData><row>${values.map(([style, type, value]) => `<c s="${style}" t="${type}"><v>${value}</v></c>`).join('')}</row></sheetData></worksheet>`,
  });
  const source = await sourceOf(file);
  expect(linesOf(source)).toEqual(['2026-03-31|12:00:00|2026-03-31|1985|1742|04:33|2026-03-31']);
  expect(source.rows[0].formerly.slice(0, 4)).toEqual(['46112', '0.5', '46112', '1985-01-01']);
});

test('an ODS file with formats that SheetJS doubts is read without a word on the console', async () => {
  const report = vi.spyOn(console, 'error');
  const style =
    '<number:number-style style:name="N9"><style:map style:condition="value()&lt;0" style:apply-style-name="N8"/></number:number-style>';
  const file = String(book('fods', { A: [['Mass']] })).replace('</office:automatic-styles>', `${style}$&`);
  expect([await linesIn(file), report.mock.calls]).toEqual([['Mass'], []]);
  report.mockRestore();
});
