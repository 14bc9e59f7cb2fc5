import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { redo, undo } from '../../../src/model/changes/undo.js';
import { edit, plan } from '../../support/catalogs/odd-catalogs.js';
import { catalogFile, openLibrary, SCHEMA, textOf } from '../../support/library.js';
import { run } from '../../support/program.js';

const CZECH = '*Čech, Jiří\r\nVečerní písně||||\r\n*Dvořák, Antonín\r\nČert a Káča||||\r\n';
const mixedBytes = (utf8: string, legacy: string, page = 'win1252'): Buffer =>
  Buffer.concat([Buffer.from(utf8), iconv.encode(legacy, page)]);

test('check lists a legacy line among UTF-8, and --fix converts it and keeps the old file', () => {
  const bytes = mixedBytes('*Dvořák\nRusalka||||\n', '*Fauré\n');
  const path = catalogFile(bytes);
  expect(run(path, ['check'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^.*line 3: mixed encodings: "Fauré" is in windows-1252\n$/),
  });
  expect(run(path, ['check', '--fix']).status).toBe(0);
  expect(textOf(path)).toBe('*Dvořák\nRusalka||||\n*Fauré\n');
  expect(readFileSync(`${path}.d/records.before-1.bak`)).toEqual(bytes);
});

test('check lists a UTF-8 line among legacy ones, and --fix can convert that line instead', () => {
  const legacy = '*Fauré\nRêve||||\nÉlégie||||\n';
  const path = catalogFile(mixedBytes('*Adès\n', legacy));
  expect(run(path, ['check']).stdout).toMatch(/^.*line 1: mixed encodings: "Adès" is in UTF-8.*\n$/);
  expect(run(path, ['check', '--fix', '--encoding', 'windows-1252']).status).toBe(0);
  expect(readFileSync(path, 'latin1')).toBe(`*Adès\n${legacy}`);
});

test('Windows-1250 is one fault with a sample, and its sections are filed by their true names', () => {
  const path = catalogFile(iconv.encode(CZECH, 'win1250'));
  expect(run(path, ['check']).stdout).toMatch(
    /^.*line 1: another code page, on 4 lines: "Čech Jiří" is in windows-1250, and shows as "Èech Jiøí"\n$/,
  );
  expect(run(path, ['check', '--fix']).stderr).toContain('Converted the catalog from windows-1250 to utf-8.');
  expect(textOf(path)).toBe(CZECH);
});

test('an unclear code page is refused with its readings, until --from names one', () => {
  const bytes = mixedBytes('*Dvořák\n', 'Na vodě||||\n', 'win1250');
  const path = catalogFile(bytes);
  expect(run(path, ['check']).stderr).toContain('check --fix --from NAME');
  expect(run(path, ['check', '--fix']).stderr).toMatch(
    /line 2 of the catalog: .* "vodì" in windows-1252, or "vodě" in windows-1250.* --from windows-1250/,
  );
  expect(readFileSync(path)).toEqual(bytes);
  expect(run(path, ['check', '--fix', '--from', 'cp1250']).status).toBe(0);
  expect(textOf(path)).toBe('*Dvořák\nNa vodě||||\n');
});

test("a side table is converted too, on the catalog's evidence", () => {
  const schema = `${SCHEMA}\n[tables.members]\nfields = [{ name = "name" }]\n`;
  const path = catalogFile(iconv.encode(CZECH, 'win1250'), schema);
  const members = '*musiclib table, version 1\nNa vodě\n';
  writeFileSync(`${path}.d/members.txt`, iconv.encode(members, 'win1250'));
  expect(run(path, ['check']).stdout).toContain('members.txt, line 2: another code page');
  expect(run(path, ['check', '--fix']).status).toBe(0);
  expect(textOf(`${path}.d/members.txt`)).toBe(members);
});

test('undo and redo give the very same bytes in a mixed file, across restarts', async () => {
  const line = fc
    .tuple(
      fc.constantFrom('*Dvořák\n', '*Bach\n', 'Věž|a|||\n', 'TĚŠ||||\n', 'Légende||||\n', 'Ночь||||\n', 'a||||\n'),
      fc.constantFrom('utf8', 'win1250', 'win1251'),
    )
    .map(([text, encoding]) => iconv.encode(text, encoding));
  await fc.assert(
    fc.asyncProperty(fc.array(line, { maxLength: 6 }), fc.array(edit, { maxLength: 3 }), async (lines, edits) => {
      const path = catalogFile(Buffer.concat([Buffer.from('*A\n'), ...lines]));
      const versions = [readFileSync(path)];
      for (const each of edits) {
        const library = await openLibrary(path);
        const { changes } = plan(await library.find(), [{ ...each, composer: 'A' }]);
        if (changes.length === 0) continue;
        await library.edit('modify', changes);
        versions.push(readFileSync(path));
      }
      for (const version of versions.toReversed().slice(1)) {
        await undo((await openLibrary(path)).store, 'ann');
        expect(readFileSync(path)).toEqual(version);
      }
      for (const version of versions.slice(1)) {
        await redo((await openLibrary(path)).store, 'ann');
        expect(readFileSync(path)).toEqual(version);
      }
    }),
    // Each run opens the library a dozen times.
    { numRuns: Math.ceil((fc.readConfigureGlobal().numRuns ?? 100) / 4) },
  );
});

test('a change made in Windows-1252 is undone in it after UTF-8 has come in, which still reads rightly', async () => {
  const text = '*Fauré\nRêve||||\nÉlégie||||\n';
  const path = catalogFile(iconv.encode(text, 'win1252'));
  await (await openLibrary(path)).remove('reve');
  appendFileSync(path, 'Věž||||\n');
  const library = await openLibrary(path);
  await undo(library.store, 'ann');
  expect(readFileSync(path)).toEqual(Buffer.concat([iconv.encode(text, 'win1252'), Buffer.from('Věž||||\n')]));
  expect((await library.one('vez')).title).toBe('Věž');
});

test('undo does not bring garbled text into a converted catalog', async () => {
  const path = catalogFile(iconv.encode(`${CZECH}*Eben\r\nOkna||||\r\nLéto||||\r\n`, 'win1250'));
  const library = await openLibrary(path);
  await library.remove('kaea');
  await library.remove('leto');
  run(path, ['check', '--fix']);
  const { store } = await openLibrary(path);
  await expect(undo(store, 'ann', 1)).rejects.toThrow(/converted from windows-1250.* "Dvoøák, Antonín"/);
  await undo(store, 'ann', 2);
  expect(textOf(path)).toContain('Léto');
});

test.each(['as it is written', 'whose rows are a reading in Windows-1252'])(
  'a backup %s restores mixed bytes',
  (kind) => {
    const bytes = mixedBytes('*Dvořák\n', 'Rêve||||\nÉlégie||||\n');
    const path = catalogFile(bytes);
    run(path, ['backup', '-o', `${path}.json`]);
    if (kind.includes('1252')) writeFileSync(`${path}.json`, textOf(`${path}.json`).replaceAll('Dvořák', 'DvoÅ™Ã¡k'));
    expect(run(`${path}.new`, ['restore', `${path}.json`]).status).toBe(0);
    expect(readFileSync(`${path}.new`)).toEqual(bytes);
  },
);
