import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { catalogFile, scratch } from '../support/library.js';
import { testNeeding } from '../support/needs.js';

const ownEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache|userconfig))/.test(name)),
);
const sh = (cwd, program, ...args) =>
  execFileSync(program, args, {
    cwd,
    encoding: 'utf8',
    env: { ...ownEnv, HOME: process.env.REAL_HOME },
    stdio: 'pipe',
  });

/** A repository of the files as they are now, without anything installed or built. */
function freshClone() {
  const folder = scratch();
  for (const path of [
    'package.json',
    'package-lock.json',
    'tsconfig.json',
    '.gitignore',
    'src',
    'scripts',
    'fixtures',
    'docs',
    'share',
  ]) {
    cpSync(path, join(folder, path), { recursive: true });
  }
  sh(folder, 'git', 'init', '-q');
  sh(folder, 'git', 'add', '.');
  sh(folder, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.org', 'commit', '-qm', 'Test');
  return folder;
}

const SOURCES = {
  'a git URL': (clone) => `git+file://${clone}`,
  'the npm pack file': (clone) => join(clone, sh(clone, 'npm', 'pack', '--silent').trim()),
};

for (const [name, sourceIn] of Object.entries(SOURCES)) {
  testNeeding('git')(`npm install -g works from ${name}`, { timeout: 600_000 }, () => {
    const prefix = scratch();
    sh(prefix, 'npm', 'install', '-g', '--prefer-offline', '--prefix', prefix, sourceIn(freshClone()));
    const installed = (...args) => sh(prefix, join(prefix, 'bin/musiclib-tui'), ...args);
    const path = catalogFile();
    installed('delete', 'swan', '-c', path);
    expect(installed('search', '--count', '-c', path)).toBe('5\n');
    expect(sh(prefix, 'ls', 'lib/node_modules/musiclib-tui/share')).toBe('musiclib-tui.1\nmusiclib-tui.bash\n');
  });
}
