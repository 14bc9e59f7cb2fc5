import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildProgram } from '../../src/cli/program.js';
import { choirFile } from '../support/catalogs/choir.js';
import { CATALOG, catalogFile, scratch, textOf } from '../support/library.js';
import { ENV, json, PROGRAM, run } from '../support/program.js';

test('init makes an empty catalog with its schema, and replaces nothing', () => {
  const path = join(scratch(), 'new.txt');
  expect(run(path, ['init']).status).toBe(0);
  expect(run(path, ['add', 'composer=Arne', 'title=Alfred', 'Shelf mark=CD 1', '--new-composer']).status).toBe(0);
  expect(run(path, ['init'])).toMatchObject({ status: 2, stderr: expect.stringContaining('already exists') });
  expect(textOf(path)).toBe('*Arne\nAlfred|||||||||CD 1||\n');
});

test('the catalog comes from the option, the environment or the home folder', () => {
  const home = scratch();
  expect(run(undefined, ['search', '--count'], { env: { MUSICLIB_CATALOG: catalogFile() } }).stdout).toBe('6\n');
  expect(run(undefined, ['add', 'title=x'], { env: { HOME: home } }).stderr).toContain(
    `no catalog at ${home}/musiclib.txt`,
  );
  expect(existsSync(join(home, 'musiclib.txt'))).toBe(false);
});

test('search lists by composer and title, in each format', () => {
  const path = catalogFile();
  const row = {
    composer: 'Elgar, Edward',
    title: 'Sea Pictures',
    performer1: 'Baker, Janet',
    year: '1965',
    location: 'CD 30',
    barcode: '005',
  };
  const as = (format) => run(path, ['search', 'sea', '--format', format]).stdout;
  expect(json(path, 'search', 'sea')).toEqual([row]);
  expect(as('jsonl')).toBe(`${JSON.stringify(row)}\n`);
  expect(as('csv')).toBe(
    'composer,title,performer1,year,location,barcode\n"Elgar, Edward",Sea Pictures,"Baker, Janet",1965,CD 30,005\n',
  );
  expect(as('tsv').split('\n')[1]).toBe(Object.values(row).join('\t'));
  expect(as('table')).toMatch(/^Composer +Title.*\nElgar, Edward +Sea Pictures/);
  expect(json(path, 'search', '--limit', '3').map(({ barcode }) => barcode)).toEqual(['002', '001', '004']);
  expect(json(path, 'search', '--sort', '-year', '--limit', '1')[0].year).toBe('1983');
  expect(json(path, 'search', 'bach', '-cello')).toHaveLength(1);
  expect(json(path, 'composers')[0]).toEqual({ composer: 'Bach, Johann Sebastian', count: '2' });
});

test('text stays text in a table and in a spreadsheet', () => {
  const path = catalogFile('*A\n=1+1|\x1b[2J|-5\n');
  expect(run(path, ['search']).stdout).toContain('␛[2J');
  expect(run(path, ['search', '--format', 'csv']).stdout).toContain("A,'=1+1,\x1b[2J,-5,");
});

test.each([
  [['search', 'dvorjak'], 1, 'Did you mean: dvorak'],
  [['delete', 'zzz'], 1, 'Nothing matches'],
  [['search', 'a (b'], 2, 'at character 3'],
  [['search', '--sort', 'colour'], 2, 'no field "colour"'],
  [['search', '--limit', 'x'], 2, 'whole number'],
  [['serach', 'bach'], 2, 'Did you mean search?'],
  [
    ['add', 'composer=Tchaikovski', 'title=x'],
    2,
    '"Tchaikovsky, Pyotr Ilyich"? To start a new section, add --new-composer',
  ],
  [['add', 'composer=Elgar, Edward'], 2, 'title: Must be filled in'],
  [['add', 'composer=Elgar, Edward', 'title=x', 'year=soon'], 2, 'whole number'],
  [['add', 'composer=Elgar, Edward', 'title=x', '--read-only'], 2, 'read-only'],
  [['add', 'title'], 2, 'not FIELD=VALUE'],
  [['modify', 'cello', '--set', 'year=1'], 2, '--all'],
  [['modify', 'cello', '--set', 'barcode=9', '--all'], 2, 'must be unique'],
  [['modify', 'swan', '--set', 'composer=Minkus'], 2, '--new-composer'],
  [['delete', '', '--all'], 2, 'empty'],
  [['undo'], 2, 'no change to undo'],
  [[], 2, 'ssh -t'],
])('%j ends with status %i, a message and no change', (args, status, message) => {
  const path = catalogFile();
  const result = run(path, args);
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
  expect(result.stderr).not.toMatch(/^\s+at /m);
  expect(textOf(path)).toBe(CATALOG);
});

test('each command is one row of the history, with the fields that changed, and can be undone', () => {
  const path = catalogFile();
  run(path, ['modify', 'swan', '--set', 'year=1877', 'location=CD 5']);
  run(path, ['delete', 'cello', '--all']);
  expect(json(path, 'history')).toMatchObject([
    { id: '2', action: 'delete', records: '2', user: userInfo().username },
    {
      id: '1',
      fields: 'year: (empty) → 1877; location: (empty) → CD 5',
      changes: [{ before: { year: '' }, after: { year: '1877' } }],
    },
  ]);
  expect(run(path, ['history', '--record', 'swan']).stdout).toMatch(/^1 .*Modified "Swan Lake".*1877.*\n$/);
  expect(json(path, 'history', '--limit', '1')).toHaveLength(1);
  expect([run(path, ['undo', '1']).status, run(path, ['undo']).status]).toEqual([0, 0]);
  expect(textOf(path)).toBe(CATALOG);
  expect(run(path, ['redo']).stderr).toContain('Redid: Deleted 2 records');
});

test('check lists faults by line, and --fix mends the safe ones after keeping a copy', () => {
  const faulty = '*Bach\na||soon|A|1\n*Zorn\nshort\n*Cage\nb||||1\n*Dowland\nc|||||extra\n*bach\nd||||||\n';
  const path = catalogFile(faulty);
  const found = run(path, ['check']);
  expect(found.status).toBe(1);
  expect(found.stdout.replaceAll('library.txt, ', '').split('\n')).toEqual([
    'line 2: year "soon": Must be a whole number',
    'line 3: section "Zorn" is misfiled, out of alphabetical order',
    'line 4: 1 field, where 5 are expected',
    'line 6: barcode "1" is repeated; it is also on line 2',
    'line 8: 6 fields, where 5 are expected',
    'line 9: section "bach" is repeated; the first is on line 1',
    'line 10: 7 fields, where 5 are expected',
    '',
  ]);
  expect(run(path, ['check', '--fix'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('records.before-1.bak'),
  });
  expect(textOf(path)).toBe('*Bach\na||soon|A|1\nd||||\n*Cage\nb||||1\n*Dowland\nc|||||extra\n*Zorn\nshort||||\n');
  expect(textOf(`${path}.d/records.before-1.bak`)).toBe(faulty);
  expect(run(catalogFile(), ['check']).status).toBe(0);
});

test('check --fix --encoding utf-8 converts the file', () => {
  const path = catalogFile(Buffer.from('*Faur\xe9\r\nR\xeave||||\r\n', 'latin1'));
  expect(run(path, ['check', '--fix', '--encoding', 'utf-8']).status).toBe(0);
  expect(textOf(path)).toBe('*Fauré\r\nRêve||||\r\n');
});

test('output piped into head ends quietly', () => {
  const path = catalogFile(`*A\n${'a long enough title|x\n'.repeat(50_000)}`);
  const piped = spawnSync(
    'bash',
    ['-o', 'pipefail', '-c', '"$0" "$1" search -c "$2" | head -1', process.execPath, PROGRAM, path],
    { encoding: 'utf8', env: ENV },
  );
  expect(piped).toMatchObject({ status: 0, stderr: '', stdout: expect.stringMatching(/^Composer/) });
});

test('every command has help with an example, and --version is the package version', () => {
  for (const command of buildProgram().commands) {
    expect(run(undefined, [command.name(), '--help']).stdout).toMatch(
      new RegExp(`Examples:\n  musiclib-tui ${command.name()}`),
    );
  }
  const version = execFileSync(PROGRAM, ['--version'], { encoding: 'utf8' });
  expect(version.trim()).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version);
});

test('help reaches a command within a command', () => {
  expect(run(undefined, ['help', 'tables', 'add']).stdout).toContain('Usage: musiclib-tui tables add');
});

test("a field cannot take another's label, and a due date that has passed is pointed out", () => {
  const path = catalogFile();
  expect(run(path, ['fields', 'add', 'place', '--label', 'shelf-mark'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('The field location already has the label "Shelf mark"'),
  });
  expect(run(path, ['fields', 'set', 'year', '--label', 'Composer']).status).toBe(2);
  expect(run(path, ['fields', 'set', 'year', '--label', 'YEAR']).status).toBe(0);
  expect(run(path, ['lend', '001', '--to', 'Choir', '--due', '2001-02-03']).stderr).toContain(
    'which has already passed',
  );
  expect(run(path, ['lend', '002', '--to', 'Choir']).stderr).not.toContain('passed');
});

test('a barcode that two works on different shelves share is not lent, but copies of one work are', () => {
  const path = catalogFile('*Bach\nMass|||A|1\nMotets|||B|1\nSuite||||2\nSuite||||2\n');
  expect(run(path, ['lend', '1', '--to', 'Choir'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Both "Mass" (Bach) and "Motets" (Bach) have the barcode "1"'),
  });
  expect(run(path, ['lend', '2', '--to', 'Choir', '--copies', '2']).status).toBe(0);
});

test('slips are met with the way on: an ordinal, a field by a wrong name, a table, a new catalog', () => {
  const path = catalogFile();
  expect(run(path, ['search', 'dvorak', '9th']).stderr).toContain('Did you mean: dvorak 9');
  expect(run(path, ['add', 'shelf=1']).stderr).toContain('year, location (Shelf mark), barcode');
  expect(run(path, ['sql', 'SELECT * FROM catalog']).stderr).toContain("The library's tables are: records.");
  expect(run(`${path}.new`, ['import', path]).stderr).toContain(
    `There was no catalog at ${path}.new, so one is started.`,
  );
});

test('a value that is wider than its narrow field keeps the columns in line', () => {
  const lines = run(catalogFile('*Bach\nA||1958|CD 1|\nB||c1960|CD 2|\n'), ['search']).stdout.split('\n');
  expect(lines[1].indexOf('CD 1')).toBe(lines[2].indexOf('CD 2'));
});

test('a table that SQL makes for a file is said not to last, and a part return says what is still out', () => {
  const path = choirFile();
  expect(run(path, ['sql', '--write', 'CREATE TABLE gigs (x)']).stderr).toContain('This is not saved');
  expect(run(path, ['sql', '--write', 'CREATE TEMP TABLE gigs (x)']).stderr).not.toContain('This is not saved');
  run(path, ['lend', '010', '--to', 'Choir', '--copies', '3']);
  expect(run(path, ['return', '010', '--copies', '1']).stderr).toMatch(/^Returned 1 of .* who still has 2\./);
});
