import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inOnePiece, piecedUtf8 } from '../../../src/io/formats/common/pieced-text.js';
import { readCsv } from '../../../src/io/formats/csv/csv-reader.js';
import { runToEnd } from '../../../src/model/pace.js';
import { sourceOf } from './source.js';

const PARTS = [
  ',',
  ',',
  ';',
  '"',
  '"',
  '""',
  '\n',
  '\n',
  '\r\n',
  '\r',
  ' ',
  'a',
  'Dvořák',
  '𝄞',
  '\ufeff',
  '\x1a',
  '\0',
];
const STARTS = ['', '\ufeff', 'sep=;\n', 'sep=ř\r\n', '\ufeffcomposer,title\r\n', 'Name\tArtist\tComposer\tAlbum\n'];

function read(bytes, { text, pieces }) {
  const input = { name: 'list.csv', bytes, options: { headerScore: () => 0 }, start: text, pieces };
  return runToEnd(readCsv(input), 'Reading');
}

test('a file reads the same in pieces as whole, whatever its quotes do', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...STARTS),
      fc.array(fc.constantFrom(...PARTS), { maxLength: 60, size: 'max' }),
      fc.nat(12),
      async (start, parts, pieceBytes) => {
        const bytes = Buffer.from(start + parts.join(''));
        const pieced = piecedUtf8(bytes, pieceBytes);
        expect([...pieced.pieces()].join('')).toBe(pieced.text);
        expect(await read(bytes, pieced)).toEqual(await read(bytes, inOnePiece(pieced.text)));
      },
    ),
    { numRuns: 1000 },
  ));

test('cells keep their own values, past as many different ones as are remembered', async () => {
  const rows = Array.from({ length: 35_000 }, (_, index) => [`Pärt ${index >> 2}`, `No.\n${index}`, `${index}`]);
  const source = await sourceOf(rows.map((cells) => `"${cells.join('","')}"\n`).join(''));
  expect(JSON.stringify(source.rows.map(({ cells }) => cells))).toBe(JSON.stringify(rows));
});
