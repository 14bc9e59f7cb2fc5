import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import mysql from 'mysql2/promise';
import { afterAll } from 'vitest';
import { FileStore } from '../../src/io/file/file-store.js';
import { putLibrary } from '../../src/io/open-backend.js';
import { freePort } from './free-port.mjs';
import { catalogFile } from './library.js';
import { testNeeding } from './needs.js';

export const testOnServer = testNeeding('mariadbd', 'openssl');
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };

/** A certificate that is its own authority, for this address only. */
export function certificate(folder, name, subject = 'IP:127.0.0.1') {
  const [cert, key] = ['pem', 'key'].map((ending) => join(folder, `${name}.${ending}`));
  const args = [
    'req',
    '-x509',
    '-newkey',
    'ec',
    '-pkeyopt',
    'ec_paramgen_curve:prime256v1',
    '-nodes',
    '-days',
    '2',
    '-subj',
    `/CN=${name}`,
    '-addext',
    `subjectAltName=${subject}`,
  ];
  execFileSync('openssl', [...args, '-keyout', key, '-out', cert], { stdio: 'ignore' });
  return { cert, key };
}

async function launch(more) {
  const [folder, port] = [mkdtempSync(join(tmpdir(), 'musiclib-db-')), await freePort()];
  const [socket, tls] = [join(folder, 'socket'), certificate(folder, 'server')];
  const common = [
    '--no-defaults',
    `--datadir=${folder}/data`,
    // Servers that are set up at the same moment would otherwise use each other's temporary files.
    `--tmpdir=${folder}`,
    `--user=${userInfo().username}`,
    '--innodb-log-file-size=16M',
  ];
  execFileSync('mariadb-install-db', [...common, '--auth-root-authentication-method=normal', '--skip-test-db'], {
    env,
    stdio: 'ignore',
  });
  const flags = [
    `--socket=${socket}`,
    `--port=${port}`,
    '--bind-address=127.0.0.1',
    `--ssl-cert=${tls.cert}`,
    `--ssl-key=${tls.key}`,
    `--ssl-ca=${tls.cert}`,
  ];
  let child;
  let databases = 0;
  const admin = async (sql) => {
    const connection = await mysql.createConnection({ socketPath: socket, user: 'root', multipleStatements: true });
    return (await connection.query(sql).finally(() => connection.end()))[0];
  };
  const start = async () => {
    child = spawn('mariadbd', [...common, ...flags, ...more], { env, stdio: 'ignore' });
    for (
      let tries = 0;
      !(await admin('SELECT 1').catch((error) => (tries < 600 ? undefined : Promise.reject(error))));
      tries++
    )
      await sleep(100);
  };
  const kill = () => child.kill('SIGKILL') && once(child, 'exit');
  await start();
  const emptyDatabase = async () => {
    const database = `music${++databases}`;
    await admin(`CREATE DATABASE ${database} CHARACTER SET latin1`);
    return { database, address: `mysql://root@127.0.0.1:${port}/${database}` };
  };
  /** A new database that holds a copy of this catalog file. */
  const library = async (path = catalogFile()) => {
    const made = await emptyDatabase();
    await putLibrary(made.address, await (await FileStore.open(path)).whole(), {});
    return made;
  };
  return { folder, port, socket, tls, admin, start, kill, signal: (name) => child.kill(name), emptyDatabase, library };
}

/** Gives a function for this file's throwaway server, on a private socket and a loopback port. It starts on first use. */
export function throwawayServer(flags = []) {
  let launching;
  afterAll(async () => {
    const server = await launching;
    await server?.kill();
    if (server) rmSync(server.folder, { recursive: true, force: true });
  });
  return () => {
    launching ??= launch(flags);
    return launching;
  };
}
