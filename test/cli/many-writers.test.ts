import { execFile } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { catalogFile, openLibrary, scratch } from '../support/library.js';
import { ENV, runAsync } from '../support/program.js';
import { everyStore } from '../support/stores.js';

const eightAtOnce = (work) => Promise.all(Array.from({ length: 8 }, (_, index) => work(String(index))));

for (const [kind, testOn, targetFor] of everyStore()) {
  testOn(`8 processes make 50 changes each on ${kind}, and none is lost`, async () => {
    const [path, folder] = [await targetFor(), scratch()];
    const outfile = join(folder, 'writer.mjs');
    symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
    await build({
      entryPoints: ['test/support/writer.ts'],
      outfile,
      bundle: true,
      format: 'esm',
      platform: 'node',
      packages: 'external',
    });
    await eightAtOnce((writer) => promisify(execFile)(process.execPath, [outfile, path, writer], { env: ENV }));
    const library = await openLibrary(path);
    expect(await library.find('title=New')).toHaveLength(200);
    expect(await library.find('year=2000')).toHaveLength(200);
    expect((await library.history()).map(({ id }) => id)).toEqual(
      Array.from({ length: 400 }, (_, index) => 400 - index),
    );
  });
}

test('commands that race to modify one record all take effect, and only one gets a barcode', async () => {
  const path = catalogFile(`*A\nx${'|'.repeat(11)}\n`, null);
  await eightAtOnce((index) => runAsync(path, ['modify', 'x', '--set', `field${Number(index) + 4}=${index}`]));
  expect(Object.values(await (await openLibrary(path)).one('x')).join('')).toBe('Ax01234567');
  const other = catalogFile();
  const results = await eightAtOnce((index) =>
    runAsync(other, ['add', 'composer=Elgar, Edward', `title=${index}`, 'barcode=9']),
  );
  expect(results.map(({ status }) => status).sort()).toEqual([0, 2, 2, 2, 2, 2, 2, 2]);
});
