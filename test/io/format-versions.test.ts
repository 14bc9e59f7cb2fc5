import { cpSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { undo } from '../../src/model/changes/undo.js';
import { emptyLibrary, importInto } from '../support/exchange.js';
import { catalogFile, openLibrary, scratch } from '../support/library.js';
import { json, run } from '../support/program.js';
import { openScreen } from '../support/screen.js';
import { everyServer } from '../support/servers.js';

// fixtures/format-1 was written by the release that introduced version 1, and must never be written again.
function version1() {
  const folder = scratch();
  cpSync('fixtures/format-1', folder, { recursive: true });
  return { path: join(folder, 'library.txt'), file: (name) => join(folder, name) };
}

async function expectWholeLibrary(path, contentOf = readFileSync) {
  expect(json(path, 'search', 'faure g').map(({ title }) => title)).toEqual(['Pavane', 'Requiem']);
  expect(json(path, 'loans')).toMatchObject([{ title: 'Requiem', borrower: 'Chamber choir', due: '2027-01-31' }]);
  const library = await openLibrary(path);
  expect(await library.history()).toHaveLength(8);
  for (let count = 0; count < 8; count++) await undo(library.store, 'librarian');
  expect(contentOf(path)).toEqual(contentOf('fixtures/format-1/original.txt'));
}

test('a version 1 library opens whole, and its history undoes to the first bytes', () =>
  expectWholeLibrary(version1().path));

test('a version 2 history undoes to the first bytes, also from a backup', async () => {
  const folder = scratch();
  cpSync('fixtures/history-2', folder, { recursive: true });
  const [path, backup, restored] = ['library.txt', 'backup.json', 'new.txt'].map((name) => join(folder, name));
  expect(run(path, ['backup', '-o', backup]).status).toBe(0);
  expect(run(restored, ['restore', backup]).status).toBe(0);
  for (const target of [path, restored]) {
    const { store } = await openLibrary(target);
    for (let id = 11; id > 0; id--) await undo(store, 'librarian', id);
    expect(readFileSync(target)).toEqual(readFileSync('fixtures/format-1/original.txt'));
  }
});

test('a version 1 library starts to track outside changes as it is opened, with no false entry', async () => {
  const { path } = version1();
  expect(await (await openLibrary(path)).history()).toHaveLength(8);
  writeFileSync(path, '');
  await undo((await openLibrary(path, { quiet: 0 })).store, 'librarian', 9);
  expect(readFileSync(path)).toEqual(readFileSync('fixtures/format-1/library.txt'));
});

test('a version 1 last-seen.json knows its loss, and rebuilds the last save from its checkpoint', async () => {
  const folder = scratch();
  cpSync('fixtures/last-seen-1', folder, { recursive: true });
  const path = join(folder, 'library.txt');
  const { store, history } = await openLibrary(path, { quiet: 0 });
  expect((await store.overview()).troubles).toMatchObject([{ remedy: { setting: 'undo', change: 2 } }]);
  expect(await history()).toHaveLength(3);
  await undo(store, 'librarian', 2);
  expect(json(path, 'search').map(({ title }) => title)).toEqual(['Mass in B minor', 'Enigma', 'Serenade']);
});

test.each(['backup.xml', 'backup.json'])('a version 1 %s restores whole', (name) => {
  const { file } = version1();
  expect(run(file('new.txt'), ['restore', file(name)]).status).toBe(0);
  return expectWholeLibrary(file('new.txt'));
});

for (const [kind, testOn, server] of everyServer())
  testOn(`a version 1 library on ${kind} opens whole, and a newer one is refused`, async () => {
    const { emptyDatabase, admin } = await server();
    const { address, database } = await emptyDatabase();
    await admin(`USE ${database}; ${readFileSync('fixtures/format-1/server.sql', 'utf8')}`);
    await expectWholeLibrary(address, (target) =>
      json(target, 'search').map((row) => Object.values(row).filter(Boolean)),
    );
    await admin(`UPDATE ${database}.musiclib_library SET version = 3`);
    await expect(openLibrary(address)).rejects.toThrow('newer musiclib-tui');
  });

async function expectSkippedArticles(target) {
  const titles = () => json(target, 'search').map(({ title }) => title);
  expect(titles()).toEqual(['Die Forelle', 'Ganymed', 'Der Wanderer']);
  await undo((await openLibrary(target)).store, 'librarian', 1);
  expect(titles()).toEqual(['Der Wanderer', 'Die Forelle', 'Ganymed']);
}

test('a version 2 schema opens, also from a backup, and its setting undoes', async () => {
  const folder = scratch();
  cpSync('fixtures/schema-2', folder, { recursive: true });
  expect(run(join(folder, 'new.txt'), ['restore', join(folder, 'backup.json')]).status).toBe(0);
  for (const name of ['library.txt', 'new.txt']) await expectSkippedArticles(join(folder, name));
});

test('a version 2 schema with durations and voicings opens', () => {
  const folder = scratch();
  cpSync('fixtures/schema-2', folder, { recursive: true });
  const found = json(join(folder, 'choir.txt'), 'search', 'voicing:SATB duration<5');
  expect(found).toMatchObject([{ title: 'Locus iste', duration: '3:10' }]);
});

for (const [kind, testOn, server] of everyServer())
  testOn(`a version 2 schema opens on ${kind}, and its setting undoes`, async () => {
    const { emptyDatabase, admin } = await server();
    const { address, database } = await emptyDatabase();
    await admin(`USE ${database}; ${readFileSync('fixtures/schema-2/server.sql', 'utf8')}`);
    await expectSkippedArticles(address);
  });

// Version 0.2 wrote fixtures/concerts-2, and 0.3 fixtures/schema-3, by the same fourteen commands.
describe.each(['concerts-2', 'schema-3'])('%s', (name) => {
  async function expectLinked(target) {
    const listed = (...args) => json(target, ...args).map(({ title, barcode }) => [title, barcode].join(' ').trim());
    expect(listed('loans')).toEqual(['Enigma Variations 203/Oboe']);
    expect(listed('loans', '--returned')).toEqual(['Ave Maria 104', expect.stringMatching(/^Mass in B minor 101/)]);
    expect(listed('search', 'performances=1')).toHaveLength(3);
    expect(json(target, 'parts', 'list', '203').map(({ status }) => status)).toEqual(['out', 'missing']);
    const { store, modify, remove, add } = await openLibrary(target);
    await modify('mass', { title: 'Messe', barcode: '500' });
    await add({ composer: 'Traditional', title: 'Ave Maria', voicing: 'SATB' });
    await remove('voicing=SSA');
    expect(listed('concerts', 'unmatched')).toEqual(['Ave Maria', 'Gloria']);
    expect(listed('concerts', 'show', '2')).toEqual(['Gloria', 'Messe']);
    for (let id = 17; id > 0; id--) await undo(store, 'librarian', id);
    const { texts } = (await store.whole()).contents;
    expect([...texts.values()].map((text) => Buffer.concat(text.toFile()))).toEqual([
      readFileSync('fixtures/concerts-2/original.txt'),
    ]);
  }

  test.each(['library.txt', 'restored.txt'])('keeps its links in %s, and undoes to the first bytes', async (file) => {
    const folder = scratch();
    cpSync(`fixtures/${name}`, folder, { recursive: true });
    expect(run(join(folder, 'restored.txt'), ['restore', join(folder, 'backup.json')]).status).toBe(0);
    await expectLinked(join(folder, file));
  });

  for (const [kind, testOn, server] of everyServer())
    testOn(`keeps its links on ${kind}, and undoes to the first bytes`, async () => {
      const { emptyDatabase, admin } = await server();
      const { address, database } = await emptyDatabase();
      await admin(`USE ${database}; ${readFileSync(`fixtures/${name}/server.sql`, 'utf8')}`);
      await expectLinked(address);
    });
});

test.each([
  [
    'version = 4\n[tables.records]\nfields = [{ name = "title", type = "hologram" }]',
    'written by a newer musiclib-tui',
  ],
  [
    'version = 3\n[tables.records]\nfields = [{ name = "title", type = "hologram" }]',
    'unless a newer musiclib-tui wrote it',
  ],
])('a schema with an unknown type is not taken for a slip: %s', (schema, words) =>
  expect(openLibrary(catalogFile('', schema))).rejects.toThrow(words),
);

test('a version 1 save that was cut short is taken back', () => {
  const { path } = version1();
  const historyBytes = statSync(`${path}.d/history.jsonl`).size;
  writeFileSync(`${path}.d/pending-0.tmp`, '*Half');
  writeFileSync(`${path}.d/pending.json`, `{"version":1,"historyBytes":${historyBytes},"files":[""]}\n`);
  writeFileSync(`${path}.d/history.jsonl`, '{"id":9,"time":"2026-12-20T03:00:00.000Z","bytes":0}\n', { flag: 'a' });
  return expectWholeLibrary(path);
});

test('a version 1 draft is offered, and a version 1 export imports', async () => {
  const { path, file } = version1();
  renameSync(file('draft.json'), `${path}.d/draft-${process.getuid()}-1-1.json`);
  expect(await (await openScreen(path)).press('y<^S>')).toContain('Saved "Pavane, Op. 50"');
  expect((await importInto(await emptyLibrary(), file('records.xml'))).rows).toHaveLength(2);
});

test('a newer table or draft is refused clearly', async () => {
  const { path } = version1();
  writeFileSync(`${path}.d/draft-${process.getuid()}-1-1.json`, '{"version":2}');
  expect((await openScreen(path)).frame().replaceAll('\n ', ' ')).toContain('format version 2');
  writeFileSync(`${path}.d/loans.txt`, '*musiclib table, version 2\n');
  const { store } = await openLibrary(path);
  expect(() => store.select({ table: 'loans' })).toThrow('newer musiclib-tui');
});
