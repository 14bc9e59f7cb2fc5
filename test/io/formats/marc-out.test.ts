import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exported } from '../../../src/io/file-exchange.js';
import { parseRecord, splitRecords } from '../../../src/io/formats/marc/iso2709.js';
import { marc, marcXml } from '../../../src/io/formats/marc/marc.js';
import { emptyLibrary, fileWith, filled, importInto } from '../../support/exchange.js';
import { catalogFile, openLibrary } from '../../support/library.js';
import { SHARED, testNeeding, testWithTrialData } from '../../support/needs.js';
import { record, sourceAt, sourceOf } from './marc-records.js';

const NAMES =
  'title performer1 performer2 arranger publisher number year medium copies location barcode notes ensemble composer_dates';
const SCHEMA = `version = 1\n[tables.records]\nfields = [${NAMES.replace(/\w+/g, '{ name = "$&" },')}]\n`;
const LINT = `use MARC::File::USMARC; use MARC::Lint;
  my ($lint, $file) = (MARC::Lint->new, MARC::File::USMARC->in(shift));
  while (my $record = $file->next) {
    $lint->check_record($record);
    print "$_ ", $record->title, "\\n" for grep { !/Must end with|final punctuation/ } $lint->warnings, $record->warnings;
    $count++;
  }
  print "$count records"`;

const lineOf = (row) => NAMES.replace(/\w+ ?/g, (name) => `${row[name.trim()] ?? ''}|`).slice(0, -1);
const libraryOf = (rows) =>
  openLibrary(catalogFile(rows.map((row) => `*${row.composer ?? '[Unknown]'}\n${lineOf(row)}\n`).join(''), SCHEMA));
const lint = (path) => execFileSync('perl', ['-e', LINT, path], { encoding: 'utf8' });

/** `pick` chooses and orders the rows. */
async function exportOf(library, format = marc, pick = (rows) => rows) {
  const rows = pick(await library.store.select({ table: 'records' }).rows(0, Number.POSITIVE_INFINITY));
  const whole = library.store.select({ table: 'records' });
  const selection = Object.assign(Object.create(whole), {
    count: async () => rows.length,
    rows: async (offset, limit) => rows.slice(offset, offset + limit),
  });
  const pieces = [];
  for await (const piece of exported(library.store, { title: '', table: await library.table(), selection }, format))
    pieces.push(Buffer.from(piece));
  return fileWith(Buffer.concat(pieces), 'export');
}

function linesIn(path) {
  return Array.from(splitRecords(readFileSync(path)), ([bytes]) => {
    const { leader, fields } = parseRecord(bytes, String);
    const line = ({ tag, indicators = '', subfields }) =>
      `${tag} ${indicators}${subfields.map(([code, value]) => (code && `$${code}`) + value).join('')}`;
    return [`type ${leader[6]}`, ...fields.map(line)];
  });
}

const ROWS = [
  {
    composer: 'Holm, Edda',
    title: 'The harbour mass.',
    performer1: 'Quay Choir; Reed, Tom',
    performer2: 'Birk, Ada; Quay Orchestra; Band, Erich',
    arranger: 'Marsh, Peter',
    publisher: '[Northgate]',
    number: 'N 1;',
    year: 'c1985',
    medium: 'vinyl',
    copies: '40',
    location: 'LP 1.',
    barcode: '001',
    notes: 'Copies: two are torn',
    ensemble: 'Northgate Sinfonietta',
  },
  { composer: 'Quay Band', title: 'Die Flut', performer2: 'Reed, Tom', medium: 'paper' },
  { composer: 'Varnek, Ilo et al.', title: '<<Le>> quai & $5 /', location: 'Withdrawn' },
  { composer: 'Varnek, Ilo; Morvan, Edo', title: 'Gull song', composer_dates: '1871-1944; 1880-1950' },
];

test('names, the title and the copy go to the tags that other systems read', async () => {
  const dated = [
    { composer: 'Strauss, Johann (1825-1899)', title: 'Waltz' },
    { composer: 'Zorn, Ada', title: 'Air', composer_dates: '1901-1980' },
  ];
  const path = await exportOf(await libraryOf([...ROWS, ...dated]));
  expect(linesIn(path).flat()).toEqual(
    expect.arrayContaining([
      '245 14$aThe harbour mass.',
      '710 2 $aQuay Choir$4prf',
      '710 2 $aQuay Orchestra$eperformer',
      '710 2 $aNorthgate Sinfonietta$4prf',
      '700 1 $aBand, Erich$eperformer',
      '852   $hLP 1.$p001',
      '952   $aMAIN$bMAIN$oLP 1.$p001$yMU',
      '110 2 $aQuay Band',
      '246 3 $aFlut',
      '100 1 $aVarnek, Ilo',
      '100 1 $aVarnek, Ilo,$d1871-1944',
      '700 1 $aMorvan, Edo,$d1880-1950$ecomposer',
      '100 1 $aStrauss, Johann,$d1825-1899',
      '100 1 $aZorn, Ada,$d1901-1980',
    ]),
  );
  expect((await sourceAt(path)).values).toEqual(
    expect.arrayContaining([
      { composer: 'Strauss, Johann, 1825-1899', title: 'Waltz' },
      { composer: 'Zorn, Ada, 1901-1980', title: 'Air' },
    ]),
  );
});

test.each([
  [{ medium: 'Vocal score with CD' }, 'c'],
  [{ medium: '2xCD' }, 'j'],
  [{ medium: 'DVD' }, 'g'],
  [{ medium: 'Book' }, 'a'],
  [{ medium: 'Manuscript' }, 'd'],
  [{ medium: 'SATB' }, 'c'],
  [{ location: 'LP 7' }, 'j'],
  [{ performer1: 'Reed, Tom' }, 'j'],
])('a record with %j has the type %s', async (values, type) => {
  expect(linesIn(await exportOf(await libraryOf([{ title: 'Air', ...values }])))[0][0]).toBe(`type ${type}`);
});

test.each([marc, marcXml])(
  'an export as $label reads back as it was, and adds nothing to its catalog',
  async (format) => {
    const library = await libraryOf(ROWS);
    const path = await exportOf(library, format);
    expect((await sourceAt(path)).values).toEqual(filled(await library.find()));
    expect((await importInto(library, path)).rows).toEqual([]);
    expect((await importInto(await emptyLibrary(), path)).rows[0]).toMatchObject({ ensemble: ROWS[0].ensemble });
  },
);

test('an export by version 0.1 gives back the fields that it wrote as notes', async () => {
  const released = (...lines) => ({
    ...record('nj', '001 1', `008 260101nuuuuuuuuxx ${'|'.repeat(17)}und d`, '245 00$aAmen.', ...lines),
    leader: '00000njm a22000007  4500',
  });
  const { values } = await sourceOf(
    released('500 $aGift: 1990', '500 $aVoicing: SATB', '700 0$aQuay Band$eperformer'),
    released('500 $aVoicing: SSA'),
    released('340 $apaper', '500 $aCopies: 40'),
  );
  expect(values).toEqual([
    { title: 'Amen.', notes: 'Gift: 1990', voicing: 'SATB', performer2: 'Quay Band' },
    { title: 'Amen.', voicing: 'SSA' },
    { title: 'Amen.', medium: 'paper', copies: '40' },
  ]);
});

test('001 is distinct, and the same in any order or selection and after a note is added', async () => {
  const rows = [
    { title: 'Air', barcode: '01' },
    { title: 'Bourrée', barcode: '01' },
    { title: 'Canon' },
    { title: 'Dance', notes: 'first' },
    { title: 'Dance', notes: 'second' },
    { title: 'Elegy' },
    { title: 'Elegy' },
  ];
  const numbers = async (list, pick?) =>
    linesIn(await exportOf(await libraryOf(list), marc, pick)).map(([, line]) => line);
  const all = await numbers(rows);
  expect(new Set(all).size).toBe(rows.length);
  expect(await numbers(rows, (found) => found.slice(0, 6).reverse())).toEqual(all.slice(0, 6).reverse());
  expect(await numbers(rows, (found) => [found[4]])).toEqual([all[4]]);
  const edited = rows.with(0, { ...rows[0], location: 'M1', notes: 'torn' }).with(2, { ...rows[2], notes: 'torn' });
  expect(await numbers(edited)).toEqual(all);
});

testNeeding('MARC::Lint')('an export passes MARC::Lint but for final punctuation, whatever its titles', async () => {
  const starts = ['A', 'An', 'The', 'THE', 'Die', 'Der', 'L', 'Gl', 'Los', 'En', 'Einem', 'Um', 'I', 'Lo', 'El', 'Thé'];
  const rests = [
    '',
    ' sea',
    "'eau",
    '’eau',
    '-flat',
    ' "Sea"',
    ' [(sea)]',
    ' - sea',
    ', sea',
    ' la mer',
    ' Angeles',
    '\tsea',
  ];
  const titles = ['', '"', '['].flatMap((mark) => starts.flatMap((start) => rests.map((rest) => mark + start + rest)));
  const rows = [...ROWS, { notes: 'no title' }, ...titles.map((title) => ({ title, number: '1', medium: 'DVD' }))];
  expect(lint(await exportOf(await libraryOf(rows)))).toBe(`${rows.length} records`);
});

testWithTrialData('MARC::Lint')('so does an export of what the trial MARC files hold', async () => {
  const library = await emptyLibrary();
  const { rows } = await importInto(library, join(SHARED, 'marc/specTestRecs.mrc'));
  expect(lint(await exportOf(library))).toBe(`${rows.length} records`);
});
