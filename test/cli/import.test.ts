import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { fileWith } from '../support/exchange.js';
import { CATALOG, catalogFile, scratch, textOf } from '../support/library.js';
import { ENV, json, PROGRAM, run } from '../support/program.js';

test('--dry-run shows the mapping, the first rows and the names, and writes nothing', () => {
  const path = join(scratch(), 'new.txt');
  const { stdout } = run(path, [
    'import',
    fileWith('Komponist,Album,Genre\nGustav Holst,Planets,x\n'),
    '--dry-run',
    '--invert-names',
  ]);
  expect(stdout).toMatch(
    /Album +→ title\n.*Genre +→ genre \(new field\)[\s\S]*Holst, Gustav +Planets[\s\S]*Gustav Holst → Holst, Gustav/,
  );
  expect(readdirSync(dirname(path))).toEqual([]);
});

test('import creates a catalog, but not for a file that it refuses, and ends with counts', () => {
  const path = join(scratch(), 'new.txt');
  expect(run(path, ['import', fileWith('a,b\n1,2\n')]).status).toBe(2);
  expect(existsSync(path)).toBe(false);
  expect(run(path, ['import', 'fixtures/import/scores.csv']).stderr).toContain(
    'Imported 4 records from scores.csv; 4 new composers; 2 new fields; 0 warnings.',
  );
  expect(run(path, ['import', 'fixtures/import/scores.csv']).stderr).toContain('4 already there');
  run(path, ['import', 'fixtures/import/scores.csv', '--keep-duplicates']);
  expect(json(path, 'history').map(({ records }) => records)).toEqual(['4', '4']);
});

test('an import that the encoding cannot hold adds nothing', () => {
  const path = catalogFile(Buffer.from('*Faur\xe9\nx||||\n', 'latin1'));
  expect(run(path, ['import', 'fixtures/import/scores.csv'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--encoding utf-8'),
  });
  expect(json(path, 'search')).toHaveLength(1);
});

test('Ctrl+C stops a long import, with nothing changed', async () => {
  const [path, pipe] = [catalogFile(), join(scratch(), 'pipe')];
  execFileSync('mkfifo', [pipe]);
  const child = spawn(process.execPath, [PROGRAM, 'import', pipe, '-c', path], { env: ENV });
  // Opening the pipe succeeds only once the import has begun to read it.
  const writer = await open(pipe, 'w');
  child.kill('SIGINT');
  await writer.writeFile(`Title\n${'x\n'.repeat(50_000)}`);
  await writer.close();
  expect(await once(child, 'close')).toEqual([2, null]);
  expect(textOf(path)).toBe(CATALOG);
});
