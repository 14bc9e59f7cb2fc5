import { expect, test } from 'vitest';
import { formatRecord } from '../../../src/io/formats/marc/iso2709.js';
import { recordXml } from '../../../src/io/formats/marc/marcxml.js';
import { fileWith } from '../../support/exchange.js';
import { record, sourceAt, sourceOf } from './marc-records.js';

const TITLE = '245 10$aSongs.';
const valuesOf = async (kind, ...lines) => (await sourceOf(record(kind, ...lines))).values;
const copiesIn = ({ values }) => values.map(({ location = '', barcode = '' }) => `${location}|${barcode}`);

test.each([
  ['100 1$aHolm, Johann,$d1804-1849,$ecomposer.', 'Holm, Johann, 1804-1849'],
  ['100 0$aJosquin,$cdes Prez,$d-1521.', 'Josquin des Prez, -1521'],
  ['100 0$aHildegard,$cSaint,$d1098-1179.', 'Hildegard, 1098-1179'],
  ['100 0$aNotker,$cBalbulus,$dapproximately 840-912.', 'Notker Balbulus, approximately 840-912'],
  ['100 1$aMarsh, Peter,$cSir,$d1950 March 3-', 'Marsh, Peter, 1950-'],
  ['100 1$aMarsh, Peter,$cJr.', 'Marsh, Peter, Jr.'],
  ['100 1$aMarsh, P.$q(Peter)$c(Musician)', 'Marsh, P.'],
  ['100 1$aBrink, Jan <<van>>', 'Brink, Jan van'],
  ['110 2$aQuay Band (Musical group)', 'Quay Band'],
])('%s files under %s', async (heading, composer) => {
  expect(await valuesOf('nj', heading, TITLE)).toEqual([{ composer, title: 'Songs', medium: 'sound recording' }]);
});

test.each([
  [['100 1$aReed, Tom,$esinger.', '700 12$aHolm, Edda.$tMass.'], { composer: 'Holm, Edda', performer1: 'Reed, Tom' }],
  [['100 1$aReed, Tom$4prf'], { composer: 'Reed, Tom', performer1: 'Reed, Tom' }],
  [['100 1$aReed, Tom$4arr', '700 1$aHolm, Edda$4cmp'], { composer: 'Holm, Edda', arranger: 'Reed, Tom' }],
  [['110 2$aQuay Trio.', '700 12$aHolm, Edda.$tTrios.'], { composer: 'Holm, Edda', performer1: 'Quay Trio' }],
  [
    ['700 12$aBirk, Ada.$tConcertos.', '700 1$aHolm, Edda,$ecomposer.', '700 1$aReed, Tom,$eeditor.'],
    { composer: 'Holm, Edda', other_composers: 'Birk, Ada', other_names: 'Reed, Tom' },
  ],
])('roles decide whom %j files under, and the report says so', async (lines, expected) => {
  const source = await sourceOf(record('nj', TITLE, ...lines));
  expect(source).toMatchObject({ isCataloged: true, values: [expected], said: expect.stringContaining('filed under') });
});

test('an anthology of many composers is filed under none, and all that finds it is kept', async () => {
  const works = ['Abrin', 'Birk', 'Holm', 'Marsh'].map((name) => `700 12$a${name}, A.$tAir.`);
  const source = await sourceOf(
    record(
      'nc',
      '020 $a9781999999018 (pbk.) :',
      '024 2$a9790999999914',
      '050 $aM1619$b.H37',
      '245 04$a\x98The \x9charbour album /$cvarious.',
      '246 3$aQuayside songs',
      '505 00$tGull song /$rA. Abrin --$tLow tide.',
      ...works,
      '880 1$6700-01$aАбрин, А.',
    ),
  );
  expect(source.values).toEqual([
    {
      title: 'The harbour album',
      medium: 'score',
      location: 'M1619 .H37',
      contents: expect.stringMatching(/^Gull song \/ A. Abrin -- Low tide -- Air \/ Abrin, A./),
      other_titles: 'Quayside songs',
      other_composers: 'Abrin, A.; Birk, A.; Holm, A.; Marsh, A.',
      original_script: 'Абрин, А.',
      isbn: '9781999999018',
      ismn: '9790999999914',
    },
  ]);
  expect(source.said).toBe('With no shelf mark in the holdings, the class number in 050 is taken: 1 record.');
});

test.each([
  [['028 $a049$bNGP', '260 $bNorthgate Press,'], { publisher: 'Northgate Press', record_label: 'NGP' }],
  [['028 02$a049$bNorthgate', '260 $bNorthgate Records,'], { publisher: 'Northgate' }],
  [['028 02$a049$bNorthgate', '260 $b[s.n.],'], { publisher: 'Northgate' }],
  [['028 62$a7$bCarrier', '028 10$aX-1', '028 02$a049$bNorthgate', '264  2$bCarrier'], { publisher: 'Northgate' }],
])('the publisher and number of %j', async (lines, expected) => {
  expect(await valuesOf('nj', TITLE, ...lines)).toEqual([
    { title: 'Songs', medium: 'sound recording', number: '049', ...expected },
  ]);
});

test.each([
  ['nj', ['338 $aaudio disc', '340 $aplastic$2rdamat', '347 $aaudio file$bCD audio'], 'CD'],
  ['nj', ['007 sd bsmenn'], 'LP'],
  ['nj', ['300 $a1 sound disc :$bdigital ;$c4 3/4 in.'], 'CD'],
  ['nj', ['338 $aaudio disc'], 'audio disc'],
  ['nj', ['340 $aCassette'], 'Cassette'],
  ['nc', ['347 $bCD audio', '348 $avocal score'], 'vocal score'],
  ['nc', ['338 $avolume', '340 $apaper'], 'score'],
])('the medium of a record %s with %j is %s', async (kind, lines, medium) => {
  expect(await valuesOf(kind, TITLE, ...lines)).toEqual([{ title: 'Songs', medium }]);
});

test.each([
  ['Symphony', '999 $aCD 1N$wALPHANUM$c1$iX00100N$d6/28/1996$lSTACKS$p20.00', 'CD 1N|X00100N'],
  ['Symphony, by number', '949 $a549N$wLC$i3000700746740N$mMAIN', '549N|3000700746740N'],
  ['Sierra', '945 $aM100N$b.B6N$g1$i3999000000001N$lmus$s-$v0$y.i123456N', 'M100N .B6N|3999000000001N'],
  ['Horizon', '949 $aMAIN$b3999000000001N$cmusic$d782.N HOL$i5500N', '782.N HOL|3999000000001N'],
  ['Evergreen', '852 4$agaaagpl$bBR1$cStacks$jCD 1N$p0N$sAvailable', 'CD 1N|0N'],
  ['FOLIO', '952 $aUniversity$dMusic$eM100N .B6$m3999000000001N', 'M100N .B6|3999000000001N'],
  ['an unknown system', '977 $d2020010N$kLP 2N$n0045N', 'LP 2N|0045N'],
])('copies are found as %s lists them', async (_, line, copy) => {
  const numbered = (text) => ['1', '2'].map((digit) => text.replace(/(?<![A-Z])N/g, digit));
  expect(copiesIn(await sourceOf(record('nj', TITLE, ...numbered(line))))).toEqual(numbered(copy));
});

test('record numbers and commands for a loader are not copies', async () => {
  const lines = ['907 $a.b1234567', '910 $a2043308', '949 $a*recs=b;bn=mus;', '999 $c10234$d10234'];
  expect(copiesIn(await sourceOf(record('nj', TITLE, ...lines)))).toEqual(['|']);
});

test('a copy counts once however many tags list it, and has its own medium', async () => {
  const lines = ['852 $hCD 1$p01', '852 $cStacks', '952 $oCD 1$p01$yCD', '952 $oLP 1$p02$yMUSIC-LP', '952 $oCD 1 c.2'];
  const source = await sourceOf(record('nj', TITLE, ...lines));
  expect(copiesIn(source)).toEqual(['CD 1|01', 'LP 1|02', 'CD 1 c.2|']);
  expect(source.values.map(({ medium }) => medium)).toEqual(['CD', 'LP', 'sound recording']);
});

test('a holdings record gives its copies to the record that it names', async () => {
  const source = await sourceOf(
    record('nc', '001 7', TITLE),
    record('nc', TITLE),
    record('nx', '004 7', '852 $hM1$p01'),
  );
  expect(copiesIn(source)).toEqual(['M1|01', '|']);
});

test('deleted and authority records and withdrawn copies are left out, and listed', async () => {
  const source = await sourceOf(
    record('nc', TITLE, '952 $00$oM1$p01', '952 $01$oM2$p02'),
    record('dc', TITLE),
    record('nz', '100 1$aHolm, Edda'),
    record('nc', TITLE, '999 $aM3$wLC$i03$lWITHDRAWN'),
  );
  expect(copiesIn(source)).toEqual(['M1|01']);
  expect(source.warnings).toEqual(
    ['withdrawn copy, "02"', 'deleted', 'authority', 'only withdrawn'].map((words, index) => ({
      row: index + 1,
      text: expect.stringContaining(words),
      isLeftOut: true,
    })),
  );
});

test('rows carry what version 0.1 made of them, and share it where they were one record', async () => {
  const { rows } = await sourceOf(
    record('nj', '100 1$aHolm, Edda,$d1901-', TITLE, '949 $aCD 1$i39990000000011', '949 $aCD 2$i39990000000029'),
    record('nj', '100 1$aBirk, Ada.', '245 10$aAirs$h[sound recording]', '952 $oCD 3$p03'),
  );
  expect(rows[0].formerly).toEqual(['Holm, Edda', 'Songs', '', '', '']);
  expect(rows[1].formerly).toBe(rows[0].formerly);
  expect(rows[2].formerly).toBeUndefined();
});

test('MarcEdit text is read with its mnemonics, wrapped lines and Windows line ends', async () => {
  const lines = [
    '=LDR  00000ncm\\\\2200000\\a\\4500',
    '=100  1\\$aDvo{caron}r{aacute}k, Antonín.',
    '=245  10$aMass in B{flat}',
    'for {dollar}5 {lcub}sic{rcub}.',
    '=880  1\\$6100-01$a{esc}(NdWORVAK{esc}(B',
    '',
    '=LDR  00000njm a2200000 a 4500',
    '=245  00$a{Lstrok}{E2}od&#x017A; {nosuch}',
  ];
  expect(await sourceAt(fileWith(lines.join('\r\n'), 'a.txt'))).toMatchObject({
    values: [
      { composer: 'Dvořák, Antonín', title: 'Mass in B♭ for $5 {sic}', medium: 'score', original_script: 'Дворжак' },
      { title: 'Łódź {nosuch}', medium: 'sound recording' },
    ],
    warnings: [{ row: 2, text: expect.stringContaining('{nosuch}') }],
  });
});

test('UNIMARC is refused in every syntax, with the way out', async () => {
  const unimarc = record('nc', '100 $a20120101d1985    m  y0frey50      ba', '200 1$aNocturnes', '700  1$aHolm$bEdda');
  const text = '=LDR  00000ncm  2200000   450 \n=200  1\\$aNocturnes\n';
  for (const contents of [formatRecord(unimarc), recordXml(unimarc), text])
    await expect(sourceAt(fileWith(contents, 'a'))).rejects.toThrow(/^a is UNIMARC.*Export it again as MARC 21/);
});
