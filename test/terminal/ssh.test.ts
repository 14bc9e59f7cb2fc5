import { spawnSync } from 'node:child_process';
import { expect } from 'vitest';
import { CATALOG, catalogFile, textOf } from '../support/library.js';
import { testNeeding } from '../support/needs.js';
import { PROGRAM } from '../support/program.js';
import { startSshd } from '../support/sshd.js';
import { inTerminal, shellWords } from '../support/terminal.js';

testNeeding(
  'tmux',
  'sshd',
  'ssh',
  'root',
)('an edit is made over SSH, and a form survives a dropped connection', async () => {
  const path = catalogFile();
  const ssh = await startSshd();
  const command = shellWords(['env', 'LC_ALL=C.UTF-8', process.execPath, PROGRAM, path]);
  expect(spawnSync('ssh', [...ssh, command], { encoding: 'utf8' })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('ssh -t'),
  });

  const first = inTerminal(['ssh', '-t', ...ssh, command]);
  await first.sees('Composers');
  first.type('tch<Enter><Enter><Tab> Suite<^S><Tab>Dutoit');
  await first.sees('Dutoit');
  process.kill(first.pid(), 'SIGKILL');
  await first.sees('status 137');
  expect(textOf(path)).toBe(CATALOG.replace('Swan Lake', 'Swan Lake Suite'));

  // The form is written shortly after the last key, or when the drop is noticed.
  await expect.poll(() => spawnSync('grep', ['-rq', 'Dutoit', `${path}.d`]).status).toBe(0);
  const second = inTerminal(['ssh', '-t', ...ssh, command]);
  await second.sees('Restore your unsaved form?');
  second.type('y<^S><^Q>');
  await second.sees('status 0');
  expect(textOf(path)).toBe(CATALOG.replace('Swan Lake|', 'Swan Lake Suite|Dutoit'));
});
