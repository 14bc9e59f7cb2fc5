import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findCommands } from '../../../src/ui/shell/command-search.js';
import { offeredCommands } from '../../../src/ui/shell/commands.js';
import { choirFile } from '../../support/catalogs/choir.js';
import { openScreen } from '../../support/screen.js';

test('every command of a menu is the first that its own name finds', async () => {
  const { session } = await openScreen();
  for (const command of offeredCommands(session.state).filter(({ menu }) => menu))
    expect(findCommands(session.state, command.label)[0]?.label).toBe(command.label);
});

test.each([
  ['remove', 'Delete'],
  ['new piece', 'Add'],
  ['edit', 'Modify'],
  ['check out', 'Lend…'],
  ['give back', 'Return…'],
  ['excel', 'Import…'],
  ['backup', 'Back up…'],
  ['pritn', 'Print…'],
  ['exit', 'Quit'],
  ['take back', 'Return…'],
  ['add disc', 'Add'],
  ['what changed today', 'History'],
  ['dropdown', 'Fields'],
  ['move to another shelf', 'Change many…'],
  ['correct composer', 'Respell a name…'],
  ['print a list of everything', 'Print…'],
])('"%s" finds %s', async (typed, label) => {
  const { session } = await openScreen();
  expect(findCommands(session.state, typed)[0]?.label).toBe(label);
});

test('it shows the key, runs the command, and says why one cannot be used', async () => {
  const { press } = await openScreen(choirFile(), { readOnly: true });
  expect(await press('<^K>remove')).toMatch(/I want to: remove[\s\S]*▸Delete +File +Ctrl\+D/);
  expect(await press('<Enter>')).toContain('read-only');
  expect(await press('<^K>zzzz<Enter><Down>')).toContain('No such command');
  expect(await press('<^U>late<Enter>')).toContain('┌ Overdue loans');
});

test("a list's own commands are found too, and so from a search box", async () => {
  const { press, choose } = await openScreen();
  await choose('Tools', 'Fields');
  expect(await press('<^K>add<Enter>')).toContain('Add a field');
  expect(await press('<Esc><Esc>/cello suites<Alt+b><^K>')).toContain('Find a command');
});

test('no key of a burst is lost, and j, k and digits are only typing', async () => {
  const { press } = await openScreen();
  const keys = fc.array(fc.constantFrom(...'jk1sé𝄞', '<Backspace>', '<Down>'), { maxLength: 12 });
  await fc.assert(
    fc.asyncProperty(keys, async (burst) => {
      const typed = [];
      for (const key of burst.filter((each) => each !== '<Down>'))
        key === '<Backspace>' ? typed.pop() : typed.push(key);
      expect(await press(`<^K>${burst.join('')}`)).toContain(`I want to: ${typed.join('')}  `);
      await press('<Esc>');
    }),
    { numRuns: Number(process.env.RUNS ?? 10) },
  );
});

test('a public terminal is offered nothing that changes the library', async () => {
  const { session } = await openScreen(choirFile(), { isKiosk: true, readOnly: true });
  const labels = findCommands(session.state, '').map(({ label }) => label);
  expect(labels).toContain('Search by fields');
  expect(labels.join()).not.toMatch(/Add|Delete|Export|Loans|SQL|Columns/);
});
