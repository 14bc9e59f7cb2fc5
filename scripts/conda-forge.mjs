// Installs programs that the tests need from conda-forge. Usage: node scripts/conda-forge.mjs NAME
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PACKAGES = {
  mysql: 'mysql-server=9.6',
  // Only for the test that an old server is refused.
  'mysql-5.7': 'mysql=5.7.20',
  // The current long-term line.
  'node-lts': 'nodejs=26',
};

const prefixOf = (name) => fileURLToPath(new URL(`../node_modules/.cache/${name}`, import.meta.url));
// Written last, so that an interrupted install, or one of another version, is made afresh.
const receiptOf = (name) => join(prefixOf(name), 'installed.txt');

/** The folder of the package's programs, if it is installed. */
export function installedPrograms(name) {
  const isInstalled = existsSync(receiptOf(name)) && readFileSync(receiptOf(name), 'utf8') === PACKAGES[name];
  return isInstalled ? join(prefixOf(name), 'bin') : undefined;
}

/** Gives the folder of the package's programs, or nothing where there is no micromamba to install it. */
export function install(name) {
  if (!installedPrograms(name) && !spawnSync('micromamba', ['--version']).error) {
    console.error(`Installing ${PACKAGES[name]} from conda-forge into node_modules/.cache/${name}.`);
    rmSync(prefixOf(name), { recursive: true, force: true });
    const args = ['create', '-q', '-y', '-p', prefixOf(name), '--override-channels', '-c', 'conda-forge'];
    execFileSync('micromamba', [...args, PACKAGES[name]], { stdio: ['ignore', 2, 2] });
    writeFileSync(receiptOf(name), PACKAGES[name]);
  }
  return installedPrograms(name);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(install(process.argv[2]) ?? '');
