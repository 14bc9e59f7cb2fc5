import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { catalogFile, scratch, textOf } from '../support/library.js';
import { testNeeding } from '../support/needs.js';
import { json, run } from '../support/program.js';
import { openScreen } from '../support/screen.js';
import { everyStore } from '../support/stores.js';

const SCHEMA = `version = 2
[tables.records]
fields = [
  { name = "title" },
  { name = "voicing", type = "voicing" },
  { name = "duration", type = "duration" },
]
`;
const CATALOG = `*Byrd, William
A|SATB|17’
B|satb|4:33
C|SSA|8-10'
D|SATB soli, TTBB chorus|1:05:00
E|2-part|varies
F||
`;
const choir = () => catalogFile(CATALOG, SCHEMA);
const durationsIn = (target) => json(target, 'search').map(({ duration }) => duration);

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  test('durations and voicings are found, sorted and counted by meaning', async () => {
    const target = await targetFor(choir());
    const titles = (...args) =>
      json(target, 'search', ...args)
        .map(({ title }) => title)
        .join('');
    const queries = [
      'duration<5:30',
      'duration:5..17',
      'duration=17:00',
      `duration:4'33"`,
      'duration:4',
      'duration:var',
    ];
    expect(queries.map((query) => titles(query))).toEqual(['B', 'AC', 'A', 'B', '', 'E']);
    expect(titles('voicing:S.A.T.B. duration>=17')).toBe('A');
    expect([titles('--sort', 'duration'), titles('--sort', 'voicing')]).toEqual(['BCADEF', 'ECABDF']);
    expect(run(target, ['search', '--count-by', 'voicing']).stdout.match(/^\W*(\d+\W+)?satb\W*\d*$/gim)).toHaveLength(
      1,
    );
    expect(run(target, ['check']).stdout).toContain('duration "varies": Not understood');
  });

  test('SQL reads and writes seconds, takes text, and leaves other durations as written', async () => {
    const target = await targetFor(choir());
    const [{ total }] = json(target, 'sql', 'SELECT SUM(duration) AS total FROM records WHERE duration < 3600');
    expect(Number(total)).toBe(1020 + 273 + 600);
    const script = `UPDATE records SET voicing = 'SAB';
      UPDATE records SET duration = duration + 27 WHERE duration < ?;
      UPDATE records SET duration = CASE title WHEN 'D' THEN '1h10' ELSE ? END WHERE title IN ('D', 'F');
      INSERT INTO records (composer, title, duration) VALUES ('Byrd, William', 'G', '4:33'), ('Byrd, William', 'H', ?);
      INSERT INTO records VALUES ('Byrd, William', 'I, 3:00', '', '2-3''')`;
    expect(run(target, ['sql', '--write', script, '300', 'ask Joan', '90']).status).toBe(0);
    expect(durationsIn(target)).toEqual([
      '17’',
      '5:00',
      "8-10'",
      '1:10:00',
      'varies',
      'ask Joan',
      '4:33',
      '1:30',
      "2-3'",
    ]);
  });
});

const TOTAL = 'Total: 1:36:33 (not counting 1 record with none, and 1 that could not be';

test('a printout with durations ends with their total', () => {
  expect(run(choir(), ['print']).stdout).toContain(TOTAL);
  expect(run(choir(), ['print', '--columns', 'title']).stdout).toMatch(/F\n$/);
});

testNeeding('pdftotext')('so does a PDF', () => {
  const file = join(scratch(), 'list.pdf');
  run(choir(), ['print', '-o', file]);
  expect(execFileSync('pdftotext', [file, '-'], { encoding: 'utf8' })).toContain(TOTAL);
});

test.each(['csv', 'xlsx', 'json'])('an export as %s comes back as the same durations', (ending) => {
  const [path, file, other] = [choir(), join(scratch(), `list.${ending}`), catalogFile('', null)];
  run(path, ['export', '-o', file]);
  for (const target of [path, other]) {
    run(target, ['import', file]);
    expect(durationsIn(target)).toEqual(durationsIn(choir()));
  }
  expect(textOf(`${other}.d/schema.toml`)).toMatch(/^version = 2.*"voicing" }.*"duration" }/s);
  if (ending === 'csv') expect(textOf(file)).toContain(',4:33\r\n');
});

test('a change of type keeps the values, and sets the version of the schema', () => {
  const path = choir();
  for (const name of ['voicing', 'duration']) run(path, ['fields', 'set', name, '--type', 'text']);
  expect(textOf(`${path}.d/schema.toml`)).toMatch(/^version = 1/);
  const { stdout, stderr } = run(path, ['fields', 'set', 'duration', '--type', 'duration']);
  expect(stdout + stderr).toContain('1 value');
  expect([textOf(path), textOf(`${path}.d/schema.toml`).slice(0, 11)]).toEqual([CATALOG, 'version = 2']);
});

test('the form marks a value that it does not understand, and saves it', async () => {
  const path = choir();
  const screen = await openScreen(path);
  expect(await screen.press('<^N>Byrd, William<Tab>G<Tab><Tab>long')).toMatch(/long +Not understood/);
  await screen.press('<^S>');
  expect(textOf(path)).toContain('G||long');
});
