import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SETS, setsFile } from '../support/catalogs/sets.js';
import { fileWith } from '../support/exchange.js';
import { scratch, textOf } from '../support/library.js';
import { json, run } from '../support/program.js';
import { everyStore } from '../support/stores.js';

describe.each(everyStore())('on %s', (_, testOn, targetFor) => {
  testOn('a set is handed out and collected by the commands, and survives a backup', async () => {
    const target = await targetFor(setsFile());
    const done = (...words) => expect(run(target, words)).toMatchObject({ status: 0 });
    done('import', fileWith('Name,Group,Number\nAl,Choir,3\n'), '--table', 'borrowers');
    done('borrowers', 'add', 'Bo', '--group', 'Choir', '--email', 'bo@example.org');
    done('lend', '200', '--group', 'Choir');
    done('return', '200', '--all', '--except', '3');
    done('parts', 'missing', '200/4', '200/5');
    done('parts', 'add', '300', 'Oboe 1', 'Oboe 2');
    const [backup, copy] = ['b.json', 'copy.txt'].map((name) => join(scratch(), name));
    done('backup', '-o', backup);
    run(copy, ['restore', backup]);
    expect(json(copy, 'parts', 'list', '200').slice(2, 4)).toEqual([
      { part: '3', status: 'out', borrower: 'Al' },
      { part: '4', status: 'missing', borrower: '' },
    ]);
    expect(json(copy, 'loans', '--to', 'al')).toMatchObject([{ barcode: '200/3' }]);
    expect(json(copy, 'search', 'gloria', '--columns', 'status,missing')).toEqual([
      { status: 'partly out', missing: '4, 5' },
    ]);
    expect(json(copy, 'search', '--count-by', 'status')[0]).toEqual({ status: 'in', count: '5' });
    expect(Object.keys(json(copy, 'search', 'status:out')[0])).not.toContain('status');
    expect(run(copy, ['check']).status).toBe(0);
  });
});

test('a taken barcode names --same-item, which adds the work', () => {
  const path = setsFile();
  const words = ['add', 'composer=Holst, Gustav', 'title=Mars', 'barcode=100'];
  expect(run(path, words)).toMatchObject({ status: 2, stderr: expect.stringContaining('--same-item') });
  expect(run(path, [...words, '--same-item']).status).toBe(0);
  expect(textOf(path)).toContain('Mars|CD||CD 1|100|');
  run(path, ['modify', 'mars', '--set', 'barcode=101', '--leave-item']);
  expect(json(path, 'search', 'barcode=100')).toHaveLength(2);
});

test.each([
  ['on another shelf', SETS.replace('CD 1', 'CD 2')],
  ['on a repeated line', `${SETS}Piano Concerto|CD||CD 1|100|\n`],
])('check still lists a barcode that is repeated %s', (_, contents) => {
  expect(run(setsFile(contents), ['check']).stdout).toMatch(/^[^\n]*barcode "100" is repeated[^\n]*\n$/);
});

test('an exported album comes back in without a warning', () => {
  const file = join(scratch(), 'all.csv');
  run(setsFile(), ['export', '-o', file]);
  expect(run(setsFile(''), ['import', file]).stderr).toContain(
    'Imported 6 records from all.csv; 4 new composers; 0 warnings',
  );
});
