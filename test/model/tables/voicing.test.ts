import fc from 'fast-check';
import { expect, test } from 'vitest';
import { declareField } from '../../../src/model/tables/table.js';
import { voicing } from '../../../src/model/tables/types/voicing.js';
import { flawIn, sortKey } from '../../../src/model/tables/values.js';

const FIELD = declareField('voicing', { type: 'voicing' });
const VOICES = fc
  .array(fc.constantFrom(0, 1, 2, 3), { minLength: 3, maxLength: 8 })
  .map((ranks) => ranks.toSorted().map((rank) => 'SATB'[rank]));

test.each([
  [
    'SATB',
    ['satb', 'S.A.T.B.', 'mixed chorus (SATB)', 'SATB div.', 'SATB w/ piano', 'SATB or SAB', 'satb/sab', 'SA(T)B'],
    ['SSATB', 'SAB', 'SATB soli, TTBB chorus', 'soloists (SATB); SSA choir', 'SATB soli TTBB chorus'],
  ],
  [
    's.a.t.b.',
    ['SATB a cappella', 'S solo, SATB', 'SATB soli & chorus', 'Soprano, Alto, Tenor, Bass', 'SATB/SATB'],
    [],
  ],
  ['SAB', ['SAB', 'SABar', '(S)SAB', 'satb/sab', 'S A B a cappella'], ['SATB', 'SSAB']],
  ['SSA', ['SSA', 'female chorus (SA or SSA)', 'SSA(A)', 'S1S2A'], ['SSAA', 'SSATB']],
  ['TTBB', ['male chorus (TTBarB)', 'SATB soli, TTBB chorus'], ['TTB']],
  ['2-part', ['Two-Part', '2 part', 'Unison/Two Part', '2 or 3 parts', 'zweistimmig'], ['3-Part Mixed', '12-part']],
  ['unison', ['Unison/Two Part', 'unis.'], ['2-part']],
  ['SATB div', ['SATB divisi'], ['SATB']],
  ['AT', ['AT', 'AT duet'], ['SATB, at will']],
])('%s finds by meaning', (typed, found, others) => {
  expect([...found, ...others].filter(voicing.meaning(typed))).toEqual(found);
});

test('voicings order by the number of voices, and then the higher first', () => {
  const ordered = [
    'Unison',
    'SA',
    'TB',
    '2-part',
    'SSA',
    'SAB',
    'SSAA',
    '4 voices (SATB)',
    'TTBB',
    'SSAATTBB',
    '12 parts',
  ];
  const keys = ordered.map((value) => sortKey(FIELD, value));
  expect([...new Set(keys)].sort()).toEqual(keys);
});

test('a choir without its parts is understood, and other text is not', () => {
  const values = ['mixed chorus', 'high voice', 'Männerchor', 'SATB', 'ask Joan', 'STAB'];
  expect(values.filter((value) => flawIn(FIELD, value))).toEqual(['ask Joan', 'STAB']);
});

test('a voicing finds just the same voices, however they are written', () => {
  const joint = fc.constantFrom('', '.', ' ', '-');
  const frame = fc.constantFrom('_', 'choir (_)', '_ div.', '_ with organ', 'ST soli, _ chorus');
  fc.assert(
    fc.property(VOICES, VOICES, joint, frame, (voices, others, between, around) => {
      const value = around.replace('_', voices.join(between));
      expect(voicing.meaning(voices.join('').toLowerCase())(value)).toBe(true);
      expect(voicing.meaning(others.join(''))(value)).toBe(others.join() === voices.join());
    }),
  );
});

test.each([
  [true, 'Voices', ['SATB', 'unison', 'high voice']],
  [true, 'For', ['SATB', 'SSA', '2-part']],
  [false, 'Voices', ['4', '8']],
  [false, 'Initials', ['AB', 'ST']],
  [false, 'Besetzung', ['2.2.2.2 - 4.2.3.1 - Str', 'Klavier']],
])('it is %s that %s with %j shows voicings', (isShown, header, values) => {
  expect(voicing.isShownBy(values, header)).toBe(isShown);
});
