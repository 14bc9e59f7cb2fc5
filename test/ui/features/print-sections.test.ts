import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reminderListing } from '../../../src/model/print/reminders.js';
import { choirFile } from '../../support/catalogs/choir.js';
import { scratch, textOf } from '../../support/library.js';
import { run } from '../../support/program.js';
import { openScreen } from '../../support/screen.js';

test('a listing in sections that a screen offers is previewed and printed page by page', async () => {
  const [catalog, output] = [choirFile(), join(scratch(), 'reminders.txt')];
  run(catalog, ['lend', '013', '--to', 'Ann', '--due', '2020-01-01']);
  run(catalog, ['lend', '014', '--to', 'Bob', '--due', '2020-01-01']);
  const { session, press } = await openScreen(catalog, { size: { columns: 80, rows: 40 } });
  await press('/<Enter>');
  const screen = session.state.screens.at(-1);
  const listings = () => new Map([['Reminders', () => reminderListing(session.store)]]);
  session.change(screen, { kind: { ...screen.kind, listings } });
  expect(await press(`<^P><Tab>t<Tab>${output}<^S>`)).toMatch(
    /Ann[\s\S]*Messiah[\s\S]*─ new page ─[\s\S]*Bob[\s\S]*Zadok/,
  );
  expect(await press('<^S>')).toContain('Printed 2 reminders');
  expect(textOf(output)).toBe(run(catalog, ['print', '--reminders']).stdout);
});
