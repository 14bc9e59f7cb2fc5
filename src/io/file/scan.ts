import { valueTest } from '../../model/query/match.js';
import type { Query, Term, TextTerm } from '../../model/query/query.js';
import { COMPOSER } from '../../model/table.js';
import { BAR, RUN, type Section } from './section.js';
import type { TableText } from './table-text.js';

export interface Run {
  readonly section: Section;
  /** The section's place in the file. */
  readonly position: number;
  /** The composer's name, folded. */
  readonly name: string;
  readonly number: number;
}

/** Of the candidates, or of all the records in a run, those that match. Records are numbered within the section. */
export type Scan = (run: Run, candidates?: readonly number[]) => readonly number[];

const NONE: readonly number[] = [];
const MOST_TERMS = 32;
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

/** Gives NONE itself only where the pattern is nowhere in the text. */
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
  let [record, lineStart, lineEnd] = [first - 1, 0, -1];
  let [position, counted] = [0, 0];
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

/** By term, the sections in which it was looked for in vain. Each key that is typed then searches fewer of them. */
const misses = new WeakMap<TableText, Map<string, Uint8Array>>();

function missesOf({ stem, pattern }: TextTerm, text: TableText): Uint8Array {
  const known = misses.get(text) ?? new Map<string, Uint8Array>();
  misses.set(text, known);
  const key = stem ?? `/${pattern.source}`;
  const starts = Array.from({ length: stem?.length ?? 0 }, (_, cut) => key.slice(0, key.length - cut));
  const earlier = [key, ...starts].map((start) => known.get(start)).find(Boolean);
  const missed = known.get(key) ?? earlier?.slice() ?? new Uint8Array(text.sections.length);
  known.delete(key);
  known.set(key, missed);
  if (known.size > MOST_TERMS) known.delete(known.keys().next().value as string);
  return missed;
}

/** One pass of the term's pattern over thousands of folded lines, instead of one for each value. */
function textScan(term: TextTerm, text: TableText): Scan {
  const positions = term.fields && new Set(term.fields.map((field) => text.columns.positionOf(field.name)));
  const inName = text.columns.hasComposer && (!positions || positions.has(-1));
  const inCells = !positions || positions.size > Number(inName);
  const missed = missesOf(term, text);
  return (run, candidates) => {
    const { section, position, name, number } = run;
    if (inName && name.search(term.namePattern) >= 0) return candidates ?? recordsIn(run);
    if (!inCells || missed[position]) return NONE;
    const records = linesMatching(section.folded(number), number * RUN, term.pattern, positions);
    if (records === NONE && section.count <= RUN) missed[position] = 1;
    return candidates ? sift(records, candidates, true) : records;
  };
}

function remembering(test: (value: string) => boolean): (value: string) => boolean {
  const verdicts = new Map<string, boolean>();
  return (value) => {
    const verdict = verdicts.get(value) ?? test(value);
    if (verdicts.size < MOST_REMEMBERED) verdicts.set(value, verdict);
    return verdict;
  };
}

function valueScan(term: Term, text: TableText): Scan {
  const tests = term.fields?.map(({ name }) => {
    const [position, test] = [text.columns.positionOf(name), remembering(valueTest(term, name))];
    return (run: Run, record: number): boolean =>
      test(position < 0 ? text.nameAt(run.position) : run.section.cell(record, position));
  });
  const anywhere = remembering(valueTest(term, COMPOSER));
  const holds = (run: Run, record: number): boolean => {
    if (tests) return tests[term.kind === 'empty' ? 'every' : 'some']((test) => test(run, record));
    return (
      (text.columns.hasComposer && anywhere(text.nameAt(run.position))) ||
      run.section.cells(record).some((cell) => cell && anywhere(cell))
    );
  };
  return (run, candidates = recordsIn(run)) => candidates.filter((record) => holds(run, record));
}

export function compileScan(query: Query, text: TableText): Scan {
  if (query.kind === 'not') {
    const scan = compileScan(query.part, text);
    return (run, candidates) => sift(candidates ?? recordsIn(run), scan(run, candidates), false);
  }
  if (!('parts' in query)) return query.kind === 'text' ? textScan(query, text) : valueScan(query, text);

  // Text terms go first: they are the fast ones, and leave fewer records for the others to decode.
  const parts = query.parts.toSorted((a, b) => Number(a.kind !== 'text') - Number(b.kind !== 'text'));
  const scans = parts.map((part) => compileScan(part, text));
  if (query.kind === 'or') {
    return (run, candidates) => [...new Set(scans.flatMap((scan) => scan(run, candidates)))].sort((a, b) => a - b);
  }
  const textTerms = parts.filter(({ kind }) => kind === 'text').length;
  return (run, candidates) => {
    let left = candidates;
    for (let index = 0; index < scans.length; index++) {
      left = (scans[index] as Scan)(run, left);
      if (left.length > 0) continue;
      // The text term that ruled out this run will most likely rule out the next.
      if (index > 0 && index < textTerms) scans.unshift(...scans.splice(index, 1));
      break;
    }
    return left ?? recordsIn(run);
  };
}
