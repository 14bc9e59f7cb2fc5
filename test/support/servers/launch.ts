import { execFile, execFileSync, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { userInfo } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import mysql from 'mysql2/promise';
import { installedPrograms } from '../../../scripts/conda-forge.mjs';
import { freePort } from '../free-port.mjs';

const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
const run = (program, args) => promisify(execFile)(program, args, { env });

// A commit reaches the operating system, so it outlives a killed server. Nothing waits for the disk.
const TUNING = [
  '--innodb-flush-log-at-trx-commit=2',
  '--innodb-doublewrite=0',
  '--innodb-file-per-table=0',
  '--innodb-use-native-aio=0',
  '--innodb-stats-persistent=0',
  '--innodb-buffer-pool-size=256M',
  '--innodb-buffer-pool-load-at-startup=0',
  '--performance-schema=0',
  '--skip-log-bin',
  '--max-connections=500',
];
const initialize = (mysqld, flags) => run(mysqld, [...flags, '--initialize-insecure']);
const mysqldIn = (folder) => folder && join(folder, 'mysqld');

const KINDS = {
  MariaDB: {
    program: () => 'mariadbd',
    flags: ['--innodb-log-file-size=32M', '--innodb-flush-method=nosync', '--skip-sync-frm'],
    prepare: (_, flags) =>
      run('mariadb-install-db', [...flags, '--auth-root-authentication-method=normal', '--skip-test-db']),
  },
  MySQL: {
    program: () => mysqldIn(process.env.MYSQL_BIN || installedPrograms('mysql')),
    flags: [
      '--innodb-redo-log-capacity=64M',
      '--innodb-flush-method=nosync',
      '--innodb-log-writer-threads=0',
      '--loose-mysqlx=0',
    ],
    prepare: initialize,
  },
  'MySQL 5.7': {
    program: () => mysqldIn(installedPrograms('mysql-5.7')),
    flags: ['--innodb-log-file-size=4M', '--innodb-flush-method=nosync'],
    prepare: initialize,
  },
};

/** The server's program, unless it is one from conda-forge that is not installed. */
export const programOf = (name) => KINDS[name].program();

const flagsOf = (name, folder) => [
  '--no-defaults',
  `--datadir=${folder}/data`,
  // Servers that run at the same moment would otherwise use each other's temporary files.
  `--tmpdir=${folder}`,
  `--user=${userInfo().username}`,
  ...TUNING,
  ...KINDS[name].flags,
];

/** A new server's data folder. Making one takes seconds, so it is kept for copying. */
async function preparedData(name) {
  const { stdout: version } = await run(programOf(name), ['--version']);
  const key = createHash('sha256').update(version + flagsOf(name, ''));
  const cache = resolve('node_modules/.cache/server-data');
  const data = join(cache, key.digest('hex').slice(0, 16));
  if (existsSync(data)) return data;
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, 'new-'));
  try {
    await KINDS[name].prepare(programOf(name), flagsOf(name, folder));
    // Each server is given its own certificate, or none.
    for (const file of ['ca.pem', 'server-cert.pem', 'server-key.pem'])
      rmSync(join(folder, 'data', file), { force: true });
    renameSync(join(folder, 'data'), data);
  } catch (error) {
    // Another process may have been quicker.
    if (!existsSync(data)) throw error;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  return data;
}

/** A certificate that is its own authority, for this address only. */
export function certificate(folder, name, subject = 'IP:127.0.0.1') {
  const [cert, key] = ['pem', 'key'].map((ending) => join(folder, `${name}.${ending}`));
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2'.split(' ');
  const names = ['-subj', `/CN=${name}`, '-addext', `subjectAltName=${subject}`];
  execFileSync('openssl', [...request, ...names, '-keyout', key, '-out', cert], { stdio: 'ignore' });
  return { cert, key };
}

/** Runs statements as the server's root. */
export async function asRoot(socketPath, sql) {
  const connection = await mysql.createConnection({ socketPath, user: 'root', multipleStatements: true });
  return (await connection.query(sql).finally(() => connection.end()))[0];
}

// The shell's input closes when this process ends, in whatever way, so no server outlives a run.
const GUARD =
  'exec 3<&0; "$@" >"$0/log" 2>&1 & server=$!; echo $server; (read _ <&3; kill -9 $server) & wait $server; kill $!';

/** Starts a server in a new folder within `parent`, on a private socket and a loopback port. */
export async function launch(name, parent, { flags = [], hasTls = true } = {}) {
  const folder = mkdtempSync(join(parent, 'db-'));
  await cp(await preparedData(name), join(folder, 'data'), { recursive: true });
  const [socket, tls] = [join(folder, 'socket'), hasTls ? certificate(folder, 'server') : undefined];
  let port = await freePort();
  const args = [
    ...flagsOf(name, folder),
    `--socket=${socket}`,
    '--bind-address=127.0.0.1',
    // This build looks for the texts of its errors in the wrong place.
    ...(name === 'MySQL 5.7' ? [`--lc-messages-dir=${resolve(programOf(name), '../../share/mysql')}`] : []),
    '--loose-auto-generate-certs=0',
    ...(tls ? [`--ssl-cert=${tls.cert}`, `--ssl-key=${tls.key}`, `--ssl-ca=${tls.cert}`] : []),
    ...flags,
  ];
  let guard;
  let exited;
  let pid;
  const isRunning = () => guard.exitCode === null && guard.signalCode === null;
  const start = async () => {
    guard = spawn('sh', ['-c', GUARD, folder, programOf(name), ...args, `--port=${port}`], {
      env,
      detached: true,
      stdio: ['pipe', 'pipe', 'ignore'],
    });
    exited = once(guard, 'exit');
    pid = Number((await once(guard.stdout, 'data'))[0]);
    while (!(await asRoot(socket, 'SELECT 1').catch(() => false))) {
      if (!isRunning()) throw new Error(`${name} did not start:\n${readFileSync(join(folder, 'log'))}`);
      await sleep(50);
    }
  };
  const signal = (which) => isRunning() && process.kill(pid, which);
  const kill = async () => {
    guard.stdin.destroy();
    await exited;
  };
  await start().catch(async () => {
    // Another process may have taken the port meanwhile.
    port = await freePort();
    await start();
  });
  return { name, folder, port, socket, tls, start, kill, signal };
}
