import type { TextTerm } from '../../../model/query/query.js';
import { RUN } from '../section.js';
import type { TableText } from '../table-text.js';
import { amongLines, linesMatching } from './matching-lines.js';
import { NONE, recordsIn, type Scan, sift } from './run.js';
import { combined, type RunFlags } from './run-flags.js';
import { allRuns, guardOf, hitsOf, missesOf, unnamedRuns } from './search-cache.js';
import { ruleOutByClues } from './word-filter.js';

/** Where fewer than one line in so many is left, those are tried one by one. */
const SPARSE = 4;
const MOST_RUNS_REMEMBERED = 2000;

/** One pass of the term's pattern over many folded lines, instead of one for each value. */
export function textScan(term: TextTerm, text: TableText): Scan {
  const positions = term.fields && new Set(term.fields.map((field) => text.columns.positionOf(field.name)));
  const inName = text.columns.hasComposer && (!positions || positions.has(-1));
  const inCells = !positions || positions.size > Number(inName);
  const unnamed = inName
    ? unnamedRuns(term.namePattern, text, (names) => linesMatching(names, 0, term.namePattern))
    : undefined;
  const nowhere = inCells ? missesOf(term, text, '', (misses) => ruleOutByClues(misses, text, term)) : allRuns(text);
  const inColumns = (misses: Uint8Array): void => {
    misses.set(combined({ kind: 'or', parts: [misses, nowhere] }));
    ruleOutByClues(misses, text, term, positions);
  };
  const notThere = inCells && positions ? missesOf(term, text, [...positions].join(), inColumns) : nowhere;
  const ruledOut: RunFlags = unnamed && inCells ? { kind: 'and', parts: [notThere, unnamed] } : (unnamed ?? notThere);
  const hits = hitsOf(term, text);
  const passesGuard = guardOf(term, text);
  const scan: Scan = (run, candidates) => {
    const { id, number } = run;
    if (unnamed?.[id] === 0) return candidates ?? recordsIn(run);
    if (nowhere[id] || notThere[id]) return NONE;
    if (candidates && !hits.has(id) && candidates.length * SPARSE < Math.min(RUN, run.section.count))
      return amongLines(run, candidates, term.pattern, positions);
    const records =
      hits.get(id) ??
      (passesGuard(id, run.folded) ? linesMatching(run.folded(), number * RUN, term.pattern, positions) : NONE);
    // A copy: if the lists themselves lived long, V8 would make all later ones in the old heap, where garbage piles up.
    if (records.length > 0 && hits.size < MOST_RUNS_REMEMBERED && !hits.has(id)) hits.set(id, records.slice());
    if (records === NONE) nowhere[id] = 1;
    if (records.length === 0) notThere[id] = 1;
    return candidates && records.length > 0 ? sift(records, candidates, true) : records;
  };
  return Object.assign(scan, { ruledOut });
}
