import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { givesCounts } from '../../../src/model/scoring/forces.js';
import { readScoring } from '../../../src/model/scoring/read.js';
import { SHARED, testWithTrialData } from '../../support/needs.js';

const test = testWithTrialData();
const read = (name) => readFileSync(join(SHARED, name), 'utf8');

// Says which values give counts without asking the parser.
const NUMBERED =
  /\d ?(piccolo|flute|recorder|oboe|clarinet|bassoon|saxophone|horn|trumpet|cornet|trombone|tuba|harp|piano|violin|viola|cello)/i;
const FORMULA = /(\d[d+\d]*[ ,.-]+){3}\d[d+\d]* ?[-–,] ?(\d[d+\d]*[ ,.-]+){3}\d.*(str|timp|tmp)|\d{4}[-/]\d{4}.*str/;

function trialScorings() {
  const rows = read('scorings.csv').matchAll(/^(?:(?:"(?:[^"]|"")*"|[^,\n]*),){2}(?:"((?:[^"]|"")*)"|([^,\n]*))/gm);
  return Array.from(rows, ([, quoted, bare]) => quoted?.replaceAll('""', '"') ?? bare).slice(1);
}

test('at least 95% of the trial scorings that give counts are read', () => {
  const counted = trialScorings().filter((text) => NUMBERED.test(text) || FORMULA.test(text));
  expect(counted.length).toBeGreaterThan(1500);
  expect(counted.filter((text) => givesCounts(readScoring(text))).length / counted.length).toBeGreaterThanOrEqual(0.95);
});
