import fc from 'fast-check';
import { expect, test } from 'vitest';
import { save } from '../../../src/model/changes/save.js';
import { redo, undo } from '../../../src/model/changes/undo.js';
import { sectionsToTurn, turning } from '../../../src/model/composers/turn-sections.js';
import { emptyLibrary, fileWith, importInto } from '../../support/exchange.js';
import { catalogFile, openLibrary, textOf } from '../../support/library.js';

const NAMES = [
  'Edda Holm',
  'Holm, Edda',
  'holm, edda',
  'Ilo Varnek (1871-1944)',
  'Ilo Varnek, 1901-1980',
  'Ilo Varnek & Edo Morvan',
  'J.S. Bach arr. Tom Reed',
  'Peter Marsh et al.',
  'Holst',
  'Birk, Oda, ca. 1556-1626',
  'Josef & Johann Strauss',
  'Ann Lowe, 1901-1971',
  'n/a',
  '"',
  '',
  '',
];
const quote = (cell) => `"${cell.replaceAll('"', '""')}"`;
const rowOf = fc.tuple(
  fc.constantFrom(...NAMES),
  fc.constantFrom('Mass', 'Suite No. 1', 'Suite No. 2', 'Air in C#', 'Air in C'),
  fc.constantFrom('', '1', '2', '2.0'),
  fc.constantFrom('', 'Town Choir', 'Ann Lowe'),
  fc.constantFrom('worn', 'gift of 1990'),
);
const choicesOf = fc.record({
  names: fc.constantFrom(undefined, 'keep', 'invert'),
  fillDown: fc.constantFrom(undefined, true, false),
  rules: fc.constantFrom(
    [],
    [['Notes', '']],
    [['Artist', 'performer2']],
    [['Copies', 'sets']],
    [
      ['Title', 'work'],
      ['Notes', 'title'],
    ],
  ),
});

test('a file that is imported again adds nothing, whatever the choices were each time', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(rowOf, { minLength: 1, maxLength: 8 }),
      choicesOf,
      choicesOf,
      async (rows, first, second) => {
        const library = await emptyLibrary();
        const path = fileWith(
          `Composer,Title,Copies,Artist,Notes\n${rows.map((row) => row.map(quote).join()).join('\n')}\n`,
        );
        expect((await importInto(library, path, first)).rows).toHaveLength(rows.length);
        expect(await importInto(library, path, second)).toMatchObject({ rows: [], held: rows.length });
        await library.store.close();
      },
    ),
    { numRuns: Number(process.env.RUNS ?? 40) },
  ));

const declared = (...names) =>
  `version = 1\n[tables.records]\nfields = [${names.map((name) => `{ name = "${name}" }`).join(', ')}]`;

test.each([
  ['forename-first names', 'Composer,Title\nEdda Holm (1901-1980),Mass\n', '*Edda Holm (1901-1980)\nMass\n', ['title']],
  ['an artist', 'Artist,Album\nQuay Band,By the Sea\n', '*[Unknown]\nBy the Sea|Quay Band\n', ['title', 'performer1']],
  ['the album as the title', 'Song,Composer,Album\nMass,Holm,Voices\n', '*Holm\nVoices|Mass\n', ['title', 'song']],
  [
    'a qualified header',
    'Title,Composer/Arranger,Count\nMass,"Holm, Edda",40\n',
    '*[Unknown]\nMass|Holm, Edda|40\n',
    ['title', 'composer_arranger', 'count'],
  ],
  [
    'empty composers',
    'Composer,Title\nHolm,Mass\n,Air\n,Ode\nMarsh,Tides\n,Gulls\n',
    '*Holm\nMass\n*Marsh\nTides\n*[Unknown]\nAir\nGulls\nOde\n',
    ['title'],
  ],
  ['a year with a point', 'Composer,Title,Year\nHolm,Mass,1998.0\n', '*Holm\nMass|1998.0\n', ['title', 'year']],
])('what version 0.1 made of %s is recognized', async (_, csv, catalog, fields) => {
  const library = await openLibrary(catalogFile(catalog, declared(...fields)));
  const plan = await importInto(library, fileWith(csv));
  expect([plan.rows, textOf(library.path)]).toEqual([[], catalog]);
  expect(plan.held).toBeGreaterThan(0);
});

test('a file whose artists are then sent to composer adds nothing, and the report says how to refile it', async () => {
  const [library, path] = [await emptyLibrary(), fileWith('Artist,Album\nPeter Marsh,Tides\nQuay Band,Gulls\n')];
  await importInto(library, path, { rules: [['Artist', 'performer1']] });
  expect(await importInto(library, path, { rules: [['Artist', 'composer']], names: 'invert' })).toMatchObject({
    rows: [],
    notes: [expect.stringContaining('undo that import first')],
  });
});

test('a row that says anything else is added', async () => {
  const library = await emptyLibrary();
  await importInto(
    library,
    fileWith('Composer,Title,Copies,Year\nHolm,Suite No. 1,2,\nHolm,Suite No. 2,3,\nHolm,Air,,1990\n'),
  );
  const others =
    'Composer,Title,Copies,Year\nHolm,Suite No. 2,1,\nHolm,Suite No. 1,2,1950\nMarsh,Suite No. 2,3,\nHolm,Air,,1990\n';
  expect(await importInto(library, fileWith(others))).toMatchObject({ held: 1, rows: { length: 3 } });
});

test('a fuller row is added, where its file was never imported', async () => {
  const library = await emptyLibrary();
  await importInto(library, fileWith('Composer,Title\nHolm,Mass\n', 'scores.csv'));
  expect(
    (await importInto(library, fileWith('Composer,Title,Artist\nHolm,Mass,Town Choir\n', 'discs.csv'))).rows,
  ).toHaveLength(1);
});

test('forename-first sections are turned round in one change, which undo takes back and a new import respects', async () => {
  const catalog = '*Edda Holm\nMass\n*Holm, Edda\nAir\n*Ilo Varnek (1871-1944)\nOde\n*Quay Band\nTides\n';
  const library = await openLibrary(catalogFile(catalog, declared('title')));
  const turns = sectionsToTurn(await library.store.groups('composer'));
  await save(library.store, () => turning(library.store, turns));
  const turned = textOf(library.path);
  expect(turned).toBe('*Holm, Edda\nAir\nMass\n*Quay Band\nTides\n*Varnek, Ilo (1871-1944)\nOde\n');
  await undo(library.store, 'ann');
  expect(textOf(library.path)).toBe(catalog);
  await redo(library.store, 'ann');
  const again = await importInto(
    library,
    fileWith('Composer,Title\nEdda Holm,Mass\nIlo Varnek (1871-1944),Ode\nIlo Varnek,Hymn\n'),
  );
  expect(again.rows).toMatchObject([{ composer: 'Varnek, Ilo (1871-1944)', title: 'Hymn' }]);
});
