import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch, textOf } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';

async function demoFile() {
  const path = join(scratch(), 'demo.txt');
  for (const end of ['', '.d']) cpSync(`fixtures/demo.txt${end}`, path + end, { recursive: true });
  return path;
}

test('a choice is picked by typing its word, and a new type says how many values break it', async () => {
  const { choose, press } = await openScreen();
  await choose('Tools', 'Fields');
  expect(await press('<Down><Enter><Tab>wh')).toMatch(/Tab or Enter takes Whole number, such as 40/);
  expect((await press('<^S>')).replace(/\s+/g, ' ')).toContain(
    'now of the type Whole number. Kept, though they do not fit: 5 values.',
  );
});

test('a forename typed first can be turned round, and a new section is asked about once', async () => {
  const { press, path } = await openScreen();
  expect(await press('<^N>')).toContain('Surname first');
  expect(await press('Sergei Rachmaninov<Tab>Vespers<Tab><Tab><Tab><Tab>001<^S>')).toContain(
    'Put the surname first: Rachmaninov, Sergei',
  );

  expect(await press('y')).toContain('Already used');
  expect(await press('n7<^S>')).toContain('Saved "Vespers"');
  expect(textOf(path)).toContain('*Rachmaninov, Sergei\nVespers||||0017\n');
});

test('a refusal puts the cursor on the setting that it names', async () => {
  const { choose, press } = await openScreen();
  await choose('File', 'Import…');
  expect(await press('missing.csv<Enter><^S>')).toMatch(/▸File\* +missing\.csv/);
});

test('lending what is out is refused at once, and a long message leaves the frame whole', async () => {
  const { press } = await openScreen();
  const lent = await press('/001<Enter><^T>The Chamber Choir of the Cathedral<^S>');
  expect(lent).toMatch(/└─+┘\n Lent "Magnificat".*\n .*\d{4}-\d\d-\d\d\./);
  expect(await press('<^T>')).toContain('is already out');
});

test('along the shelves, a mark that is not there is jumped to, and marking keeps the columns', async () => {
  const { choose, press } = await openScreen(await demoFile());
  await choose('Browse', 'Along the shelves');
  expect(await press('LP 1')).toContain('Jump to: LP 1');
  expect(await press('<Enter> ')).toMatch(/Shelf mark↑.*1 marked/s);
});

test('printing follows the ending that was typed, previews what fits, and keeps its settings', async () => {
  const [{ press }, file] = [await openScreen(await demoFile()), join(scratch(), 'list.txt')];
  expect(await press('<^P><^S>')).toMatch(/Title.*Shelf mark.*The pages hold every field/s);
  await press(`<Esc><Tab>pd<Tab>${file}<^S><^S>`);
  expect([existsSync(file), existsSync(`${file}.pdf`)]).toEqual([true, false]);
  expect(await press('<^P>')).toMatch(/To +PDF file/);
});

test('the help opens on tasks, then has the screen that it is asked on, and Enter closes it', async () => {
  const { choose, press } = await openScreen();
  await choose('Tools', 'Fields');
  expect(await press('<F1>')).toMatch(/Add a piece[\s\S]*I made a mistake[\s\S]*│ Fields /);
  expect(await press('<Enter>')).toContain('Fields of the catalog');
});

test('a search by fields is offered again while its result is shown, and the history opens from its box', async () => {
  const { press } = await openScreen();
  await press('<^G>dvorak<Tab>cello<^S>');
  expect(await press('<^G>')).toMatch(/Composer +dvorak.*Title +cello/s);
  expect(await press('<Esc><Esc><^G>')).not.toContain('dvorak');
  expect(await press('<Esc>/<^R>')).toContain('┌ Changes');
});
