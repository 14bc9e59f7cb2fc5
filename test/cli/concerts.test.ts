import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { worksFile } from '../support/catalogs/concerts.js';
import { scratch } from '../support/library.js';
import { json, run } from '../support/program.js';
import { everyStore } from '../support/stores.js';

describe.each(everyStore())('on %s', (_, testOn, targetFor) => {
  testOn('a concert is planned and printed by the commands, and survives a backup', async () => {
    const target = await targetFor(worksFile());
    run(target, ['concerts', 'add', '2020-12-24', 'Carols', '--venue', 'Hall']);
    expect(run(target, ['concerts', 'append', '1', 'silent'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('arr. Rutter'),
    });
    expect(run(target, ['concerts', 'append', '1', 'xylophone']).status).toBe(1);
    for (const search of ['rutter', 'mozart']) run(target, ['concerts', 'append', '2020-12-24', search]);
    const [backup, copy] = ['b.xml', 'copy.txt'].map((name) => join(scratch(), name));
    run(target, ['backup', '-o', backup]);
    run(copy, ['restore', backup]);
    expect(json(copy, 'concerts')).toEqual([
      { id: '1', date: '2020-12-24', title: 'Carols', works: '2', duration: '35:00' },
    ]);
    expect(json(copy, 'concerts', 'show', '1')[0]).toEqual({
      position: '1',
      composer: 'Gruber, Franz',
      title: 'Silent Night',
      duration: '4:00',
    });
    expect(run(copy, ['concerts', 'report', '--since', '2020', '--format', 'csv']).stdout).toContain(
      'Silent Night,"Rutter, John",OUP,4:00,1',
    );
    expect(run(target, ['print', '--programme', '1', '--title', 'Our choir']).stdout).toMatch(
      /^Our choir\n2020-12-24\n\nCarols\nHall[\s\S]*\(arr\. Rutter, John\)[\s\S]*Running time: 35:00/,
    );
    expect(run(target, ['print', '--pull-list', '1']).stdout).toMatch(/A 1 [\s\S]*B 10 /);
  });
});

test.each([
  ['choir', { voicing: 'voicing', season: 'text' }],
  ['orchestra', { scoring: 'scoring' }],
  ['band', { scoring: 'scoring' }],
  ['recordings', { performer1: 'text' }],
])('init --for %s makes its fields', (kind, own) => {
  const path = join(scratch(), 'new.txt');
  run(path, ['init', '--for', kind]);
  const types = Object.fromEntries(json(path, 'fields').map(({ name, type }) => [name, type]));
  expect(types).toMatchObject({
    title: 'text',
    duration: 'duration',
    copies: 'int',
    location: 'shelfmark',
    barcode: 'text',
    notes: 'text',
    ...own,
  });
});

test('the demo has no faults, and something of everything', () => {
  const demo = (...words) => run('fixtures/demo.txt', ['--read-only', ...words]);
  expect(demo('check').stderr).toBe('No faults.\n');
  for (const search of [
    'voicing:SATB duration<5 performances>1',
    'scoring<="2 2 2 2 - 2 2 0 0 - timp - str"',
    'missing:oboe',
    'status:out',
  ])
    expect(demo('search', search).status).toBe(0);
});
