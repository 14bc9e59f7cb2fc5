import { existsSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { OutlineCache } from '../../../src/io/file/outline-cache.js';
import { catalogOf } from '../../../src/io/store/contents.js';
import { Codec } from '../../../src/io/text/encoding.js';
import { Filing } from '../../../src/io/text/filing.js';
import { blocksOf } from '../../../src/io/text/outline/blocks.js';
import { outlineFrom } from '../../../src/io/text/outline/former-outline.js';
import { outlineOf, splitSections } from '../../../src/io/text/split-sections.js';
import { ENCODINGS, edit, file, plan, textFor } from '../../support/catalogs/odd-catalogs.js';
import { CATALOG, catalogFile, openLibrary, scratch } from '../../support/library.js';
import { run } from '../../support/program.js';

async function openCached(path, folder, build = 'one build', blockSize = 20) {
  const cache = new OutlineCache(folder, path, build, 0, blockSize);
  const outline = vi.spyOn(cache, 'outline');
  const library = await openLibrary(path, { cache, quiet: 0 });
  const keep = () => cache.keep(catalogOf(library.store.state));
  keep();
  const outlined = outline.mock.results[0].value;
  return { ...library, keep, wasCached: !!outlined?.isUnchanged, freshShare: outlined?.freshShare };
}

const everything = async ({ store, find }) => ({
  overview: await store.overview(),
  composers: (await store.groups('composer')).map(({ name, count }) => [name, count]),
  rows: await find(),
  found: await find('b OR short OR new'),
  ofBach: await find('', { group: { by: 'composer', name: 'B.A.C.H' } }),
  lines: catalogOf(store.state).sections.map((section) => [section.heading, ...section.lines()]),
});

test('a catalog opens from its cache as it does without, in any file and after any edits', async () => {
  await fc.assert(
    fc.asyncProperty(file, fc.array(edit, { maxLength: 4 }), fc.boolean(), async (shape, edits, isDeclared) => {
      const path = catalogFile(ENCODINGS[shape.encoding](textFor(shape)), isDeclared ? undefined : null);
      const folder = scratch();
      const first = await openCached(path, folder);
      expect(first.wasCached).toBe(false);
      const { changes } = plan(await first.find(), isDeclared ? edits : []);
      if (changes.length > 0) await first.edit('modify', changes);
      first.keep();
      const second = await openCached(path, folder);
      const [before, after] = [first, second].map(({ store }) => catalogOf(store.state).envelope.codec.name);
      expect(second.wasCached).toBe(before === after);
      expect(await everything(second)).toEqual(await everything(await openLibrary(path)));
    }),
  );
});

test('a catalog that others have edited is split and filed from the cache as it is without', async () => {
  const names = [
    'Du Fay',
    'Dufay',
    'Dufa',
    'Du, Z',
    'No. 1',
    'No. 01',
    'Bach',
    'bach',
    'Adès',
    'Zorn',
    '[Unknown]',
    '',
  ];
  const line = fc.oneof(
    fc.constantFrom(...names).map((name) => `*${name}\n`),
    fc.nat(30).map((number) => `*Name ${number}\n`),
    fc.constantFrom('a|b\n', 'é|*\r\n', 'caption\n', '\n', 'unended'),
  );
  const change = fc.tuple(fc.nat(40), fc.nat(4), fc.array(line, { maxLength: 3 }));
  const codec = await Codec.for('utf-8');
  const checksumOf = (pieces) => Buffer.concat(pieces).toString('latin1');
  const shapeOf = (section) => [section.start, section.body, section.end, section.hasGaps, ...section.records];
  const lists = fc.array(line, { maxLength: 40, size: 'max' });
  fc.assert(
    fc.property(lists, fc.array(change, { maxLength: 3 }), fc.nat(40), (lines, changes, size) => {
      const earlier = splitSections(Buffer.from(lines.join('')), codec, '');
      const filing = Filing.of(earlier, true);
      const former = {
        ...outlineOf(earlier),
        ranks: filing.ranks,
        hashes: filing.spellingHashes(earlier),
        blocks: blocksOf(earlier, size, checksumOf),
      };
      const edited = changes.reduce((all, [at, removed, added]) => all.toSpliced(at, removed, ...added), lines);
      const bytes = Buffer.from(edited.join(''));
      const found = outlineFrom(former, checksumOf, bytes, codec, '');
      const sections = splitSections(bytes, codec, '');
      const expected = Filing.of(sections, true);
      expect(found.sections.map(shapeOf)).toEqual(sections.map(shapeOf));
      expect(found.filing.ranks).toEqual(expected.ranks);
      expect(found.filing.spellingHashes(found.sections)).toEqual(expected.spellingHashes(sections));
    }),
    { numRuns: Number(process.env.RUNS ?? 2000) },
  );
});

test('edits far apart cost only their own blocks', async () => {
  const text = Array.from({ length: 100 }, (_, index) => `*Name ${index}\nA song||||\n`).join('');
  const [path, folder] = [catalogFile(text), scratch()];
  await openCached(path, folder);
  writeFileSync(path, text.replace('*Name 3\n', '*Zach\n').replace('*Name 90\n', '*Name 90\nMore||||\n'));
  const library = await openCached(path, folder);
  expect(library.freshShare).toBeLessThan(0.05);
  expect(await everything(library)).toEqual(await everything(await openLibrary(path)));
});

test('an edit that keeps the size and the time of the file is seen', async () => {
  const [path, folder] = [catalogFile(), scratch()];
  await openCached(path, folder);
  const { atime, mtime } = statSync(path);
  writeFileSync(path, CATALOG.replace('*Bach', '*Zach'));
  utimesSync(path, atime, mtime);
  const { store, wasCached } = await openCached(path, folder);
  expect(wasCached).toBe(false);
  expect((await store.groups('composer')).at(-1).name).toBe('Zach, Johann Sebastian');
});

test('a cache that is damaged, cut short or from another build is passed over, and made afresh', async () => {
  const [path, folder] = [catalogFile(), scratch()];
  const expected = await everything(await openCached(path, folder));
  const cachePath = join(folder, readdirSync(folder)[0]);
  const good = readFileSync(cachePath);
  for (let at = 0; at < good.length; at += 7) {
    for (const bad of [good.with(at, good[at] ^ 0x81), good.subarray(0, at)]) {
      writeFileSync(cachePath, bad);
      const library = await openCached(path, folder);
      expect(library.wasCached).toBe(false);
      expect(await everything(library)).toEqual(expected);
    }
  }
  expect((await openCached(path, folder)).wasCached).toBe(true);
  expect((await openCached(path, folder, 'another build')).wasCached).toBe(false);
});

test('only the latest few caches are kept, and nothing else is removed', async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'notes.txt'), '');
  for (let count = 0; count < 11; count++) await openCached(catalogFile(), folder);
  expect(readdirSync(folder)).toHaveLength(9);
  expect(existsSync(join(folder, 'notes.txt'))).toBe(true);
});

test('the program keeps a private cache of a large catalog, and works where it cannot', () => {
  const [path, home] = [catalogFile(CATALOG + 'Swan Lake, and more of it||||\n'.repeat(80_000)), scratch()];
  const count = (XDG_CACHE_HOME) => run(path, ['search', 'swan', '--count'], { env: { XDG_CACHE_HOME } });
  expect(run(catalogFile(), ['composers'], { env: { XDG_CACHE_HOME: home } }).status).toBe(0);
  expect(readdirSync(home)).toEqual([]);
  expect(count(home).stdout).toBe('80001\n');
  const cachePath = join(home, 'musiclib-tui', readdirSync(join(home, 'musiclib-tui'))[0]);
  const { mode, ino } = statSync(cachePath);
  expect(mode & 0o777).toBe(0o600);
  expect(count(home).stdout).toBe('80001\n');
  expect(statSync(cachePath).ino).toBe(ino);
  expect(count(cachePath)).toMatchObject({ status: 0, stdout: '80001\n', stderr: '' });
});
