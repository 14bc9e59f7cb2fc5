import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fileExchange } from '../../../src/io/file-exchange.js';
import { printedText, printoutOf } from '../../../src/model/print/printout.js';
import { reminderListing } from '../../../src/model/print/reminders.js';
import { selectRows } from '../../../src/model/store/rows-selection.js';
import { choirFile } from '../../support/catalogs/choir.js';
import { openLibrary, scratch, textOf } from '../../support/library.js';
import { testNeeding } from '../../support/needs.js';
import { run } from '../../support/program.js';
import { everyStore } from '../../support/stores.js';
import { textIn } from './scanning.js';

function withLoans(catalog) {
  run(catalog, ['borrowers', 'add', 'Lee, Ann', '--group', 'Altos', '--email', 'ann@example.org']);
  run(catalog, ['lend', '010/7', '--to', 'Lee, Ann', '--due', '2020-01-01']);
  run(catalog, ['lend', '010', '--copies', '3', '--to', 'Bob', '--due', '2020-02-01']);
  run(catalog, ['lend', '013', '--to', 'lee ann', '--due', '2020-03-01']);
  run(catalog, ['lend', '014', '--to', 'Cyd']);
  return catalog;
}

function expectReminders([bob, ann, ...others]) {
  expect(bob).toMatch(
    /reminder\s+\d{4}-\d\d-\d\d\s+Bob\s+Our records[\s\S]*Stabat Mater +Dvorak, Antonin +010 +2020-02-01 +3\s+Thank/,
  );
  expect(ann).toMatch(/Lee, Ann\s+Altos\s+ann@example.org[\s\S]*010\/7 +2020-01-01 +1\s+Messiah/);
  expect(bob).not.toMatch(/Ann|Cyd/);
  expect(ann).not.toMatch(/Bob|Cyd/);
  expect(others).toEqual([]);
}

describe.each(everyStore())('in %s', (_, testHere, place) => {
  testHere('each borrower with something overdue gets a page, and a search narrows them', async () => {
    const catalog = withLoans(await place(choirFile()));
    expectReminders(run(catalog, ['print', '--reminders']).stdout.split('\f'));
    expect(run(catalog, ['print', '--reminders', 'messiah']).stdout).not.toMatch(/Stabat|\f/);
    expect(run(catalog, ['print', '--reminders', 'zadok'])).toMatchObject({ status: 1, stdout: '' });
  });
});

testNeeding('pdftotext')('reminders print as a PDF, and export as plain rows', async () => {
  const [catalog, pdf, csv] = [withLoans(choirFile()), join(scratch(), 'a.pdf'), join(scratch(), 'a.csv')];
  expect(run(catalog, ['print', '--reminders', '-o', pdf]).stderr).toContain('Printed 2 reminders');
  expectReminders(textIn(pdf).split('\f').slice(0, -1));
  const { store } = await openLibrary(catalog);
  await fileExchange(store).export(await reminderListing(store), csv, { name: 'csv' });
  expect(textOf(csv).trim().split('\n').slice(1)).toEqual([
    expect.stringContaining('Bob,Stabat Mater'),
    expect.stringMatching(/010\/7.*Altos,ann@example.org/),
    expect.stringContaining('Messiah'),
  ]);
});

test('with nothing overdue no file is written', async () => {
  const [catalog, pdf] = [choirFile(), join(scratch(), 'a.pdf')];
  expect(run(catalog, ['print', '--reminders', '-o', pdf])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Nothing is overdue'),
  });
  expect(existsSync(pdf)).toBe(false);
  const { store } = await openLibrary(catalog);
  await expect(printoutOf(store, await reminderListing(store))).rejects.toThrow('no loan is overdue');
});

testNeeding('pdftotext')('a section may be empty or run over pages, and a preview stops within one', async () => {
  const { store, table } = await openLibrary();
  const rows = Array.from({ length: 251 }, (_, index) => ({ title: `Song ${index}` }));
  const sections = [
    { size: 250, heading: 'First', below: ['Total: 250'] },
    { size: 1, heading: 'Second' },
    { size: 0, heading: 'Third', below: ['Total: 0'] },
  ];
  const listing = {
    title: 'Concerts',
    table: await table(),
    selection: selectRows(await table(), rows),
    sortedBy: 'title',
    sections,
  };
  const [printout, path] = [await printoutOf(store, listing), join(scratch(), 'a.pdf')];
  await fileExchange(store).print(printout, { format: 'pdf', paper: 'a4', path });
  const pages = textIn(path).split('\f');
  expect(pages.join('').match(/Song \d+/g)).toEqual(rows.map(({ title }) => title));
  expect(pages.at(-4)).toMatch(/Concerts +First[\s\S]*Song 249\s+Total: 250\s+Page 5/);
  expect(pages.at(-3)).toMatch(/Second\s+Title\s+Song 250\s*$/);
  expect(pages.at(-2)).toMatch(/Third\s+Title\s+Total: 0/);
  let preview = '';
  for await (const piece of printedText(printout, 2)) preview += piece;
  expect(preview).toMatch(/First[\s\S]*Song 1\n$/);
});
