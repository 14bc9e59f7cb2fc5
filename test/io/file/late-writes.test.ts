import { appendFileSync, closeSync, cpSync, openSync, readdirSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { save } from '../../../src/model/changes/save.js';
import { undo } from '../../../src/model/changes/undo.js';
import { CATALOG, catalogFile, openLibrary, SCHEMA, scratch, textOf } from '../../support/library.js';
import { run } from '../../support/program.js';

const declared = (table) =>
  `[tables.${table}]\nfields = [{ name = "n", type = "int", key = true }, { name = "what" }]\n`;
const KIT = `*musiclib table, version 1\n${Array.from({ length: 20 }, (_, index) => `${index + 1}|stand\n`).join('')}`;
const CUT = KIT.indexOf('10|') + 5;
const DRUM = { n: '500', what: 'drum' };

const linesOf = (text) => text.trimEnd().split('\n').sort();
const replacedIn = (path) => readdirSync(`${path}.d`).filter((name) => name.startsWith('replaced-'));
const versionOf = (path) => JSON.parse(textOf(`${path}.d/last-seen.json`)).version;

function openFile(path, flags) {
  const file = openSync(path, flags);
  onTestFinished(() => closeSync(file));
  return (text) => writeSync(file, text);
}

async function withKit(quiet = 0) {
  const path = catalogFile(CATALOG, SCHEMA + declared('kit') + declared('robes'));
  const [kit, robes] = ['kit', 'robes'].map((table) => `${path}.d/${table}.txt`);
  for (const file of [kit, robes]) writeFileSync(file, KIT);
  const library = await openLibrary(path, { quiet });
  return {
    ...library,
    kit,
    robes,
    addTo: (tables, after = DRUM) =>
      save(library.store, async () => ({
        action: 'add',
        summary: 'Added',
        changes: tables.map((table) => ({ table, after })),
      })),
    troubles: async () => (await library.store.overview()).troubles ?? [],
  };
}

test("a save waits for a program that is writing a table's file", async () => {
  const library = await withKit(250);
  const write = openFile(library.kit, 'w');
  write(KIT.slice(0, CUT));
  const saving = library.addTo(['kit']);
  await sleep(50);
  write(KIT.slice(CUT));
  await saving;
  expect(textOf(library.kit)).toBe(`${KIT}500|drum\n`);
  expect(await library.history()).toHaveLength(1);
});

test('a refusal names the file that is still being written', async () => {
  const { path, kit } = await withKit();
  const write = openFile(kit, 'a');
  write('21|stand\n');
  const timer = setInterval(() => write('\n'), 20);
  const opening = openLibrary(path, { quiet: 500, patience: 0 }).finally(() => clearInterval(timer));
  await expect(opening).rejects.toThrow('still writing library.txt.d/kit.txt');
});

test.each([0, CUT])('a pause after %i bytes that outlasts the wait loses nothing', async (cut) => {
  const library = await withKit();
  const write = openFile(library.kit, 'w');
  write(KIT.slice(0, cut));
  await library.addTo(['kit']);
  write(`${KIT.slice(cut)}21|tuba\n`);
  await library.store.catchUp();
  expect(linesOf(textOf(library.kit))).toEqual(linesOf(`${KIT}21|tuba\n500|drum\n`));
  expect(await library.troubles()).toEqual([]);
});

test('late writes double no row where the pause was undone as a loss', async () => {
  const library = await withKit();
  const write = openFile(library.kit, 'w');
  write(KIT.slice(0, CUT));
  await undo(library.store, 'ann', 1);
  write(`${KIT.slice(CUT)}21|tuba\n`);
  await library.store.catchUp();
  expect(textOf(library.kit)).toBe(`${KIT}21|tuba\n`);
});

test('each table keeps its own replaced file, and the catalog is brought up to date last', async () => {
  const library = await withKit();
  const writers = [library.path, library.kit, library.robes].map((path) => openFile(path, 'a'));
  await library.add({ composer: 'Zelenka', title: 'Miserere' });
  await library.addTo(['kit', 'robes']);
  for (const write of writers) write('21|late\n');
  const later = await openLibrary(library.path, { quiet: 0 });
  const entries = (await later.history()).slice(0, 3);
  const tables = await Promise.all(entries.map(async (entry) => (await entry.changes())[0].table));
  expect(tables).toEqual(['records', 'robes', 'kit']);
  for (const path of [library.path, library.kit, library.robes]) expect(textOf(path)).toContain('21|late');
});

test('late writes to a table that cannot take them are kept, and reported', async () => {
  const library = await withKit();
  const write = openFile(library.kit, 'a');
  await library.addTo(['kit']);
  writeFileSync(library.kit, 'no heading\n');
  write('21|tuba\n');
  await library.store.catchUp();
  expect((await library.troubles()).at(-1).message).toContain('kept as library.txt.d/kit.late-1.bak');
  expect(textOf(`${library.path}.d/kit.late-1.bak`)).toBe(`${KIT}21|tuba\n`);
});

test("last-seen.json has version 2 only until a table's replaced file is let go", async () => {
  const library = await withKit();
  await library.addTo(['kit']);
  expect([replacedIn(library.path), versionOf(library.path)]).toEqual([['replaced-1_kit.copy'], 2]);
  vi.setSystemTime(Date.now() + 25 * 3600 * 1000);
  onTestFinished(() => vi.useRealTimers());
  await library.addTo(['kit'], { n: '501' });
  expect([replacedIn(library.path), versionOf(library.path)]).toEqual([[], 1]);
});

test("the program's own files are not kept, and forgetting leaves no name in another program's", () => {
  const path = catalogFile();
  const succeed = (...args) => expect(run(path, args).status).toBe(0);
  succeed('lend', '001', '--to', 'Ann Quill');
  succeed('return', '001');
  expect([replacedIn(path), versionOf(path)]).toEqual([[], 1]);
  appendFileSync(`${path}.d/loans.txt`, '\n');
  succeed('lend', '002', '--to', 'Bob');
  expect(replacedIn(path)).toHaveLength(1);
  appendFileSync(`${path}.d/loans.txt`, '\n');
  succeed('borrowers', 'forget', 'Ann Quill', '-y');
  expect(readdirSync(`${path}.d`).filter((name) => textOf(`${path}.d/${name}`).includes('Quill'))).toEqual([]);
});

test.each([
  ['last-seen-1', 'replaced-3.copy', 'library.txt'],
  ['last-seen-2', 'replaced-4.copy', 'library.txt'],
  ['last-seen-2', 'replaced-3_kit.copy', 'library.txt.d/kit.txt'],
])('fixtures/%s still takes late writes to %s', async (fixture, replaced, file) => {
  const folder = scratch();
  cpSync(join('fixtures', fixture), folder, { recursive: true });
  appendFileSync(join(folder, 'library.txt.d', replaced), '21|late\n');
  await openLibrary(join(folder, 'library.txt'), { quiet: 0 });
  expect(textOf(join(folder, file))).toContain('21|late');
});
