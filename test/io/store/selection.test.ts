import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Codec } from '../../../src/io/text/encoding.js';
import { Filing } from '../../../src/io/text/filing.js';
import { DistinctCells } from '../../../src/io/text/search/distinct-cells.js';
import { foldedHeadings } from '../../../src/io/text/search/folded-names.js';
import { splitSections } from '../../../src/io/text/split-sections.js';
import { groupBy } from '../../../src/model/multimap.js';
import { matches } from '../../../src/model/query/match.js';
import { parseQuery } from '../../../src/model/query/parse.js';
import { didYouMean } from '../../../src/model/store/did-you-mean.js';
import { GROUPINGS } from '../../../src/model/store/grouping.js';
import { compareKeys, nameKey } from '../../../src/model/text/filing-order.js';
import { fold, spellingKey } from '../../../src/model/text/fold.js';
import { catalogFile, openLibrary } from '../../support/library.js';
import { everyStore, runsOn } from '../../support/stores.js';

const titles = (rows) => rows.map((row) => row.title);

describe.each(everyStore())('on %s', (kind, test, targetFor) => {
  test('the fast scan finds exactly what the plain matcher finds', async () => {
    const pieces = [
      'Große',
      'gros',
      'C#',
      'cis-Moll',
      'C',
      'minor',
      'Op.',
      '27',
      '/2',
      '2',
      '027',
      "l'été",
      'Du',
      'Fay',
      'Пётр',
      '♭',
      '&#124;',
      '&#38;#10;',
      '｜',
      '.',
      '',
    ];
    const cell = fc
      .array(fc.constantFrom(...pieces), { maxLength: 3 })
      .chain((words) => fc.constantFrom(words.join(' '), words.join('')));
    const lines = fc.oneof(
      { weight: 5, arbitrary: fc.array(cell, { minLength: 1, maxLength: 7 }).map((cells) => cells.join('|')) },
      { weight: 1, arbitrary: fc.constantFrom('*Du Fay', '*Große, C', '') },
    );
    const word = fc.constantFrom(
      'gross',
      'c',
      'c# minor',
      'op 27',
      'op 27 no 2',
      '27',
      '2',
      'ete',
      'dufay',
      'du fay',
      'петр',
      'flat',
      '10',
      '124',
      '"c minor"',
      '""',
      '"."',
      '2..30',
      '/^g|2$/',
    );
    const term = fc
      .tuple(
        fc.constantFrom('', '', '-'),
        fc.constantFrom('', '', 'title:', 'composer:', 'year:', 'barcode=', 'title='),
        word,
      )
      .map((parts) => parts.join(''));
    const search = fc
      .array(fc.tuple(term, fc.constantFrom(' ', ' OR ', ' (', ') ')), { minLength: 1, maxLength: 3 })
      .map((parts) => parts.flat().join(''));
    await fc.assert(
      fc.asyncProperty(
        fc.array(lines, { minLength: 10, maxLength: 40 }),
        fc.constantFrom('\n', '\r\n'),
        fc.array(search, { minLength: 20, maxLength: 20 }),
        async (text, end, searches) => {
          const library = await openLibrary(await targetFor(catalogFile(text.join(end))));
          const everything = await library.find();
          expect(everything).toEqual(await (await openLibrary(catalogFile(text.join(end)))).find());
          for (const source of searches) {
            const query = await parseQuery(source, await library.table(), { forgiving: true });
            const [expected, selection] = [
              everything.filter((row) => matches(query, row)),
              library.store.select({ query }),
            ];
            expect([await selection.rows(0, 100), await selection.count()], source).toEqual([
              expected,
              expected.length,
            ]);
          }
          await library.store.close();
        },
      ),
      runsOn(kind, Number(process.env.RUNS ?? 40)),
    );
  });

  test('a section of thousands pages in title order, and finds a row again', async () => {
    const numbers = Array.from({ length: 5000 }, (_, index) => 5000 - index);
    const library = await openLibrary(
      await targetFor(catalogFile(`*A\n${numbers.map((number) => `No. ${number}||||\n`).join('')}`)),
    );
    const selection = library.store.select({});
    expect(titles(await selection.rows(2047, 2))).toEqual(['No. 2048', 'No. 2049']);
    expect(await selection.indexOf({ composer: 'a', title: 'No. 100' })).toBe(99);
    expect(titles(await library.find('7 OR 4999'))).toEqual(['No. 7', 'No. 4999']);
  });

  test('any field sorts, either way, with empty values last', async () => {
    const library = await openLibrary(await targetFor());
    const marks = async (descending) =>
      (await library.find('', { sort: { field: 'location', descending } })).map((row) => row.location);
    expect(await marks(false)).toEqual(['CD 9', 'CD 10', 'CD 30', 'CD 216', 'LP 2', '']);
    expect(await marks(true)).toEqual(['LP 2', 'CD 216', 'CD 30', 'CD 10', 'CD 9', '']);
  });

  test('performers are grouped one by one, however they are spelled', async () => {
    const library = await openLibrary(
      await targetFor(catalogFile('*A\na|Kubelík, R; Baker, J|Baker, J\n*B\nb|kubelik r|\n', null)),
    );
    expect(await library.store.groups('performer')).toEqual([
      { name: 'Baker, J', count: 1 },
      { name: 'Kubelík, R', count: 2 },
    ]);
    expect(titles(await library.find('', { group: { by: 'performer', name: 'Kubelík, R' } }))).toEqual(['a', 'b']);
  });

  test('a cancelled search stops', async () => {
    const [library, controller] = [await openLibrary(await targetFor()), new AbortController()];
    const selection = library.store.select({}, controller.signal);
    controller.abort();
    await expect(selection.count()).rejects.toHaveProperty('name', 'AbortError');
  });

  for (const [text, nearest] of [
    ['dvorjak', 'dvorak'],
    ['cello concetro', 'cello concerto'],
    ['title:magnifcat -x', 'title:magnificat -x'],
    ['"sea pictrues"', '"sea pictures"'],
    ['titel:swan or year:1960-1961', 'title:swan OR year:1960..1961'],
    ['cello AND NOT bach year>1961', 'cello -bach year>1961'],
    ['elgar cello', undefined],
    ['xylophone', undefined],
  ]) {
    test(`for ${text} the nearest spelling is ${nearest}`, async () => {
      const library = await openLibrary(await targetFor());
      expect(await didYouMean(library.store, await library.table(), text)).toBe(nearest);
    });
  }
});

test("the performers' index lists what the rows name, before and after a save", async () => {
  const name = fc.constantFrom('Du Fay', 'Dufay', 'du fay', 'Baker, J', 'Kubelík', 'KUBELIK', '?', '');
  const names = fc.array(name, { maxLength: 3 }).map((each) => each.join('; '));
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(names, names), { minLength: 2 }), async (records) => {
      const lines = records.map((cells, index) => `*C ${index}\nSong|${cells.join('|')}\n`);
      const { store, find, edit } = await openLibrary(catalogFile(lines.join(''), null));
      const namesOf = (row) => GROUPINGS.performer.namesIn(`${row.performer1};${row.performer2}`);
      const check = async () => {
        const rows = await find();
        const firsts = [...groupBy(rows.flatMap(namesOf), spellingKey).values()].map(([first]) => first);
        const rowsOf = (first) => rows.filter((row) => namesOf(row).map(spellingKey).includes(spellingKey(first)));
        firsts.sort((a, b) => compareKeys(nameKey(a), nameKey(b)));
        expect(await store.groups('performer')).toEqual(firsts.map((name) => ({ name, count: rowsOf(name).length })));
        for (const name of [...firsts, 'Nobody'])
          expect(await find('', { group: { by: 'performer', name } })).toEqual(rowsOf(name));
      };
      await check();
      await edit('delete', [{ before: (await find())[0] }]);
      await check();
    }),
    { numRuns: Number(process.env.RUNS ?? 25) },
  );
});

test('headings fold together as their names do one by one', async () => {
  const codec = await Codec.for('utf-8');
  const name = fc.string({ unit: fc.constantFrom(...'AbC, |&é武\t\r\u00a0', '&#10;', 'Bach', 'Byrd'), maxLength: 4 });
  fc.assert(
    fc.property(fc.constantFrom('', 'a|b\n'), fc.array(name), (top, names) => {
      const sections = splitSections(Buffer.from(top + names.map((each) => `*${each}`).join('\n')), codec, '');
      const composers = Filing.of(sections, true).composersOf(sections);
      expect(foldedHeadings(composers)).toBe(composers.map((composer) => fold(composer.name)).join('\n'));
    }),
    { numRuns: 500 },
  );
});

test('cells with the same value, and no others, get the same number', async () => {
  const values = fc.sample(fc.string({ unit: fc.constantFrom(...'abcdé'), maxLength: 7 }), 5000);
  const lines = values.map((value) => `Song|${value}\r\n`).join('');
  const [, section] = splitSections(Buffer.from(`*A\n${lines}`), await Codec.for('utf-8'), '');
  const cells = new DistinctCells();
  const numbers = new Map([...new Set(values)].map((value, number) => [value, number]));
  expect(values.map((_, record) => cells.numberOf(section, record, 1))).toEqual(
    values.map((value) => numbers.get(value)),
  );
});

test('bytes fold as their text does, wherever they lie in memory', async () => {
  const codec = await Codec.for('utf-8');
  const text = fc
    .array(fc.constantFrom('A', 'Plain text of some length', 'é', 'Ž', '♯', '武', '𝄞'))
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(text, text, text, fc.nat(7), (before, middle, after, offset) => {
      const bytes = Buffer.from(' '.repeat(offset) + before + middle + after).subarray(offset);
      const start = Buffer.byteLength(before);
      expect(codec.fold(bytes, start, start + Buffer.byteLength(middle))).toBe(fold(middle));
    }),
  );
});

test('what earlier keys learned never hides a match, in sections of any length', async () => {
  const titles = {
    3: 'Sonata, Op. 27',
    255: 'Sonatina, KV 62',
    256: 'Mass, K. Anh. 626',
    513: 'Sonata, Opus posth. 2',
  };
  const lines = (count) =>
    Array.from({ length: count }, (_, index) => `${titles[index] ?? 'Song'}|||${index}|\n`).join('');
  const sections = [257, 1, 700, 0, 256, 4].map(
    (count, index) => `*${index === 3 ? 'Kvapil' : `Son ${index}`}\n${lines(count)}`,
  );
  const { find, table } = await openLibrary(catalogFile(sections.join('')));
  const all = await find();
  for (const typed of ['sonata op. 27', 'kv 626', 'k. anh. 626', 'op. posth. 2', 'son 2 mass', 'title:sonat op 2']) {
    for (let length = 1; length <= typed.length; length++) {
      const query = await parseQuery(typed.slice(0, length), await table(), { forgiving: true });
      const expected = all.filter((row) => matches(query, row));
      expect(await find('', { query }), typed.slice(0, length)).toEqual(expected);
    }
  }
  expect(await find('op. posth. 2')).toHaveLength(1);
});
