import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openLoans, today } from '../../../src/model/circulation/loans.js';
import { daysAfter } from '../../../src/model/text/dates.js';
import { widthOf } from '../../../src/model/text/display.js';
import { wrapAdvice } from '../../../src/ui/drawing/advice.js';
import { catalogFile, SCHEMA } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';

const withMedium = () =>
  catalogFile(
    '*Bach\nMass|||||\n',
    SCHEMA.replace(
      /\]\n$/,
      '  { name = "medium", type = "choice", choices = ["CD", "Cassette", "CD-ROM", "LP"] },\n]\n',
    ),
  );

test.each([
  ['l<Tab>', 'LP'],
  ['ca<Enter>', 'Cassette'],
  ['cd<Tab>', 'CD'],
  ['cd-', 'CD-ROM'],
  ['c<Right>', 'CD'],
  ['c<Right><Right><Right>', 'CD-ROM'],
  ['<Right><Right>', 'Cassette'],
  ['<Left>', 'LP'],
  ['<^O><Down><Enter>', 'Cassette'],
  ['x<Backspace>lp', 'LP'],
  ['LP<Tab><ShiftTab>ca', 'Cassette'],
])("in a record's choice, %s saves %s", async (keys, medium) => {
  const { press, file } = await openScreen(withMedium());
  await press(`<Enter><Enter>${'<Tab>'.repeat(6)}${keys}<^S>`);
  expect(file()).toBe(`*Bach\nMass|||||${medium}\n`);
});

test("a record's choice is narrowed, and never guessed among several", async () => {
  const { press, file } = await openScreen(withMedium());
  expect(await press(`<Enter><Enter>${'<Tab>'.repeat(6)}c`)).toMatch(/choose: CD · Cassette · CD-ROM +│/);
  expect(await press('<^S>')).toContain('Not saved. Medium: Must be one of');
  expect(file()).toBe('*Bach\nMass|||||\n');
});

test('typing narrows a question and a menu, Backspace widens, and Tab takes the one match', async () => {
  const { press } = await openScreen();
  const narrowed = await press('<F9>t');
  expect(narrowed).toMatch(/▸Title +│.*\n.*│ The usual order/);
  expect(narrowed).not.toContain('│ Composer ');
  expect(await press('<Backspace>')).toContain('│ Composer ');
  expect(await press('ye<Tab>')).toContain('Year↑');
  expect(await press('<Alt+l>ov<Tab>')).toContain('┌ Overdue loans');
});

test.each([
  ['Search', 'Search by fields'],
  ['File', 'Import'],
  ['File', 'Back up'],
  ['Loans', 'Lend…'],
  ['Loans', 'Stocktake'],
])('%s, %s asks before Esc discards typing, and only then', async (menu, label) => {
  const { press, choose, session } = await openScreen();
  await choose(menu, label);
  await press('<Esc>');
  expect(session.state.screens).toHaveLength(1);
  await choose(menu, label);
  expect(await press('xyzzy<Esc>')).toContain('lose what you typed?');
  expect(await press('<Enter>')).toContain('xyzzy');
  await press('<Esc>y');
  expect(session.state.screens).toHaveLength(1);
});

test('a file is picked from a list, through folders, which leaves out the catalog itself', async () => {
  const { press, choose, path } = await openScreen();
  mkdirSync(join(dirname(path), 'lists'));
  writeFileSync(join(dirname(path), 'lists/Élgar.csv'), 'Composer,Title\n"Elgar, Edward",Froissart\n');
  await choose('File', 'Import');
  const listed = await press(`${dirname(path)}/<^O>`);
  expect(listed).toContain('▸lists/');
  expect(listed.split('Pick a file')[1]).not.toContain('library.txt');
  expect(await press('<Enter>el<Tab><^S>')).toContain('To add: 1 record');
});

test('a field is named in plain words, with a word for searches to match', async () => {
  const { press, choose, session } = await openScreen();
  await choose('Tools', 'Fields');
  expect(await press('<^N>Last sung<Tab>da')).toContain('Date, such as 2026-03-31');
  expect(await press('<^S>')).toMatch(/Last sung +Date +last_sung[\s\S]*Added the field "Last sung"/);
  await press('<^N>Тональность<^S><^N>2nd verse<^S>');
  expect(session.state.overview.catalog.fields.slice(-3)).toMatchObject([
    { name: 'last_sung', label: 'Last sung', type: 'date' },
    { name: 'field', label: 'Тональность' },
    { name: 'field_2nd_verse', label: '2nd verse' },
  ]);
});

test("naming an old catalog's column gives it the usual field of that name", async () => {
  const { press, choose, session } = await openScreen(catalogFile('*A\nx|||CD 1\n', null));
  await choose('Tools', 'Fields');
  await press('<End><Enter><^U>shelf mark<^S>');
  expect(session.state.overview.catalog.fields.at(-1)).toMatchObject({
    name: 'location',
    label: 'Shelf mark',
    type: 'shelfmark',
  });
});

test.each([
  ['Edward Elgar', '▸Save under Elgar, Edward'],
  ['E. Elgar', '▸Save under Elgar, Edward'],
  ['antonin dvorak', '▸Save under Dvořák, Antonín'],
  ['John Rutter', '▸Put the surname first: Rutter, John'],
  ['Pink Floyd', '▸Create'],
  ['Alice Elgar', '▸Put the surname first: Elgar, Alice'],
  ['Trad., arr. Willcocks', '▸Save under Trad., with Willcocks as the arranger'],
  ['Elgar/Tkach', '▸Save under Elgar, Edward, with Tkach as'],
  ['Lennon/McCartney', '▸Create'],
  ['Bach, Johann Christian', '▸Create'],
])('for %s, the question highlights %s', async (name, highlighted) => {
  expect(await (await openScreen()).press(`<^N>${name}<Tab>Romance<^S>`)).toContain(highlighted);
});

test('a work with no composer is saved under [Unknown], with one question', async () => {
  const { press, file } = await openScreen();
  expect(await press('<^N><Tab>Greensleeves<^S>')).toContain('▸Save under [Unknown]');
  expect(await press('<Enter>')).toContain('Saved "Greensleeves"');
  expect(await press('<Esc>/greensleeves<Enter>')).toMatch(/\[Unknown\] +Greensleeves/);
  expect(file()).toContain('Greensleeves||||\n');
});

test('a message that is too long keeps its start and its advice', () => {
  fc.assert(
    fc.property(
      fc.lorem({ maxCount: 300 }),
      fc.integer({ min: 30, max: 78 }),
      fc.integer({ min: 2, max: 6 }),
      (middle, width, most) => {
        const lines = wrapAdvice(`Cannot read ${middle}. Name another file.`, width, most);
        expect(lines.join(' ')).toMatch(/^Cannot read.*Name another file\.$/);
        expect([lines.length <= most, lines.every((line) => widthOf(line) <= width)]).toEqual([true, true]);
      },
    ),
  );
});

test.each([
  ['today<^S>', 0],
  ['2 weeks<Tab><^S>', 14],
  ['in 3 days<^S>', 3],
])('a date typed as %s is written out', async (keys, days) => {
  const { press, session } = await openScreen();
  await press(`<Tab><^T>Ida<Tab><^U>${keys}`);
  expect([...(await openLoans(session.store)).values()].flat()).toMatchObject([{ due: daysAfter(today(), days) }]);
});
