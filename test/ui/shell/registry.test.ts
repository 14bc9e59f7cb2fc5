import { expect, test } from 'vitest';
import { REGISTRY } from '../../../src/ui/features/index.js';
import { hasRows } from '../../../src/ui/screens/list/row-screen.js';
import { menuItems } from '../../../src/ui/shell/menu.js';
import { MENUS } from '../../../src/ui/shell/session.js';
import { choirFile } from '../../support/catalogs/choir.js';
import { openScreen } from '../../support/screen.js';

test('choosing a menu entry that is not there fails the test that tries it', async () => {
  const { choose } = await openScreen();
  await expect(choose('Search', 'Borrowers')).rejects.toThrow('the menu Search');
});

test('every list that a menu opens is registered, so that the help has its keys', async () => {
  const { press, session } = await openScreen();
  const kinds = new Set();
  const entries = ['Search', 'Edit', 'Loans', 'Tools'].flatMap((menu) => menuItems(session.state, MENUS.indexOf(menu)));
  // An entry that ends in an ellipsis opens a form, and one with a function key needs a current record.
  for (const { label } of entries.filter(({ label, keys }) => !label.endsWith('…') && !/^f[3-6]$/.test(keys[0]))) {
    await press(`<^K>${label}<Enter>`);
    for (const screen of session.state.screens.filter(hasRows)) kinds.add(screen.kind);
    await press('<Esc>'.repeat(session.state.screens.length - 1));
  }
  expect(kinds.size).toBeGreaterThan(7);
  expect(REGISTRY.screens).toEqual(expect.arrayContaining([...kinds]));
});

test('no menu has more than ten entries, and the everyday ones come first', async () => {
  const { session } = await openScreen(choirFile());
  const labels = MENUS.map((_, index) => menuItems(session.state, index).map(({ label }) => label));
  expect(Math.max(...labels.map(({ length }) => length))).toBe(10);
  expect([MENUS.slice(0, 3), labels[0].slice(0, 3), labels.at(-1)]).toEqual([
    ['File', 'Search', 'Browse'],
    ['Add', 'Modify', 'Delete'],
    ['Quit'],
  ]);
});
