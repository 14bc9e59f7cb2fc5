import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseRecord, splitRecords } from '../../../src/io/formats/marc/iso2709.js';
import { decodeMarc8 } from '../../../src/io/formats/marc/marc8.js';
import { emptyLibrary, fileWith, filled, importInto } from '../../support/exchange.js';
import { catalogFile, openLibrary, scratch } from '../../support/library.js';
import { SHARED, testNeeding, testWithTrialData } from '../../support/needs.js';
import { run } from '../../support/program.js';
import { sourceAt } from './marc-records.js';

const field = (tag, ...subfields) =>
  `<datafield tag="${tag}" ind1="0" ind2="1">${subfields.map((text) => `<subfield code="${text[0]}">${text.slice(1)}</subfield>`).join('')}</datafield>`;
const RECORD = `<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000njm a2200000 a 4500</leader>${[
  field('028', 'a423 120', 'bDG'),
  field('100', 'aDvořák, Antonín,', 'd1841-1904.'),
  field('240', 'aSymphonies,', 'nno. 9'),
  field('245', 'aZ nového světa', 'h[sound recording] :', 'bsymfonie /', 'cDvořák.'),
  field('264', 'bPolydor,', 'c[1973?]'),
  field('650', 'aSymphonies.'),
  field('700', 'aKubelík, R.', '4cnd'),
  field('700', 'aLongfellow, Henry,', 'eauthor.'),
  field('710', 'aBerliner Philharmoniker.', 'eperformer.'),
  field('952', 'oCD 1', 'p01'),
  field('952', 'oCD 2', 'p02'),
].join('')}</record>`;
const WORK = {
  composer: 'Dvořák, Antonín, 1841-1904',
  title: 'Z nového světa : symfonie [Symphonies, no. 9]',
  performer1: 'Kubelík, R.; Berliner Philharmoniker',
  publisher: 'Polydor',
  record_label: 'DG',
  other_names: 'Longfellow, Henry',
  number: '423 120',
  year: '1973',
  medium: 'sound recording',
};
const COPIES = [
  { ...WORK, location: 'CD 1', barcode: '01' },
  { ...WORK, location: 'CD 2', barcode: '02' },
];

test('MARCXML gives a record for each copy, without cataloging punctuation, and names the unused tags', async () => {
  expect(await sourceAt(fileWith(RECORD, 'a.xml'))).toMatchObject({
    values: COPIES,
    said: 'MARC tags not used, with how often: 650 (1).',
  });
});

testNeeding('yaz-marcdump')('ISO 2709 reads the same in UTF-8 and MARC-8, and a cut record is reported', async () => {
  const convert = (...flags) =>
    execFileSync('yaz-marcdump', ['-i', 'marcxml', '-o', 'marc', ...flags, fileWith(RECORD.normalize('NFD'), 'a.xml')]);
  for (const bytes of [convert(), convert('-f', 'UTF-8', '-t', 'MARC-8', '-l', '9=32')]) {
    expect(await sourceAt(fileWith(Buffer.concat([bytes, bytes.subarray(0, 300)]), 'a.mrc'))).toMatchObject({
      values: COPIES,
      warnings: [{ row: 2, isLeftOut: true }],
    });
  }
});

testNeeding('yaz-iconv')('MARC-8 decodes as yaz decodes it, in every script', () => {
  const text = 'Łódź Ærø ß € B♭ F♯ 33¹ H₂ Chaĭkovskiĭ t\u0361s Пётр Ильич Їжак Ορφευς שלום 音樂 end';
  const marc8 = execFileSync('yaz-iconv', ['-f', 'UTF-8', '-t', 'MARC-8'], { input: text });
  const byYaz = execFileSync('yaz-iconv', ['-f', 'MARC-8', '-t', 'UTF-8'], { input: marc8 }).toString();
  expect(byYaz).toContain('音樂');
  expect(decodeMarc8(marc8.toString('latin1')).normalize()).toBe(byYaz.normalize());
});

testWithTrialData('yaz-marcdump')('every field of the trial MARC-8 files agrees with yaz-marcdump', () => {
  for (const path of ['record_set_045.mrc', 'u399.mrc'].map((name) => join(SHARED, 'marc', name))) {
    const theirs = execFileSync('yaz-marcdump', ['-f', 'MARC-8', '-t', 'UTF-8', path])
      .toString()
      .normalize()
      .split('\n');
    const fields = [...splitRecords(readFileSync(path))].flatMap(([bytes]) => parseRecord(bytes, decodeMarc8).fields);
    const ours = fields
      .filter(({ indicators }) => indicators)
      .map(
        ({ tag, indicators, subfields }) =>
          `${tag} ${indicators} ${subfields.map(([code, value]) => `$${code} ${value}`).join(' ')}`,
      );
    // One subfield ends in an accent with no letter. yaz drops that subfield's text, and we keep it.
    expect(ours.map((line) => line.replace('$4 prḟ', '$4 '))).toEqual(
      theirs.filter((line) => /^\d{3} .. \$/.test(line)),
    );
  }
});

testNeeding('yaz-marcdump')('yaz-marcdump reads our MARC without complaint, and so do we', async () => {
  const path = catalogFile();
  for (const [name, kind] of [
    ['a.mrc', 'marc'],
    ['a.marcxml', 'marcxml'],
  ]) {
    const output = join(scratch(), name);
    run(path, ['export', '-o', output]);
    const dump = spawnSync('yaz-marcdump', ['-i', kind, output], { encoding: 'utf8' });
    expect(dump).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining('100 1  $a Dvořák, Antonín') });
    expect(dump.stdout.split('\n').filter((line) => line && !/^\d{3}/.test(line))).toEqual([]);
    const library = await emptyLibrary();
    await importInto(library, output);
    expect(filled(await library.find())).toEqual(filled(await (await openLibrary(path)).find()));
  }
});
