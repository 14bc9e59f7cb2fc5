import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addField, changeField, removeField } from '../../../src/model/changes/field-edits.js';
import { save } from '../../../src/model/changes/save.js';
import { undo } from '../../../src/model/changes/undo.js';
import { rowIdentity } from '../../../src/model/tables/row.js';
import { CATALOG, catalogFile, openLibrary, SCHEMA, textOf } from '../../support/library.js';
import { json, run } from '../../support/program.js';
import { openScreen } from '../../support/screen.js';

test('stored rows move with any change of fields, and undo gives the same bytes', async () => {
  const lines = fc.array(
    fc.constantFrom('*A', '*B', '', 'a|b|1|c|d', 'short|x', 'one', '&#42;s|*t|2||', 'long|b|3|c|d|e'),
    { minLength: 1, maxLength: 8 },
  );
  const step = fc.record({
    kind: fc.constantFrom('add', 'move', 'rename', 'remove'),
    field: fc.nat(),
    position: fc.nat(),
  });
  await fc.assert(
    fc.asyncProperty(lines, fc.array(step, { minLength: 1, maxLength: 3 }), async (text, steps) => {
      const before = `top|\n${text.join('\r\n')}`;
      const library = await openLibrary(catalogFile(before));
      const declared = async (opened) => {
        const { fields } = await opened.table();
        return (await opened.find()).map((row) => Object.fromEntries(fields.map(({ name }) => [name, row[name]])));
      };
      for (const [index, { kind, field, position }] of steps.entries()) {
        const table = await library.table();
        const count = table.fields.length - 1;
        const [at, { name }] = [field % count, table.fields[1 + (field % count)]];
        const rows = (await declared(library)).map(({ [name]: value, ...others }) => ({
          ...others,
          ...({ rename: { [`new${index}`]: value }, remove: {} }[kind] ?? { [name]: value }),
        }));
        const plans = {
          add: () => addField(library.store, table, `new${index}`, { position: 1 + (position % count) }),
          move: () =>
            changeField(library.store, table, name, { position: 1 + ((at + 1 + (position % (count - 1))) % count) }),
          rename: () => changeField(library.store, table, name, { name: `new${index}` }),
          remove: () => removeField(library.store, table, name),
        };
        await save(library.store, async () => plans[kind]());
        expect((await declared(await openLibrary(library.path))).map(rowIdentity).sort()).toEqual(
          rows.map(rowIdentity).sort(),
        );
      }
      for (const _ of steps) await undo(library.store, 'ann');
      expect([textOf(library.path), textOf(`${library.path}.d/schema.toml`)]).toEqual([before, SCHEMA]);
    }),
  );
});

test('the commands name the columns of a file with no schema, and leave its bytes', () => {
  const path = catalogFile(CATALOG, null);
  expect(run(path, ['fields']).stderr).toContain('fields name');
  run(path, ['fields', 'name', 'title', 'conductor', 'year']);
  run(path, ['fields', 'rename', 'field4', 'location']);
  run(path, ['fields', 'set', 'year', '--type', 'int', '--label', 'Recorded']);
  expect(json(path, 'fields').map(({ name, label, type }) => `${name} ${label} ${type}`)).toEqual([
    'title Title text',
    'conductor Conductor text',
    'year Recorded int',
    'location Shelf mark shelfmark',
    'field5 Field 5 text',
  ]);
  expect(textOf(path)).toBe(CATALOG);
  for (let count = 0; count < 3; count++) run(path, ['undo']);
  expect(json(path, 'search')[0]).toHaveProperty('performer2', '1961');
});

test('removing a field that holds data asks first, and bad names are refused', () => {
  const path = catalogFile();
  expect(run(path, ['fields', 'remove', 'year'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('holds data in 5 records'),
  });
  for (const name of ['a b', 'Title', 'composer', 'x;drop']) expect(run(path, ['fields', 'add', name]).status).toBe(2);
  expect(textOf(path)).toBe(CATALOG);
  expect(run(path, ['fields', 'remove', 'year', '--yes']).status).toBe(0);
  expect(textOf(path)).toContain('Magnificat|Gardiner, John Eliot|CD 10|001');
});

test("a change of fields keeps the schema's comments", async () => {
  const commented = `# Ours\n${SCHEMA.replace('  { name = "year"', '  # As on the label\n  { name = "year"').replace('"int" },', '"int" }, # four digits')}`;
  const library = await openLibrary(catalogFile(CATALOG, commented));
  await save(library.store, async () =>
    changeField(library.store, await library.table(), 'year', { name: 'made', position: 1 }),
  );
  expect(readFileSync(`${library.path}.d/schema.toml`, 'utf8')).toMatch(
    /^# Ours[\s\S]*\[\n {2}# As on the label\n.*"made".* # four digits\n/,
  );
});

test('an earlier change is undone across a rename, and data in a new field is in the way of undoing it', async () => {
  const library = await openLibrary();
  await library.remove('magnificat');
  await save(library.store, async () =>
    changeField(library.store, await library.table(), 'year', { name: 'made', position: 2 }),
  );
  await undo(library.store, 'ann', 1);
  expect(textOf(library.path)).toContain('Magnificat|1983|Gardiner');
  const { id } = await save(library.store, async () => addField(library.store, await library.table(), 'genre'));
  await library.modify('swan', { genre: 'Ballet' });
  await expect(undo(library.store, 'ann', id)).rejects.toThrow(`change ${id + 1}`);
});

test('the Fields screen adds, moves and removes fields', async () => {
  const { choose, press, file } = await openScreen();
  await choose('Tools', 'Fields');
  expect(await press('<^N>voicing<Tab>choice<^S>SATB, SSA<Tab><Tab><Tab>2<^S>')).toMatch(
    /2 Voicing +Choice from a list +voicing/,
  );
  expect(file()).toContain('Magnificat||Gardiner');
  expect(await press('<End><^D>')).toContain('Data in 6 records goes too');
  await press('y');
  expect(file()).not.toContain('001');
  await press('<^Z><^Z>');
  expect(file()).toBe(CATALOG);
});

test('a table can be started and filled on the screen', async () => {
  const { choose, press, path } = await openScreen();
  await choose('Tools', 'Tables');
  await press('s<Enter>members<Tab>number<Tab>name<^S><^N>2<Tab>Berg<^S>');
  expect(await press('2<Tab>Other<^S>')).toMatch(/Number\* +2 +Already used/);
  expect(textOf(`${path}.d/members.txt`)).toBe('*musiclib table, version 1\n2|Berg\n');
});
