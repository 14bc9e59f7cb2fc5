import { memoize } from '../../../model/memoize.js';
import { valueTest } from '../../../model/query/match.js';
import type { Query, RowTerm, Term, TextTerm } from '../../../model/query/query.js';
import { COMPOSER } from '../../../model/tables/table.js';
import { BAR, RUN, type Section } from '../section.js';
import type { TableText } from '../table-text.js';
import { allRuns, guardOf, hitsOf, missesOf, unnamedRuns } from './search-cache.js';
import { ruleOutByClues } from './word-filter.js';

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
  /** By `runId`, 1 where earlier searches have shown that nothing matches. */
  readonly ruledOut?: Uint8Array;
}

const NONE: readonly number[] = [];
/** Where fewer than one line in so many is left, those are tried one by one. */
const SPARSE = 4;
const MOST_RUNS_REMEMBERED = 2000;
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

function amongLines(
  run: Run,
  candidates: readonly number[],
  pattern: RegExp,
  positions?: ReadonlySet<number>,
): number[] {
  const folded = run.folded();
  let record = run.number * RUN;
  let start = 0;
  return candidates.filter((candidate) => {
    for (; record < candidate; record++) start = folded.indexOf('\n', start) + 1;
    const end = folded.indexOf('\n', start);
    return linesMatching(folded.slice(start, end < 0 ? undefined : end), 0, pattern, positions).length > 0;
  });
}

/** Flags that are set in all of the arrays, or in any. */
function combined([first, ...others]: readonly Uint8Array[], kind: 'and' | 'or'): Uint8Array {
  if (others.length === 0) return first as Uint8Array;
  const flags = new Uint32Array((first as Uint8Array).slice().buffer);
  for (const other of others) {
    const words = new Uint32Array(other.buffer);
    for (let at = 0; at < flags.length; at++)
      flags[at] =
        kind === 'and' ? (flags[at] as number) & (words[at] as number) : (flags[at] as number) | (words[at] as number);
  }
  return new Uint8Array(flags.buffer);
}

/** One pass of the term's pattern over many folded lines, instead of one for each value. */
function textScan(term: TextTerm, text: TableText): Scan {
  const positions = term.fields && new Set(term.fields.map((field) => text.columns.positionOf(field.name)));
  const inName = text.columns.hasComposer && (!positions || positions.has(-1));
  const inCells = !positions || positions.size > Number(inName);
  const unnamed = inName
    ? unnamedRuns(term.namePattern, text, (names) => linesMatching(names, 0, term.namePattern))
    : undefined;
  const nowhere = inCells ? missesOf(term, text, '', (misses) => ruleOutByClues(misses, text, term)) : allRuns(text);
  const inColumns = (misses: Uint8Array): void => {
    misses.set(combined([misses, nowhere], 'or'));
    ruleOutByClues(misses, text, term, positions);
  };
  const notThere = inCells && positions ? missesOf(term, text, [...positions].join(), inColumns) : nowhere;
  const ruledOut = unnamed && inCells ? combined([notThere, unnamed], 'and') : (unnamed ?? notThere);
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

function valueScan(term: Term, text: TableText): Scan {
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

function rowScan({ fields, test }: RowTerm, text: TableText): Scan {
  const columns = fields.map(({ name }) => ({ name, position: text.columns.positionOf(name) }));
  const holds = (run: Run, record: number): boolean => {
    const row: Record<string, string> = {};
    for (const { name, position } of columns)
      row[name] = position < 0 ? text.nameAt(run.position) : run.section.cell(record, position);
    return test(row);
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
      const records = each.ruledOut?.[run.id] ? NONE : each(run, candidates);
      if (records.length > 0)
        found = found.length > 0 ? [...new Set([...found, ...records])].sort((a, b) => a - b) : records;
      if (found.length === candidates?.length) break;
    }
    return found;
  };
  const known = scans.flatMap(({ ruledOut }) => (ruledOut ? [ruledOut] : []));
  return Object.assign(scan, {
    ruledOut: known.length > 0 && known.length === scans.length ? combined(known, 'and') : undefined,
  });
}

function bothScan(quick: readonly Scan[], slow: readonly Scan[]): Scan {
  const scans = [...quick, ...slow];
  const known = scans.flatMap(({ ruledOut }) => (ruledOut ? [ruledOut] : []));
  const scan: Scan = (run, candidates) => {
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
  return Object.assign(scan, { ruledOut: known.length > 0 ? combined(known, 'or') : undefined });
}

export function compileScan(query: Query, text: TableText): Scan {
  if (query.kind === 'not') {
    const scan = compileScan(query.part, text);
    return (run, candidates) => sift(candidates ?? recordsIn(run), scan(run, candidates), false);
  }
  if (query.kind === 'row') return rowScan(query, text);
  if (!('parts' in query))
    return query.kind === 'text' && !query.isSlow ? textScan(query, text) : valueScan(query, text);
  // Patterns over whole runs go first: they are the fast ones, and leave fewer records for the others to decode.
  const [quick = [], slow = []] = [true, false].map((wanted) =>
    query.parts.filter((part) => isQuick(part) === wanted).map((part) => compileScan(part, text)),
  );
  return query.kind === 'or' ? eitherScan([...quick, ...slow]) : bothScan(quick, slow);
}
