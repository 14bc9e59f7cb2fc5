import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';

export const PROGRAM = [process.execPath, new URL('../dist/musiclib-tui.js', import.meta.url).pathname];

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
}

export async function medianOf(times, measure) {
  const values = [];
  for (let index = 0; index < times; index++) values.push(await measure(index));
  return percentile(values, 0.5);
}

/** Milliseconds for a whole process. Its output goes to a pipe, because grep stops early for /dev/null. */
export function timeOf([command, ...args], options) {
  const began = performance.now();
  const { status, stderr } = spawnSync(command, args, {
    maxBuffer: 2 ** 30,
    env: { ...process.env, LANG: 'C.UTF-8' },
    ...options,
  });
  if (status !== 0 && status !== 1) throw new Error(`${command} ${args.join(' ')} failed: ${stderr}`);
  return performance.now() - began;
}

const figure = (value, unit) =>
  `${value < 10 && value % 1 ? value.toFixed(1) : Math.round(value).toLocaleString('en')} ${unit}`;

/** While it is set, rows go here instead of being printed. */
let collected;

/**
 * Runs a part with this build and another in turns, and prints each row's best of both. The best is compared because
 * the machine's noise only ever adds time.
 */
export async function compare(part, other, rounds) {
  const builds = [PROGRAM[1], other];
  const rows = new Map();
  for (let turn = 0; turn < 2 * rounds; turn++) {
    const build = (turn + (turn >> 1)) % 2;
    PROGRAM[1] = builds[build];
    collected = [];
    await part();
    for (const [index, { measure, seen, unit, factor }] of collected.entries()) {
      const row = rows.get(index) ?? { measure, unit, factor, best: [Infinity, Infinity] };
      row.best[build] = Math.min(row.best[build], seen);
      rows.set(index, row);
    }
  }
  PROGRAM[1] = builds[0];
  collected = undefined;
  for (const { measure, unit, factor, best } of rows.values())
    report(
      measure,
      best[0],
      factor ? factor * best[1] : undefined,
      `${factor ? `${factor} × ` : 'against '}${figure(best[1], unit)}`,
      unit,
    );
}

export const isComparing = () => !!collected;

/** `factor` is how many times another build's figure it may be, or null for no limit. */
export function report(measure, seen, limit, why, unit = 'ms', factor = 1.1) {
  if (collected) return void collected.push({ measure, seen, unit, factor });
  const verdict = limit === undefined ? ['', why, ''] : [figure(limit, unit), why, seen <= limit ? 'yes' : '**no**'];
  console.log(`| ${[measure, figure(seen, unit), ...verdict].join(' | ')} |`);
}

/** Each record as its cells, the composer first. */
export function recordsOf(catalog) {
  let composer = '';
  return readFileSync(catalog, 'utf8')
    .split('\n')
    .flatMap((line) => {
      if (line.startsWith('*')) composer = line.slice(1);
      return line && !line.startsWith('*') ? [[composer, ...line.split('|')]] : [];
    });
}

/** The same records, in the form that most peers read. */
export function asTsv(catalog) {
  const records = recordsOf(catalog);
  const lines = [records[0].map((_, index) => `field${index}`), ...records].map((cells) => `${cells.join('\t')}\n`);
  writeFileSync(`${catalog}.tsv`, lines.join(''));
  return `${catalog}.tsv`;
}
