import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeScoring, playersNeeded } from '../../../src/model/scoring/describe.js';
import { forcesOf, neededPlayers } from '../../../src/model/scoring/forces.js';
import { partNamesFor } from '../../../src/model/scoring/part-names.js';
import { readScoring } from '../../../src/model/scoring/read.js';
import { scoring } from '../../../src/model/tables/types/scoring.js';

const SEEDED = { seed: 18, numRuns: 200 };
const WINDS = ['Flute', 'Oboe', 'Clarinet', 'Bassoon', 'Horn', 'Trumpet', 'Trombone', 'Tuba'];
const windsOf = (text) => WINDS.map((family) => forcesOf(neededPlayers(readScoring(text))).get(family) ?? 0);

const grouped = (cells, within, between, tail) =>
  [cells.slice(0, 4).join(within), cells.slice(4).join(within), tail].join(between);
const inProse = (names, tail) => (counts) =>
  [...counts.flatMap((count, at) => (count ? `${count} ${names.split(',')[at]}` : [])), tail].join(', ');
/** Writes the last player of each large woodwind section as an extra instrument. */
const withExtras = (counts, names, write) =>
  counts.map((count, at) => (at < 4 && count > 1 ? write(count, names.split(' ')[at]) : count));
const daniels = (count, name) => `${count}[${Array.from({ length: count - 1 }, (_, at) => at + 1).join('.')}.${name}]`;

test.each([
  ['spaced', (counts) => grouped(counts, ' ', ' — ', 'tmp+2 — str')],
  ['packed', (counts) => grouped(counts, '', '/', 'timp/str')],
  [
    'starred',
    (counts) =>
      grouped(
        withExtras(counts, '', (count) => `*${count}`),
        '',
        ' - ',
        'str',
      ),
  ],
  ['Daniels', (counts) => grouped(withExtras(counts, 'pic Eh bcl cbn', daniels), ' ', ' — ', '2hp — str')],
  [
    'Boosey',
    (counts) =>
      grouped(
        withExtras(counts, 'picc corA bcl dbn', (count, name) => `${count - 1}.${name}`),
        '.',
        '-',
        'timp.perc(2)-strings',
      ),
  ],
  [
    'Chester',
    (counts) =>
      grouped(
        withExtras(counts, 'pic ca bcl cbn', (count, name) => `${count - 1}+${name}`),
        '.',
        '/',
        'timp.perc/str',
      ),
  ],
  [
    'doubling',
    (counts) =>
      grouped(
        withExtras(counts, 'picc corA bcl dbn', (count, name) => `${count}(II=${name})`),
        '.',
        '-',
        'strings',
      ),
  ],
  [
    'IMSLP',
    (counts) =>
      grouped(
        withExtras(counts, '', (count) => `${count - 1}d1+1`),
        ', ',
        ' - ',
        '2perc, strs',
      ),
  ],
  [
    'German formula',
    (counts) =>
      grouped(
        withExtras(counts, 'Picc Eh BKlar Kfag', (count, name) => `${count - 1}, ${name}`),
        ', ',
        ' - ',
        'Pk - Str',
      ),
  ],
  ['English', inProse('flutes,oboes,clarinets,bassoons,horns,trumpets,trombones,tubas', 'strings')],
  ['abbreviated', inProse('fl.,ob.,cl.,bsn.,hn.,tpt.,trb.,tba.', 'str.')],
  ['German', inProse('Flöten,Oboen,Klarinetten,Fagotte,Hörner,Trompeten,Posaunen,Tuben', 'Streicher')],
  ['French', inProse('flûtes,hautbois,clarinettes,bassons,cors,trompettes,trombones,tubas', 'cordes')],
  ['Italian', inProse('flauti,oboi,clarinetti,fagotti,corni,trombe,tromboni,tube', 'archi')],
])('any forces read back from the %s notation, and from their own short form', (_, write) => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 0, max: 4 }), { minLength: 8, maxLength: 8 }), (counts) => {
      const text = write(counts);
      expect(windsOf(text), text).toEqual(counts);
      expect(scoring.flaw(text), text).toBeUndefined();
      expect(windsOf(playersNeeded([text]).text), text).toEqual(counts);
    }),
    SEEDED,
  );
});

test('any text is kept, and can be described, sorted and searched', () => {
  const pieces = fc.constantFrom(
    ...'2 12 0 9999 * + = d1 ( ) [ ] / - , . : " fl pic horns str timp orchestra or also SATB solo bass constructor é'.split(
      ' ',
    ),
    ' ',
  );
  fc.assert(
    fc.property(
      fc.oneof(
        fc.string({ unit: 'binary' }),
        fc.array(pieces, { maxLength: 60, size: 'max' }).map((each) => each.join('')),
      ),
      (text) => {
        expect(scoring.check(text)).toEqual({ value: text });
        expect(describeScoring(text)).not.toMatch(/undefined|NaN|Infinity/);
        const key = scoring.sortKey(text);
        expect(key ?? '0000').toMatch(/^\d{4}$/);
        expect(partNamesFor(text).length > 0).toBe(key !== undefined);
        if (key) expect(scoring.compare('<=', text)?.(text) ?? true, text).toBe(true);
      },
    ),
    { ...SEEDED, numRuns: 1500 },
  );
  for (const piece of ['(', '2 ', '2+', 'orchestra (', '(a)', '1.fl.', ' '])
    expect(describeScoring(piece.repeat(3900 / piece.length))).toMatch(/^[A-Z]/);
});

test.each([
  [
    '3 2 12 2 - 2asax tsax bsax - 6 4 3 1 - euph',
    'Read as 3 fl, 2 ob, 12 cl, 2 bn, 4 sax, 4 hn, 6 tpt, 3 tbn, euph, tuba',
  ],
  ['2222 4231 T 2P Hp 8.6.4.4.2', 'Read as 2 fl, 2 ob, 2 cl, 2 bn, 4 hn, 2 tpt, 3 tbn, tuba, timp, 2 perc, hp, str'],
  ['clarinet and string quartet', 'Read as cl, 2 vn, va, vc'],
  ['2 violons, alto, basse', 'Read as 2 vn, va, db'],
  ['alto, bass, piano 4 hands', 'Read as pf, 2 soli'],
  ['SATB soli, SATB chorus, organ ad lib.', 'Read as 4 soli, chorus; optional org'],
  ['Horn 1-4, Trumpet 1 & 2, 3 timpani', 'Read as 4 hn, 2 tpt, timp'],
  ['violin or flute, pianno', 'Read as pf, vn; fl may replace vn'],
  ['2 horns (2nd ad lib.), strings', 'Read as hn, str; optional hn'],
  ['8 horns (5-8 ad lib.), 2 or 4 bassoons, harp (doubled ad lib.)', 'Read as 2 bn, 4 hn, hp; optional 4 hn'],
  ['Voices: mixed chorus, Orchestra: oboe', 'Read as ob, chorus'],
  ['flute (also piccolo, oboe', 'Not understood: "(also piccolo, oboe". The rest: fl'],
  ['flutes, strings', 'Counts are missing: flutes, str'],
  ['winds, piano', 'Counts are missing: pf, winds'],
  ['2 oboes, 2 zorgs', 'Not understood: "2 zorgs". The rest: 2 ob'],
  ['1841-1851', 'Not understood; it is kept as typed.'],
])('%s is described', (text, description) => expect(describeScoring(text)).toBe(description));

test('a scoring without counts is no fault, but an unknown word is', () => {
  expect(['orchestra', 'flutes, strings', 'voices, band'].map(scoring.flaw)).toEqual([undefined, undefined, undefined]);
  expect(scoring.flaw('oboe, zorg')).toContain('"zorg"');
  expect(scoring.flaw('ask Pat')).toContain('Names no players');
});

test('a programme needs the most of each instrument', () => {
  expect(
    playersNeeded(['3 2 2 2 - 2 2 0 0 - tmp+2 - str', 'orchestra', '4 horns, triangle, 2 harps, cello', '']),
  ).toEqual({
    text: '3 2 2 2 - 4 2 0 0 - timp, 2 perc, 2 hp, str',
    unread: 2,
  });
});

test('parts are named in score order, with none for a doubling', () => {
  expect(
    partNamesFor('strings, solo violin, piccolo, 2 flutes, oboe (also English horn), triangle, cymbals').join(),
  ).toBe('Score,Flute 1,Flute 2,Piccolo,Oboe,Percussion,Solo violin,Violin 1,Violin 2,Viola,Cello,Double bass');
  expect(partNamesFor('flutes, strings')).toEqual([]);
});

test('an imported column shows the type by its values', () => {
  expect(scoring.isShownBy(['2222/4231/str', 'oboe, strings', 'orchestra'], 'Column 4')).toBe(true);
  expect(scoring.isShownBy(['piano', 'organ'], 'Instrumentation')).toBe(false);
  expect(scoring.isShownBy(['SATB, organ', 'SSA'], 'Voicing')).toBe(false);
  expect(
    scoring.isShownBy(
      ['Sonata for flute and piano', 'Trio for oboe, horn and piano', 'Suite for 2 violins and cello'],
      'Work',
    ),
  ).toBe(false);
});
