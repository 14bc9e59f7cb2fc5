import { appendFileSync } from 'node:fs';
import { generateLibrary, itemsIn } from './generate-loans.mjs';
import { isComparing, medianOf, PROGRAM, report, timeOf } from './measuring.mjs';

const TIMES = 5;
const RECORDS = 60_000;

async function measureEach(catalog, where, commands) {
  const time = (words) => timeOf([...PROGRAM, ...words, '-c', catalog]);
  time(['check']);
  for (const [name, words] of Object.entries(commands))
    report(`${name}, ${where}`, await medianOf(TIMES, (index) => time(words(itemsIn(RECORDS, TIMES)[index], index))));
  return time;
}

/** Whole commands, each with one save, where nothing refers to the records and where 100,000 loans do. */
export async function measureSaves(plain, folder) {
  const edits = {
    '`search --count`': (barcode) => ['search', barcode, '--count'],
    '`add`': (_, index) => ['add', 'composer=Newcomer', `title=Work ${index}`, '--new-composer'],
    '`modify` of a title': (barcode) => ['modify', `barcode=${barcode}`, '--set', 'title=Another'],
  };
  await measureEach(plain, 'no links', edits);
  const catalog = generateLibrary(folder, 'small');
  appendFileSync(
    `${catalog}.d/borrowers.txt`,
    Array.from({ length: 1000 }, (_, index) => `Guest ${index}||||\n`).join(''),
  );
  const time = await measureEach(catalog, '100,000 loans', {
    ...edits,
    '`lend`': (barcode) => ['lend', barcode, '--to', 'Guest 0'],
    '`return`': (barcode) => ['return', barcode],
    '`modify` of a barcode': (barcode) => ['modify', `barcode=${barcode}`, '--set', `barcode=9${barcode}`],
  });
  if (isComparing()) return;
  const rename = (count) => {
    const guests = `SELECT name FROM borrowers WHERE name LIKE 'Guest%' ORDER BY name LIMIT ${count}`;
    return medianOf(3, () =>
      time(['sql', '--write', `UPDATE borrowers SET name = name || 'x' WHERE name IN (${guests})`]),
    );
  };
  const few = await rename(10);
  report('Renaming 1,000 borrowers, 100,000 loans', await rename(1000), 2 * few, '2 × renaming 10');
}
