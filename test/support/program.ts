import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';

export const PROGRAM = resolve('dist/musiclib-tui.js');
// Extra certificates only slow each start.
export const ENV = { ...process.env, LC_ALL: 'C.UTF-8', NODE_EXTRA_CA_CERTS: '', MUSICLIB_CATALOG: '', NO_COLOR: '' };

/** Runs the built program on a catalog. */
export function run(catalog, args, { env = {}, program = PROGRAM, ...options } = {}) {
  const words = [program, ...args, ...(catalog ? ['-c', catalog] : [])];
  return spawnSync(process.execPath, words, {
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
