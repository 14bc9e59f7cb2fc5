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

  type('/gloria<Enter><F3><^T><Enter>7<Enter>12<Enter><^E><Down><Enter>');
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

test("a new choir's first three works are programmed and printed, by the keys that the footer shows", async () => {
  const [path, file] = ['choir.txt', 'programme.txt'].map((name) => join(scratch(), name));
  const { type, sees } = await openTerminal([path]);
  /** Presses a key only once the footer offers it. */
  const following = async (offer, keys) => {
    await sees(new RegExp(`${offer.replace(/[+^]/g, '\\$&')}.*\\^Q Quit`));
    type(keys);
  };
  await following('Enter Choose', '<Home><Enter>');
  await following('^N Add', '<^N>Byrd, William<Tab>Ave verum<Tab><Tab>SATB<Tab><Tab><Tab>4');
  await following('^S Save', '<^S>y<Esc>');
  await sees('▸Byrd');
  await following(
    '^N Add',
    '<^N>Byrd, William<Tab>Haec dies<Tab><Tab>SSATTB<Tab><Tab><Tab>2:30<^S><Enter>Sing joyfully<Tab><Tab>SSAATB<Tab><Tab><Tab>3<^S><Esc>',
  );
  await sees(/▸Byrd, William +3/);
  await following('Enter Records', '<Enter><Home>');
  await following('+ Concert', '+2030-04-21<Tab>Easter<^S><Down>+<Down>+<Esc>');
  await following('F7 Concerts', '<F7>');
  await following('^P Print', `<^P><Tab>t<Tab>${file}<^S>`);
  await following('^S Print', '<^S>');
  await expect
    .poll(() => textOf(file))
    .toMatch(/Easter[\s\S]*Ave verum[\s\S]*Haec dies[\s\S]*Sing joyfully[\s\S]*Running time: 9:30/);
});
