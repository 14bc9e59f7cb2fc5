import { describe, expect, test } from 'vitest';
import { linesIn, linesOf, notesOf, sourceOf } from './source.js';

const MASS = { title: 'Mass', composer: 'Holm' };
const LIGHTS = { title: 'Lights', composer: 'Marsh' };
const BOTH = ['title|composer', 'Mass|Holm', 'Lights|Marsh'];
const element = (name, { title, composer }) =>
  `<${name}><title>${title}</title><composer>${composer}</composer></${name}>`;
const pieces = (name) => element(name, MASS) + element(name, LIGHTS);

describe('the rows are found in', () => {
  test.each([
    ['a wrapper', { status: 'ok', meta: { title: 'Ours' }, data: { page: 1, results: [MASS, LIGHTS] } }, BOTH],
    ['a wrapper with a title', { title: 'Ours', notes: 'x', items: [MASS, LIGHTS] }, BOTH],
    ['pages of records', [[MASS], [LIGHTS]], BOTH],
    ['a data frame by columns', { title: { 0: 'Mass', 1: 'Lights' }, composer: { 0: 'Holm', 1: 'Marsh' } }, BOTH],
    ['parallel lists', { title: ['Mass', 'Lights'], composer: ['Holm', 'Marsh'] }, BOTH],
    ['columns and data', { columns: ['title', 'composer'], data: [MASS, LIGHTS].map(Object.values) }, BOTH],
    ['a list of lists', { values: [Object.keys(MASS), ...[MASS, LIGHTS].map(Object.values)] }, BOTH],
    [
      'a single record',
      { ...MASS, parts: [{ name: 'Alto' }, { name: 'Bass' }] },
      ['title|composer|parts name', 'Mass|Holm|Alto; Bass'],
    ],
    ['an object keyed by id', { a1: MASS, a2: LIGHTS }, ['title|composer|id', 'Mass|Holm|a1', 'Lights|Marsh|a2']],
    ['an object keyed by title', { Mass: { year: 1 }, Lights: { year: 2 } }, ['year|title', '1|Mass', '2|Lights']],
    [
      'categories, whatever they are called',
      { version: 2, orchestra: [MASS], opera: [{ ...LIGHTS, year: 1, key: 'D', opus: 3 }], lent: [] },
      ['title|composer|year|key|opus|category', 'Mass|Holm||||orchestra', 'Lights|Marsh|1|D|3|opera'],
    ],
    ['one keyed composer', { 'Holm, Edda': [{ title: 'Mass' }] }, ['title|category', 'Mass|Holm, Edda']],
    [
      'titles under keys',
      { Holm: ['Mass', 'Ode'], Marsh: ['Lights'] },
      ['title|category', 'Mass|Holm', 'Ode|Holm', 'Lights|Marsh'],
    ],
    [
      'two levels of keys',
      { Holm: { sacred: [{ title: 'Mass' }], secular: [{ title: 'Ode' }] }, Marsh: { band: [{ title: 'Lights' }] } },
      ['title|category|parent category', 'Mass|Holm|sacred', 'Ode|Holm|secular', 'Lights|Marsh|band'],
    ],
    [
      'keyed composers with values',
      {
        composers: {
          Holm: { born: 1901, works: [{ title: 'Mass' }] },
          Marsh: { born: 1950, works: [{ title: 'Lights' }] },
        },
      },
      ['title|composer|born', 'Mass|Holm|1901', 'Lights|Marsh|1950'],
    ],
    [
      'composers with full names',
      { composers: [{ name: 'Holm', complete_name: 'Edda Holm', popular: 1, works: [{ title: 'Mass', popular: 0 }] }] },
      ['title|popular|short name|composer name|composer popular', 'Mass|0|Holm|Edda Holm|1'],
    ],
    ['works that have names too', [{ name: 'Holm', works: [{ name: 'Mass' }] }], ['name|parent name', 'Mass|Holm']],
    ['works that are only titles', [{ name: 'Holm', works: ['Mass', 'Ode'] }], ['title|name', 'Mass|Holm', 'Ode|Holm']],
    [
      'the works of one composer',
      { composer: { name: 'Holm' }, works: [{ title: 'Mass' }] },
      ['title|composer name', 'Mass|Holm'],
    ],
    [
      'concerts',
      [{ title: 'Spring', date: '1 May', works: [MASS, LIGHTS] }],
      ['title|composer|parent title|date', 'Mass|Holm|Spring|1 May', 'Lights|Marsh|Spring|1 May'],
    ],
    [
      'XML of one work to each composer',
      '<l><composer name="Holm"><work><title>Mass</title></work></composer></l>',
      ['title|composer name', 'Mass|Holm'],
    ],
    [
      'XML with titles as text',
      '<l><composer name="Holm"><work>Mass</work><work>Ode</work></composer></l>',
      ['title|composer name', 'Mass|Holm', 'Ode|Holm'],
    ],
    [
      'XML with text beside attributes',
      '<l><piece by="Holm">Mass</piece><piece by="Marsh">Lights</piece></l>',
      ['by|piece', 'Holm|Mass', 'Marsh|Lights'],
    ],
    ['XML of several kinds of record', `<l>${element('score', MASS)}${element('disc', LIGHTS)}</l>`, BOTH],
    [
      'XML of kinds that share only a title',
      `<l>${element('score', MASS)}<book><title>Ode</title><year>1</year><isbn>2</isbn></book></l>`,
      ['title|composer|year|isbn', 'Mass|Holm', 'Ode||1|2'],
    ],
    ['a feed', `<rss><channel><title>Ours</title><author>Us</author>${pieces('item')}</channel></rss>`, BOTH],
    ['XML that is one record', element('work', MASS), BOTH.slice(0, 2)],
    [
      "Access's XML",
      `<root xmlns:xsd="x"><xsd:schema><xsd:element name="a"/><xsd:element name="b"/></xsd:schema><dataroot><Works><Title>Mass</Title><Shelf_x0020_Mark>A1</Shelf_x0020_Mark></Works></dataroot></root>`,
      ['Title|Shelf Mark', 'Mass|A1'],
    ],
    [
      "FileMaker's XML",
      '<FMPXMLRESULT><METADATA><FIELD NAME="title"/><FIELD NAME="voices"/></METADATA><RESULTSET FOUND="1"><ROW RECORDID="7"><COL><DATA>Mass</DATA></COL><COL><DATA>S</DATA><DATA>A</DATA></COL></ROW></RESULTSET></FMPXMLRESULT>',
      ['title|voices', 'Mass|S; A'],
    ],
    [
      "mysqldump's XML",
      '<mysqldump><database name="d"><table_structure name="music"><field Field="title"/></table_structure><table_data name="music"><row><field name="title">Mass</field><field name="year" nil="true"/></row></table_data></database></mysqldump>',
      ['title|year', 'Mass|'],
    ],
    [
      "phpMyAdmin's XML",
      `<pma_xml_export><database name="d">${['Mass', 'Ode'].map((title) => `<table name="music"><column name="title">${title}</column></table>`).join('')}</database></pma_xml_export>`,
      ['title', 'Mass', 'Ode'],
    ],
    [
      "phpMyAdmin's JSON",
      [
        { type: 'header', version: '5' },
        { type: 'database', name: 'd' },
        { type: 'table', name: 'music', data: [MASS] },
      ],
      ['title|composer|type|name', 'Mass|Holm|table|music'],
    ],
  ])('%s', async (_, contents, lines) => expect(await linesIn(contents)).toEqual(lines));
});

test.each([
  [[{ title: 'Album', tracks: [MASS, LIGHTS] }], 'title|tracks title|tracks composer'],
  [[{ name: 'Album', discs: [{ songs: [MASS, LIGHTS] }] }], 'name|discs songs title|discs songs composer'],
  [[{ title: 'Carols', location: 'A1', pieces: [MASS, LIGHTS] }], 'title|location|pieces title|pieces composer'],
  [[{ name: 'Mass', performers: [{ name: 'Ann' }, { name: 'Bo' }] }], 'name|performers name'],
  [[{ title: 'Mass', composer: { name: 'Holm' }, arranger: { name: 'Bo' } }], 'title|composer name|arranger name'],
  [
    `<l><cd><title>Album</title><artist>Q</artist>${pieces('track')}</cd></l>`,
    'title|artist|track title|track composer',
  ],
  ['<l><w><title lang="la">Mass <i>a 4</i></title></w><w/></l>', 'title lang|title|title i'],
])('a record that holds a list of its own stays the row: %j', async (contents, header) => {
  const source = await sourceOf(contents);
  expect([linesOf(source)[0], source.handedDown, source.rows[0].formerly]).toEqual([header, undefined, undefined]);
});

test("a parent's values are marked as handed down, and its rows share the record that they were", async () => {
  const source = await sourceOf([
    { name: 'Holm', works: [{ title: 'Mass' }, { title: 'Ode' }] },
    { name: 'Marsh', works: [] },
  ]);
  expect(source.handedDown).toEqual(['name']);
  expect(source.rows[0].formerly).toEqual(['Holm', 'Mass; Ode']);
  expect(source.rows[1].formerly).toBe(source.rows[0].formerly);
  expect(notesOf(source)).toContain('no records to import: "Marsh"');
});

test('other lists and values are named, and a list can be chosen', async () => {
  const file = {
    library: 'Town Choir',
    members: [{ name: 'A' }, { name: 'B' }, { name: 'C' }],
    loans: [{ ...MASS, due: 1 }],
    works: [MASS, LIGHTS],
  };
  const source = await sourceOf(file);
  expect(linesOf(source)).toEqual(BOTH);
  expect(source.sheets).toEqual([
    { name: 'members', rows: 3, isRead: false },
    { name: 'loans', rows: 1, isRead: false },
    { name: 'works', rows: 2, isRead: true },
  ]);
  expect(notesOf(source)).toContain('left out: "library"');
  expect(await linesIn(file, 'a.json', { sheets: ['members'] })).toEqual(['name', 'A', 'B', 'C']);
});

test('JSON may have comments, trailing commas and the words that Python writes', async () => {
  const json = '// ours\n[/* one */ {"title": "a // b", "n": NaN, "m": [-Infinity, 0042, 1.10,], "ok": true,},]';
  expect(await linesIn(json)).toEqual(['title|n|m|ok', 'a // b||0042; 1.10|true']);
});

test('the rows of JSON Lines are numbered by their lines', async () => {
  const { rows } = await sourceOf('{"title":"a"}\r\n\r\n{"title":"b"}\r\n');
  expect(rows.map(({ number }) => number)).toEqual([1, 3]);
});

test.each([
  ['[{"title": "a"}\n{"title": "b"}]', 'line 2: a comma or ]'],
  ['[{"title": "a"},\n\n{"title": None}]', 'line 3: a value'],
  ['[{"title": "a,\n"year": 1}]', 'line 1: a text lacks its closing quote'],
  ['{"title": "a"}\n{title: "b"}', 'line 2: a name in double quotes'],
  ['[{"title": "a"},\n', 'line 2: it ends too soon'],
])('broken JSON is refused at its line: %j', (json, words) => expect(sourceOf(json)).rejects.toThrow(words));

test('JSON is exact only in the layout that this program writes', async () => {
  const row = { composer: 'Edda Holm', title: 'Mass', publisher: '', year: '1998' };
  const line = JSON.stringify(row);
  const texts = [
    `[\n${line},\n${line}\n]\n`,
    `${line}\n`,
    `[${line}]`,
    JSON.stringify([row], null, 1),
    `${line.replace('"1998"', '1998')}\n`,
  ];
  const sources = await Promise.all(texts.map((text) => sourceOf(text)));
  expect(sources.map(({ isExact }) => isExact)).toEqual([true, true, false, false, false]);
});
