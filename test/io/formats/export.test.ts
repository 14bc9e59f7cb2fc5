import { execFileSync } from 'node:child_process';
import fs, { linkSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fileExchange } from '../../../src/io/file-exchange.js';
import { printoutOf } from '../../../src/model/print/printout.js';
import { cleanText } from '../../../src/model/tables/check-row.js';
import { emptyLibrary, fileWith, importInto } from '../../support/exchange.js';
import { CATALOG, catalogFile, openLibrary, scratch, textOf } from '../../support/library.js';
import { testNeeding } from '../../support/needs.js';
import { run } from '../../support/program.js';

test.each(['csv', 'xlsx', 'json', 'jsonl', 'xml'])('%s imports back to identical records', async (format) => {
  const piece = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 3 }),
    fc.constantFrom(
      '=1+1',
      "'",
      '"',
      ',',
      ';',
      '\n',
      ' ',
      '\t',
      '0042',
      '-5',
      '_x0041_',
      '&amp;',
      ']]>',
      '\x07',
      'e\u0301',
      '="1"',
    ),
  );
  const value = fc.array(piece, { maxLength: 4 }).map((pieces) => cleanText(pieces.join('')));
  const row = fc.record({
    composer: fc.constantFrom('Edward Elgar', 'Elgar, Edward', '=cmd', '[Unknown]'),
    title: value,
    year: fc.constant('1'),
    copies: value,
    notes: value,
  });
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 1 }), async (rows) => {
      const [from, to, path] = [await emptyLibrary(), await emptyLibrary(), join(scratch(), `out.${format}`)];
      await from.edit(
        'add',
        rows.map((after) => ({ after })),
      );
      await fileExchange(from.store).export(
        { title: '', table: await from.table(), selection: from.store.select({}) },
        path,
        { name: format },
      );
      await importInto(to, path);
      expect(await to.find()).toEqual(await from.find());
    }),
    { numRuns: Number(process.env.RUNS ?? 30) },
  );
});

test('a formula stays text in a spreadsheet, and Excel is told that a CSV file is UTF-8', () => {
  const [path, folder] = [catalogFile('*Dvořák\n=1+1||||0042\n'), scratch()];
  for (const name of ['a.csv', 'a.xlsx']) run(path, ['export', '-o', join(folder, name)]);
  expect(textOf(join(folder, 'a.csv'))).toBe(
    "\ufeffcomposer,title,performer1,year,location,barcode\r\nDvořák,'=1+1,,,,0042\r\n",
  );
  const sheet = strFromU8(unzipSync(readFileSync(join(folder, 'a.xlsx')))['xl/worksheets/sheet1.xml']);
  expect(sheet).toMatch(/<c r="B2"[^>]* t="s"/);
  expect(sheet).not.toContain('<f>');
});

test('the surplus cells of long rows are exported too', () => {
  expect(run(catalogFile('*A\na|||||x\n'), ['export', '-o', '-', '--format', 'tsv']).stdout).toMatch(
    /\tfield6\n.*\tx\n$/,
  );
});

test('nothing is written over the catalog, by any name, or into its folder', () => {
  const [path, folder] = [catalogFile(), scratch()];
  symlinkSync(path, join(folder, 'soft.csv'));
  linkSync(path, join(folder, 'hard.csv'));
  for (const target of [path, join(folder, 'soft.csv'), join(folder, 'hard.csv'), `${path}.d/schema.toml`]) {
    for (const command of [
      ['export', '--format', 'csv'],
      ['print', '--format', 'text'],
    ]) {
      expect(run(path, [...command, '-o', target])).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('part of the library'),
      });
    }
  }
  expect(textOf(path)).toBe(CATALOG);
});

test('an export that fails halfway leaves the old file, and nothing else', () => {
  const output = fileWith('old', 'a.mrc');
  expect(run(catalogFile(`*A\na\nb|${'x'.repeat(10_000)}\n`), ['export', '-o', output]).stderr).toContain(
    'too long for a MARC file',
  );
  expect([textOf(output), readdirSync(dirname(output))]).toEqual(['old', ['a.mrc']]);
});

test('printed text has a header line, the declared widths and the chosen columns, and cuts nothing', () => {
  const path = catalogFile(`*Holst\n${'The Planets '.repeat(4)}Suite|Boult|1979|CD 1|\n`);
  expect(run(path, ['print', '--columns', 'title,year']).stdout.split('\n').slice(2)).toEqual([
    `${'Title'.padEnd(40)}  Year`,
    `${'-'.repeat(40)}  ----`,
    '',
    'Holst',
    '~~~~~',
    `${'The Planets The Planets The Planets The'.padEnd(40)}  1979`,
    'Planets Suite',
    '',
  ]);
  expect(run(catalogFile(), ['print', '--shelf-list']).stdout.match(/^(CD|LP) \d+/gm)).toEqual([
    'CD 9',
    'CD 10',
    'CD 30',
    'CD 216',
    'LP 2',
  ]);
  run(path, ['modify', 'holst', '--set', 'year=1980']);
  expect(run(path, ['print', '--history']).stdout).toContain('Year: 1979 → 1980');
});

testNeeding('pdftotext')(
  'a PDF has its paper, page numbers and running heads, and keeps every script of its font',
  () => {
    const [path, pdf] = [
      catalogFile(`*Dvořák\n${'Valse in B♭|||CD 1|\n'.repeat(100)}*Чайковский\nЩелкунчик 武\n`),
      join(scratch(), 'a.pdf'),
    ];
    expect(run(path, ['print', '-o', pdf, '--paper', 'Letter'])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('lacks 1 character (武)'),
    });
    const pages = execFileSync('pdftotext', ['-layout', pdf, '-'], { encoding: 'utf8' }).split('\f');
    expect(pages.join('').match(/Valse in B♭/g)).toHaveLength(100);
    expect(pages.at(-2)).toMatch(
      /library\.txt +Dvořák – Чайковский[\s\S]*Dvořák \(continued\)[\s\S]*Щелкунчик[\s\S]*Page \d/,
    );
    expect(execFileSync('pdfinfo', [pdf], { encoding: 'utf8' })).toContain('(letter)');
  },
);

test("the printer's name reaches lp as one word, with no shell between", () => {
  const folder = scratch();
  writeFileSync(join(folder, 'lp'), `#!/bin/sh\nprintf '%s\\n' "$@" > ${folder}/words; /bin/cat > ${folder}/job\n`, {
    mode: 0o755,
  });
  expect(run(catalogFile(), ['print', '--printer', 'a; touch $HOME/x'], { env: { PATH: folder } }).status).toBe(0);
  expect(textOf(join(folder, 'words'))).toMatch(/^-d\na; touch \$HOME\/x\n/);
  expect(textOf(join(folder, 'job'))).toMatch(/^%PDF/);
  expect(run(catalogFile(), ['print', '--printer', 'a'], { env: { PATH: scratch() } }).stderr).toContain(
    'it has no lp',
  );
});

test('a PDF opens each font once, however much it measures', async () => {
  const { store, table } = await openLibrary();
  const printout = await printoutOf(store, { title: 'All', table: await table(), selection: store.select({}) });
  const reading = vi.spyOn(fs, 'readFileSync');
  syncBuiltinESMExports();
  onTestFinished(() => {
    reading.mockRestore();
    syncBuiltinESMExports();
  });
  await fileExchange(store).print(printout, { format: 'pdf', paper: 'a4', path: join(scratch(), 'a.pdf') });
  expect(reading.mock.calls.filter(([path]) => String(path).endsWith('.ttf'))).toHaveLength(2);
});

test('a command says when it replaces a file, and does not print over a spreadsheet', () => {
  const [path, sheet] = [catalogFile(), join(scratch(), 'a.csv')];
  expect(run(path, ['export', '-o', sheet]).stderr).toBe(`Exported 6 records to ${sheet}.\n`);
  expect(run(path, ['export', '-o', sheet]).stderr).toContain('replacing the file that was there');
  expect(run(path, ['print', '-o', sheet])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('text or PDF'),
  });
  expect(textOf(sheet)).toContain('composer,title');
});

test('a workbook names its columns past Z', () => {
  const [path, book] = [
    catalogFile(`*A\n${Array.from({ length: 54 }, (_, index) => index).join('|')}\n`, null),
    join(scratch(), 'a.xlsx'),
  ];
  run(path, ['export', '-o', book]);
  const cells = strFromU8(unzipSync(readFileSync(book))['xl/worksheets/sheet1.xml']).match(/(?<=<c r=")[A-Z]+2/g);
  expect([25, 26, 51, 52, 54].map((index) => cells[index])).toEqual(['Z2', 'AA2', 'AZ2', 'BA2', 'BC2']);
});
