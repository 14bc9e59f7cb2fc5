import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, chownSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect } from 'vitest';
import { publicProgram } from '../support/accounts.js';
import { CATALOG, catalogFile, textOf } from '../support/library.js';
import { testNeeding } from '../support/needs.js';
import { ENV } from '../support/program.js';

const [ANN, BOB, OUTSIDER, LIBRARIANS] = [61001, 61002, 61003, 61000];
const add = (title) => ['add', 'composer=Elgar, Edward', `title=${title}`];

/** A catalog of Ann's, and a way to run commands as anyone, with the strictest umask. */
function sharedCatalog(mode, folderMode = 0o775) {
  const [path, program] = [catalogFile(CATALOG, null), publicProgram()];
  for (const [file, bits] of [
    [dirname(path), folderMode],
    [path, mode],
  ]) {
    chownSync(file, ANN, LIBRARIANS);
    chmodSync(file, bits);
  }
  const as = (uid, words) => {
    const identity = ['--reuid', uid, '--regid', uid, '--groups', uid === OUTSIDER ? uid : LIBRARIANS].map(String);
    return spawnSync('setpriv', [...identity, 'sh', '-c', 'umask 077; exec "$@"', 'sh', ...words], {
      encoding: 'utf8',
      env: ENV,
      cwd: '/',
    });
  };
  return { path, as, runAs: (uid, args) => as(uid, [process.execPath, program, ...args, '-c', path]) };
}

testNeeding('root', 'setpriv')(
  "two users of one group both write, whatever the first one's umask, and an outsider learns nothing",
  () => {
    const { path, as, runAs } = sharedCatalog(0o660);
    for (const [uid, args] of [
      [ANN, add('Ann')],
      [BOB, add('Bob')],
      [ANN, ['undo']],
      [0, add('Root')],
    ]) {
      expect(runAs(uid, args)).toMatchObject({ status: 0 });
    }
    expect(textOf(path)).toContain('005\nBob||||\nRoot||||\n');
    expect(statSync(path)).toMatchObject({ uid: ANN, gid: LIBRARIANS, mode: 0o100660 });
    expect(runAs(BOB, ['history']).stdout).toMatch(/uid61001 +Undid.*\n.*uid61002 +Added "Bob"/);
    expect(as(OUTSIDER, ['ls', `${path}.d`]).stderr).toContain('Permission denied');
    expect(runAs(OUTSIDER, ['search'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('permission is denied'),
    });
  },
);

testNeeding('root', 'setpriv')(
  'someone who may only read can search and see the history, and is told why they cannot write',
  () => {
    const { runAs } = sharedCatalog(0o664);
    runAs(ANN, add('Ann'));
    expect(runAs(OUTSIDER, ['search', '--count']).stdout).toBe('7\n');
    expect(runAs(OUTSIDER, ['history']).stdout).toContain('Added "Ann"');
    expect(runAs(OUTSIDER, add('No'))).toMatchObject({ status: 2, stderr: expect.stringContaining('read-only') });
  },
);

testNeeding('root', 'setpriv')(
  'a catalog that is shared later can be read at once, and written once its owner has opened it',
  () => {
    const { path, runAs } = sharedCatalog(0o600);
    runAs(ANN, add('Ann'));
    chmodSync(path, 0o660);
    expect(runAs(BOB, ['search', '--count']).stdout).toBe('7\n');
    expect(runAs(BOB, add('Bob')).stderr).toContain('Ask its owner to open the catalog once');
    runAs(ANN, ['composers']);
    expect(runAs(BOB, add('Bob'))).toMatchObject({ status: 0 });
  },
);

testNeeding(
  'root',
  'setpriv',
  'setfacl',
)('an access control list is kept, and covers the folder', () => {
  const { path, runAs } = sharedCatalog(0o600, 0o777);
  execFileSync('setfacl', ['-m', `u:${OUTSIDER}:rw,u:${ANN}:rw`, path]);
  for (const uid of [ANN, OUTSIDER, ANN]) expect(runAs(uid, add('x'))).toMatchObject({ status: 0 });
  expect(runAs(BOB, ['search']).status).toBe(2);
});
