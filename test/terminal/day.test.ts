import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { scratch } from '../support/library.js';
import { testNeeding } from '../support/needs.js';
import { json, PROGRAM } from '../support/program.js';
import { relayTo } from '../support/relay.js';
import { startSshd } from '../support/sshd.js';
import { inTerminal, shellWords } from '../support/terminal.js';

const SHEET = `Composer,Title,Shelf mark,Barcode
"Fauré, Gabriel",Requiem,M 1,101
"Fauré, Gabriel",Pavane,M 2,102
"Holst, Gustav",The Planets,M 3,103
`;

testNeeding(
  'tmux',
  'sshd',
  'ssh',
  'root',
)("a librarian's day goes by keyboard over SSH with 150 ms of delay", async () => {
  const [folder, ssh] = [scratch(), await startSshd()];
  const path = join(folder, 'library.txt');
  writeFileSync(join(folder, 'scores.csv'), SHEET);
  const port = ssh[ssh.indexOf('-p') + 1];
  const slowPort = String(await relayTo(Number(port), () => sleep(150)));
  const command = shellWords([
    'env',
    '-C',
    folder,
    `HOME=${folder}`,
    'LC_ALL=C.UTF-8',
    process.execPath,
    PROGRAM,
    path,
  ]);
  const { type, sees } = inTerminal(['ssh', '-t', ...ssh.map((word) => (word === port ? slowPort : word)), command]);
  await sees('Welcome');
  for (const [keys, shown] of [
    ['<Enter>', 'The catalog is empty'],
    ['<Alt+f>i<Enter>', 'Read the file'],
    ['scores.csv<^S>', 'Requiem'],
    ['<^S>', 'Imported 3 records'],
    ['/faure req', /Results: faure req[\s\S]*1 found/],
    ['<Enter><Enter><Tab>, Op. 84<^S>', 'Saved "Requiem, Op. 84"'],
    ['<Esc>', 'Results'],
    ['<^Z>', 'Took back the change'],
    ['<^N><^U>Holst, Gustav<Tab>Egdon Heath<^S>', '4 records'],
    ['<Esc>', 'Results'],
    ['/<^U>pavane<Enter><^T>Chamber choir<^S>', 'Lent "Pavane"'],
    ['<Alt+l>s<Enter>M 1<Tab>M 3<^S>101<Enter>', '101: found'],
    ['<^S>', '1 missing'],
    ['<Esc>', 'Barcode:'],
    ['<Esc>', 'Paused the stocktake'],
    ['<^P>', 'The whole catalog'],
    ['<Tab><Right><Tab><^U>out.pdf<^S>', 'Preview'],
    ['<^S>', /out\.pdf\./],
  ]) {
    type(keys);
    await sees(shown);
  }
  expect(json(path, 'search').map(({ title }) => title)).toEqual(['Pavane', 'Requiem', 'Egdon Heath', 'The Planets']);
  expect(readFileSync(join(folder, 'out.pdf'), 'latin1')).toMatch(/^%PDF-/);
});
