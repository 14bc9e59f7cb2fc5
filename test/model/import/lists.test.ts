import { describe, expect, test } from 'vitest';
import { COMMAND_WORDING } from '../../../src/cli/common/wording.js';
import { importReport } from '../../../src/model/import/report.js';
import { emptyLibrary, fileWith, filled, imported, importInto } from '../../support/exchange.js';
import { asCommand } from '../../support/refusals.js';

const quote = (cell) => `"${cell.replaceAll('"', '""')}"`;
const listOf = (...names) =>
  `Composer,Title\n${names.map((name, index) => `${quote(name)},Piece ${index}\n`).join('')}`;
const composersOf = async (csv, choices?) => (await imported(csv, 'list.csv', choices)).rows.map((row) => row.composer);
const filed = async (csv, choices?) =>
  (await imported(csv, 'list.csv', choices)).rows.map(({ composer, title }) => `${composer}: ${title}`);

describe('names', () => {
  test('a column of forenames and surnames is filed by surname, unless it is to be kept', async () => {
    const csv = listOf('Edda Holm', 'Pim Aldous', 'Traditional', 'Quay Band');
    expect(await composersOf(csv)).toEqual(['Holm, Edda', 'Aldous, Pim', 'Traditional', 'Quay Band']);
    expect(await composersOf(csv, { names: 'keep' })).toEqual(['Edda Holm', 'Pim Aldous', 'Traditional', 'Quay Band']);
  });

  test.each([
    ['bare surnames', ['Vaughan Williams', 'Dello Joio', 'Orrin Vale', 'Holst', 'Grainger', 'Bach/Reed', 'Sibelius']],
    ['bands', ['The Lanterns', 'Quay Band', 'Tin Sparrow', 'Mossy Gate']],
    ['surnames before forenames', ['Varnek Peter', 'Holm Edda', 'Morvan Ilo']],
  ])('a column of %s is left alone', async (_, names) => expect(await composersOf(listOf(...names))).toEqual(names));

  test('the turn can be forced, as the note on names left alone says', async () => {
    const csv = listOf('Orrin Vale', 'Holst', 'Grainger');
    expect((await imported(csv)).notes).toEqual([
      expect.stringContaining('--invert-names would file "Orrin Vale" as "Vale, Orrin"'),
    ]);
    expect(await composersOf(csv, { names: 'invert' })).toEqual(['Vale, Orrin', 'Holst', 'Grainger']);
  });

  test('a spreadsheet that only looks like an export is turned too', async () =>
    expect(await composersOf('\ufeffcomposer,title\r\nPeter Marsh,a\r\nEdda Holm,b\r\n')).toEqual([
      'Marsh, Peter',
      'Holm, Edda',
    ]));

  test('life dates go to their own field', async () => {
    const { rows } = await imported(
      listOf(
        'Varnek, Ilo, 1871-1944',
        'Ilo Varnek (1871-1944)',
        'Tessa Abrin (b. 1961)',
        'Oda Birk, 1902-1980',
        'Pim Aldous 1850-1910',
      ),
    );
    expect(rows.map((row) => `${row.composer} ${row.composer_dates}`)).toEqual([
      'Varnek, Ilo 1871-1944',
      'Varnek, Ilo 1871-1944',
      'Abrin, Tessa b. 1961',
      'Birk, Oda 1902-1980',
      'Aldous, Pim 1850-1910',
    ]);
  });

  test('dates stay in a name to tell two people apart, also from one who is there already', async () => {
    const [father, son] = ['Johann Strauss (1804-1849)', 'Strauss, Johann, 1825-1899'];
    expect(await composersOf(listOf(father, son))).toEqual([
      'Strauss, Johann (1804-1849)',
      'Strauss, Johann (1825-1899)',
    ]);
    const library = await emptyLibrary();
    await importInto(library, fileWith(listOf(father)));
    const { rows } = await importInto(library, fileWith(listOf(son, father, son)));
    expect(rows.map((row) => row.composer)).toEqual([
      'Strauss, Johann (1825-1899)',
      'Strauss, Johann',
      'Strauss, Johann (1825-1899)',
    ]);
  });

  test('joint composers file beside the first, and are found by either', async () => {
    const library = await emptyLibrary();
    const joint = [
      'Varnek, Ilo; Morvan, Edo',
      ...['&', '/', ';', 'and'].map((word) => `Ilo Varnek ${word} Edo Morvan`),
    ];
    await importInto(
      library,
      fileWith(listOf(...joint, 'Ilo Varnek et al.', 'Ilo Varnek arr. Edo Morvan', 'Jo Varnek')),
    );
    expect(await library.store.groups('composer')).toMatchObject([
      { name: 'Varnek, Ilo', count: 1 },
      { name: 'Varnek, Ilo et al.', count: 1 },
      { name: 'Varnek, Ilo; Morvan, Edo', count: 5 },
      { name: 'Varnek, Jo' },
    ]);
    expect(await library.one('arranger:morvan')).toMatchObject({ composer: 'Varnek, Ilo', arranger: 'Edo Morvan' });
    expect(await library.one('composer:morvan piece 3')).toMatchObject({ composer: 'Varnek, Ilo; Morvan, Edo' });
  });

  test('placeholders go under [Unknown]', async () =>
    expect(new Set(await composersOf(listOf('.', '-', '?', 'n/a', 'Unknown', '')))).toEqual(new Set(['[Unknown]'])));

  test('the commonest spelling is kept, then the fullest, and the report lists the merges', async () => {
    const csv = listOf('marsh, peter', 'Marsh, Peter', 'Peter Marsh', 'Hollo, Eva', 'Holló, Éva');
    const plan = await importInto(await emptyLibrary(), fileWith(csv));
    expect([...new Set(plan.rows.map((row) => row.composer))]).toEqual(['Marsh, Peter', 'Holló, Éva']);
    expect(importReport(plan, COMMAND_WORDING)).toEqual(
      expect.arrayContaining(['  marsh, peter → Marsh, Peter', '  Hollo, Eva → Holló, Éva']),
    );
  });
});

describe('columns', () => {
  const row = { composer: 'Holm, Edda', title: 'Winter Mass' };

  test.each([
    ['Title,Composer/Arranger,Voicing', 'SATB', { voicing: 'SATB' }],
    [
      'Title,Composer(s) / Arranger,Publisher [Series],Count,Arkivnr',
      'Quay,40,12',
      { publisher: 'Quay', copies: '40', location: '12' },
    ],
    ['Title of piece,"Composer (Last, First)",# of copies,Library #', '40,B7', { copies: '40', location: 'B7' }],
    [
      'songTitle,composerName,Composer nationality,Song number',
      'Danish,7',
      { composer_nationality: 'Danish', song_number: '7' },
    ],
    ['Title,Composer,Arranger (if any),Arranger', 'Reed,', { arranger: 'Reed' }],
    ['Title,Composer,Arranger last name,Arranger first name', 'Reed,Tom', { arranger: 'Reed, Tom' }],
    ['Song,Composer,Album', 'Voices', { album: 'Voices' }],
    ['Name,Composer,Artist,Album,Work', 'Town Choir,Voices,', { performer1: 'Town Choir', album: 'Voices' }],
    ['Song,Composer,Title', '', {}],
    ['Title,Composer,Year,Copies', '1998.0,40.0', { year: '1998', copies: '40' }],
  ])('the header %s', async (header, rest, others) =>
    expect((await imported(`${header}\nWinter Mass,"Holm, Edda",${rest}\n`)).rows).toEqual([{ ...row, ...others }]),
  );

  test('with no composer, the artist files the record, and a band is not turned round', async () => {
    const csv = 'Artist,Album,Year\nQuay Band,By the Sea,1974\nTin Sparrow,Northern Voices,1981\n';
    expect(await filed(csv)).toEqual(['Quay Band: By the Sea', 'Tin Sparrow: Northern Voices']);
    expect(await composersOf(csv, { rules: [['1', 'performer1']] })).toEqual(['[Unknown]', '[Unknown]']);
    expect(await filed('Conductor,Title\nPeter Marsh,Finlandia\n')).toEqual(['[Unknown]: Finlandia']);
  });

  test('where most rows lack a composer, those are filed by artist', async () => {
    const { rows } = await imported(
      'Name,Artist,Composer\nTides,Quay Band,\nGulls,Quay Band,\nMass,Town Choir,Edda Holm\n',
    );
    expect(rows.map((row) => [row.composer, row.performer1])).toEqual([
      ['Quay Band', 'Quay Band'],
      ['Quay Band', 'Quay Band'],
      ['Holm, Edda', 'Town Choir'],
    ]);
  });

  test('a band among the composers is known by its being the artist too', async () =>
    expect(
      await composersOf('Name,Artist,Composer\nTides,Tin Sparrow,Tin Sparrow\nMass,Town Choir,Pim Aldous\n'),
    ).toEqual(['Tin Sparrow', 'Aldous, Pim']));

  test('people among bands are kept as written, and the advice turns only them', async () => {
    const { notes } = await imported('Artist,Album\nPeter Marsh,a\nTin Sparrow,b\nThe Lanterns,c\n');
    expect(notes.at(-1)).toMatch(/only the people by surname, such as "Peter Marsh".*names turn/);
  });

  test('a header about the music, over names, is the composer; and a file is no shelf mark', async () =>
    expect((await imported('song_title,song_music_text,Location\nTides,Peter Marsh,C:\\a\\tides.mp3\n')).rows).toEqual([
      { composer: 'Marsh, Peter', title: 'Tides', file: 'C:\\a\\tides.mp3' },
    ]));

  test('with no header, or an unknown one, the values tell the columns', async () => {
    const body = 'Evening Canticle,Edda Holm,1998\nHarbour Lights,Peter Marsh,2004\nWinter Mass,Edda Holm,1987\n';
    const works = ['Holm, Edda: Evening Canticle', 'Marsh, Peter: Harbour Lights', 'Holm, Edda: Winter Mass'];
    expect(await filed(body)).toEqual(works);
    expect(await filed(`Our library\n${body}`)).toEqual(works);
    expect((await imported(body)).rows[0].year).toBe('1998');
    expect(await filed(`Pealkiri,Kes,Aasta\n${body}`)).toEqual(works);
    expect(await filed('Bach,Mass\nElgar,Enigma\n')).toEqual(['Bach: Mass', 'Elgar: Enigma']);
  });

  test('names under a header that says something else are no composers', async () =>
    expect(await composersOf('Title,Donor\nMass,Peter Marsh\nCarols,Edda Holm\n')).toEqual(['[Unknown]', '[Unknown]']));

  test("the library's own composers tell a column", async () => {
    const library = await emptyLibrary();
    await importInto(library, fileWith(listOf('Varnek, Ilo', 'Morvan, Edo')));
    const { rows } = await importInto(library, fileWith('Zephyr,Varnek\nQuarry,Morvan\nTrellis,Varnek\n'));
    expect(filled(rows)[0]).toEqual({ composer: 'Varnek', title: 'Zephyr' });
  });

  test('where the title cannot be told, the advice names the likeliest column and its value, and works', async () => {
    const csv = 'Composer,Box,What,Junk\nHolst,4,Mars,Red\n';
    await expect(asCommand(imported('Composer,Box,What,Junk\nHolst,4,Mars,Vega\n'))).rejects.toThrow(
      '--map What=title or --map 3=title. That makes "Mars" the first title.',
    );
    expect(await filed(csv, { rules: [['What', 'title']] })).toEqual(['Holst: Mars']);
    await expect(asCommand(imported('12,13\n14,15\n'))).rejects.toThrow('The header cannot be told');
  });
});

describe('rows', () => {
  const works = [
    'Holm, Edda: Canticle',
    'Holm, Edda: Mass',
    'Holm, Edda: Carols',
    'Marsh, Peter: Lights',
    'Marsh, Peter: Tides',
  ];

  test.each([
    ['once for a group', 'Composer,Title\n"Holm, Edda",Canticle\n,Mass\n,Carols\n"Marsh, Peter",Lights\n,Tides\n'],
    [
      'with ditto marks',
      'Composer,Title\n"Holm, Edda",Canticle\n"""",Mass\ndo.,Carols\n"Marsh, Peter",Lights\n〃,Tides\n',
    ],
    [
      'as a heading',
      'Composer,Title,Copies\n"Holm, Edda",,\n,Canticle,4\n,Mass,3\n,Carols,\n"Marsh, Peter",,\n,Lights,2\n,Tides,1\n',
    ],
    [
      'as a heading among the titles',
      'Title,Copies\nEdda Holm,\nCanticle,4\nMass,3\nCarols,2\nPeter Marsh,\nLights,2\nTides,1\n',
    ],
    [
      'once, in two columns',
      'Surname,First name,Title\nHolm,Edda,Canticle\n,,Mass\n,,Carols\nMarsh,Peter,Lights\n,,Tides\n',
    ],
  ])('a composer written %s is carried down, and the report says so', async (_, csv) => {
    expect(await filed(csv)).toEqual(works);
    expect((await imported(csv)).notes.join()).toContain('--no-fill-down');
    expect((await composersOf(csv, { fillDown: false })).filter((name) => name === '[Unknown]').length).toBeGreaterThan(
      2,
    );
  });

  test.each([
    [['Bach', '', 'Holst']],
    [['Bach', '', 'Holst', '']],
    [['Bach', 'Bach', '', '', '', '', 'Holst']],
    [['Holst', '', 'Bach', 'Elgar', '', 'Adler', 'Marsh']],
    [['', '', '', 'Bach', '', 'Holst']],
  ])('composers that are only missing are not filled in: %j', async (names) => {
    expect(await composersOf(listOf(...names))).toEqual(names.map((name) => name || '[Unknown]'));
    expect((await composersOf(listOf(...names), { fillDown: true })).at(-2)).not.toBe('[Unknown]');
  });

  test('banners and repeated headers are left out and listed, and a lone title is a work', async () => {
    const csv =
      'Title,Composer,Arranger\nCanticle,Holm,\n,,\nEasy pieces,,\nTitle,Composer,Arranger\nLights,Marsh,\n,,\nBy Varga,,\nTitle,,\nThree Dances,,\n--- Carols ---,,\nWassail,Holm,\nOld Round,,\n';
    const { rows, warnings } = await imported(csv);
    expect(rows.map(({ title }) => title)).toEqual(['Canticle', 'Lights', 'Three Dances', 'Wassail', 'Old Round']);
    expect(warnings.map(({ row }) => row)).toEqual([4, 5, 8, 9, 11]);
    expect((await imported(csv, 'a.csv', { keepBanners: true })).rows).toHaveLength(8);
  });
});

test.each([
  [
    'a.json',
    '[{"name": "Holm, Edda", "works": [{"title": "Mass"}, {"title": "Air"}]}, {"name": "Marsh, Peter", "works": [{"title": "Tides"}]}]',
  ],
  [
    'a.xml',
    '<l><composer name="Holm, Edda"><w><title>Mass</title></w><w><title>Air</title></w></composer><composer name="Marsh, Peter"><w><title>Tides</title></w></composer></l>',
  ],
  ['a.md', '### Edda Holm\n\n| Work |\n|---|\n| Mass |\n| Air |\n\n### Peter Marsh\n\n| Work |\n|---|\n| Tides |\n'],
])('the parent of the works in %s is their composer', async (name, contents) =>
  expect((await imported(contents, name)).rows).toEqual([
    { composer: 'Holm, Edda', title: 'Mass' },
    { composer: 'Holm, Edda', title: 'Air' },
    { composer: 'Marsh, Peter', title: 'Tides' },
  ]),
);
