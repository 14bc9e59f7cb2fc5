import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { freePort } from './free-port.mjs';
import { scratch } from './library.js';

const options = (settings) => Object.entries(settings).flatMap(([name, value]) => ['-o', `${name}=${value}`]);

/** Starts an sshd on loopback with throwaway keys. Gives the arguments with which ssh reaches it. */
export async function startSshd() {
  const [folder, port] = [scratch(), await freePort()];
  const [hostKey, userKey] = ['host', 'user'].map((name) => join(folder, name));
  for (const key of [hostKey, userKey]) execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', key]);
  mkdirSync('/run/sshd', { recursive: true });
  const server = {
    ListenAddress: `127.0.0.1:${port}`,
    AuthorizedKeysFile: `${userKey}.pub`,
    StrictModes: 'no',
    PasswordAuthentication: 'no',
    UsePAM: 'yes',
    KbdInteractiveAuthentication: 'no',
    PidFile: 'none',
  };
  const sshd = spawn('/usr/sbin/sshd', ['-D', '-f', '/dev/null', '-h', hostKey, ...options(server)]);
  onTestFinished(() => sshd.kill());
  const client = {
    UserKnownHostsFile: join(folder, 'known'),
    StrictHostKeyChecking: 'accept-new',
    BatchMode: 'yes',
    IdentitiesOnly: 'yes',
    LogLevel: 'ERROR',
  };
  const args = ['-F', '/dev/null', '-i', userKey, '-p', String(port), ...options(client), '127.0.0.1'];
  await expect.poll(() => spawnSync('ssh', [...args, 'true']).status).toBe(0);
  return args;
}
