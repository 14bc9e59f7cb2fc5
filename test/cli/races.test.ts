import { describe, expect } from 'vitest';
import { ruleFaults } from '../../src/model/changes/rules.js';
import { openLibrary } from '../support/library.js';
import { run, runAsync } from '../support/program.js';
import { everyStore, runsOn } from '../support/stores.js';

const LEND = ['lend', '006', '--to', 'Ann'];
const DELETE = ['delete', 'swan'];
/** What comes first, the two commands, and how many of them may succeed. */
const RACES = [
  ['a loan and a delete', [], LEND, DELETE, [1]],
  ['a loan and a delete by SQL', [], LEND, ['sql', '--write', "DELETE FROM records WHERE barcode = '006'"], [1]],
  ['two loans of the only copy', [], LEND, ['lend', '006', '--to', 'Bob'], [1]],
  ['a loan and a new barcode', [], LEND, ['modify', 'swan', '--set', 'barcode=66'], [1, 2]],
  ['a loan and the renaming of its field', [], LEND, ['fields', 'rename', 'barcode', 'code'], [1]],
  [
    'a loan and the undo of its record',
    [['add', 'composer=Elgar, Edward', 'title=New', 'barcode=7']],
    ['lend', '7', '--to', 'Ann'],
    ['undo', '1'],
    [1],
  ],
  ['an undone return and a delete', [LEND, ['return', '006']], ['undo', '2'], DELETE, [1]],
  ['an undone delete and its barcode', [DELETE], ['undo', '1'], ['modify', 'sea', '--set', 'barcode=006'], [1]],
  [
    'an undone table and its first row',
    [['tables', 'add', 'members', 'name']],
    ['undo', '1'],
    ['add', '--table', 'members', 'name=Ann'],
    [1],
  ],
  ['two new fields', [], ['fields', 'add', 'genre'], ['fields', 'add', 'voicing'], [2]],
  [
    'a merge and a modify',
    [],
    ['names', 'merge', 'Elgar, Edward', 'Bach, Johann Sebastian'],
    ['modify', 'sea', '--set', 'year=1899'],
    [2],
  ],
];
const ROUNDS = Number(process.env.RUNS ?? 100) / 50;

describe.each(everyStore())('on %s', (kind, test, targetFor) => {
  for (const [name, first, one, other, allowed] of RACES) {
    test(`${name} at once end as one after the other would`, async () => {
      // The seeds of the two servers differ by one, so they start the commands in opposite orders.
      const { numRuns, seed } = runsOn(kind, ROUNDS);
      for (let round = seed; round < seed + numRuns; round++) {
        const target = await targetFor();
        for (const args of first) expect(run(target, args).status).toBe(0);
        const results = await Promise.all(
          (round % 2 ? [other, one] : [one, other]).map((args) => runAsync(target, args)),
        );
        const done = results.filter(({ status }) => status === 0).length;
        const { store, history, find } = await openLibrary(target);
        const barcodes = (await find()).flatMap(({ barcode }) => barcode || []);
        expect(allowed, JSON.stringify(results)).toContain(done);
        expect(results.map(({ stderr }) => stderr).join()).not.toContain('went wrong');
        expect([await ruleFaults(store), new Set(barcodes).size, (await history()).length]).toEqual([
          [],
          barcodes.length,
          first.length + done,
        ]);
      }
    });
  }
});
