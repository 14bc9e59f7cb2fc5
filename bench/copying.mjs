// Jobs that copy a whole library: to a PDF, to a backup and to a server.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { asTsv, PROGRAM, percentile, recordsOf, report, timeOf } from './measuring.mjs';

const HISTORY_ENTRIES = 50_000;
const ROUNDS = 3;
const AGAINST_RELEASE = 'with `--against` version 0.1';

export function measurePdf(small) {
  const time = timeOf([...PROGRAM, 'print', '-o', `${small}.pdf`, '-c', small]);
  report('`print` as PDF, small', time, undefined, `a third, ${AGAINST_RELEASE}`, 'ms', 0.333);
}

/** Adds a record and deletes it, and repeats those two entries in the log, which is then as version 0.1 writes it. */
function lengthenHistory(catalog, count) {
  const log = `${catalog}.d/history.jsonl`;
  for (const args of [
    ['add', 'composer=Mahler, Gustav', 'title=Zzyzx'],
    ['delete', 'zzyzx'],
  ])
    timeOf([...PROGRAM, ...args, '-c', catalog]);
  const lines = readFileSync(log, 'utf8').trimEnd().split('\n').slice(1);
  writeFileSync(log, `{"format":"musiclib-history","version":1}\n${lines.join('\n')}\n`);
  // Each entry is its row, its table's layout, and its closing line.
  const pair = [lines.slice(-6, -3), lines.slice(-3)];
  const { id: lastId } = JSON.parse(lines.at(-1));
  const entries = Array.from({ length: count - 2 }, (_, index) => {
    const [row, layout, closing] = pair[index % 2];
    return `${row}\n${layout}\n${JSON.stringify({ ...JSON.parse(closing), id: lastId + 1 + index })}\n`;
  });
  appendFileSync(log, entries.join(''));
  // Lets tracking start afresh, from the end of this history.
  rmSync(`${catalog}.d/last-seen.json`, { force: true });
}

/** `catalog` is a small one of its own, since it is given the history. */
export function measureBackup(catalog) {
  lengthenHistory(catalog, HISTORY_ENTRIES);
  const time = timeOf([...PROGRAM, 'backup', '-o', `${catalog}.json`, '-c', catalog]);
  const { history } = JSON.parse(readFileSync(`${catalog}.json`, 'utf8'));
  if (history.length < HISTORY_ENTRIES) throw new Error(`The backup has only ${history.length} entries.`);
  report('`backup` with 50,000 history entries, small', time, undefined, `a tenth, ${AGAINST_RELEASE}`, 'ms', 0.1);
}

/** Runs `work` with a throwaway MariaDB that has its stock settings, and listens only on a private socket. */
async function withServer(work) {
  const folder = mkdtempSync(join(tmpdir(), 'musiclib-bench-db-'));
  const socket = join(folder, 'socket');
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
  const common = ['--no-defaults', `--datadir=${folder}/data`, `--tmpdir=${folder}`, `--user=${userInfo().username}`];
  const install = [...common, '--auth-root-authentication-method=normal', '--skip-test-db'];
  execFileSync('mariadb-install-db', install, { env, stdio: 'ignore' });
  const server = spawn('mariadbd', [...common, `--socket=${socket}`, '--skip-networking'], { env, stdio: 'ignore' });
  const ended = once(server, 'exit');
  const client = (sql) => ['--no-defaults', `--socket=${socket}`, '--user=root', '--local-infile', '-Ne', sql];
  try {
    for (let tries = 0; spawnSync('mariadb', client('SELECT 1')).status !== 0; tries++) {
      if (tries > 300) throw new Error('MariaDB did not start.');
      await sleep(100);
    }
    work(socket, (sql) => execFileSync('mariadb', client(sql), { encoding: 'utf8' }));
  } finally {
    server.kill('SIGKILL');
    await ended;
    rmSync(folder, { recursive: true });
  }
}

/** Needs Debian's mariadb-server. */
export function measureCopy(small) {
  const records = recordsOf(small);
  const fields = records[0].map((_, index) => `field${index}`);
  const table = `(id INT AUTO_INCREMENT PRIMARY KEY, ${fields.map((name) => `${name} TEXT`)}, FULLTEXT (${fields}))`;
  const load = `LOAD DATA LOCAL INFILE '${asTsv(small)}' INTO TABLE peer.records CHARACTER SET utf8mb4
    FIELDS ESCAPED BY '' IGNORE 1 LINES (${fields})`;
  return withServer((socket, run) => {
    const loads = [];
    const copies = [];
    for (let round = 0; round < ROUNDS; round++) {
      run(`CREATE DATABASE music; CREATE DATABASE peer CHARACTER SET utf8mb4; CREATE TABLE peer.records ${table}`);
      const began = performance.now();
      run(load);
      loads.push(performance.now() - began);
      copies.push(timeOf([...PROGRAM, 'copy', small, `mysql://root@localhost/music?socket=${socket}`]));
      for (const database of ['peer', 'music']) {
        const count = Number(run(`SELECT COUNT(*) FROM ${database}.records; DROP DATABASE ${database}`));
        if (count !== records.length) throw new Error(`The database ${database} got ${count} records.`);
      }
    }
    const limit = 4 * percentile(loads, 0.5);
    report('`copy` to MariaDB, small', percentile(copies, 0.5), limit, '4 × `LOAD DATA` with a full-text index');
  });
}
