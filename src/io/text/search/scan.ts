import { memoize } from '../../../model/memoize.js';
import { valueTest } from '../../../model/query/match.js';
import type { Query, Term, TextTerm } from '../../../model/query/query.js';
import { COMPOSER } from '../../../model/tables/table.js';
import { BAR, RUN, type Section } from '../section.js';
import type { TableText } from '../table-text.js';
import { foldedNamesOf, guardOf, missesOf } from './search-cache.js';

export interface Run {
  readonly section: Section;
  /** The section's place in the file. */
  readonly position: number;
  /** See `runId`. */
  readonly id: number;
  readonly number: number;
  /** Its folded text. */
  folded(): string;
}

export interface Scan {
  /** Returns the matching records, among the candidates or else the whole run. Records are numbered within the section. */
  (run: Run, candidates?: readonly number[]): readonly number[];
  /** True where earlier searches have shown that nothing in the run matches. */
  isRuledOut?(run: Run): boolean;
}

const NONE: readonly number[] = [];
const MOST_REMEMBERED = 50_000;

function recordsIn({ section, number }: Run): number[] {
  const records: number[] = [];
  for (let record = number * RUN, end = Math.min(section.count, record + RUN); record < end; record++)
    records.push(record);
  return records;
}

/** The records that are, or are not, among `others`. Both lists ascend. */
function sift(records: readonly number[], others: readonly number[], among: boolean): number[] {
  let next = 0;
  return records.filter((record) => {
    while (next < others.length && (others[next] as number) < record) next++;
    return (others[next] === record) === among;
  });
}

/** Returns NONE itself only where the pattern is nowhere in the text. */
export function linesMatching(
  folded: string,
  first: number,
  pattern: RegExp,
  positions?: ReadonlySet<number>,
): readonly number[] {
  pattern.lastIndex = 0;
  let hit = pattern.exec(folded);
  if (!hit) return NONE;
  const records: number[] = [];
  let record = first - 1;
  let lineStart = 0;
  let lineEnd = -1;
  let position = 0;
  let counted = 0;
  for (; hit; hit = pattern.exec(folded)) {
    while (lineEnd < hit.index) {
      lineStart = lineEnd + 1;
      lineEnd = folded.indexOf('\n', lineStart);
      if (lineEnd < 0) lineEnd = folded.length;
      record++;
    }
    if (positions) {
      if (counted < lineStart) [position, counted] = [0, lineStart];
      for (; counted < hit.index; counted++) if (folded.charCodeAt(counted) === BAR) position++;
    }
    const isWanted = !positions || positions.has(position);
    if (isWanted) records.push(record);
    pattern.lastIndex = isWanted ? lineEnd + 1 : hit.index + 1;
  }
  pattern.lastIndex = 0;
  return records;
}

/** One pass of the term's pattern over many folded lines, instead of one for each value. */
function textScan(term: TextTerm, text: TableText): Scan {
  const positions = term.fields && new Set(term.fields.map((field) => text.columns.positionOf(field.name)));
  const inName = text.columns.hasComposer && (!positions || positions.has(-1));
  const inCells = !positions || positions.size > Number(inName);
  const named = new Set(inName ? linesMatching(foldedNamesOf(text.composers, text.filing), 0, term.namePattern) : NONE);
  const isNamed = ({ position }: Run): boolean => named.size > 0 && named.has(text.filing.ranks[position] as number);
  const missed = missesOf(term, text);
  const passesGuard = guardOf(term, text);
  const scan: Scan = (run, candidates) => {
    const { id, number } = run;
    if (isNamed(run)) return candidates ?? recordsIn(run);
    if (!inCells || missed[id]) return NONE;
    const folded = run.folded();
    const records = passesGuard(id, folded) ? linesMatching(folded, number * RUN, term.pattern, positions) : NONE;
    if (records === NONE) missed[id] = 1;
    return candidates ? sift(records, candidates, true) : records;
  };
  return Object.assign(scan, { isRuledOut: (run: Run) => (!inCells || missed[run.id] === 1) && !isNamed(run) });
}

function valueScan(term: Term, text: TableText): Scan {
  const tests = term.fields?.map(({ name }) => {
    const position = text.columns.positionOf(name);
    const test = memoize(valueTest(term, name), MOST_REMEMBERED);
    return (run: Run, record: number): boolean =>
      test(position < 0 ? text.nameAt(run.position) : run.section.cell(record, position));
  });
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

function isQuick(query: Query): boolean {
  if (query.kind === 'text') return !query.isSlow;
  return (
    'parts' in query &&
    query.parts.length > 0 &&
    query.parts.some(isQuick) &&
    (query.kind === 'and' || query.parts.every(isQuick))
  );
}

function eitherScan(scans: readonly Scan[]): Scan {
  const scan: Scan = (run, candidates) => {
    let found = NONE;
    for (const each of scans) {
      const records = each.isRuledOut?.(run) ? NONE : each(run, candidates);
      if (records.length > 0)
        found = found.length > 0 ? [...new Set([...found, ...records])].sort((a, b) => a - b) : records;
      if (found.length === candidates?.length) break;
    }
    return found;
  };
  return Object.assign(scan, { isRuledOut: (run: Run) => scans.every((each) => each.isRuledOut?.(run)) });
}

function bothScan(quick: readonly Scan[], slow: readonly Scan[]): Scan {
  const scans = [...quick, ...slow];
  const isRuledOut = (run: Run): boolean => quick.some((scan) => scan.isRuledOut?.(run));
  const scan: Scan = (run, candidates) => {
    if (isRuledOut(run)) return NONE;
    let left = candidates;
    for (let index = 0; index < scans.length; index++) {
      left = (scans[index] as Scan)(run, left);
      if (left.length > 0) continue;
      // The term that ruled out this run will most likely rule out the next.
      if (index > 0 && index < quick.length) scans.unshift(...scans.splice(index, 1));
      break;
    }
    return left ?? recordsIn(run);
  };
  return Object.assign(scan, { isRuledOut });
}

export function compileScan(query: Query, text: TableText): Scan {
  if (query.kind === 'not') {
    const scan = compileScan(query.part, text);
    return (run, candidates) => sift(candidates ?? recordsIn(run), scan(run, candidates), false);
  }
  if (!('parts' in query))
    return query.kind === 'text' && !query.isSlow ? textScan(query, text) : valueScan(query, text);
  // Patterns over whole runs go first: they are the fast ones, and leave fewer records for the others to decode.
  const [quick = [], slow = []] = [true, false].map((wanted) =>
    query.parts.filter((part) => isQuick(part) === wanted).map((part) => compileScan(part, text)),
  );
  return query.kind === 'or' ? eitherScan([...quick, ...slow]) : bothScan(quick, slow);
}
