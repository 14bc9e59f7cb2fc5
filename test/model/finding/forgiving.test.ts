import { describe, expect } from 'vitest';
import { startTable } from '../../../src/model/changes/field-edits.js';
import { save } from '../../../src/model/changes/save.js';
import { undo } from '../../../src/model/changes/undo.js';
import { merging, recordingVariant } from '../../../src/model/composers/name-edits.js';
import { likelyPairs } from '../../../src/model/composers/name-pairs.js';
import { recordingNickname } from '../../../src/model/finding/nicknames.js';
import { declareField } from '../../../src/model/tables/table.js';
import { openLibrary } from '../../support/library.js';
import { everyStore } from '../../support/stores.js';
import { bestRows, bestTitles, catalogOf, found } from './catalogs.js';

const WORKS = {
  'Varnek, Ilo': [
    'Symphony No. 5 in C minor, Op. 12',
    'Symphonies, no. 3, op. 8, E♭ major',
    'Sinfonie Nr. 2 D-Dur',
    'Symphonie VII',
    'Ninth Symphony',
    'Twenty-fourth Symphony',
    'Symphony Nos. 10-12',
    'Concerti grossi',
    'Sonata for harp',
    'Klavierkonzert Nr. 1',
    'Concerto pour violon',
    'String Quartet',
    'Suite for violoncello',
    'Air for English horn',
    'Three Lanterns',
    'Salt & Cedar',
    'Lamplighters',
    'St. Orla Passion',
    'Studies, Vol. 2',
    'Nightjar Waltz',
    'Mass in C major',
    'Hyphen ISMN||979-0-9999999-1-4|30555000123458',
    'Plain ISBN||9781999999018|099999912348',
    'Label number||499 123-2|12399',
  ],
  'Grünvald, Käthe': ['Frühlingsweg'],
  'Moerbach, Joerg': ['Koenigslied'],
  'Зорянский, Пётр': ['Зимняя дорога'],
  'Čerlovskij, Anton': ['Winter Road'],
  'Tcherlovsky, Anton': ['Summer Road'],
  'Belmaninoff, Sergei': ['Bells at Noon'],
  'Abrin, Tessa': ['Homage to Belmaninov', 'Violin Rondo|Haendrel, Ina'],
  'Handrel, Georg': ['Lantern Oratorio'],
};

const SEARCHES = {
  'Symphony No. 5 in C minor, Op. 12': [
    '5th symphony',
    'fifth symphony',
    'symphony V',
    'sinfonia no. 5',
    'fünfte sinfonie',
  ],
  'Symphonies, no. 3, op. 8, E♭ major': ['symphony 3', "varnek's third symphony"],
  'Sinfonie Nr. 2 D-Dur': ['symphony 2', 'symphony in d major'],
  'Symphonie VII': ['symphonie 7', 'seventh'],
  'Ninth Symphony': ['symphony 9', 'symphony no 9', 'symphony IX'],
  'Twenty-fourth Symphony': ['symphony 24', 'twenty four symphony'],
  'Symphony Nos. 10-12': ['symphony 11'],
  'Concerti grossi': ['concerto grosso'],
  'Sonata for harp': ['sonatas', 'harfensonate', 'sonate pour harpe'],
  'Klavierkonzert Nr. 1': ['piano concerto 1', 'concierto para piano'],
  'Concerto pour violon': ['violinkonzert', 'violin concertos'],
  'String Quartet': ['streichquartett', 'quatuor à cordes'],
  'Suite for violoncello': ['cello suite'],
  'Air for English horn': ['cor anglais'],
  'Three Lanterns': ['3 lanterns', 'drei lanterns'],
  Lamplighters: [
    'the lamplighters',
    'lamplighters by varnek',
    "varnek's lamplighters",
    'varnek AND lamplighters',
    'lamplihgters',
    'lampligters varneks',
  ],
  'Salt & Cedar': ['salt and cedar'],
  'St. Orla Passion': ['saint orla'],
  'Studies, Vol. 2': ['studies volume 2', 'études'],
  'Nightjar Waltz': ['night jar', 'title:valse'],
  'Hyphen ISMN': ['9790999999914', '979 0999999914', 'A30555000123458B'],
  'Plain ISBN': ['978-1-9999990-1-8', '0099999912348'],
  'Label number': ['4991232', '30555000123991'],
  Frühlingsweg: ['gruenvald', 'fruehlingsweg'],
  Koenigslied: ['königslied', 'mörbach'],
  'Зимняя дорога': ['zoryansky', 'sorjanski'],
  'Bells at Noon': ['belmaninov bells', 'белманинов noon'],
  'Lantern Oratorio': ['haendrel lantern'],
};

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  const open = async (sections = WORKS) => openLibrary(await targetFor(catalogOf(sections)));

  test('each search finds its work, and no other', async () => {
    const library = await open();
    for (const [title, searches] of Object.entries(SEARCHES))
      for (const text of searches) expect(await bestTitles(library, text), text).toEqual([title]);
  });

  test('a wrong number, key or instrument is never near, and quotes, = and patterns stay exact', async () => {
    const library = await open();
    const wrong = [
      'symphony 4',
      'symphony 20',
      'symphony 13',
      'c sharp minor',
      'mass in d major',
      'oboe',
      'viola suite',
      'violin suite',
    ];
    for (const text of [...wrong, '"fifth symphony"', 'title=sonatas', 'title:/cello suite/', 'title="salt and cedar"'])
      expect(await bestTitles(library, text), text).toEqual([]);
    expect(await bestTitles(library, 'klavierkonzert -piano')).toEqual(['Klavierkonzert Nr. 1']);
  });

  test('search and the list of names know the same transliterations', async () => {
    const library = await open();
    expect(await bestTitles(library, 'tcherlovsky')).toEqual(['Summer Road', 'Winter Road']);
    expect(likelyPairs(await library.store.groups('composer'))).toMatchObject([
      { reason: 'transliteration', to: 'Čerlovskij, Anton' },
    ]);
  });

  test('it says what it forgave, and which rows are exact', async () => {
    const library = await open();
    const noteOn = async (text) => (await found(library, text)).forgiveness.describe(await bestRows(library, text));
    expect(await noteOn('haendrel lantern')).toBe('Including Handrel for haendrel');
    expect(await noteOn('the lamplighters')).toBe('Including matches without "the"');
    expect(await noteOn('lamplighters')).toBeUndefined();
    expect(await (await found(library, 'tcherlovsky')).forgiveness.exactRows.rows(0, 9)).toMatchObject([
      { title: 'Summer Road' },
    ]);
  });

  test('a standard work is found by its nickname or its title in another language, under its own composer only', async () => {
    const library = await open({
      'Ludwig van Beethoven': [
        'Piano Concerto No. 1, Op. 15',
        'Klavierkonzert Nr. 5',
        'Piano Sonata No. 5',
        'Eroica Variations',
        'Violin Sonata No. 5',
        'Piano Concerto, Op. 61a',
        'Symphony No. 3',
      ],
      'Mozart, W. A.': ['The Magic Flute', 'Piano Concerto No. 5'],
      'Saint-Saëns, Camille': ['Symphony No. 3, Op. 78'],
      'Strawinsky, Igor': ['Le Sacre du printemps'],
      'Bach, Carl Philipp Emanuel': ['Sonata, BWV 244'],
    });
    expect(await bestTitles(library, 'emperor concerto')).toEqual(['Klavierkonzert Nr. 5']);
    expect(await bestTitles(library, 'emporer')).toEqual(['Klavierkonzert Nr. 5']);
    expect(await bestTitles(library, 'zauberflöte')).toEqual(['The Magic Flute']);
    expect(await bestTitles(library, 'rite of spring')).toEqual(['Le Sacre du printemps']);
    expect(await bestTitles(library, 'eroica')).toEqual(['Symphony No. 3', 'Eroica Variations']);
    expect(await bestTitles(library, 'eroica variations')).toEqual(['Eroica Variations']);
    expect(await bestTitles(library, 'magic flute overture')).toEqual(['The Magic Flute']);
    expect(await bestTitles(library, 'beethoven spring')).toEqual(['Violin Sonata No. 5']);
    expect(await bestTitles(library, 'beethoven violinkonzert')).toEqual([]);
    expect(await bestTitles(library, 'organ symphony')).toEqual(['Symphony No. 3, Op. 78']);
    expect(await bestTitles(library, 'saint saens organ')).toEqual(['Symphony No. 3, Op. 78']);
    expect(await bestTitles(library, 'mozart emperor')).toEqual([]);
    expect(await bestTitles(library, 'matthew passion')).toEqual([]);
  });

  test("a library's own nicknames and variants count, also beside a table of its own by that name", async () => {
    const library = await open();
    const { store } = library;
    await save(store, () => startTable(store, { name: 'nicknames', fields: [declareField('member')] }));
    await save(store, () => recordingVariant(store, 'Ilona Stray', 'Varnek, Ilo'));
    await save(store, () =>
      recordingNickname(store, { nickname: 'Old Faithful', composer: 'Varnek', work: 'symphony no. 5' }),
    );
    expect(await bestTitles(library, 'old faithful')).toEqual(['Symphony No. 5 in C minor, Op. 12']);
    expect(await bestTitles(library, 'stray sonatas')).toEqual(['Sonata for harp']);
    expect((await store.overview()).tables.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['nicknames', 'library_nicknames']),
    );
    await save(store, () =>
      recordingNickname(store, { nickname: 'Warhorse', composer: 'Handrel, Georg', work: 'oratorio' }),
    );
    await save(store, () => merging(store, 'Handrel, Georg', 'Abrin, Tessa'));
    expect(await bestTitles(library, 'warhorse')).toEqual(['Lantern Oratorio']);
    for (const _ of [1, 2, 3]) await undo(store, 'ann');
    expect(await bestTitles(library, 'old faithful')).toEqual([]);
    await expect(recordingNickname(store, { nickname: 'x', composer: 'Nobody', work: 'y' })).rejects.toThrow(
      'no composer "Nobody"',
    );
  });

  test('a word that a save brings in is found through a misspelling', async () => {
    const library = await open();
    expect(await bestTitles(library, 'quinse')).toEqual([]);
    await library.store.prepareSearches?.('records');
    await library.add({ composer: 'Abrin, Tessa', title: 'Quince Orchard' });
    expect(await bestTitles(library, 'quinse')).toEqual(['Quince Orchard']);
  });
});
