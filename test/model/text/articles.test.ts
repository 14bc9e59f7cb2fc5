import { expect, test } from 'vitest';
import { declareField } from '../../../src/model/tables/table.js';
import { sortKey } from '../../../src/model/tables/values.js';
import { withoutArticle } from '../../../src/model/text/articles.js';

test.each([
  ['The Planets', 'Planets'],
  ['A SEA SYMPHONY', 'SEA SYMPHONY'],
  ['A Majorcan Suite', 'Majorcan Suite'],
  ['An Oxford Elegy', 'Oxford Elegy'],
  ['"Die Forelle"', 'Forelle"'],
  ['The "48"', '"48"'],
  ['Eine kleine Nachtmusik', 'kleine Nachtmusik'],
  ['L’Arlésienne', 'Arlésienne'],
  ["L' enfance du Christ", ' enfance du Christ'],
  ['La Mer', 'Mer'],
  ['I Puritani', 'Puritani'],
  ['Lo schiavo', 'schiavo'],
  ['El amor brujo', 'amor brujo'],
  ['The La La Song', 'La La Song'],
])('%s files as %s', (title, filed) => expect(withoutArticle(title)).toBe(filed));

test.each([
  'The',
  'The ...',
  'Theme',
  'A major sonata',
  'A  minor',
  'A-flat waltz',
  'A cappella',
  "A l'aube",
  'À Chloris',
  'À Chloris'.normalize('NFD'),
  'A. Lincoln',
  'An die Musik',
  'An eine Äolsharfe',
  'I Got Rhythm',
  'I. Allegro',
  'Il est bel et bon',
  'La mineur',
  'Lo how a rose',
  'Los Angeles',
  'Dies irae',
])('%s begins with no article', (title) => expect(withoutArticle(title)).toBe(title));

test('an ensemble loses its article, but a surname does not', () => {
  const key = (name, skipArticles) => sortKey(declareField('performer1', { skipArticles }), name);
  expect(key('The Sixteen', true)).toBe(key('Sixteen', false));
  expect(key('La Rue, Pierre de', true)).toBe(key('La Rue, Pierre de', false));
});
