import fc from 'fast-check';
import { expect, test } from 'vitest';
import { declareField } from '../../../src/model/tables/table.js';
import { TYPE_NAMES } from '../../../src/model/tables/types/index.js';
import { sortKey } from '../../../src/model/tables/values.js';
import { compareKeys, keysOfName, NUMBER, nameKey, titleKey } from '../../../src/model/text/filing-order.js';
import { fold, spellingKey } from '../../../src/model/text/fold.js';
import { shelfKey } from '../../../src/model/text/shelf-order.js';

const sorted = (items, key) => items.toReversed().sort((a, b) => compareKeys(key(a), key(b)));

test.each([
  [['Strauss, Johann', 'Strauss, Richard', 'Strauss-Godowsky', 'Straussen, Ida']],
  [['Oakeley, Herbert', "O'Carolan, Turlough", 'Ockeghem, Johannes', 'Ølstad, Kari', 'Orff, Carl']],
  [['La Rue, Pierre de', 'Lachenmann, Helmut', 'Le Jeune, Claude', 'Leclair, Jean-Marie']],
  [['MacMillan, James', 'Martinů, Bohuslav', 'McPhee, Colin']],
  [['2Cellos', '10cc', 'a-ha', 'ABBA']],
  [['Zelenka, Jan', 'Глинка, Михаил', 'Чайковский, Пётр']],
])('names file word by word, surname first: %j', (names) => expect(sorted(names, nameKey)).toEqual(names));

test.each([
  [['Sonata No. 3', 'Sonata No.11', 'Sonata no 100', 'Sonata No. A']],
  [['Concerto grosso', 'Concerto, Piano']],
  [['Prelude in C minor', 'Prelude in C# major', 'Prelude in C♯ minor', 'Prelude in D']],
  [['Op. 9007199254740992', 'Op. 9007199254740993']],
  [['Book 3', 'Book IV', 'BOOK V', 'Book 6', 'Book VIII', 'Book IX', 'Book XLIX', 'Book L', 'Book A', 'Book C']],
  [['Études, Vol.II', 'Études, vol. IIa', 'Études, Vol. IIb', 'Études, Vol. 3', 'Études, Vol. IX']],
  [['Psalm 23', 'Psalm XC', 'Psalm 100', 'Psalm CXIV', 'Psalm CL']],
])('titles file word by word, numbers by value: %j', (titles) => expect(sorted(titles, titleKey)).toEqual(titles));

test.each([
  [['LP 9', 'LP 10', 'LP 10a', 'LP 100 vol. 3', 'LP 100 vol. 12']],
  [['641', '641.5945', '641.6', '782.25 H19', '782.25 H2']],
  [['M2 .M48', 'M2 .M6', 'M2.3 .A1', 'M20 .A1', 'M1001 .B4 no.5', 'M1001 .B4 no.10', 'ML410.B118', 'ML410.B13']],
  [['Ref M3 .H26', 'Ref M3 .H4']],
  [['M3 .B12 v2', 'M3 .B12 v10']],
  [['Box 1.9', 'Box 1.10', 'Box 2']],
  [['CD 1.9', 'CD 1.10']],
  [['A9', 'A10']],
  [['CD 12 B9', 'CD 12 B10']],
  [['Org II 7', 'Org IV 1', 'Org V 2', 'Org V 10', 'Org VIII', 'Org IX/3', 'Org X', 'Org XIX', 'Org XL', 'Org LIX']],
  [['CD 7 vol. 3', 'CD 7 vol. IV', 'CD 7 vol. V', 'CD 7 vol. 6', 'CD 7 vol. IX']],
  [['C 1', 'CD 1', 'D 1', 'DVD 1', 'L 1', 'LI 1', 'LP 1', 'M 1', 'MC 1', 'ML 1']],
  [['M3 .H4', 'M3 .I5', 'M3 .V47', 'M3 .V5', 'M3 .W3', 'M3 .X4']],
])('shelf marks go part by part, with decimals as decimals: %j', (marks) =>
  expect(sorted(marks, shelfKey)).toEqual(marks),
);

test.each([
  ['Symphony No. I in C', 'Symphony No. 1 in C'],
  ['Sonata No I in G', 'Sonata No 1 in G'],
  ['Prélude n° IX', 'Prélude n° 9'],
  ['Lieder, Heft XIV', 'Lieder, Heft 14'],
  ['ACT I SCENE II', 'Act 1 Scene 2'],
  ['Part I The Adoration', 'Part 1 The Adoration'],
  ['Books I-IX', 'Books 1-9'],
  ['Nos. IV, V and IX', 'Nos. 4, 5 and 9'],
  ['Part II, I Got Rhythm', 'Part 2, I Got Rhythm'],
])('%s files as %s', (roman, arabic) => expect(titleKey(roman)).toBe(titleKey(arabic)));

test.each([
  "No, I won't",
  'No I never',
  "No I'm not",
  'No X-ray',
  'The Book I Read',
  'Part Mix',
  'Part Civil',
  'Parte di Violino',
  "Livre L'Orgue",
  'Part Via Crucis',
  'Book C',
  'Book IIX',
  'Piano V',
  'Noix',
])('%s holds no number', (title) => expect(titleKey(title)).not.toContain(NUMBER));

test.each(['# 1', 'Box #', 'SATB # 12', '#12'])('shelves lettered as in "%s" run from A to Z', (pattern) => {
  const marks = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'].map((letter) => pattern.replace('#', letter));
  expect(sorted(marks, shelfKey)).toEqual(marks);
});

test('any two Roman numerals go by value, in a title and in a shelf mark', () => {
  const SIGNS = { L: 50, XL: 40, X: 10, IX: 9, V: 5, IV: 4, I: 1 };
  const roman = (value) => {
    const [sign, worth] = Object.entries(SIGNS).find(([, each]) => each <= value) ?? [];
    return sign ? sign + roman(value - worth) : '';
  };
  const number = fc.integer({ min: 1, max: 49 });
  fc.assert(
    fc.property(number, number, (a, b) => {
      expect(compareKeys(titleKey(`Teil ${roman(a)}`), titleKey(`Teil ${b}`))).toBe(Math.sign(a - b));
      expect(compareKeys(shelfKey(`Org ${roman(a)} 1`), shelfKey(`Org ${roman(b)} 1`))).toBe(Math.sign(a - b));
    }),
  );
});

test('numbers go by value, then values that break the type, then empty ones', () => {
  const values = ['-10', '-2.5', '0', '3', '20', '1e3', 'c. 1900', ''];
  expect(sorted(values, (value) => sortKey(declareField('n', { type: 'float' }), value))).toEqual(values);
});

test('any two numbers have keys in their own order', () => {
  const key = (number) => sortKey(declareField('n', { type: 'float' }), String(number));
  const number = fc.double({ noNaN: true, noDefaultInfinity: true });
  fc.assert(fc.property(number, number, (a, b) => key(a) < key(b) === a < b));
});

test("every type's order is total: any arrangement of the values sorts to the same keys", () => {
  const value = fc.string({ unit: fc.constantFrom(...'aB1 09.,-#é♭/') });
  fc.assert(
    fc.property(fc.constantFrom(...TYPE_NAMES), fc.array(value), (type, values) => {
      const key = (text) => sortKey(declareField('composer', { type, choices: ['a', '1'] }), text);
      expect(sorted(values, key).map(key)).toEqual(sorted(values.toSorted(), key).map(key));
    }),
  );
});

test.each([
  ['Þórður', 'thordur'],
  ['Ħamrun Ŋ ƙ', 'hamrun n k'],
  ['İstanbul ışık', 'istanbul isik'],
  ['ŒUVRE ẞ ﬁ', 'oeuvre ss fi'],
  ['Đặng', 'dang'],
  ['ΟΡΦΈΑΣ Ορφέας', 'ορφεασ ορφεασ'],
  ['Пётр', 'петр'],
  ['שָׁלוֹם', 'שלום'],
  ['١٢ Ｎｏ５', '12 no5'],
  ['バッハ', 'ばっは'.normalize('NFD')],
])('%s folds to %s', (text, folded) => expect(fold(text)).toBe(folded));

test('vowel signs that spell a word are not taken for accents', () => {
  expect(spellingKey('काम')).not.toBe(spellingKey('कम'));
});

test('composed and decomposed text fold alike, and folding twice changes nothing', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (text) => {
      expect(fold(text.normalize('NFD'))).toBe(fold(text.normalize('NFC')));
      expect(fold(fold(text))).toBe(fold(text));
    }),
  );
});

test('the short cut for usual names gives the same keys', () => {
  const word = fc.string({ unit: fc.constantFrom(...'abcdÉ#1'), minLength: 1, maxLength: 2 });
  fc.assert(
    fc.property(word, fc.array(word, { maxLength: 4 }), (surname, forenames) => {
      const name = `${surname}, ${forenames.join(' ')}`;
      expect(keysOfName(name)).toEqual({ spelling: spellingKey(name), filing: nameKey(name) });
    }),
  );
});
