import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { openLibrary } from '../support/library.js';
import { SHARED, testWithTrialData } from '../support/needs.js';

const test = testWithTrialData();
const read = (name) => readFileSync(join(SHARED, name), 'utf8');

test('searches of the New York Philharmonic catalog agree with a plain reading of it', async () => {
  const library = await openLibrary(join(SHARED, 'nyphil.txt'), { readOnly: true });
  const lines = read('nyphil.txt')
    .replace('Carl Maria Von', 'Carl Maria von')
    .split(/^\*/m)
    .flatMap((section) => {
      const [composer, ...records] = section.trim().split('\n');
      return records.map((record) => `${composer}|${record}`);
    });
  const readings = {
    'mahler c# minor': (line) => /\bmahler/i.test(line) && /\bC.SHARP MINOR/i.test(line),
    'kv 626': (line) => /\bK\. ?626\b/.test(line),
    'dvořák -symphony year:1950..1959': (line) =>
      /dvorak/i.test(line) && !/symphony/i.test(line) && /\|195\d\|[^|]*$/.test(line),
  };
  for (const [text, holds] of Object.entries(readings)) {
    const found = (await library.find(text)).map((row) => Object.values(row).join('|'));
    expect(found.length).toBeGreaterThan(0);
    expect(found.sort()).toEqual(lines.filter(holds).sort());
  }
  expect(await library.store.groups('composer')).toHaveLength(2494);
});
