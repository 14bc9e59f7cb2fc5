import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Columns } from '../../../src/io/text/cells.js';
import { checkClaims } from '../../../src/io/text/edit/claims.js';
import { spliceSections } from '../../../src/io/text/edit/splice.js';
import { spliceLines } from '../../../src/io/text/edit/splice-lines.js';
import { parseText } from '../../../src/io/text/parse-text.js';
import { TableText } from '../../../src/io/text/table-text.js';
import { declareField } from '../../../src/model/tables/table.js';

const TABLE = { name: 'members', fields: [declareField('id', { type: 'int', key: true }), declareField('name')] };
const LINES = ['1|Ann', '2|Bo', '3|Zoë', '4', '5|a&#124;b', '6|Cy|surplus', ' 007|&#42;', '8|', '+9|Di', '10|Ed'];

async function textOf(lines: string) {
  const { sections, envelope } = await parseText(Buffer.from(`*musiclib table, version 1${lines}`), 'members.txt');
  return new TableText(sections, envelope, new Columns(TABLE, true));
}

const rowsOf = (text) => Array.from({ length: text.count }, (_, record) => text.row(record));
const outcome = ({ text, placement }) => ({
  file: Buffer.concat(text.toFile()).toString(),
  rows: rowsOf(text),
  placement: JSON.stringify(placement),
});

test('changing a few lines in place gives the bytes, rows and placement of rebuilding the section', async () => {
  const line = fc.oneof({ arbitrary: fc.constantFrom(...LINES), weight: 12 }, fc.constantFrom('', ' '));
  const edit = fc.record({ at: fc.option(fc.nat()), name: fc.constantFrom('', 'é', 'x|y\n', 'A longer name') });
  let taken = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(line, { minLength: 1, maxLength: 6 }),
      fc.constantFrom('\n', '\r\n'),
      fc.constantFrom(true, true, true, false),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      async (lines, end, isEnded, edits) => {
        const text = await textOf(lines.map((each) => end + each).join('') + (isEnded ? end : ''));
        const changes = edits.map(({ at, name }) => {
          const before = at === null ? undefined : rowsOf(text)[at % text.count];
          return { table: TABLE.name, before, after: { id: '11', ...before, name } };
        });
        const inPlace = spliceLines(text, changes);
        if (!inPlace) return;
        taken++;
        expect(outcome(inPlace)).toEqual(outcome(spliceSections(text, changes)));
      },
    ),
    { numRuns: 500 },
  );
  expect(taken).toBeGreaterThan(50);
});

test('a key is taken however its number is written, and not by a longer number that contains it', async () => {
  const text = await textOf(`\n${LINES.slice(1).join('\n')}\n`);
  const claim = (id) => checkClaims(text, [{ table: TABLE.name, row: { id } }], []);
  for (const id of ['7', '9', '0010', '+4']) await expect(claim(id), id).rejects.toThrow('already belongs');
  for (const id of ['1', '0', '124']) await claim(id);
});
