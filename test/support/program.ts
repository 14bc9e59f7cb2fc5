import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { runWarm } from './warm/run-warm.js';

export const PROGRAM = resolve('dist/musiclib-tui.js');
// Extra certificates only slow each start.
export const ENV = { ...process.env, LC_ALL: 'C.UTF-8', NODE_EXTRA_CA_CERTS: '', MUSICLIB_CATALOG: '', NO_COLOR: '' };

const MAY_RUN_WARM = !process.env.COLD && process.platform === 'linux';

/** Runs the built program on a catalog. With any `settings`, even empty ones, or with COLD, it gets a process of its own. */
export function run(catalog, args, settings?) {
  const words = [...args, ...(catalog ? ['-c', catalog] : [])];
  // The program reads an argument with U+FFFD again, from its real command line.
  if (MAY_RUN_WARM && !settings && !words.join().includes('\ufffd')) return runWarm(PROGRAM, words, ENV);
  const { env = {}, program = PROGRAM, ...options } = settings ?? {};
  return spawnSync(process.execPath, [program, ...words], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    env: { ...ENV, ...env },
    ...options,
  });
}

export async function runAsync(catalog, args) {
  const child = spawn(process.execPath, [PROGRAM, ...args, '-c', catalog], { env: ENV });
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  const [status] = await once(child, 'close');
  return { status, stderr };
}

export const json = (catalog, ...args) => JSON.parse(run(catalog, [...args, '--format', 'json']).stdout);
