import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, inject } from 'vitest';

// Seeded, so that a run can be repeated. SEED and RUNS explore further.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1685), numRuns: Number(process.env.RUNS ?? 100) });

// No test reads the developer's own ~/.my.cnf, or leaves a draft in their home folder.
// Modules outlast a test file, so the folder keeps its name, and is emptied after each.
const home = join(inject('runFolder'), `home-${process.pid}`);
mkdirSync(home, { recursive: true });
Object.assign(process.env, {
  REAL_HOME: process.env.REAL_HOME ?? process.env.HOME,
  HOME: home,
  XDG_STATE_HOME: '',
  XDG_CACHE_HOME: '',
});
delete process.env.MYSQL_PWD;
afterAll(() => rmSync(home, { recursive: true, force: true }));
