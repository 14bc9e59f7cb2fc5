import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CATALOG, catalogFile, openLibrary, scratch, textOf } from '../../support/library.js';
import { run } from '../../support/program.js';
import { openScreen } from '../../support/screen.js';
import { everyStore } from '../../support/stores.js';

test('Back up writes a file that restores, and asks before it replaces one', async () => {
  const [{ choose, press }, folder] = [await openScreen(), scratch()];
  expect(await choose('File', 'Back up')).toMatch(/File\* +backup-\d{4}-\d\d-\d\d\.xml/);
  expect(await press(`<^U>${folder}/copy.zip<^S>`)).toContain('A backup is XML or JSON.');
  expect(await press(`<^U>${folder}/copy.json<^S>`)).toContain('Backed up 6 records');
  await choose('File', 'Back up');
  expect(await press(`<^U>${folder}/copy.json<^S>`)).toContain('Replace the file?');
  run(join(folder, 'restored.txt'), ['restore', join(folder, 'copy.json')]);
  expect(textOf(join(folder, 'restored.txt'))).toBe(CATALOG);
});

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  test('Restore shows what it will replace, and replaces it only on a yes', async () => {
    const target = await targetFor(catalogFile());
    const [{ choose, press }, other, file] = [
      await openScreen(target),
      await openLibrary(target),
      join(scratch(), 'b.xml'),
    ];
    await choose('File', 'Back up');
    await press(`<^U>${file}<^S>`);
    await other.remove('magnificat');
    await choose('File', 'Restore');
    const preview = (await press(`${file}<^S>`)).replaceAll(/[\s│]+/g, ' ');
    expect(preview).toMatch(/records: 5 now, 6 in the backup.*It lacks 1 change/);
    expect(await press('<Enter>')).toContain('Restore from a backup');
    await press('<^S>');
    await other.remove('swan');
    expect(await press('y')).toContain('Someone has just changed the library');
    expect(await press('<^S>y')).toMatch(/6 records.*Magnificat.*Restored 6 records/s);
  });
});
