import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll } from 'vitest';

// Seeded, so that a run can be repeated. SEED and RUNS explore further.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1685), numRuns: Number(process.env.RUNS ?? 100) });

// No test reads the developer's own ~/.my.cnf, or leaves a draft in their home folder.
const home = mkdtempSync(join(tmpdir(), 'musiclib-home-'));
Object.assign(process.env, {
  REAL_HOME: process.env.REAL_HOME ?? process.env.HOME,
  HOME: home,
  XDG_STATE_HOME: '',
  XDG_CACHE_HOME: '',
});
delete process.env.MYSQL_PWD;
afterAll(() => rmSync(home, { recursive: true, force: true }));
