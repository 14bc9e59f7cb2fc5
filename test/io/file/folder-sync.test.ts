import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { CATALOG, catalogFile, openLibrary, scratch, textOf } from '../../support/library.js';
import { run } from '../../support/program.js';

const ADD = ['add', 'composer=Elgar, Edward', 'title=Froissart'];

const withFault = (SYNC_FAULT) => ({
  env: { SYNC_FAULT, NODE_OPTIONS: `--require ${JSON.stringify(resolve('test/io/file/folder-sync.cjs'))}` },
});

test.each(['EINVAL', 'ENOTSUP', 'EBADF'])('where syncing a folder gives %s, every kind of write works', (code) => {
  const [path, folder] = [catalogFile(), scratch()];
  const [backup, csv, restored] = ['all.xml', 'all.csv', 'restored.txt'].map((name) => join(folder, name));
  for (const [catalog, args] of [
    [join(folder, 'new.txt'), ['init']],
    [path, ADD],
    [path, ['export', '-o', csv]],
    [path, ['backup', '-o', backup]],
    [restored, ['restore', backup]],
  ]) {
    const { status, stderr } = run(catalog, args, withFault(code));
    expect([status, stderr]).toEqual([0, expect.not.stringContaining('disk')]);
  }
  for (const file of [csv, restored]) expect(textOf(file)).toContain('Froissart');
  expect(readdirSync(`${path}.d`).filter((name) => name.startsWith('pending'))).toEqual([]);
});

test('a disk fault refuses a save and an init, with nothing changed', async () => {
  const { path } = await openLibrary();
  const fresh = join(scratch(), 'new.txt');
  for (const result of [run(path, ADD, withFault('EIO')), run(fresh, ['init'], withFault('EIO'))])
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('the disk reported a fault') });
  expect([textOf(path), existsSync(fresh)]).toEqual([CATALOG, false]);
});

test.each([
  ['export', 'all.csv'],
  ['backup', 'all.xml'],
])('a disk fault refuses %s while the old file is there, and is a warning afterwards', (command, name) => {
  const [path, folder] = [catalogFile(CATALOG, null), scratch()];
  const file = join(folder, name);
  writeFileSync(file, 'from yesterday');
  expect(run(path, [command, '-o', file], withFault('EIO')).status).toBe(2);
  expect([readdirSync(folder), textOf(file)]).toEqual([[name], 'from yesterday']);
  expect(run(path, [command, '-o', file], withFault('EIO 1'))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('the disk did not confirm it'),
  });
  expect(textOf(file)).toContain('Swan Lake');
});
