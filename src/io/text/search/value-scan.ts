import { memoize } from '../../../model/memoize.js';
import { valueTest } from '../../../model/query/match.js';
import type { RowTerm, Term } from '../../../model/query/query.js';
import { COMPOSER } from '../../../model/tables/table.js';
import type { TableText } from '../table-text.js';
import { NONE, type Run, recordsIn, type Scan } from './run.js';

// The scans that decode each record's cells.

const MOST_REMEMBERED = 50_000;

export function valueScan(term: Term, text: TableText): Scan {
  const tests = term.fields?.map(({ name }) => {
    const position = text.columns.positionOf(name);
    const test = memoize(valueTest(term, name), MOST_REMEMBERED);
    return (run: Run, record: number): boolean =>
      test(position < 0 ? text.nameAt(run.position) : run.section.cell(record, position));
  });
  // A name is the same for the whole run.
  if (tests?.length === 1 && term.fields?.every(({ name }) => text.columns.positionOf(name) < 0))
    return (run, candidates) => (tests[0]?.(run, 0) ? (candidates ?? recordsIn(run)) : NONE);
  const anywhere = memoize(valueTest(term, COMPOSER), MOST_REMEMBERED);
  const holds = (run: Run, record: number): boolean => {
    if (tests) return tests[term.kind === 'empty' ? 'every' : 'some']((test) => test(run, record));
    return (
      (text.columns.hasComposer && anywhere(text.nameAt(run.position))) ||
      run.section.cells(record).some((cell) => cell && anywhere(cell))
    );
  };
  return (run, candidates = recordsIn(run)) => candidates.filter((record) => holds(run, record));
}

export function rowScan({ fields, test }: RowTerm, text: TableText): Scan {
  const columns = fields.map(({ name }) => ({ name, position: text.columns.positionOf(name) }));
  const holds = (run: Run, record: number): boolean => {
    const row: Record<string, string> = {};
    for (const { name, position } of columns)
      row[name] = position < 0 ? text.nameAt(run.position) : run.section.cell(record, position);
    return test(row);
  };
  return (run, candidates = recordsIn(run)) => candidates.filter((record) => holds(run, record));
}
