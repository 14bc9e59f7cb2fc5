import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { openLibrary } from '../../src/api/index.js';
import { fileWith } from '../support/exchange.js';
import { catalogFile, scratch } from '../support/library.js';
import { run } from '../support/program.js';
import { openScreen } from '../support/screen.js';

const legacyCatalog = () => catalogFile(iconv.encode('*Fauré\nPavane||||\n', 'win1252'));

test('one refusal gets the remedy of each front end', async () => {
  const cause = 'The catalog is in Windows-1252, which has no "ř".';
  expect(run(legacyCatalog(), ['add', 'composer=Fauré', 'title=ř']).stderr).toContain(
    `${cause} To allow every character, run: musiclib-tui check --fix --encoding utf-8`,
  );
  const { press } = await openScreen(legacyCatalog());
  expect((await press('<^N>Fauré<Tab>ř<^S>')).replace(/\s+/g, ' ')).toContain(`${cause} Spell it another way, or ask`);
  const library = await openLibrary(legacyCatalog());
  await expect(library.table('records').add({ composer: 'Fauré', title: 'ř' })).rejects.toThrow(
    `${cause} To allow every character, convert`,
  );
  await library.close();
});

test('the API names its own options', async () => {
  await expect(openLibrary(join(scratch(), 'none.txt'))).rejects.toThrow('To start one, pass { create: true }.');
  const library = await openLibrary(catalogFile(), { readOnly: true });
  await expect(library.table('records').empty()).rejects.toThrow('Open it without { readOnly: true }');
  await library.close();
});

test('the screen names its own settings', async () => {
  const { choose, press } = await openScreen();
  await choose('File', 'Import');
  const frame = await press(`${fileWith('Composer,Title\nGustav Holst,Mars\n')}<^S><Tab>`);
  expect(frame.replace(/[\s│]+/g, ' ')).toContain('To store the names as written, change Names.');
});
