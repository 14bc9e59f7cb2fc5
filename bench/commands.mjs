import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { asTsv, isComparing, medianOf, PROGRAM, recordsOf, report, timeOf } from './measuring.mjs';

export async function measureCommands(small, large) {
  const count = (catalog) => medianOf(7, () => timeOf([...PROGRAM, 'search', 'bernstein', '--count', '-c', catalog]));
  const tsv = asTsv(large);
  const fzf = await medianOf(3, () => {
    const input = openSync(tsv);
    const time = timeOf(['fzf', '-e', '-f', 'bernstein'], { stdio: [input, 'pipe', 'pipe'] });
    closeSync(input);
    return time;
  });
  report('`search bernstein --count`, large', await count(large), fzf / 2, 'half of `fzf -e -f`');
  report(
    'Miller, the same',
    timeOf(['mlr', '--tsv', '--allow-ragged-csv-input', 'grep', '-i', 'bernstein', 'then', 'count', tsv]),
    undefined,
    '',
  );

  const records = recordsOf(small);
  const fieldsOf = (cells) => cells.map((cell, index) => `field${index}: ${cell}\n`).join('');
  writeFileSync(`${small}.rec`, records.map(fieldsOf).join('\n'));
  const recsel = await medianOf(3, () => timeOf(['recsel', '-c', '-i', '-q', 'Bernstein', `${small}.rec`]));
  report('`search bernstein --count`, small', await count(small), recsel / 2, 'half of `recsel`');
  const entryOf = ([composer, ...cells], index) =>
    `[${index}]\nname=${[composer, ...cells].join(' ')}\nemail=a@example.org\n`;
  writeFileSync(`${small}.abook`, `[format]\nprogram=abook\nversion=0.6.1\n\n${records.map(entryOf).join('\n')}`);
  report(
    'abook, the same',
    timeOf(['abook', '--datafile', `${small}.abook`, '--mutt-query', 'bernstein']),
    undefined,
    '',
  );
}

const COMMANDS = [
  'search --format csv',
  'search --sort year --limit 20',
  'composers',
  'add composer=Mahler,Gustav title=Miserere',
  'undo',
  'check',
  'export -o FILE.csv',
  'export -o FILE.xlsx',
  'print -o FILE.text',
  'print year:2001 -o FILE.pdf',
  'import FILE.csv --dry-run',
  'backup -o FILE.json',
  'fields add genre',
  'duplicates',
  'names',
  'sql SELECT(COUNT(*))FROM(records)',
];

/** How many times the time and the memory ten times the records cost. */
export function measureGrowth(tenth, tenfold) {
  for (const command of COMMANDS) {
    const [less, more] = [tenth, tenfold].map((catalog) => {
      const args = command.split(' ').map((word) => word.replace('FILE', catalog));
      const time = timeOf(['time', '-qf', '%M', '-o', `${catalog}.memory`, ...PROGRAM, ...args, '-c', catalog]);
      return { time, memory: Number(readFileSync(`${catalog}.memory`, 'utf8')) };
    });
    if (isComparing()) report(`\`${command}\` at 600,000`, more.time);
    const [time, memory] = [more.time / less.time, more.memory / less.memory];
    const details = `time ${time.toFixed(1)} ×, to ${(more.time / 1000).toFixed(1)} s; memory ${memory.toFixed(1)} ×`;
    report(`Growth of \`${command}\``, Math.max(time, memory), 12, details, '×');
  }
}
