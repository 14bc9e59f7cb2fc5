import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, statfsSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { install } from '../../../scripts/conda-forge.mjs';
import { launch, programOf } from './launch.js';

// A copy must not need LOAD DATA LOCAL. The two timeouts differ so that a test can tell which one a session got.
const FLAGS = ['--local-infile=0', '--interactive-timeout=7777', '--wait-timeout=5555'];

function installMysql() {
  let reason = 'installing it needs micromamba';
  try {
    if (!process.env.MYSQL_BIN) install('mysql');
    install('mysql-5.7');
  } catch (error) {
    if (process.env.CI) throw error;
    reason = 'micromamba could not install it';
  }
  const missing = ['MySQL', 'MySQL 5.7'].filter((name) => !programOf(name));
  if (missing.length > 0) console.error(`Skipped the tests on ${missing.join(' and ')}: ${reason}.`);
}

/** Memory, where there is room, since no setting keeps a server from every flush. */
function fastestFolder() {
  const { bavail = 0, bsize = 0 } = existsSync('/dev/shm') ? statfsSync('/dev/shm') : {};
  return bavail * bsize > 4 * 2 ** 30 ? '/dev/shm' : tmpdir();
}

/** Starts each shared server when a test first asks for it, so that a run that needs none waits for none. */
export default async function setup(project) {
  if (!project.config.env?.QUICK) installMysql();
  const folder = mkdtempSync(join(fastestFolder(), 'musiclib-run-'));
  // Its input closes when the run ends, even if that is by a signal. A killed server may still be writing at first.
  const cleaner = spawn('sh', ['-c', 'read _; rm -rf "$0" || { sleep 1; rm -rf "$0"; }', folder], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const servers = new Map();
  const starter = createServer((client) =>
    client
      .on('error', () => {})
      .once('data', async (bytes) => {
        const name = String(bytes);
        if (!servers.has(name))
          servers.set(
            name,
            launch(name, folder, { flags: FLAGS }).catch(({ message }) => ({ failure: message })),
          );
        client.end(JSON.stringify(await servers.get(name)));
      }),
  ).listen(join(folder, 'starter'));
  await once(starter, 'listening');
  project.provide('runFolder', folder);
  return async () => {
    starter.close();
    for (const server of servers.values()) await (await server).kill?.();
    cleaner.stdin.end();
    await once(cleaner, 'exit');
  };
}
