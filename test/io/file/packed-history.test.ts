import { appendFileSync, cpSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bodyIn } from '../../../src/io/file/history/log-lines.js';
import { FEWEST_PACKED, formatEntry } from '../../../src/io/file/history/write-log.js';
import { repairHistory } from '../../../src/io/file/repair.js';
import { putLibrary } from '../../../src/io/open-backend.js';
import { save } from '../../../src/model/changes/save.js';
import { undo } from '../../../src/model/changes/undo.js';
import { forget } from '../../../src/model/forgetting/forget.js';
import { fileWith, importInto } from '../../support/exchange.js';
import { CATALOG, openLibrary, scratch, textOf } from '../../support/library.js';

const bodyOf = (changes, places, isPacked) => {
  const placesIn = (name) => places.filter((_, index) => changes[index].table === name);
  const placements = new Map(['records', 'loans'].map((name) => [name, { places: placesIn(name) }]));
  return bodyIn(Buffer.concat([...formatEntry({ id: 1 }, changes, placements, isPacked)]));
};

test('packed lines read back as the lines that they stand for', () => {
  const value = fc.constantFrom('', '', 'a', 'Dvořák', '"]\n', '\ud800', 'null');
  const row = fc.record({ composer: value, title: value, toString: value }, { requiredKeys: ['composer'] });
  const spot = { section: fc.nat(1), line: fc.nat(3) };
  const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
  const line = fc.record({
    table: fc.constantFrom('records', 'records', 'records', 'loans'),
    rows: fc.oneof(fc.record({ before: row }), fc.record({ after: row }), fc.record({ before: row, after: row })),
    from: optional(fc.record({ ...spot, above: fc.nat(), below: fc.nat(), raw: optional(value) })),
    to: optional(fc.record({ ...spot, wasEmpty: optional(fc.constant(true)) })),
    repeats: fc.constantFrom(1, 1, 1, 1, 1, 2, 3, 999),
  });
  fc.assert(
    fc.property(fc.array(line, { minLength: 1, maxLength: 6 }), (drawn) => {
      const lines = drawn.flatMap((each) => Array(each.repeats).fill(each));
      const changes = lines.map(({ table, rows }) => ({ table, ...rows }));
      const places = lines.map(({ from, to }) => ({ from, to }));
      const plain = bodyOf(changes, places, false);
      expect(plain).toHaveLength(lines.length + 2);
      expect(bodyOf(changes, places, true)).toEqual(plain);
    }),
  );
});

test.each([
  ['a column that is too short', 2, { after: { title: ['a'] } }],
  ['a run that is too long', 2, { after: { title: [['a', 1e9]] } }],
  ['a count beyond any that is written', 1e9, { after: { title: [['a', 1e9]] } }],
  ['a count below zero', -1, {}],
  ['a column that is no list', 2, { after: { title: 'ab' } }],
  ['a value that is no text', 1, { after: { title: [7] } }],
  ['no rows', 1, null],
])('a packed line with %s is passed over', (_, count, packed) => {
  expect(bodyIn(Buffer.from(JSON.stringify({ table: 'records', count, packed })))).toEqual([]);
});

const logOf = ({ path }) => `${path}.d/history.jsonl`;
const versionOf = (library) => JSON.parse(textOf(logOf(library)).split('\n', 1)[0]).version;

function importRows(library, count) {
  const rows = Array.from({ length: count }, (_, index) => `"Composer ${index >> 7}, Ann",Study No. ${index}\n`);
  return importInto(library, fileWith(`composer,title\n${rows.join('')}`));
}

test('only a large change raises the version, and takes about the room of its records', async () => {
  const library = await openLibrary();
  await importRows(library, 50);
  expect(versionOf(library)).toBe(1);
  await importRows(library, 50 + FEWEST_PACKED);
  expect(versionOf(library)).toBe(2);
  expect(statSync(logOf(library)).size).toBeLessThan(1.5 * statSync(library.path).size);
  await library.remove('swan');
  expect(JSON.parse(textOf(logOf(library)).split('\n').at(-4))).toMatchObject({ before: { title: 'Swan Lake' } });
  for (const id of [3, 2, 1]) await undo(library.store, 'ann', id);
  expect(textOf(library.path)).toBe(CATALOG);
});

/** The released version's eight entries, and then a packed one. */
async function mixedLibrary() {
  const folder = scratch();
  cpSync('fixtures/format-1', folder, { recursive: true });
  const library = await openLibrary(join(folder, 'library.txt'), { user: 'librarian', quiet: 0 });
  await importRows(library, FEWEST_PACKED);
  return library;
}

test('a copy of a log with both forms undoes to the first bytes', async () => {
  const path = join(scratch(), 'copy.txt');
  await putLibrary(path, await (await mixedLibrary()).store.whole(), {});
  const copy = await openLibrary(path, { user: 'librarian' });
  expect(versionOf(copy)).toBe(2);
  for (let count = 0; count < 9; count++) await undo(copy.store, 'librarian');
  expect(readFileSync(path)).toEqual(readFileSync('fixtures/format-1/original.txt'));
});

test('forgetting and an outside change leave a packed entry whole', async () => {
  const library = await mixedLibrary();
  const { store, path } = library;
  await undo(store, 'librarian', 9);
  await undo(store, 'librarian', 10);
  const [loan] = await store.select({ table: 'loans' }).rows(0, 1);
  await save(store, () => ({
    action: 'return',
    summary: 'Returned',
    changes: [{ table: 'loans', before: loan, after: { ...loan, returned: '2026-12-01' } }],
  }));
  await forget(store, { name: 'Chamber choir' });
  expect(textOf(logOf(library))).not.toContain('Chamber choir');
  appendFileSync(path, 'Added by hand|||\r\n');
  await store.catchUp();
  expect((await library.history())[0]).toMatchObject({ action: 'outside', count: 1 });
  expect((await store.whole()).flaws).toEqual([]);
  await undo(store, 'librarian', 14);
  await undo(store, 'librarian', 9);
  expect(readFileSync(path)).toEqual(readFileSync('fixtures/format-1/library.txt'));
});

test('an entry that has lost a packed line is not undone in part, and a repair keeps the rest', async () => {
  const library = await mixedLibrary();
  writeFileSync(logOf(library), textOf(logOf(library)).replace('"packed":{', '"packed"#{'));
  await expect(undo(library.store, 'librarian')).rejects.toThrow('its lines in the history are damaged');
  await repairHistory(library.store);
  const [latest] = await library.history();
  expect(latest.summary).toContain('of its 10,000 rows can be read');
  expect(await latest.changes()).toHaveLength(9000);
});
