import { join } from 'node:path';
import { expect } from 'vitest';
import { setsFile } from '../support/catalogs/sets.js';
import { fileWith } from '../support/exchange.js';
import { scratch, textOf } from '../support/library.js';
import { testNeeding } from '../support/needs.js';
import { run } from '../support/program.js';
import { openTerminal } from '../support/terminal.js';

const test = testNeeding('tmux');

test('a disc with two composers is entered, and 30 copies are handed out and 28 collected in ten keys', async () => {
  const path = setsFile('*Rutter, John\nGloria||30|Box 4|200|\n');
  const singers = Array.from({ length: 30 }, (_, index) => `Singer ${index + 1},Choir,${index + 1}\n`);
  run(path, ['import', fileWith(`Name,Group,Number\n${singers.join('')}`), '--table', 'borrowers']);
  const { type, sees } = await openTerminal([path]);
  type('<^N>Grieg, Edvard<Tab>Piano Concerto<Tab>CD<Tab><Tab>CD 1<Tab>100<^S>y<Esc>');
  await sees('▸Grieg');
  type('<Enter><F4>Schumann, Robert<Tab>Piano Concerto<^S>y<Esc>');
  await sees('With (F6): Grieg');

  type('/gloria<Enter><F3><^G><Enter>7<Enter>12<Enter><^R><Down><Enter>');
  await sees('Collected 28');
  const file = join(scratch(), 'out.txt');
  type(`<^P><Tab>t<Tab>${file}<^S><^S>`);
  await sees('out.txt');
  await expect.poll(() => textOf(file).match(/Singer \d+/g)).toEqual(['Singer 7', 'Singer 12']);
});

test('a refusal at the desk rings the bell', async () => {
  const { type, sees, record } = await openTerminal([setsFile()]);
  const written = record();
  type('<F2>555<Enter>');
  await sees('REFUSED');
  await expect.poll(() => written().includes(7)).toBe(true);
});
