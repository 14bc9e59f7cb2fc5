import {
  closeSync,
  cpSync,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  utimesSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { changeField, removeField } from '../../../src/model/changes/field-edits.js';
import { save } from '../../../src/model/changes/save.js';
import { redo, undo } from '../../../src/model/changes/undo.js';
import { OUTSIDE } from '../../../src/model/store/change-set.js';
import { CATALOG, catalogFile, openLibrary, textOf } from '../../support/library.js';

const NEW = { composer: 'Zelenka', title: 'Miserere' };
const LARGE = Array.from(
  { length: 40 },
  (_, index) => `*Composer ${10 + index}\nMass ${index}|A|||\nSuite ${index}|B|||\n`,
).join('');

async function tracked(contents: string | Buffer = CATALOG, options = {}) {
  const library = await openLibrary(catalogFile(contents), { quiet: 0, ...options });
  return {
    ...library,
    /** Another program's edit, and then this one's next look at the file. */
    rewrite(edit) {
      writeFileSync(library.path, typeof edit === 'function' ? edit(textOf(library.path)) : edit);
      return library.store.catchUp();
    },
    summaries: async () => (await library.history()).map(({ summary }) => summary),
    troubles: async () => ((await library.store.overview()).troubles ?? []).map(({ message }) => message),
  };
}

describe('an outside change', () => {
  test('becomes an entry that shows its rows, and that only an undo by its id takes back', async () => {
    const library = await tracked(LARGE);
    await library.add(NEW);
    const before = textOf(library.path);
    await library.rewrite((text) => text.replace('Mass 3|A', 'Mass 3|C').replace('Suite 9|B|||\n', 'Te Deum\n'));
    const [entry] = await library.history();
    expect(entry).toMatchObject({
      id: 2,
      action: 'outside',
      summary: 'Another program added 1 record, modified 1 record and deleted 1 record',
    });
    expect(await entry.changes()).toMatchObject([
      { before: { title: 'Mass 3', performer1: 'A' }, after: { title: 'Mass 3', performer1: 'C' } },
      { before: { title: 'Suite 9' }, after: undefined },
      { before: undefined, after: { composer: 'Composer 19', title: 'Te Deum' } },
    ]);
    expect(await library.troubles()).toEqual([]);
    expect((await undo(library.store, 'ann')).reverses).toBe(1);
    await expect(undo(library.store, 'outside')).rejects.toThrow('no change to undo');
    await redo(library.store, 'ann');
    await undo(library.store, 'ann', 2);
    expect(textOf(library.path)).toBe(before);
  });

  test.each([
    ['other line ends', (text) => text.replaceAll('\n', '\r\n')],
    ['another encoding', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    [
      'another order',
      (text) =>
        text
          .split(/(?=\*)/)
          .reverse()
          .join(''),
    ],
    ['the same bytes', (text) => text],
  ])('is no entry where the file only has %s', async (_, edit) => {
    const library = await tracked();
    await library.add(NEW);
    await library.rewrite(edit);
    await library.modify('magnificat', { year: '1984' });
    await library.rewrite(readFileSync(library.path));
    expect(await library.history()).toHaveLength(2);
  });

  test('is seen even where the size and the time of writing are as before', async () => {
    const { path } = await tracked();
    utimesSync(path, 1000, 1000);
    await openLibrary(path);
    await sleep(20);
    writeFileSync(path, CATALOG.replace('1983', '1984'));
    utimesSync(path, 1000, 1000);
    expect(await (await openLibrary(path)).history()).toMatchObject([{ action: 'outside' }]);
  });

  test('that respells several composers is undone in the headings', async () => {
    const library = await tracked();
    await library.rewrite((text) => text.replace('*Bach', '*BACH').replace('Dvořák', 'Dvorak'));
    await undo(library.store, 'ann', 1);
    expect(textOf(library.path)).toBe(CATALOG);
  });

  test('is recorded once, by whoever may write, and a reader is still told of a loss', async () => {
    const { path } = await tracked();
    writeFileSync(path, '');
    const reader = await openLibrary(path, { readOnly: true, quiet: 0 });
    expect(await reader.history()).toEqual([]);
    expect((await reader.store.whole()).losses[0].message).toContain('It held 6 records');
    const writers = await Promise.all([1, 2, 3].map(() => openLibrary(path, { quiet: 0 })));
    expect(await writers[0].history()).toHaveLength(1);
  });

  test('is found across many saves and a change of fields, while the folder stays small', async () => {
    const library = await tracked(LARGE);
    const checkpoints = new Set();
    await save(library.store, async () => removeField(library.store, await library.table(), 'year'));
    for (let index = 0; index < 210; index++) {
      await library.modify('title="Mass 7"', { location: `CD ${index}` });
      checkpoints.add(textOf(`${library.path}.d/checkpoint-records.copy`));
    }
    expect(checkpoints.size).toBe(2);
    await library.rewrite((text) => text.replace('Mass 8|A', 'Mass 8|C'));
    expect((await library.summaries())[0]).toBe('Another program modified "Mass 8" (Composer 18)');
    await library.add(NEW);
    const copies = readdirSync(`${library.path}.d`).filter((name) => name.endsWith('.copy'));
    expect(copies.sort()).toEqual(['checkpoint-records.copy', 'replaced-213.copy']);
  });

  test('stops an undo that would repeat a barcode, and is named as what is in the way', async () => {
    const library = await tracked();
    await library.remove('barcode=002');
    await library.rewrite(CATALOG);
    await expect(undo(library.store, 'ann')).rejects.toThrow(/change 2 \(outside.*is in the way/);
    expect(textOf(library.path)).toBe(CATALOG);
  });

  test('can be undone, whatever it did to the lines', async () => {
    const line = fc.constantFrom(
      '*Bach',
      '*BACH',
      '*Élgar',
      '*Holst',
      'Mass|A|||1',
      'Mass|A|||1',
      'Suite||1960',
      'a&#124;b|||||x',
      '',
      'Te Deum|B|||2',
    );
    const file = fc.array(line, { maxLength: 12 }).map((lines) => `*Adès\nAsyla\n${lines.join('\n')}`);
    const rows = async (library) =>
      (await library.find()).map((row) => JSON.stringify({ ...row, composer: row.composer.toLowerCase() })).sort();
    const check = async (first, second) => {
      const library = await tracked(first);
      const before = await rows(library);
      await library.rewrite(second);
      const after = await rows(library);
      if ((await library.history()).length === 0) return void expect(after).toEqual(before);
      const isLoss = (await library.troubles()).length > 0;
      await undo(library.store, 'ann', 1);
      expect(await rows(library)).toEqual(before);
      if (isLoss) expect(textOf(library.path)).toBe(first);
      await redo(library.store, 'ann');
      expect(await rows(library)).toEqual(after);
    };
    await fc.assert(fc.asyncProperty(file, file, check), { numRuns: Number(process.env.RUNS ?? 40) });
  });
});

describe('a loss', () => {
  const MESSY = `Our library\r\n\r\n*Nobody\r\n${CATALOG.replaceAll('\n', '\r\n')}\r\n`;

  test.each([
    ['emptied', () => ''],
    ['cut short', (bytes) => bytes.subarray(0, 250)],
  ])('in a file that was %s is undone to the very bytes', async (_, damage) => {
    const library = await tracked(Buffer.from(`\ufeff${MESSY}`, 'utf16le'));
    await library.add(NEW);
    const before = readFileSync(library.path);
    await library.rewrite(damage(before));
    expect(await library.troubles()).toEqual([expect.stringContaining('It held 7 records at the last save')]);
    await undo(library.store, 'ann', 2);
    expect(readFileSync(library.path)).toEqual(before);
    expect(await library.troubles()).toEqual([]);
    expect(existsSync(`${library.path}.d/before-2.copy`)).toBe(false);
  });

  test('is undone into the columns of today', async () => {
    const library = await tracked();
    await library.rewrite('');
    await save(library.store, async () =>
      changeField(library.store, await library.table(), 'barcode', { position: 2 }),
    );
    await undo(library.store, 'ann', 1);
    expect(textOf(library.path)).toContain('Magnificat|001|Gardiner');
  });

  test('outlasts later saves and a new start, and its undo keeps those saves', async () => {
    const library = await tracked();
    await library.rewrite('');
    await library.add(NEW);
    const later = await openLibrary(library.path);
    expect((await later.store.overview()).troubles).toMatchObject([{ remedy: { setting: 'undo', change: 1 } }]);
    await undo(later.store, 'ann', 1);
    expect(textOf(library.path)).toBe(`${CATALOG}*Zelenka\nMiserere||||\n`);
  });

  test.each([
    ['a modify', (library) => library.modify('title="Mass 7"', { year: '1900' })],
    ['an add', (library) => library.add(NEW)],
    ['a delete', (library) => library.remove('title="Mass 7"')],
  ])('is any old copy that takes back %s, even with an edit of its own', async (_, change) => {
    const library = await tracked(LARGE);
    await change(library);
    await library.rewrite(LARGE.replace('Suite 7|B', 'Suite 7|C'));
    expect(await library.troubles()).toEqual([expect.stringContaining('Change 1 is no longer in it')]);
    await library.add({ ...NEW, title: 'Requiem' });
    expect(readdirSync(`${library.path}.d`).filter((name) => name.endsWith('.copy'))).toHaveLength(2);
    await library.store.accept();
    expect(await library.troubles()).toEqual([]);
  });

  test.each([
    ['undone', (library) => undo(library.store, 'ann')],
    ['changed back', (library) => library.modify('title="Mass 7"', { year: '' })],
  ])('is not an edit of a record whose change was %s here, but is a copy from before that', async (_, takeBack) => {
    const library = await tracked(LARGE);
    await library.modify('title="Mass 7"', { year: '1900' });
    const stale = textOf(library.path);
    await takeBack(library);
    await library.rewrite((text) => text.replace('Mass 7|A', 'Mass 7|C'));
    expect(await library.troubles()).toEqual([]);
    await library.rewrite(stale);
    expect(await library.troubles()).toEqual([expect.stringContaining('Change 2 is no longer in it')]);
  });

  test('begins above a tenth of the records, and is not a further edit of a saved one', async () => {
    const library = await tracked(LARGE);
    await library.modify('title="Mass 30"', { year: '1900' });
    await library.rewrite((text) => text.replace('Mass 30|A', 'Mass 30|C').replace(/^Suite [0-7]\|.*\n/gm, ''));
    expect(await library.troubles()).toEqual([]);
    await library.rewrite((text) => text.replace(/^Mass [0-7]\|.*\n/gm, ''));
    expect(await library.troubles()).toEqual([expect.stringContaining('removed 8 records')]);
  });

  test('is a move of the values to other columns', async () => {
    const library = await tracked(LARGE);
    await library.rewrite((text) => text.replace(/\|([AB])\|/g, '||$1'));
    expect(await library.troubles()).toEqual([
      expect.stringContaining('80 records have their values in other columns'),
    ]);
  });

  test('ends when someone puts the file back, and then cannot be undone as well', async () => {
    const library = await tracked();
    await library.rewrite('');
    await library.rewrite(CATALOG);
    expect(await library.troubles()).toEqual([]);
    await expect(undo(library.store, 'ann', 1)).rejects.toThrow('Undo 2 first');
  });

  test('is still announced where the checkpoint is gone too', async () => {
    const library = await tracked();
    rmSync(`${library.path}.d/checkpoint-records.copy`);
    await library.rewrite('');
    expect(await library.troubles()).toEqual([expect.stringMatching(/It held 6 records.*copy of it is missing/)]);
  });
});

describe('a program that rewrites the catalog slowly', () => {
  const CUT = LARGE.indexOf('Mass 9|') + 3;

  test('is waited for', async () => {
    const library = await tracked(LARGE, { quiet: 250 });
    const file = openSync(library.path, 'w');
    writeSync(file, LARGE.slice(0, CUT));
    const saving = library.add(NEW);
    await sleep(50);
    writeSync(file, LARGE.slice(CUT));
    closeSync(file);
    await saving;
    expect(await library.summaries()).toEqual(['Added "Miserere" (Zelenka)']);
    expect(await library.find()).toHaveLength(81);
  });

  test.each([
    ['this program had saved', true],
    ['had no folder yet', false],
  ])('loses nothing by a pause that outlasts the wait, in a catalog that %s', async (_, isTracked) => {
    const path = isTracked ? catalogFile(LARGE) : catalogFile(LARGE, null);
    const library = await openLibrary(path, { quiet: 0 });
    if (isTracked) await library.modify('title="Mass 1"', { performer1: 'C' });
    const text = textOf(path);
    const file = openSync(path, 'w');
    writeSync(file, text.slice(0, CUT));
    await library.add(NEW);
    writeSync(file, text.slice(CUT, CUT * 2));
    await library.add({ ...NEW, title: 'Requiem' });
    writeSync(file, text.slice(CUT * 2));
    closeSync(file);
    const later = await openLibrary(path, { quiet: 0 });
    const titles = [...text.matchAll(/^(\w+ \d+)\|/gm)].map(([, title]) => title);
    expect((await later.find()).map(({ title }) => title).sort()).toEqual([...titles, 'Miserere', 'Requiem'].sort());
    expect((await later.store.overview()).troubles).toBeUndefined();
  });

  test('doubles no record where its pause was undone as a loss', async () => {
    const library = await tracked(`${LARGE}Suite 39|B|||\n`);
    const file = openSync(library.path, 'w');
    writeSync(file, LARGE.slice(0, CUT));
    await undo(library.store, 'ann', 1);
    writeSync(file, `${LARGE.slice(CUT)}${'Suite 39|B|||\n'.repeat(2)}`);
    closeSync(file);
    await library.store.catchUp();
    expect(textOf(library.path)).toBe(`${LARGE}${'Suite 39|B|||\n'.repeat(2)}`);
  });

  test('has its version kept where the fields have changed meanwhile', async () => {
    const library = await tracked(LARGE.slice(0, CUT));
    const file = openSync(library.path, 'a');
    await save(library.store, async () => removeField(library.store, await library.table(), 'year'));
    writeSync(file, LARGE.slice(CUT));
    closeSync(file);
    await library.store.catchUp();
    expect(await library.troubles()).toEqual([expect.stringContaining('kept as library.txt.d/records.late-1.bak')]);
    expect(textOf(`${library.path}.d/records.late-1.bak`)).toBe(LARGE);
  });
});

describe('tracking', () => {
  test('leaves no folder beside a catalog that was only read', async () => {
    const { path } = await openLibrary(catalogFile(CATALOG, null));
    expect(existsSync(`${path}.d`)).toBe(false);
  });

  test('takes saves by a release that keeps no fingerprint for what they are', async () => {
    const library = await tracked();
    const kept = ['last-seen.json', 'checkpoint-records.copy'].map((name) => `${library.path}.d/${name}`);
    const withoutTracking = async (change) => {
      const before = kept.map((path) => readFileSync(path));
      await change();
      for (const [index, path] of kept.entries()) writeFileSync(path, before[index]);
      return (await openLibrary(library.path, { quiet: 0 })).history();
    };
    expect(await withoutTracking(() => library.add(NEW))).toHaveLength(1);
    const table = await library.table();
    expect(
      await withoutTracking(() => save(library.store, () => removeField(library.store, table, 'year'))),
    ).toHaveLength(2);
  });

  test('goes on in a copy of the whole library, with no entry and no warning', async () => {
    const library = await tracked();
    await library.add(NEW);
    const copy = `${library.path}.copy.txt`;
    cpSync(library.path, copy);
    cpSync(`${library.path}.d`, `${copy}.d`, { recursive: true });
    const opened = await openLibrary(copy, { quiet: 0 });
    expect([(await opened.history()).length, (await opened.store.overview()).troubles]).toEqual([1, undefined]);
  });
});

describe('a large catalog that is opened for the screen', () => {
  const text = `*Bach\n${Array.from({ length: 25_000 }, (_, index) => `Chorale ${index}||||\n`).join('')}`;
  async function openAfter(edit) {
    const { path, store } = await tracked(text);
    await store.close();
    writeFileSync(path, edit(text));
    return openLibrary(path, { quiet: 0, isWatched: true });
  }
  const authors = async ({ history }) => (await history()).map(({ user }) => user);

  test.each([
    ['at the first poll', ({ store }) => store.catchUp(), [OUTSIDE]],
    ['before a save', ({ add }) => add(NEW), ['ann', OUTSIDE]],
  ])("is shown at once, and has another program's edit recorded %s", async (_, next, expected) => {
    const library = await openAfter((all) => `${all}*Byrd\nMass||||\n`);
    expect(await library.find('byrd')).toHaveLength(1);
    expect(await authors(library)).toEqual([]);
    await next(library);
    expect(await authors(library)).toEqual(expected);
  });

  test('has its warning from the start if many records are gone', async () => {
    const { store } = await openAfter((all) => all.slice(0, all.indexOf('Chorale 21000|')));
    expect((await store.overview()).troubles[0].message).toContain('removed 4,000 records');
  });
});
