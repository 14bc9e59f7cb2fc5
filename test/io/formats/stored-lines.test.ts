import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exported } from '../../../src/io/file-exchange.js';
import { guardFormula } from '../../../src/io/formats/common/spreadsheet-text.js';
import { CSV } from '../../../src/io/formats/common/text-rows.js';
import { selectRows } from '../../../src/model/store/rows-selection.js';
import { allRows } from '../../../src/model/store/store.js';
import { ENCODINGS, file } from '../../support/catalogs/odd-catalogs.js';
import { catalogFile, openLibrary } from '../../support/library.js';

const PIECES = [...'aZ1.(,;"\' \t\r=+-@&é€\u00a0', '-5', '&#124;', '&#10;', '&#38;'];
const cell = fc.array(fc.constantFrom(...PIECES, 'a', 'b', 'c'), { maxLength: 4 }).map((pieces) => pieces.join(''));

test('CSV and TSV that are written from the stored bytes are those that the rows give', async () => {
  const line = fc.oneof(
    { weight: 6, arbitrary: fc.array(cell, { maxLength: 5 }).map((cells) => cells.join('|')) },
    cell.map((name) => `*${name}`),
  );
  const extra = fc.constantFrom([], [], [], ['long||||||surplus']);
  const sort = fc.constantFrom(undefined, { field: 'year', descending: true });
  await fc.assert(
    fc.asyncProperty(file, fc.array(line, { minLength: 12 }), extra, sort, async (shape, lines, long, order) => {
      const text = ['*First', ...long, ...lines].join(shape.end) + (shape.ended ? shape.end : '');
      const { store, table } = await openLibrary(catalogFile(ENCODINGS[shape.encoding](text)));
      const stored = store.select({ sort: order });
      const inMemory = selectRows(await table(), await allRows(stored));
      const bytesOf = async (selection, name) => {
        const pieces = [];
        for await (const piece of exported(store, { title: '', table: await table(), selection }, { name }))
          pieces.push(Buffer.from(piece));
        return Buffer.concat(pieces).toString('latin1');
      };
      for (const name of ['csv', 'tsv']) expect(await bytesOf(stored, name)).toBe(await bytesOf(inMemory, name));
    }),
  );
});

test('a CSV cell is quoted as csv-stringify quotes it', () => {
  fc.assert(
    fc.property(cell, fc.constantFrom('', '\n'), cell, (...parts) => {
      const value = parts.join('');
      expect(`${CSV.cell(value)}\n`).toBe(stringify([[guardFormula(value)]], { quoted_match: /[\r\n;\t]|^\s|\s$/ }));
    }),
    { numRuns: 1000 },
  );
});
