import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { publicProgram } from '../support/accounts.js';
import { scratch } from '../support/library.js';
import { ENV } from '../support/program.js';
import { openScreen } from '../support/screen.js';

test("the manual's examples compile and run against the built package, and their table can be edited on the screen", async () => {
  const folder = scratch();
  const node = (...args) => spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', env: ENV });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(dirname(dirname(publicProgram())), join(folder, 'node_modules/musiclib-tui'));
  symlinkSync(resolve('node_modules/@types'), join(folder, 'node_modules/@types'));
  const examples = readFileSync('docs/reference/api.md', 'utf8').match(/(?<=```ts\n)[\s\S]*?(?=```)/g);
  for (const [index, example] of examples.entries()) writeFileSync(join(folder, `${index}.mts`), example);
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--types', 'node'];
  expect(
    node(resolve('node_modules/typescript/bin/tsc'), ...options, ...examples.map((_, index) => `${index}.mts`)),
  ).toMatchObject({ status: 0, stdout: '' });
  for (const index of examples.keys()) expect(node(`${index}.mjs`)).toMatchObject({ status: 0, stderr: '' });

  const { choose, press } = await openScreen(join(folder, 'club.txt'));
  await choose('Tools', 'Tables');
  await press('a<Enter>berg<Enter><Enter><Tab><Tab>Ida<Tab>24.12.1999<^S>');
  expect(readFileSync(join(folder, 'club.txt.d/athletes.txt'), 'utf8')).toContain('88|Berg|Ida|1999-12-24|South');
});

test('the API loads neither React nor Ink', () => {
  const hasReact = (file) => readFileSync(join('dist', file), 'utf8').includes('react.transitional.element');
  expect(hasReact('index.mjs')).toBe(false);
  expect(hasReact('ink.mjs')).toBe(true);
});

test('this Node accepts the bytecode that the build saved', () => {
  const script = `const { readFileSync: read } = require('node:fs');
    console.log(new vm.Script(read('dist/program.js', 'latin1'), { cachedData: read('dist/${process.version}-${process.arch}.cache') }).cachedDataRejected)`;
  expect(spawnSync(process.execPath, ['-e', script], { encoding: 'utf8' }).stdout).toMatch(/false/);
});
