import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Columns } from '../../../src/io/text/cells.js';
import { lineByCells, lineFor } from '../../../src/io/text/edit/record-line.js';
import { splice } from '../../../src/io/text/edit/splice.js';
import { parseText } from '../../../src/io/text/parse-text.js';
import { TableText } from '../../../src/io/text/table-text.js';
import { catalogTable, declareField } from '../../../src/model/tables/table.js';

const FIELDS = [declareField('title'), declareField('notes')];

async function textOf(bytes: Buffer, table = catalogTable(FIELDS)) {
  const { sections, envelope } = await parseText(bytes, 'library.txt');
  return new TableText(sections, envelope, new Columns(table, true));
}

function outcome(work) {
  try {
    return work();
  } catch (error) {
    return error.message;
  }
}

test('a new line is the same, or refused, whether it is made in one pass or cell by cell', async () => {
  const texts = [
    await textOf(Buffer.from('*Fauré\n')),
    await textOf(Buffer.from('*Fauré\n', 'latin1')),
    await textOf(Buffer.from(''), { name: 'members', fields: [...FIELDS, declareField('composer')] }),
  ];
  const value = fc.constantFrom('', '', 'a', '*a', 'a|b\r\n', '&#42;', 'é', 'ř', '\ud834', '\udd1e');
  const row = fc.dictionary(fc.constantFrom('composer', 'title', 'notes', 'field5', 'gone'), value);
  fc.assert(
    fc.property(fc.constantFrom(...texts), row, (text, values) => {
      expect(outcome(() => lineFor(text, values, '\n'))).toBe(outcome(() => lineByCells(text, values, '\n')));
    }),
    { numRuns: 1000 },
  );
});

test('megabytes of new sections around an old one lie in a few pieces, and read as their file does', async () => {
  const rows = Array.from({ length: 1000 }, (_, index) => ({
    composer: `Name ${1000 + (index >> 1)}`,
    title: `${index}`,
    notes: 'n'.repeat(10_000),
  }));
  const changes = rows.map((after) => ({ table: 'records', after }));
  const { text } = splice(await textOf(Buffer.from('Caption\n*Name 1050a\nOld|\n')), changes);
  const expected = rows.toSpliced(102, 0, { composer: 'Name 1050a', title: 'Old', notes: '' });
  const rowsOf = (each) => Array.from({ length: each.count }, (_, record) => each.row(record));
  expect(rowsOf(text)).toEqual(expected);
  expect(rowsOf(await textOf(Buffer.concat(text.toFile())))).toEqual(expected);
  expect(text.pieces().length).toBeLessThan(10);
});
