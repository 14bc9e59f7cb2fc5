import { expect, test } from 'vitest';
import { libraryKinds } from '../../../src/model/tables/library-kinds.js';
import { REGISTRY } from '../../../src/ui/features/index.js';
import { hasRows } from '../../../src/ui/screens/list/row-screen.js';
import { menuParts } from '../../../src/ui/shell/menu.js';
import { MENUS } from '../../../src/ui/shell/session.js';
import { openScreen } from '../../support/screen.js';

test('choosing a menu entry that is not there fails the test that tries it', async () => {
  const { choose } = await openScreen();
  await expect(choose('Search', 'Borrowers')).rejects.toThrow('the menu Search');
});

test('every list that a menu opens is registered, so that the help has its keys', async () => {
  const { press, session } = await openScreen();
  const kinds = new Set();
  const entries = ['Search', 'Edit', 'Loans', 'Tools'].flatMap((menu) =>
    Object.values(menuParts(session.state, MENUS.indexOf(menu))).flat(),
  );
  // An entry that ends in an ellipsis opens a form, and one with a function key needs a current record.
  for (const { label } of entries.filter(({ label, keys }) => !label.endsWith('…') && !/^f[3-6]$/.test(keys[0]))) {
    await press(`<^K>${label}<Enter>`);
    for (const screen of session.state.screens.filter(hasRows)) kinds.add(screen.kind);
    await press('<Esc>'.repeat(session.state.screens.length - 1));
  }
  expect(kinds.size).toBeGreaterThan(7);
  expect(REGISTRY.screens).toEqual(expect.arrayContaining([...kinds]));
});

const frontOf = (state) =>
  MENUS.map((_, index) => menuParts(state, index)).map(({ front, rest }) => [
    ...front.map(({ label }) => label),
    ...(rest.length > 0 ? ['More…'] : []),
  ]);

test.each(libraryKinds())('a new catalog for $label has at most 26 entries in its menus', async ({ catalog }) => {
  const { session } = await openScreen();
  const labels = frontOf({ ...session.state, slots: new Map(), overview: { ...session.state.overview, catalog } });
  expect(labels.flat().length).toBeLessThanOrEqual(26);
  expect([MENUS.slice(0, 3), labels[0].slice(0, 3), labels.at(-1)]).toEqual([
    ['File', 'Search', 'Browse'],
    ['Add', 'Modify', 'Delete'],
    ['Quit'],
  ]);
});

test('an entry comes forward once the library uses its feature', async () => {
  const { session, press, choose } = await openScreen();
  expect(frontOf(session.state).flat()).not.toContain('Borrowers');
  await choose('Loans', 'Borrowers');
  await press('y');
  expect(frontOf(session.state).flat()).toContain('Borrowers');
});

test('a key means one kind of thing on every screen', () => {
  const meanings = {
    'ctrl+r': /^History$/,
    'ctrl+g': /^Search by fields$/,
    'ctrl+t': /^(Lend|Hand out)/,
    'ctrl+e': /^(Return|Collect)/,
    'ctrl+o': /^(Pick|List|Options)$/,
    'ctrl+d': /^(Delete|Remove)$/,
    'ctrl+p': /^Print/,
  };
  const commands = [...REGISTRY.features, ...REGISTRY.screens.flatMap(({ keyMaps }) => keyMaps)].flatMap(
    ({ commands }) => commands,
  );
  for (const [key, meaning] of Object.entries(meanings)) {
    const labels = commands.filter(({ keys }) => keys.includes(key)).map(({ label }) => label);
    expect(labels, key).not.toEqual([]);
    expect(
      labels.filter((label) => !meaning.test(label)),
      key,
    ).toEqual([]);
  }
});
