import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { redo, undo } from '../../../src/model/changes/undo.js';
import { cleanText } from '../../../src/model/tables/check-row.js';
import { rowIdentity } from '../../../src/model/tables/row.js';
import { ENCODINGS, edit, file, plan, textFor } from '../../support/catalogs/odd-catalogs.js';
import { catalogFile, openLibrary } from '../../support/library.js';

const identities = (rows) => rows.map((row) => rowIdentity({ ...row, composer: row.composer.toLowerCase() })).sort();

test('change sets give the right rows, and undo and redo the very same bytes, in any file', async () => {
  await fc.assert(
    fc.asyncProperty(
      file,
      fc.array(fc.array(edit, { minLength: 1, maxLength: 6 }), { minLength: 1, maxLength: 3 }),
      async (shape, sets) => {
        const library = await openLibrary(catalogFile(ENCODINGS[shape.encoding](textFor(shape))));
        const bytes = () => readFileSync(library.path).toString('latin1');
        const versions = [bytes()];
        for (const edits of sets) {
          const { changes, expected } = plan(await library.find(), edits);
          if (changes.length === 0) continue;
          await library.edit('modify', changes);
          expect(identities(await (await openLibrary(library.path)).find())).toEqual(identities(expected));
          versions.push(bytes());
        }
        for (const version of versions.toReversed().slice(1)) {
          await undo(library.store, 'ann');
          expect(bytes()).toBe(version);
        }
        for (const version of versions.slice(1)) {
          await redo(library.store, 'ann');
          expect(bytes()).toBe(version);
        }
      },
    ),
  );
});

test('one edit touches at most a record and a heading on each side, and no other byte', async () => {
  await fc.assert(
    fc.asyncProperty(file, edit, async (shape, oneEdit) => {
      const before = textFor({ ...shape, ended: true });
      const library = await openLibrary(catalogFile(ENCODINGS[shape.encoding](before)));
      const { changes } = plan(await library.find(), [oneEdit]);
      fc.pre(changes.length > 0);
      await library.edit('modify', changes);
      const saved = readFileSync(library.path);
      const after = iconv.decode(saved, shape.encoding.replace('bom', 'utf8'));
      expect(ENCODINGS[shape.encoding](after)).toEqual(saved);

      const [old, now] = [before, after].map((text) => text.split(/(?<=\n)/));
      const kept = now.filter((text) => !/néw|moved|7|Byrd/.test(text));
      const common = (a, b) =>
        a
          .reduce(
            (row, x) =>
              b.reduce((next, y, j) => next.concat(x === y ? row[j] + 1 : Math.max(row[j + 1], next[j])), [0]),
            Array(b.length + 1).fill(0),
          )
          .at(-1);
      const [mayGo, mayCome] = { add: [0, 1], modify: [1, 0], move: [2, 1], delete: [2, 0] }[oneEdit.kind];
      expect(old.length - common(old, kept)).toBeLessThanOrEqual(mayGo);
      expect(kept.length - common(old, kept)).toBeLessThanOrEqual(mayCome);
    }),
  );
});

test('any value survives a save', async () => {
  const piece = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('|', '*', '\n', '\r', '&', '&#124;', '&#38;', '#10;', '\\', ' ', '\0'),
  );
  const value = fc.array(piece).map((pieces) => cleanText(pieces.join('')));
  await fc.assert(
    fc.asyncProperty(
      value,
      value,
      value,
      fc.constantFrom('utf8', 'utf16le'),
      async (name, title, barcode, encoding) => {
        const row = { composer: `${name}x`.trim(), title, performer1: 'p', year: '', location: '', barcode };
        const library = await openLibrary(catalogFile(ENCODINGS[encoding]('*A\n')));
        await library.add(row);
        expect(await (await openLibrary(library.path)).find()).toEqual([row]);
      },
    ),
  );
});

test('half a surrogate pair in a UTF-16 file is left as it is', async () => {
  const library = await openLibrary(catalogFile(ENCODINGS.utf16le('*A\nx\ud800y|\n'), null));
  await library.add({ composer: 'A', title: '𝄞' });
  expect(readFileSync(library.path)).toEqual(ENCODINGS.utf16le('*A\nx\ud800y|\n𝄞|\n'));
});

test.each(['*A\na|\nr\xeave|\n', '*\xc3\x85\na|\nr\xeave|\n'])(
  "a file's only Windows-1252 accent comes back as it was, after a restart: %j",
  async (text) => {
    const path = catalogFile(Buffer.from(text, 'latin1'), null);
    await (await openLibrary(path)).remove('reve');
    const library = await openLibrary(path);
    await undo(library.store, 'ann');
    expect([readFileSync(path, 'latin1'), (await library.one('reve')).title]).toEqual([text, 'rêve']);
  },
);

test('a record that is put back above the first heading can be found and changed again', async () => {
  const library = await openLibrary(catalogFile('a|b|1||\n*Adès\nc||||\n*\n'));
  await library.remove('title=a');
  await undo(library.store, 'ann');
  await library.modify('title=a', { year: '2' });
  expect(readFileSync(library.path, 'utf8')).toBe('a|b|2||\n*Adès\nc||||\n*\n');
});
