import { expect, test } from 'vitest';
import { localPaper } from '../../../src/io/system/local-paper.js';
import { run } from '../../support/program.js';
import { openScreen } from '../../support/screen.js';

test("a printout has the library's name, on the screen and by command, and undo takes it back", async () => {
  const { press, choose, path } = await openScreen();
  expect(await press('<^P><^S>')).toContain('│ Music library (6 records)');
  await press('<Esc><Esc>');
  await choose('File', "Library's name");
  await press("St Mary's Choir<^S>");
  expect(await press('<^P><^S>')).toContain("│ St Mary's Choir (6 records)");
  expect(run(path, ['print']).stdout).toMatch(/^St Mary's Choir \(6 records\)/);
  expect(await press('<Esc><Esc><^Z><^P><^S>')).toContain('│ Music library (6 records)');
});

test('its columns are ticked', async () => {
  const { press } = await openScreen();
  expect(await press(`<^P>${'<Tab>'.repeat(4)}<^O>`)).toMatch(/\[ \] Composer[\s\S]*\[x\] Title/);
  expect(await press('pe ye ba <^S>')).toMatch(/Columns +Title, Shelf mark /);
  expect(await press('<^S>')).toMatch(/│ Title +Shelf mark +│/);
});

test.each([
  [{ LANG: 'en_US.UTF-8' }, 'letter'],
  [{ LANG: 'fr_CA.UTF-8' }, 'letter'],
  [{ LANG: 'en_GB.UTF-8' }, 'a4'],
  [{ LANG: 'en_US.UTF-8', LC_PAPER: 'de_DE.UTF-8' }, 'a4'],
  [{ LC_ALL: 'es_MX', LC_PAPER: 'de_DE' }, 'letter'],
  [{ LANG: 'C.UTF-8' }, 'a4'],
])('the paper for %o is %s', (env, paper) => {
  expect(localPaper(env)).toBe(paper);
});
