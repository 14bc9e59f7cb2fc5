// Builds the program, after installing the build tools if they are missing or out of date. They are missing in a fresh
// clone, and when npm prepares a git URL for a global install.
import { execFileSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

function isInstalled() {
  const read = (path) => JSON.parse(readFileSync(path, 'utf8'));
  return Object.entries(read('package-lock.json').packages).every(([folder, { version, optional }]) => {
    const manifest = `${folder}/package.json`;
    return !folder || optional || (existsSync(manifest) && read(manifest).version === version);
  });
}

// While it prepares a git URL for a global install, npm mistakenly links its temporary clone into the place where the
// package is about to be unpacked, and then deletes the clone. That place must be a folder again. Whatever npm had
// already put there is lost, which is why the one run-time dependency is bundled.
function undoLinkToClone() {
  const { npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
  if (!prefix || !name || !/[\\/]git-clone[^\\/]*$/.test(process.cwd())) return;
  const place = join(prefix, 'lib/node_modules', name);
  if (!existsSync(place) || !lstatSync(place).isSymbolicLink() || realpathSync(place) !== realpathSync('.')) return;
  unlinkSync(place);
  mkdirSync(place);
}

undoLinkToClone();
if (!isInstalled()) {
  // The outer npm's settings reach this one through the environment, and would make it install globally too.
  const inherited = /^npm_config_(global|location|prefix|omit|production|dry_run|local_prefix)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  execFileSync('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'], {
    env,
    stdio: ['ignore', 2, 2],
  });
}
await import('./build.mjs');
