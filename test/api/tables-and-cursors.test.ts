import { join } from 'node:path';
import { describe, expect, onTestFinished } from 'vitest';
import { connect, openLibrary } from '../../src/api/index.js';
import { scratch, textOf } from '../support/library.js';
import { everyStore } from '../support/stores.js';

const MEMBERS = [{ name: 'id', type: 'int', key: true }, { name: 'name' }];

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  async function open() {
    const library = await openLibrary(await targetFor());
    onTestFinished(() => library.close());
    return library;
  }

  test('chosen tables are backed up and restored, and the others left alone', async () => {
    const [library, other] = [await open(), await open()];
    const members = await library.declare('members', MEMBERS);
    await members.add({ id: '1', name: 'Ann' });
    for (const file of ['b.xml', 'b.json'].map((name) => join(scratch(), name))) {
      await library.backup(file, { tables: ['members'] });
      expect(textOf(file)).not.toContain('Magnificat');
      await members.change({ id: '1' }, { name: 'Bo' });
      await members.add({ id: '2' });
      await expect(library.restore(file, { replace: true })).rejects.toThrow('not a whole library');
      await expect(library.restore(file, { tables: ['records'] })).rejects.toThrow('has no table records');
      for (const each of [library, other]) {
        await each.restore(file, { tables: ['members'] });
        expect([await each.table('members').search(), await each.table('records').count()]).toEqual([
          [{ id: '1', name: 'Ann' }],
          6,
        ]);
      }
    }
    const xml = join(scratch(), 'members.xml');
    await members.writeXml(xml, { root: 'choir' });
    expect(textOf(xml)).toMatch(/<choir [\s\S]*Ann/);
  });

  test('a listener hears when unsaved changes begin and end', async () => {
    const [library, heard] = [await open(), []];
    library.onUnsavedChanges((hasAny) => heard.push(hasAny));
    const changes = library.changeSet();
    for (const title of ['Mars', 'Venus']) changes.add(library.table('records'), { composer: 'Holst', title });
    await changes.save();
    expect(heard).toEqual([true, false]);
  });

  test('a connection lists its tables and columns, and a cursor knows its place', async () => {
    const sql = await connect(await targetFor());
    onTestFinished(() => sql.close());
    expect(await sql.tables()).toContain('records');
    expect(await sql.columns('records')).toContainEqual(
      expect.objectContaining({ name: 'year', numeric: true, decimals: 0 }),
    );
    const cursor = await sql.cursor('SELECT barcode FROM records ORDER BY barcode');
    cursor.seek(2, 'end');
    expect([cursor.position, cursor.fetch(), cursor.remaining]).toEqual([4, [{ barcode: '005' }], 1]);
  });
});
