// Runs 8 writers against a three-node Galera cluster on loopback, kills one node, and checks that nothing is lost or doubled.
// Needs Debian's mariadb-server, galera-4 and rsync. Usage: node bench/galera.mjs
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import mysql from 'mysql2/promise';
import { openLibrary } from '../dist/index.js';
import { freePort } from '../test/support/free-port.mjs';

const PROGRAM = new URL('../dist/musiclib-tui.js', import.meta.url).pathname;
const [WRITERS, RECORDS_EACH] = [8, 25];
const folder = mkdtempSync(join(tmpdir(), 'musiclib-galera-'));
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
// As root, the rsync that brings a joining node its data would give up its rights.
const user = process.getuid() === 0 ? 'mysql' : userInfo().username;
execFileSync('chown', [user, folder]);
const common = (name) => ['--no-defaults', `--datadir=${folder}/${name}`, `--user=${user}`];
const nodes = [];
for (const name of ['a', 'b', 'c'])
  nodes.push({ name, port: await freePort(), group: await freePort(), ist: await freePort(), sst: await freePort() });

async function ask({ name }, sql) {
  const connection = await mysql.createConnection({ socketPath: `${folder}/${name}.sock`, user: 'root' });
  return (await connection.query(sql).finally(() => connection.end()))[0];
}

async function status(node, name) {
  return (await ask(node, `SHOW STATUS LIKE '${name}'`).catch(() => []))[0]?.Value;
}

async function start(node, isFirst) {
  const options = `gmcast.listen_addr=tcp://127.0.0.1:${node.group};ist.recv_addr=127.0.0.1:${node.ist};ist.recv_bind=127.0.0.1:${node.ist}`;
  const flags = [
    ...[`--socket=${folder}/${node.name}.sock`, `--port=${node.port}`, '--bind-address=127.0.0.1'],
    ...['--binlog-format=ROW', '--innodb-autoinc-lock-mode=2', `--log-error=${folder}/${node.name}.log`],
    ...['--wsrep-on=ON', '--wsrep-provider=/usr/lib/galera/libgalera_smm.so', `--wsrep-provider-options=${options}`],
    `--wsrep-cluster-address=gcomm://${isFirst ? '' : `127.0.0.1:${nodes[0].group}`}`,
    ...[`--wsrep-node-name=${node.name}`, `--wsrep-node-address=127.0.0.1:${node.group}`],
    `--wsrep-sst-receive-address=127.0.0.1:${node.sst}`,
  ];
  node.child = spawn('mariadbd', [...common(node.name), ...flags], { env, stdio: 'ignore' });
  for (let tries = 0; (await status(node, 'wsrep_local_state_comment')) !== 'Synced'; tries++) {
    if (tries > 240 || node.child.exitCode !== null) throw new Error(`Node ${node.name} did not start. See ${folder}.`);
    await sleep(250);
  }
}

async function kill({ child }) {
  if (child?.kill('SIGKILL')) await once(child, 'exit');
}

async function startCluster() {
  for (const node of nodes) {
    const install = [...common(node.name), '--auth-root-authentication-method=normal', '--skip-test-db'];
    execFileSync('mariadb-install-db', install, { env, stdio: 'ignore' });
    await start(node, node === nodes[0]);
  }
  await ask(nodes[0], 'CREATE DATABASE music');
}

const addressOf = ({ port }) => `mysql://root@127.0.0.1:${port}/music`;
let [saved, moved] = [0, 0];

/** Adds records and modifies each. A writer whose node is gone moves to another, and looks before it tries again. */
async function write(writer) {
  let library = await openLibrary(addressOf(nodes[writer % 3]));
  const records = () => library.table('records');
  const surely = async (change, search) => {
    await change().catch(async (error) => {
      if (writer % 3 !== 2) throw error;
      moved++;
      await library.close();
      library = await openLibrary(addressOf(nodes[writer % 2]));
      if ((await records().count(search)) === 0) await change();
    });
    if (++saved === WRITERS * RECORDS_EACH * 0.5) await kill(nodes[2]);
  };
  for (let index = 0; index < RECORDS_EACH; index++) {
    const row = { ...records().blank(), composer: `Writer ${writer % 3}`, title: `New ${writer} ${index}` };
    const search = `title="${row.title}"`;
    await surely(() => records().add(row), search);
    await surely(() => records().change(row, { year: '2000' }), `${search} year=2000`);
  }
  await library.close();
}

try {
  await startCluster();
  console.log(`MariaDB ${(await ask(nodes[0], 'SELECT VERSION() AS v'))[0].v}`);
  console.log(`${await status(nodes[0], 'wsrep_cluster_size')} nodes`);
  execFileSync(process.execPath, [PROGRAM, 'init', '-c', addressOf(nodes[0])]);
  const began = performance.now();
  await Promise.all(Array.from({ length: WRITERS }, (_, writer) => write(writer)));
  console.log(`${saved} changes in ${((performance.now() - began) / 1000).toFixed(1)} s; ${moved} writers moved`);
  const total = WRITERS * RECORDS_EACH;
  for (const node of nodes.slice(0, 2)) {
    const [found] = await ask(
      node,
      `SELECT COUNT(*) AS records, COUNT(DISTINCT title) AS different, COUNT(year) AS modified,
        (SELECT COUNT(*) FROM music.musiclib_history) AS history FROM music.records`,
    );
    const conflicts =
      Number(await status(node, 'wsrep_local_bf_aborts')) + Number(await status(node, 'wsrep_local_cert_failures'));
    console.log(`Node ${node.name}:`, { ...found, conflicts, nodes: await status(node, 'wsrep_cluster_size') });
    if (Object.values(found).join() !== [total, total, total, total * 2].join()) process.exitCode = 1;
  }
} finally {
  for (const node of nodes) await kill(node);
}
rmSync(folder, { recursive: true });
