import { expect, test } from 'vitest';
import { filingForm, readCredit } from '../../../src/model/composers/credit.js';
import { areTwoLives, splitLifeDates } from '../../../src/model/composers/life-dates.js';
import { invertedName } from '../../../src/model/composers/name-forms.js';
import { likelyPairs } from '../../../src/model/composers/name-pairs.js';

test.each([
  ['Ludwig van Beethoven', 'Beethoven, Ludwig van'],
  ['Ludwig Van Beethoven', 'Beethoven, Ludwig Van'],
  ['LUDWIG VAN BEETHOVEN', 'BEETHOVEN, LUDWIG VAN'],
  ['Guillaume Du Fay', 'Du Fay, Guillaume'],
  ['Jan Van der Roost', 'Van der Roost, Jan'],
  ['Johan de Meij', 'Meij, Johan de'],
  ['Norman Dello Joio', 'Dello Joio, Norman'],
  ['Pierre de la Rue', 'la Rue, Pierre de'],
  ['Ralph Vaughan Williams', 'Vaughan Williams, Ralph'],
  ['R. Vaughan Williams', 'Vaughan Williams, R.'],
  ['Harry Connick, Jr.', 'Connick, Harry, Jr.'],
  ['Johann Strauss II', 'Strauss, Johann, II'],
  ['Johann Strauss (Sohn)', 'Strauss, Johann (Sohn)'],
  ['J. S. Bach', 'Bach, J. S.'],
  ['J.S.Bach', 'Bach, J.S.'],
  ['JS Bach', 'Bach, JS'],
  ['Chr. W. Gluck', 'Gluck, Chr. W.'],
  ['Carol Barnett', 'Barnett, Carol'],
  ['Edward German', 'German, Edward'],
  ['Van Morrison', 'Morrison, Van'],
  ['Пётр Ильич Чайковский', 'Чайковский, Пётр Ильич'],
])('%s is inverted to %s', (name, inverted) => expect(invertedName(name)).toBe(inverted));

test.each([
  'Kronos Quartet',
  'The Beatles',
  'Deep Purple',
  'A Tribe Called Quest',
  'Led Zeppelin',
  'Simon & Garfunkel',
  'Pérotin',
  'Bach, J. S.',
  'Bach J.S.',
  'Bach JS',
  'Bach Johann',
  'DURUFLÉ Maurice',
  'Чайковский Пётр Ильич',
  'Vaughan Williams',
  'De Haan',
  'Strauss Jr.',
  'Henry VIII',
  'Josquin des Prez',
  'English Folk Song',
  'Old French',
  'see folder',
  '武満 徹',
])('%s is not turned round', (name) => expect(invertedName(name)).toBeUndefined());

test.each([
  ['Elgar, Edward, 1857-1934', 'Elgar, Edward', '1857-1934'],
  ['Elgar, Edward, 1857-1934.', 'Elgar, Edward', '1857-1934'],
  ['Elgar (1857–1934), Edward', 'Elgar, Edward', '1857–1934'],
  ['Thomas Tallis (c. 1505 - 1585)', 'Thomas Tallis', 'c. 1505 - 1585'],
  ['Arvo Pärt (*1935)', 'Arvo Pärt', '*1935'],
  ['Rutter, John, 1945-', 'Rutter, John', '1945-'],
  ['Josquin, d. 1521', 'Josquin', 'd. 1521'],
  ['Grimes (4)', 'Grimes (4)', ''],
  ['Blink 182', 'Blink 182', ''],
  ['1857-1934', '1857-1934', ''],
])('the life dates of %s', (written, name, dates) => expect(splitLifeDates(written)).toEqual({ name, dates }));

test('a slip in one year does not make two lives', () => {
  expect(areTwoLives('1804-1849', '1825-1899')).toBe(true);
  expect(areTwoLives('1685-1750', '1865-1750')).toBe(false);
  expect(areTwoLives('b. 1935', '1935-2020')).toBe(false);
  expect(areTwoLives('d. 1521', 'c. 1450-1521')).toBe(false);
});

test.each([
  ['Bach arr. Reed', 'Bach', 'Reed'],
  ['J. S. Bach, arr. by Alfred Reed', 'J. S. Bach', 'Alfred Reed'],
  ['Holst, Gustav (Arr: Smith, R.)', 'Holst, Gustav', 'Smith, R.'],
  ['Trad./arr.Rutter', 'Trad.', 'Rutter'],
  ['Mussorgsky orch. Ravel', 'Mussorgsky', 'Ravel'],
  ['arr. Moses Hogan', '', 'Moses Hogan'],
  ['Hogan, Moses, arr.', '', 'Hogan, Moses'],
  ['Bach / Reed (arr.)', 'Bach', 'Reed'],
  ['Arriaga, Juan', 'Arriaga, Juan', ''],
  ['Harm Jansen', 'Harm Jansen', ''],
  ['Ann Carr Smith', 'Ann Carr Smith', ''],
  ['Glenn Miller Orch.', 'Glenn Miller Orch.', ''],
  ['N/A', '', ''],
  ['???', '', ''],
  ['Anonymous', 'Anonymous', ''],
  ['!!!', '!!!', ''],
])('%s credits %j and the arranger %j', (written, composers, arranger) =>
  expect(readCredit(written)).toMatchObject({ composers, arranger }),
);

test.each([
  ['John Lennon, Paul McCartney', 'Lennon, John; McCartney, Paul'],
  ['George & Ira Gershwin', 'Gershwin, George; Gershwin, Ira'],
  ['Rodgers, Richard and Hammerstein, Oscar', 'Rodgers, Richard; Hammerstein, Oscar'],
  ['Ilo Varnek, Edo Morvan and Pim Aldous', 'Varnek, Ilo; Morvan, Edo; Aldous, Pim'],
  ['BACH; JOHANN SEBASTIAN', 'BACH, JOHANN SEBASTIAN'],
  ['Bach; Charles Gounod', 'Bach; Gounod, Charles'],
  ['attrib. Henry Purcell', 'Purcell, Henry (attrib.)'],
  ['Lloyd Webber, Andrew John', 'Lloyd Webber, Andrew John'],
  ['Rodgers & Hammerstein', 'Rodgers & Hammerstein'],
  ['Bach/Vaughan Williams', 'Bach/Vaughan Williams'],
  ['Earth, Wind & Fire', 'Earth, Wind & Fire'],
  ['Nick Cave and the Bad Seeds', 'Nick Cave and the Bad Seeds'],
])('%s files as %s', (written, filed) => expect(filingForm(written, () => true)).toBe(filed));

test('neither joint composers nor namesakes are offered as one person', () => {
  const pairs = (...names) => likelyPairs(names.map((name) => ({ name, count: 1 })));
  expect(pairs('Varnek, Ilo', 'Varnek, Ilo; Morvan, Edo', 'Varnek, Ilo et al.', 'Morvan, Edo')).toEqual([]);
  expect(pairs('Strauss, Johann (1804-1849)', 'Strauss, Johann (1825-1899)')).toEqual([]);
  expect(pairs('Strauss, Johann (1825-1899)', 'Strauss, Johann')).toHaveLength(1);
});
