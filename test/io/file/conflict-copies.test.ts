import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { CATALOG, catalogFile, openLibrary, scratch } from '../../support/library.js';
import { run } from '../../support/program.js';

const SYNCTHING = '.sync-conflict-20260101-101010-ABCDEFG';

/** A name that ends in .d is made as a folder. */
async function flawsWith(...names) {
  const library = await openLibrary();
  await library.add({ composer: 'Zelenka', title: 'Miserere' });
  for (const name of names) {
    const path = join(dirname(library.path), name);
    if (/\.d( \S+)?$/.test(name)) mkdirSync(path);
    else writeFileSync(path, CATALOG);
  }
  return (await library.store.whole()).flaws.map(({ message }) => message);
}

test.each([
  SYNCTHING,
  " (Ann's conflicted copy 2026-01-01)",
  ' (conflicted copy 2026-01-01 101010)',
  ' (In Konflikt stehende Kopie von Ann 2026-01-01)',
  '_conflict-20260101-101010',
  '-DESKTOP-4F7K2LQ',
  '-Ann’s MacBook Air',
  `-${hostname().split('.')[0]}`,
  ' (1)',
  ' 2',
  '_REMOTE_4711',
])('a copy marked "%s" is named, beside the catalog and in its folder', async (mark) => {
  const inside = ['schema#.toml', 'history#.jsonl', 'last-seen#.json', 'checkpoint-records#.copy'];
  for (const pattern of ['library#.txt', 'library.txt#.d', ...inside.map((name) => `library.txt.d/${name}`)]) {
    const [name, original] = [mark, ''].map((text) => pattern.replace('#', text));
    expect(await flawsWith(name)).toEqual([
      expect.stringContaining(`${name} looks like a sync tool's conflict copy of ${original}.`),
    ]);
  }
});

test("an unknown computer's name counts beside the catalog once the folder has it too", async () => {
  expect(await flawsWith('library-VESTRY.txt')).toEqual([]);
  expect(await flawsWith('library-VESTRY.txt', 'library.txt.d/history-VESTRY.jsonl')).toHaveLength(2);
});

test("the program's own copies and a person's other files are no fault", async () => {
  const own = ['records.before-3.bak', 'records.late-1.bak', 'schema.toml.before-restore-1.bak', 'replaced-1_kit.copy'];
  const flaws = await flawsWith(
    ...[...own, 'schema.toml~', '.schema.toml.swp'].map((name) => `library.txt.d/${name}`),
    ...['library.txt~', 'library.txt.bak', 'library.txt.orig', 'library.csv', 'library (1).csv', 'library-old.txt'],
    ...['library 2025.txt', 'library-SATB.txt', 'library2.txt', 'library 2.txt', 'library 2.txt.d'],
    `notes${SYNCTHING}.txt`,
  );
  expect(flaws).toEqual([]);
});

test("check exits 1 and backup warns until a table's conflict copy is gone", () => {
  const path = catalogFile();
  expect(run(path, ['lend', '001', '--to', 'Ann']).status).toBe(0);
  const copy = `${path}.d/loans${SYNCTHING}.txt`;
  writeFileSync(copy, '');
  const advice = expect.stringMatching(/conflict copy of library.txt.d\/loans.txt.*Compare the two/);
  expect(run(path, ['check'])).toMatchObject({ status: 1, stdout: advice });
  expect(run(path, ['backup', '-o', join(scratch(), 'all.xml')])).toMatchObject({ status: 0, stderr: advice });
  rmSync(copy);
  expect(run(path, ['check']).status).toBe(0);
});
