import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { CATALOG, catalogFile, scratch, textOf } from '../support/library.js';
import { SHARED, testNeeding, testWithTrialData } from '../support/needs.js';
import { openTerminal } from '../support/terminal.js';

const test = testNeeding('tmux');

test('keys in one chunk, one by one, and pasted all arrive in order', async () => {
  const path = catalogFile();
  const terminal = await openTerminal([path]);
  terminal.type('/005<Enter><Enter><Tab><^U>');
  for (const key of 'Dvořák 𝄞 ') terminal.type(key);
  terminal.tmux('set-buffer', 'a|b\n');
  terminal.tmux('paste-buffer', '-p');
  terminal.type('<^S><^Q>');
  await terminal.sees('status 0');
  expect(textOf(path)).toBe(CATALOG.replace('Sea Pictures', 'Dvořák 𝄞 a&#124;b'));
});

test('with no catalog, the welcome screen creates one or opens the demo', async () => {
  const path = join(scratch(), 'new.txt');
  const demo = await openTerminal([path]);
  demo.type('o<Enter>dvo');
  await demo.sees('▸Dvořák, Antonín');
  const fresh = await openTerminal([path]);
  fresh.type('<Enter><^N>Arne<Tab>Alfred<^S><Enter>');
  await fresh.sees('Saved "Alfred"');
  expect(textOf(path)).toBe('*Arne\nAlfred|||||||||||\n');
});

for (const withSchema of [true, false]) {
  testWithTrialData('tmux')(
    `a day's edits to the New York Philharmonic catalog, ${withSchema ? 'with' : 'without'} its schema, change only their lines`,
    async () => {
      const original = join(SHARED, 'nyphil.txt');
      const path = catalogFile('', withSchema ? readFileSync(`${original}.d/schema.toml`, 'utf8') : null);
      copyFileSync(original, path);
      chmodSync(path, 0o644);
      const terminal = await openTerminal([path]);
      terminal.type('dvořák');
      await terminal.sees('▸Dvorak, Antonín');
      terminal.type(
        '<^N>Zzyzx, Ada<Tab>NEW<^S>y<Esc>/abert chorale<Enter><Enter><Tab> 1<^S> 2<^S><Esc>/<^U>abrahamsen<Enter><^D>y<^Q>',
      );
      await terminal.sees('status 0');
      const changed = spawnSync('diff', [original, path], { encoding: 'utf8' }).stdout.match(/^[<>] .{1,16}/gm);
      expect(changed.map((line) => line.split('|')[0])).toEqual([
        '< CHORALE',
        '< *Abrahamsen, Han',
        '< VERS LE SILENCE',
        '> CHORALE 1 2',
        '> *Zzyzx, Ada',
        '> NEW',
      ]);
    },
  );
}
