import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { libraryOn } from '../../src/api/library.js';
import { brokenLinks, likelyRecords, mendingLink } from '../../src/model/changes/broken-links.js';
import { ruleFaults } from '../../src/model/changes/rules.js';
import { review, save } from '../../src/model/changes/save.js';
import { undo } from '../../src/model/changes/undo.js';
import { addingBorrower } from '../../src/model/circulation/borrowers.js';
import { nextFreeBarcode } from '../../src/model/circulation/free-barcodes.js';
import { itemState } from '../../src/model/circulation/item-state.js';
import { lending } from '../../src/model/circulation/lending.js';
import { loanList } from '../../src/model/circulation/loan-list.js';
import { markingMissing, namingParts, removingParts } from '../../src/model/circulation/part-edits.js';
import { returningScanned } from '../../src/model/circulation/settling.js';
import { merging } from '../../src/model/composers/name-edits.js';
import { CONCERT_HISTORY } from '../../src/model/import/columns/built-in-columns.js';
import { addingConcert, deletingConcert } from '../../src/model/repertoire/concert-edits.js';
import { Performances } from '../../src/model/repertoire/performances.js';
import { piecesOf } from '../../src/model/repertoire/programme.js';
import { allConcerts, entriesWhere } from '../../src/model/repertoire/tables.js';
import { editOf } from '../../src/model/store/row-edits.js';
import { fileWith, importInto } from '../support/exchange.js';
import { catalogFile, openLibrary, textOf } from '../support/library.js';
import { json, run } from '../support/program.js';
import { openScreen } from '../support/screen.js';
import { everyStore } from '../support/stores.js';

const SCHEMA = `version = 2
[tables.records]
fields = [{ name = "title" }, { name = "voicing", type = "voicing" }, { name = "copies", type = "int" },
  { name = "barcode", unique = true }, { name = "notes" }]
`;
const CATALOG = `*Bach
Mass|SATB|4|101|
Gloria|SATB|3|102|old
*Elgar
Enigma|||103|blue
*Traditional
Ave Maria|SSA|||
Ave Maria|TTBB|||
${Array.from({ length: 10 }, (_, index) => `Carol ${index}||||\n`).join('')}`;

const choirFile = () => catalogFile(CATALOG, SCHEMA);

async function open(target = choirFile()) {
  const library = await openLibrary(target, { quiet: 0 });
  const { store, one } = library;
  const edit = async (file, change) => {
    writeFileSync(file, change(textOf(file)));
    await store.catchUp();
    return (await store.overview()).lastChange;
  };
  return {
    ...library,
    lend: (barcode, borrower = 'Ann') => save(store, () => lending(store, { barcode, borrower })),
    giveBack: (barcode) => save(store, () => returningScanned(store, barcode)),
    plan: async (text) =>
      save(store, async () => addingConcert(store, { date: '2020-01-01', title: 'Gala' }, [await one(text)])),
    past: (line) =>
      importInto({ store, table: async () => CONCERT_HISTORY }, fileWith(`date,composer,title\n2019-05-01,${line}\n`)),
    loans: async (returned = false) =>
      (await loanList(store, { returned })).map(({ title, barcode, outcome }) =>
        [title, barcode, outcome].join(' ').trim(),
      ),
    pieces: async () =>
      (await piecesOf(store, await entriesWhere(store, []))).map(
        ({ entry, record }) => `${entry.composer} ${entry.title} ${record ? record.voicing : 'as text'}`,
      ),
    undo: (id?) => undo(store, 'ann', id),
    editCatalog: (change) => edit(target, change),
    editTable: (name, change) => edit(`${target}.d/${name}.txt`, change),
    bytes: async () =>
      [...(await store.whole()).contents.texts].map(([name, text]) => [name, Buffer.concat(text.toFile()).toString()]),
  };
}

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  const opened = async () => open(await targetFor(choirFile()));

  test("a slip in a name takes no other work's performance, whether it is undone or corrected", async () => {
    const { past, modify, add, undo, pieces, bytes, store } = await opened();
    await past('Vivaldi,Gloria');
    const before = await bytes();
    await modify('barcode=102', { composer: 'Vivaldi' });
    await undo();
    await save(store, () => merging(store, 'Bach', 'Vivaldi', true));
    await undo();
    expect(await bytes()).toEqual(before);
    await modify('barcode=102', { composer: 'Vivaldi' });
    await modify('barcode=102', { composer: 'Bach' });
    await add({ composer: 'Vivaldi', title: 'Gloria', barcode: '7' });
    await modify('barcode=7', { composer: 'Rutter' });
    expect(await pieces()).toEqual(['Vivaldi Gloria as text']);
  });

  test('of two works with one name, an entry keeps to its own, and is named after it has gone', async () => {
    const { plan, one, modify, remove, pieces, store, table } = await opened();
    await plan('voicing=SSA');
    const times = async (text) => (await Performances.of(store)).ofRecord(await one(text)).length;
    expect([await times('voicing=SSA'), await times('voicing=TTBB')]).toEqual([1, 0]);
    await modify('voicing=SSA', { notes: 'torn' });
    const { objections } = await review(store, editOf(await table(), 'delete', [{ before: await one('voicing=SSA') }]));
    expect(objections.map(({ fact }) => fact)).toEqual([
      '"Ave Maria" (Traditional) is in 1 concert: "Gala" (2020-01-01).',
    ]);
    await remove('voicing=SSA');
    await modify('voicing=TTBB', { title: 'Ave' });
    await modify('voicing=TTBB', { title: 'Ave Maria' });
    expect([await pieces(), await times('voicing=TTBB')]).toEqual([['Traditional Ave Maria as text'], 0]);
  });

  test('an imported performance stays with its record when a namesake comes', async () => {
    const { past, add, remove, pieces } = await opened();
    await past('Bach,Mass');
    await add({ composer: 'Bach', title: 'Mass', voicing: 'SSA' });
    await remove('barcode=101');
    expect(await pieces()).toEqual(['Bach Mass as text']);
  });

  test('a returned loan stays with its item through new barcodes, none, and its deletion', async () => {
    const { lend, giveBack, modify, remove, add, loans, store } = await opened();
    await lend('101');
    await giveBack('101');
    await modify('mass', { barcode: '500' });
    await modify('enigma', { barcode: '101' });
    expect(await loans(true)).toEqual(['Mass 500 returned']);
    await modify('mass', { barcode: '' });
    await modify('mass', { title: 'Missa' });
    await modify('enigma', { barcode: '500' });
    expect(await loans(true)).toEqual(['Missa  returned']);
    await modify('missa', { barcode: '600' });
    await remove('missa');
    await add({ composer: 'Holst', title: 'Mars', barcode: '600' });
    await modify('mars', { barcode: '601' });
    expect(await loans(true)).toEqual(['Missa 600 returned']);
    await expect(libraryOn(store).table('loans').change({ id: '1' }, { returned: '' })).rejects.toThrow('No record');
  });

  test('an ended loan keeps its part and outcome, which no listing of the table shows', async () => {
    const { lend, giveBack, loans, store } = await opened();
    await lend('101/1');
    await lend('101/2');
    await giveBack('101/1');
    const item = await itemState(store, '101');
    await save(store, async () => markingMissing(await store.overview(), item, [item.requirePart('2')]));
    const table = libraryOn(store).table('loans');
    await table.change({ id: '2' }, { borrower: 'Bob' });
    expect(await loans(true)).toEqual(['Mass 101/2 lost', 'Mass 101/1 returned']);
    expect(Object.keys((await table.search())[1])).toEqual(table.fields.map(({ name }) => name));
    expect(await table.count('lost')).toBe(0);
  });

  test('no barcode, id or position is given out twice', async () => {
    const { lend, undo, remove, plan, store } = await opened();
    await lend('101');
    await undo();
    await lend('101');
    await remove('enigma');
    await plan('gloria');
    await save(store, async () => deletingConcert(store, (await allConcerts(store))[0]));
    await plan('gloria');
    const name = (...names) => save(store, async () => namingParts(store, await itemState(store, '102'), names));
    await name('Oboe', 'Horn');
    const set = await itemState(store, '102');
    await save(store, async () => removingParts(await store.overview(), set, [set.requirePart('#2')]));
    await name('Tuba');
    expect([
      (await loanList(store))[0].id,
      await nextFreeBarcode(store),
      (await allConcerts(store))[0].id,
      (await itemState(store, '102')).partNamed('#2'),
    ]).toEqual(['2', '104', '2', undefined]);
  });

  test('an undo takes along what was linked since, and a redo what it has missed', async () => {
    const { modify, lend, plan, undo, loans, pieces, store } = await opened();
    const { id } = await modify('mass', { title: 'Missa', barcode: '500' });
    await lend('500');
    const planned = await plan('missa');
    const unplanned = await undo(planned.id);
    await undo(id);
    await undo(unplanned.id);
    expect([await loans(), await pieces(), await ruleFaults(store)]).toEqual([['Mass 101'], ['Bach Mass SATB'], []]);
  });

  test('SQL that puts another work in the place of a deleted one passes nothing on', async () => {
    const { lend, giveBack, plan, loans, pieces, store } = await opened();
    await lend('102');
    await plan('gloria');
    const sql = await libraryOn(store).connect({ write: true });
    const script =
      "BEGIN; DELETE FROM records WHERE barcode = '102'; INSERT INTO records (composer, title, barcode) VALUES ('Verdi', 'Requiem', '102'); COMMIT";
    await expect(sql.run(script)).rejects.toThrow('is on loan');
    await giveBack('102');
    await sql.run(script).finally(() => sql.close());
    expect([await loans(true), await pieces()]).toEqual([['Gloria 102 returned'], ['Bach Gloria as text']]);
  });

  test('deleting a set or a concert says what goes with it', async () => {
    const { plan, one, store, table } = await opened();
    await save(store, async () => namingParts(store, await itemState(store, '103'), ['Oboe', 'Horn']));
    await plan('mass');
    const deletions = [
      editOf(await table(), 'delete', [{ before: await one('enigma') }]),
      await deletingConcert(store, (await allConcerts(store))[0]),
    ];
    const reviews = await Promise.all(deletions.map((changeSet) => review(store, changeSet)));
    expect(reviews.map(({ objections }) => objections[0].fact)).toEqual([
      '"Enigma" (Elgar) has 2 named parts.',
      '"Gala" (2020-01-01) has 1 entry.',
    ]);
  });

  test('a borrower is one person in either order, and deleting them says what they have', async () => {
    const { lend, store } = await opened();
    await lend('101', 'Petra Lund');
    await save(store, () => addingBorrower(store, { name: 'Lund, Petra' }));
    expect((await lend('102', 'petra lund')).summary).toContain('to Lund, Petra');
    const warnings = [];
    const removal = {
      action: 'delete',
      summary: '',
      changes: [{ table: 'borrowers', before: { name: 'Lund, Petra' } }],
    };
    await save(store, () => removal, { onWarning: (text) => warnings.push(text) });
    expect(warnings).toEqual([expect.stringContaining('"Lund, Petra" has 2 loans out (101, 102).')]);
  });
});

test.each([
  ['a title', (text) => text.replace('Mass', 'Missa'), 'Missa 101/1', 'Bach Missa SATB'],
  ['a barcode', (text) => text.replace('101', '500'), 'Mass 500/1', 'Bach Mass SATB'],
  ['two barcodes', (text) => text.replace('102', '101').replace('101', '102'), 'Mass 102/1', 'Bach Mass SATB'],
  ['a composer', (text) => text.replace('Bach', 'Bach, J. S.'), 'Mass 101/1', 'Bach, J. S. Mass SATB'],
])("links follow another program's edit of %s, and its undo gives back every byte", async (_, change, loan, piece) => {
  const { lend, plan, editCatalog, loans, pieces, undo, bytes, store } = await open();
  await lend('101/1');
  await plan('mass');
  const before = await bytes();
  const id = await editCatalog(change);
  expect([await loans(), await pieces(), await ruleFaults(store)]).toEqual([[loan], [piece], []]);
  await undo(id);
  expect(await bytes()).toEqual(before);
});

test('the barcode of a lent record that an editor deleted takes no loan to another work', async () => {
  const { lend, giveBack, editCatalog, add, modify, loans, store } = await open();
  await lend('103');
  await editCatalog((text) => text.replace(/Enigma.*\n/, ''));
  expect(await nextFreeBarcode(store)).toBe('104');
  await add({ composer: 'Elgar', title: 'Falstaff', barcode: '103' });
  await lend('103', 'Bob');
  await giveBack('103');
  await modify('falstaff', { barcode: '104' });
  expect(await loans()).toEqual(['Enigma (no record) 103']);
  await giveBack('103');
  expect([await loans(true), await ruleFaults(store)]).toEqual([['Falstaff 104 returned', 'Enigma 103 returned'], []]);
});

test.each([
  ['a new title and barcode', (text) => text.replace('Enigma|||103', 'Variations|||900')],
  ['a barcode that another item has', (text) => text.replace('|103', '|101')],
  ['another work in its place', (text) => text.replace(/\*Elgar\nEnigma.*/, '*Holst\nMars|||103|')],
])('after %s the link is in doubt, and can be mended', async (_, change) => {
  const { lend, editCatalog, loans, store, one } = await open();
  await lend('103');
  await editCatalog(change);
  const [broken] = await brokenLinks(store);
  expect([broken.fact, await loans()]).toEqual([
    'Another program removed or rewrote "Enigma" (Elgar), which has 1 open loan.',
    ['Enigma (no record) 103'],
  ]);
  expect((await likelyRecords(store, broken))[0].title).toMatch(/Variations|Enigma|Mars/);
  await save(store, async () => mendingLink(store, broken, await one('gloria')));
  expect([await loans(), await ruleFaults(store)]).toEqual([['Gloria 102'], []]);
});

test.each([
  ['gloria', /Gloria.*/, 'Gloria|TTBB|20|888|new'],
  ['gloria', /Gloria.*/, 'Cantata|TTBB|20|102|new'],
  ['"carol 3"', 'Carol 3', 'Carol 33'],
])('the entry for %s does not follow %s to %s', async (text, from, to) => {
  const { plan, editCatalog, pieces, store } = await open();
  await plan(text);
  await editCatalog((catalog) => catalog.replace(from, to));
  expect([await pieces(), (await brokenLinks(store)).length]).toEqual([[expect.stringContaining('as text')], 1]);
});

test('a part is returned by its label after its barcode has passed on, and an undo leaves no new file', async () => {
  const { lend, giveBack, editCatalog, add, undo, path } = await open();
  await lend('101/2');
  const tables = () => readdirSync(`${path}.d`).filter((name) => name.endsWith('.txt'));
  const before = tables();
  await giveBack('101/2');
  await undo();
  expect(tables()).toEqual(before);
  await editCatalog((text) => text.replace(/Mass.*\n/, ''));
  await add({ composer: 'Holst', title: 'Mars', barcode: '101' });
  expect((await giveBack('101/2')).summary).toContain('from Ann');
});

test('check names a broken link, and its advice works', async () => {
  const { lend, plan, editCatalog, path } = await open();
  await lend('103');
  await plan('enigma');
  await editCatalog((text) => text.replace('Enigma|||103', 'Variations|||900'));
  const [, id] = /musiclib-tui links (\S+)/.exec(run(path, ['check']).stdout);
  expect(run(path, ['links', id]).stderr).toMatch(/It may be:\n {2}"Variations" \(Elgar\) 900/);
  expect(run(path, ['links', id, '--to', 'variations']).status).toBe(0);
  expect([
    json(path, 'loans')[0].barcode,
    json(path, 'concerts', 'show', '1')[0].title,
    run(path, ['check']).status,
  ]).toEqual(['900', 'Variations', 0]);
  run(path, ['undo']);
  run(path, ['links', id, '--gone']);
  expect([json(path, 'loans', '--returned')[0].outcome, run(path, ['check']).status]).toEqual(['lost', 0]);
  expect(
    JSON.stringify([json(path, 'history'), json(path, 'tables'), json(path, 'search', '--table', 'loans')]),
  ).not.toMatch(/_link|_outcome/);
});

test('the screen says that a link is broken, and mends it', async () => {
  const { lend, editCatalog, path, loans, store } = await open();
  await lend('103');
  await editCatalog((text) => text.replace('Enigma|||103', 'Variations|||900'));
  const { press, choose, frame } = await openScreen(path);
  expect(frame().replace(/\s+/g, ' ')).toContain('which has 1 open loan. Use Tools, Mend links.');
  await choose('Tools', 'Mend links…');
  expect(await press('<Down><Enter>')).toContain('Linked 1 open loan');
  await store.catchUp();
  expect(await loans()).toEqual(['Variations 900']);
});

test('a lost catalog comes back whatever was done meanwhile, and doubles nothing', async () => {
  const { lend, giveBack, plan, editCatalog, add, undo, loans, pieces, find } = await open();
  await lend('101');
  await lend('103');
  await plan('mass');
  const id = await editCatalog(() => '');
  await giveBack('101');
  await add({ composer: 'Elgar', title: 'Enigma', barcode: '103', notes: 'blue' });
  await add({ composer: 'Holst', title: 'Mars', barcode: '102' });
  await undo(id);
  expect([await loans(), await loans(true), await pieces()]).toEqual([
    ['Enigma 103'],
    ['Mass 101 returned'],
    ['Bach Mass SATB'],
  ]);
  expect(await find()).toHaveLength(16);
});

test.each([[[0, 1, 2]], [[2, 1, 0]], [[1, 0, 2]]])('three losses come back in the order %j', async (order) => {
  const { lend, editCatalog, editTable, undo, loans, store } = await open();
  await lend('101/1');
  const ids = [await editCatalog(() => ''), await editTable('loans', () => ''), await editTable('parts', () => '')];
  for (const index of order) await undo(ids[index]);
  expect([await loans(), await ruleFaults(store), (await store.overview()).troubles]).toEqual([
    ['Mass 101/1'],
    [],
    undefined,
  ]);
});

test('F8 brings back every loss, to the byte', async () => {
  const { lend, editCatalog, editTable, path, bytes, store } = await open();
  await lend('101/1');
  const before = await bytes();
  await editCatalog(() => '');
  await editTable('loans', () => '');
  expect(await (await openScreen(path)).press('<F8>')).toContain('Brought back all that was lost');
  await store.catchUp();
  expect(await bytes()).toEqual(before);
});

test('a catalog that is copied back finds its loans again, and one without links has no table of them', async () => {
  const { lend, giveBack, modify, editCatalog, loans, path } = await open();
  await lend('101');
  await lend('102');
  await giveBack('102');
  await modify('mass', { barcode: '500' });
  expect(readdirSync(`${path}.d`)).not.toContain('record_links.txt');
  const [catalog, stored] = [textOf(path), readFileSync(`${path}.d/loans.txt`, 'utf8')];
  await editCatalog(() => '');
  await editCatalog(() => catalog);
  expect([await loans(), textOf(`${path}.d/loans.txt`)]).toEqual([['Mass 500'], stored]);
});
