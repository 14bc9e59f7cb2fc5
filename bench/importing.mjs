import { readFileSync, rmSync, statSync } from 'node:fs';
import { PROGRAM, percentile, report, timeOf } from './measuring.mjs';

const RUNS = 3;
const MB = 1e6;

/** Imports the catalog's own export into a new library, in turns with Miller's copying of the same file. */
export function measureImport(catalog) {
  const [csv, imported, memory] = ['.export.csv', '.imported.txt', '.memory'].map((end) => catalog + end);
  const remove = (...paths) => {
    for (const path of paths) rmSync(path, { recursive: true, force: true });
  };
  timeOf([...PROGRAM, 'export', '-o', csv, '-c', catalog]);
  const runs = Array.from({ length: RUNS }, () => {
    remove(imported, `${imported}.d`);
    const miller = timeOf(['mlr', '--csv', 'cat', csv], { stdio: ['ignore', 'ignore', 'pipe'] });
    const time = timeOf(['time', '-qf', '%M', '-o', memory, ...PROGRAM, 'import', csv, '-c', imported]);
    return { miller, time, peak: (Number(readFileSync(memory, 'utf8')) * 1024) / MB };
  });
  const median = (name) =>
    percentile(
      runs.map((run) => run[name]),
      0.5,
    );
  const size = (path) => statSync(path).size / MB;
  report('`import` of the exported CSV, large', median('time'), 5 * median('miller'), "5 × Miller's `cat`");
  report('Its peak memory', Math.max(...runs.map(({ peak }) => peak)), 1000, '1 GB', 'MB');
  report(
    'The history that it writes',
    size(`${imported}.d/history.jsonl`),
    1.5 * size(catalog),
    '1.5 × the catalog',
    'MB',
  );
  remove(csv, imported, `${imported}.d`, memory);
}
