import { randomBytes } from 'node:crypto';
import { truncateSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cell, row, sheet, workbook } from '../io/formats/workbook.js';
import { fileWith } from '../support/exchange.js';
import { CATALOG, catalogFile, textOf } from '../support/library.js';
import { run } from '../support/program.js';

const MIB = 1024 ** 2;
const GIB = 1024 ** 3;
const CAPPED = { env: { NODE_OPTIONS: '--max-old-space-size=64' } };
const NO_MEMORY = 'too large to read at once';
const TOO_WIDE = 'Row 2 has more than 256 columns';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index + 2)).join('');
/** Rows of a sheet, from the second on. */
const works = (count, more = (_) => '') => times(count, (n) => row(n, cell(`A${n}`, 'X'), cell(`B${n}`, 'T'), more(n)));
const merged = (ranges) => `<mergeCells>${ranges}</mergeCells>`;
const nested = (depth, open, inner, close) => open.repeat(depth) + inner + close.repeat(depth);
const flatOds = (rows) =>
  `<office:document office:mimetype="application/vnd.oasis.opendocument.spreadsheet"><office:spreadsheet><table:table table:name="A">${rows}</table:table></office:spreadsheet></office:document>`;
const odsCell = (text, repeats = 1) =>
  `<table:table-cell table:number-columns-repeated="${repeats}"><text:p>${text}</text:p></table:table-cell>`;
const odsRow = (cells, repeats = 1) =>
  `<table:table-row table:number-rows-repeated="${repeats}">${cells}</table:table-row>`;
const PAGE = '<table><tr><td>composer<td>title';
const MARKDOWN = '|composer|title|\n|---|---|\n';

function expectRefusal({ status, stderr }, words) {
  expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
}

function overOneGib(path) {
  truncateSync(path, GIB + 1);
  return path;
}

/** A workbook whose directory gives this size for its sheet. Noise makes it large enough to hold that much. */
function stating(size) {
  const bytes = workbook([sheet(randomBytes(MIB).toString('hex') + ' '.repeat(20 * MIB))]);
  bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
  return bytes;
}

describe('with a heap of 64 MB', () => {
  test.each([
    [
      'a workbook with cells in column XFD',
      TOO_WIDE,
      () => workbook([sheet(works(3000, (n) => cell(`XFD${n}`, 'z')))]),
    ],
    ['a workbook over 1 GiB unpacked', '1 GiB when unpacked', () => stating(GIB + 1)],
    ['a workbook that unpacks to more than the heap', NO_MEMORY, () => stating(GIB / 2)],
    ['a workbook that understates its size', 'not sound XML', () => stating(999)],
    ['a sheet row of a million cells', NO_MEMORY, () => workbook([sheet(row(2, '<c/>'.repeat(1e6)))])],
    ['a sheet listed a thousand times', NO_MEMORY, () => workbook([sheet(works(2000))], { copies: 1000 })],
    [
      'sheet rows that are empty up to column IV',
      NO_MEMORY,
      () => workbook([sheet(times(5e4, (n) => row(n, `<c r="IV${n}" t="b"><v>1</v></c>`)))]),
    ],
    [
      'a far cell merged over many rows',
      NO_MEMORY,
      () =>
        workbook([
          sheet(
            row(2, cell('IV2', 'z')) + '<row><c t="b"><v>1</v></c></row>'.repeat(5e4),
            merged('<mergeCell ref="IV2:IV1048576"/>'),
          ),
        ]),
    ],
    [
      'a long shared string in many cells',
      NO_MEMORY,
      () =>
        workbook([sheet(times(2000, (n) => row(n, `<c r="B${n}" t="s"><v>0</v></c>`)))], {
          strings: `<si><t>${'long '.repeat(1e5)}</t></si>`,
        }),
    ],
    ['a CSV row of two million cells', TOO_WIDE, () => `composer,title\n${'a,'.repeat(2e6)}\n`],
    ['a CSV header of a million cells', 'Row 1 has more than 256', () => `composer,title,${'a,'.repeat(1e6)}\nA,B\n`],
    ['40,000 rows of as many composers', NO_MEMORY, () => `title,composer\n${times(4e4, (n) => `T,Ann Name${n}\n`)}`],
    ['a million tiny CSV rows', NO_MEMORY, () => `composer,title\n${'a,b\n'.repeat(1e6)}`],
    [
      'short CSV rows under 250 columns',
      NO_MEMORY,
      () => `composer,title${times(250, (n) => `,c${n}`)}\n${'a,b\n'.repeat(2e4)}`,
    ],
    ['a text larger than a twentieth of the heap', NO_MEMORY, () => 'a'.repeat(20 * MIB)],
    ['a cell longer than 1 MiB', 'longer than 1 MiB', () => `composer,title\nA,${'a'.repeat(MIB)}\n`],
    ['a JSON list of many cells', TOO_WIDE, () => `[["composer","title"],[${'"a",'.repeat(2e5)}"a"]]`],
    [
      'a JSON object of many fields',
      '256 different fields',
      () => `[{${times(1e5, (n) => `"f${n}":"a",`)}"title":"a"}]`,
    ],
    [
      'a JSON name that many fields repeat',
      NO_MEMORY,
      () => `[{"title":"a","${'n'.repeat(MIB)}":{${times(250, (n) => `"${n}":"a",`)}}}]`,
    ],
    ['a million empty JSON objects', NO_MEMORY, () => `[${'{},'.repeat(1.5e6)}{}]`],
    ['two million JSON numbers', NO_MEMORY, () => `[[${'1,'.repeat(2e6)}1]]`],
    ['JSON of 65 levels', 'more than 64 levels', () => nested(65, '[', '', ']')],
    ['JSON of a million levels', 'more than 64 levels', () => nested(1e6, '[', '', ']')],
    ['an XML row of many fields', '256 different fields', () => `<r><w>${times(2e4, (n) => `<f${n}/>`)}</w></r>`],
    ['an XML row of a million elements', NO_MEMORY, () => `<r><w>${'<a/>'.repeat(1e6)}</w></r>`],
    ['an XML tag of many attributes', NO_MEMORY, () => `<r><w ${times(45e4, (n) => `a${n}="" `)}/></r>`],
    ['a million empty XML rows', NO_MEMORY, () => `<r>${'<w/>'.repeat(1e6)}</r>`],
    ['XML of 65 levels', 'more than 64 levels', () => nested(65, '<a>', '', '</a>')],
    ['a JSON text of many escapes', NO_MEMORY, () => `[{"title":"${'\\n'.repeat(2e6)}"}]`],
    ['a JSON object of many lists', NO_MEMORY, () => `{${times(1e5, (n) => `"a${n}":[{"b${n}":1}],`)}}`],
    [
      'a long JSON value above many rows',
      NO_MEMORY,
      () => `[{"name":"${'long '.repeat(1e5)}","works":[${'{"title":"a"},'.repeat(2000)}]}]`,
    ],
    ['an ODS cell repeated over a whole sheet', NO_MEMORY, () => flatOds(odsRow(odsCell('a', 1024), 1e6))],
    ['an ODS cell of a billion spaces', NO_MEMORY, () => flatOds(odsRow(odsCell('<text:s text:c="1000000000"/>')))],
    ['a page of one long text', NO_MEMORY, () => `${PAGE}<tr><td>${'a'.repeat(4 * MIB)}`],
    ['a page of many cells', NO_MEMORY, () => PAGE + '<td>'.repeat(3e5)],
    ['a page of many levels', 'more than 512 levels', () => PAGE + '<div>'.repeat(1e5)],
    ['a page with a cell far to the right', TOO_WIDE, () => `${PAGE}<tr><td colspan=999999999>a<td>b`],
    ['a Markdown row of many cells', TOO_WIDE.replace('2', '3'), () => MARKDOWN + '|a'.repeat(2e5)],
    ['a million Markdown rows', NO_MEMORY, () => MARKDOWN + '|a\n'.repeat(1e6)],
    ['millions of damaged MARC records', NO_MEMORY, () => `00000nam a2200000   4500245000100000${'x\x1d'.repeat(3e6)}`],
    ['a MARC record with no end', NO_MEMORY, () => `00000nam a2200000   4500245000100000${'\x1e'.repeat(20 * MIB)}`],
    ['a catalog of many tiny records', NO_MEMORY, () => `*A\n${'a|\n'.repeat(1e6)}`],
    ['a catalog of many tiny sections', NO_MEMORY, () => '*A\na\n'.repeat(1e6)],
  ])('importing %s is refused: %s', (_, words, contents) => {
    const path = catalogFile();
    expectRefusal(run(path, ['import', fileWith(contents(), 'input')], CAPPED), words);
    expect(textOf(path)).toBe(CATALOG);
  });

  test.each([
    ['the last row of a sheet', 1, () => workbook([sheet(row(1048576, cell('A1048576', 'X'), cell('B1048576', 'T')))])],
    ['a sheet with half a million empty rows', 1, () => workbook([sheet(works(1) + '<row/>'.repeat(5e5))])],
    ['a sheet with blanks in column XFD', 3000, () => workbook([sheet(works(3000, (n) => cell(`XFD${n}`, ' ')))])],
    [
      'a sheet beside one that is too wide',
      1,
      () => workbook([sheet(works(1)), sheet(works(3000, (n) => cell(`XFD${n}`, 'z')))]),
    ],
    [
      'a sheet with huge merged ranges',
      3000,
      () =>
        workbook([
          sheet(works(3000), merged('<mergeCell ref="XFD2:XFD1048576"/><mergeCell ref="A2:XFD1048576"/>'.repeat(5000))),
        ]),
    ],
    ['CSV with millions of empty cells and lines', 1, () => `composer,title\nA,B${','.repeat(2e6)}${'\n'.repeat(2e6)}`],
    [
      '20,000 ordinary rows',
      20_000,
      () => `composer,title,year,barcode\n${times(2e4, (n) => `Name ${n % 500},Sonata no. ${n},1950,${n}x\n`)}`,
    ],
    [
      'an ODS sheet that is filled out with empty cells',
      1,
      () =>
        flatOds(
          odsRow(odsCell('composer') + odsCell('title')) +
            odsRow(odsCell('A', 2)) +
            odsRow('<table:table-cell table:number-columns-repeated="16384"/>', 1048574),
        ),
    ],
    ['a page with huge spans', 2, () => `${PAGE}<tr><td rowspan=999999999>A<td colspan=999999999>B<tr><td>C`],
    ['Markdown with deeply nested emphasis', 1, () => `${MARKDOWN}|A|${nested(490, '*_', 'B', '_*')}|\n`],
    ['JSON of 64 levels', 1, () => `[{"composer":"A","title":${nested(62, '[', '"B"', ']')}}]`],
    [
      'XML of 64 levels',
      1,
      () => `<r><w><composer>A</composer><title>B</title>${nested(62, '<a>', '', '</a>')}</w></r>`,
    ],
  ])('%s is imported', (_, count, contents) => {
    const { status, stdout, stderr } = run(catalogFile(), ['import', fileWith(contents(), 'input')], CAPPED);
    expect([status, stdout + stderr]).toEqual([
      0,
      expect.stringContaining(`Imported ${count.toLocaleString('en')} record`),
    ]);
  });

  test('a file over 1 GiB is refused, to import or as the catalog', () => {
    expectRefusal(run(catalogFile(), ['import', overOneGib(fileWith('title\n'))], CAPPED), 'larger than 1 GiB');
    expectRefusal(run(overOneGib(catalogFile()), ['search'], CAPPED), 'larger than 1 GiB');
  });

  test.each([
    ['a line of 1 MiB', (extra) => `Mass ${'a'.repeat(MIB - 5 + extra)}`, 100 * MIB, 'longer than 1 MiB'],
    ['256 fields', (extra) => `Mass${'|'.repeat(255 + extra)}`, 1e6, 'more than 256 fields'],
  ])('a catalog can have %s, and no more', (_, line, far, words) => {
    const search = (extra) => run(catalogFile(`*A\n${line(extra)}\n`, null), ['search', 'mass'], CAPPED);
    expect(search(0).stdout).toContain('Mass');
    for (const extra of [1, far]) expectRefusal(search(extra), words);
  });

  test.each([
    ['4,096 characters', (extra) => 'swan'.padEnd(4096 + extra, ' s'), 'longer than 4,096 characters'],
    ['32 levels', (extra) => nested(32 + extra, '(', 'swan', ')'), 'more than 32 levels'],
  ])('a search can have %s, and no more', (_, query, words) => {
    const search = (extra) => run(catalogFile(), ['search', query(extra)], CAPPED);
    expect(search(0).stdout).toContain('Swan Lake');
    for (const extra of [1, 2000]) expectRefusal(search(extra), words);
  });
});
