import { writeFileSync } from 'node:fs';
import { PROGRAM, percentile, recordsOf, report, timeOf } from './measuring.mjs';

const SEARCHES = ['bernstein', 'performed<2005', 'performances>3'];

/** 15,000 performances of 3,000 of the catalog's works, four to a concert. */
function importHistory(catalog) {
  const records = recordsOf(catalog);
  const rows = Array.from({ length: 15_000 }, (_, index) => {
    const [composer, title] = records[Math.floor((((index * 7) % 3000) * records.length) / 3000)];
    const date = new Date(Date.UTC(2000, 0, 1 + (index >> 2))).toISOString().slice(0, 10);
    return `${date}\t${composer}\t${title}\n`;
  });
  writeFileSync(`${catalog}.history.tsv`, `date\tcomposer\ttitle\n${rows.join('')}`);
  timeOf([...PROGRAM, 'import', `${catalog}.history.tsv`, '--concerts', '-c', catalog]);
}

export function measureConcerts(catalog) {
  importHistory(catalog);
  // In turns, so that all meet the same changes in the machine's load.
  const rounds = Array.from({ length: 11 }, () =>
    SEARCHES.map((search) => timeOf([...PROGRAM, 'search', search, '--count', '-c', catalog])),
  );
  const [ordinary, ...derived] = SEARCHES.map((_, index) =>
    percentile(
      rounds.map((times) => times[index]),
      0.5,
    ),
  );
  for (const [index, time] of derived.entries())
    report(`\`search '${SEARCHES[index + 1]}' --count\`, small`, time, 2 * ordinary, `2 × \`${SEARCHES[0]}\``);
}
