import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openLibrary, openMemoryLibrary } from '../../src/api/index.js';
import { catalogFile, scratch } from '../support/library.js';
import { json, run } from '../support/program.js';

const CONCERTS = [
  { name: 'day', type: 'date', key: true },
  { name: 'hall', key: true },
  { name: 'composer' },
  { name: 'seats', type: 'int' },
];
const OPENERS = { 'a file': () => openLibrary(join(scratch(), 'a.txt'), { create: true }), memory: openMemoryLibrary };

describe.each(Object.entries(OPENERS))('a library in %s', (_, open) => {
  async function withConcerts() {
    const library = await open();
    onTestFinished(() => library.close());
    const concerts = await library.declare('concerts', CONCERTS);
    for (const [day, hall] of [
      ['2026-05-01', 'B'],
      ['31.12.2025', 'B'],
      ['2026-05-01', 'A'],
    ])
      await concerts.add({ day, hall });
    return { library, concerts, keys: async () => (await concerts.search()).map(({ day, hall }) => `${day} ${hall}`) };
  }

  test('rows list by their composite key, which add never replaces and change never takes', async () => {
    const { concerts, keys } = await withConcerts();
    await expect(concerts.add({ day: '1 May 2026', hall: 'A' })).rejects.toThrow(
      'day 2026-05-01 with hall A already belongs',
    );
    await expect(concerts.change({ day: '2026-05-01', hall: 'A' }, { hall: 'B' })).rejects.toThrow('already belongs');
    await expect(concerts.remove({ day: '2026-05-01', hall: 'C' })).rejects.toThrow('has no row');
    await expect(concerts.add({ day: '01/05/2026', hall: 'C' })).rejects.toThrow('Ambiguous');
    await expect(concerts.add({ day: '2026-01-01', hall: 'C', colour: 'red' })).rejects.toThrow('no field "colour"');
    expect(await keys()).toEqual(['2025-12-31 B', '2026-05-01 A', '2026-05-01 B']);
  });

  test('a field called composer is ordinary text in another table', async () => {
    const { concerts } = await withConcerts();
    const key = { day: '31 Dec 2025', hall: 'B' };
    for (const composer of ['dvorak', 'Dvořák']) await concerts.change(key, { composer });
    expect((await concerts.get(key)).composer).toBe('Dvořák');
  });

  test('a whole-number key goes by its value', async () => {
    const members = await (await withConcerts()).library.declare('members', [
      { name: 'number', type: 'int', key: true },
    ]);
    await members.add({ number: '007' });
    await expect(members.add({ number: '7' })).rejects.toThrow('already belongs');
    expect(await members.get({ number: '7' })).toEqual({ number: '007' });
  });

  test('a walk is not disturbed by changes made during it', async () => {
    const { concerts } = await withConcerts();
    const walked = [];
    for await (const key of concerts.keys()) {
      walked.push(key.hall);
      await concerts.empty();
      await concerts.add({ day: '2030-01-01', hall: 'New' });
    }
    expect(walked).toEqual(['B', 'A', 'B']);
  });

  test('a change set sees its own edits, and is saved whole or stays unsaved', async () => {
    const { library, concerts, keys } = await withConcerts();
    const [day, later] = ['2026-05-01', '2027-01-01'];
    const failing = library
      .changeSet()
      .empty(concerts)
      .add(concerts, { day, hall: 'X' })
      .add(concerts, { day, hall: 'X' });
    await expect(failing.save()).rejects.toThrow('must be unique');
    expect([library.hasUnsavedChanges(), await concerts.count()]).toEqual([true, 3]);
    failing.discard();
    await library
      .changeSet()
      .add(concerts, { day: later, hall: 'X' })
      .change(concerts, { day: later, hall: 'X' }, { hall: 'Y' })
      .remove(concerts, { day, hall: 'A' })
      .change(concerts, { day, hall: 'B' }, { hall: 'A' })
      .add(library.table('records'), { composer: 'Holst', title: 'Mars' })
      .save();
    expect([library.hasUnsavedChanges(), await keys()]).toEqual([
      false,
      ['2025-12-31 B', '2026-05-01 A', '2027-01-01 Y'],
    ]);
  });

  test('declaring again gives the table, unless it differs; names are checked', async () => {
    const { library } = await withConcerts();
    expect(await (await library.declare('concerts', CONCERTS)).count()).toBe(3);
    await expect(library.declare('concerts', [{ name: 'day', key: true }])).rejects.toThrow('not as declared');
    await expect(library.declare('../x', CONCERTS)).rejects.toThrow('table name');
    await expect(library.declare('x', [{ name: 'a><b' }])).rejects.toThrow('field name');
  });

  test('a backup restores into either kind of library', async () => {
    const [{ library, concerts }, file] = [await withConcerts(), join(scratch(), 'b.json')];
    await library.backup(file);
    await expect(library.restore(file)).rejects.toThrow('replace: true');
    for (const other of await Promise.all(Object.values(OPENERS).map((opener) => opener()))) {
      expect(await other.restore(file)).toEqual([]);
      expect(await other.table('concerts').search()).toEqual(await concerts.search());
    }
  });
});

test("a subscriber hears of another process's change, which the commands see as a table like any other", async () => {
  const path = catalogFile();
  const library = await openLibrary(path);
  await library.declare('concerts', CONCERTS);
  let notices = 0;
  onTestFinished(library.subscribe(() => notices++));
  expect(run(path, ['add', '--table', 'concerts', 'day=4 July 2026', 'hall=*Main|1']).status).toBe(0);
  await expect.poll(() => notices).toBe(1);
  expect(readFileSync(`${path}.d/concerts.txt`, 'utf8')).toBe(
    '*musiclib table, version 1\n2026-07-04|*Main&#124;1||\n',
  );
  run(path, ['modify', '--table', 'concerts', 'day:2026..', '--set', 'seats=90']);
  const exported = join(scratch(), 'season.xml');
  run(path, ['export', '--table', 'concerts', '-o', exported, '--root', 'season']);
  expect(readFileSync(exported, 'utf8')).toContain('<season ');
  run(path, ['delete', '--table', 'concerts', 'main']);
  run(path, ['import', '--table', 'concerts', exported]);
  expect(json(path, 'search', '--table', 'concerts')).toEqual([
    { day: '2026-07-04', hall: '*Main|1', composer: '', seats: '90' },
  ]);
  expect(json(path, 'history', '--table', 'concerts')).toHaveLength(5);
  expect(json(path, 'tables')[1]).toEqual({ table: 'concerts', rows: '1', key: 'day, hall' });
});

test('a minus reverses a sort, and a missing catalog names the option that makes one', async () => {
  const path = catalogFile();
  const library = await openLibrary(path);
  const [last] = await library.table('records').search('', { sort: '-year' });
  expect(last.year).toBe('1983');
  await library.close();
  await expect(openLibrary(`${path}.none`)).rejects.toThrow('pass { create: true }');
});
