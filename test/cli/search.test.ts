import { describe, expect, test } from 'vitest';
import { catalogFile } from '../support/library.js';
import { json, run } from '../support/program.js';
import { everyStore } from '../support/stores.js';

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  test('--count-by lists the values of the matches, the commonest first', async () => {
    const target = await targetFor();
    expect(run(target, ['search', '--count-by', 'performer', '--format', 'csv']).stdout).toBe(
      'performer,count\n"Fournier, Pierre",2\n"Baker, Janet",1\n"Gardiner, John Eliot",1\n"Kubelík, Rafael",1\n,1\n',
    );
    expect(json(target, 'search', 'cello', '--count-by', 'year', '--limit', '1')).toEqual([
      { year: '1961', count: '1' },
    ]);
    expect(run(target, ['search', 'swan', '--count-by', 'shelf mark']).stdout).toMatch(
      /Shelf mark +Count\n\(empty\) +1\n/,
    );
  });

  test('--columns lists only those fields, in that order, of any table', async () => {
    const target = await targetFor();
    expect(
      run(target, ['search', 'cello', '--columns', 'year, Title', '--sort=-year', '--format', 'jsonl']).stdout,
    ).toBe('{"year":"1962","title":"Cello Concerto"}\n{"year":"1961","title":"Cello Suites"}\n');
    run(target, ['lend', '001', '--to', 'Ida']);
    expect(json(target, 'search', '--table', 'loans', '--columns', 'borrower')).toEqual([{ borrower: 'Ida' }]);
    expect(json(target, 'search', '--table', 'loans', '--count-by', 'borrower')).toEqual([
      { borrower: 'Ida', count: '1' },
    ]);
  });
});

test.each([
  ['--count-by year --count', 'cannot be used with'],
  ['--count-by year --columns title', 'cannot be used with'],
  ['--count-by year --sort title', 'cannot be used with'],
  ['--columns title --count', 'cannot be used with'],
  ['--count-by key', 'There is no field "key"'],
  ['--columns title,,year', 'A column has no name'],
  ['--columns title,Title', 'given twice'],
])('search %s is refused', (flags, message) => {
  const refused = { status: 2, stdout: '', stderr: expect.stringContaining(message) };
  expect(run(catalogFile(), ['search', ...flags.split(' ')])).toMatchObject(refused);
});
