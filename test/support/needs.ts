import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { test } from 'vitest';
import { programOf } from './servers/launch.js';

export const SHARED = resolve('../shared/data');

function lookFor(need) {
  if (need === 'MariaDB') return has('mariadbd') && has('openssl');
  if (need.startsWith('MySQL')) return has('openssl');
  if (need === 'root') return process.getuid() === 0;
  if (need === 'ncurses-term') return spawnSync('infocmp', ['ms-terminal']).status === 0;
  if (need === 'MARC::Lint') return spawnSync('perl', ['-MMARC::Lint', '-e', '']).status === 0;
  return spawnSync('sh', ['-c', 'PATH=$PATH:/usr/sbin command -v "$0"', need]).status === 0;
}

const found = new Map();
function has(need) {
  if (!found.has(need)) found.set(need, lookFor(need));
  return found.get(need);
}

function skipping(reason) {
  return (name) => {
    process.stderr.write(`Skipped "${name}": it needs ${reason}.\n`);
    test.skip(name, () => {});
  };
}

/** `test`, for tests that need programs or root. Without them it skips and says why; in CI it fails. QUICK skips them all. */
export function testNeeding(...needs) {
  if (process.env.QUICK) return test.skip;
  // The global setup has said why, in one line for them all.
  if (needs.some((need) => need.startsWith('MySQL') && !programOf(need))) return test.skip;
  const missing = needs.filter((need) => !has(need)).join(' and ');
  if (!missing) return test;
  if (!process.env.CI) return skipping(missing);
  return (name) =>
    test(name, () => {
      throw new Error(`CI must provide ${missing}.`);
    });
}

/** The public trial data is not part of the project, so its absence is only ever a skip. */
export function testWithTrialData(...needs) {
  return existsSync(SHARED) ? testNeeding(...needs) : skipping('the trial data in ../shared/data');
}
